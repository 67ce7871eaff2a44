public static class All {
public static double MercuryA(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 0.38709927 + 3.7e-07 * T;
}
public static double MercuryE(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 0.20563593 + 1.906e-05 * T;
}
public static double MercuryI(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 7.00497902 + -0.00594749 * T;
}
public static double MercuryL(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 252.2503235 + 149472.67411175 * T;
}
public static double MercuryPeri(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 77.45779628 + 0.16047689 * T;
}
public static double MercuryNode(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 48.33076593 + -0.12534081 * T;
}
public static double VenusA(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 0.72333566 + 3.9e-06 * T;
}
public static double VenusE(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 0.00677672 + -4.107e-05 * T;
}
public static double VenusI(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 3.39467605 + -0.0007889 * T;
}
public static double VenusL(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 181.9790995 + 58517.81538729 * T;
}
public static double VenusPeri(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 131.60246718 + 0.00268329 * T;
}
public static double VenusNode(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 76.67984255 + -0.27769418 * T;
}
public static double EarthA(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 1.00000261 + 5.62e-06 * T;
}
public static double EarthE(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 0.01671123 + -4.392e-05 * T;
}
public static double EarthI(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return -1.531e-05 + -0.01294668 * T;
}
public static double EarthL(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 100.46457166 + 35999.37244981 * T;
}
public static double EarthPeri(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 102.93768193 + 0.32327364 * T;
}
public static double EarthNode(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 0.0 + 0.0 * T;
}
public static double MarsA(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 1.52371034 + 1.847e-05 * T;
}
public static double MarsE(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 0.0933941 + 7.882e-05 * T;
}
public static double MarsI(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 1.84969142 + -0.00813131 * T;
}
public static double MarsL(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return -4.55343205 + 19140.30268499 * T;
}
public static double MarsPeri(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return -23.94362959 + 0.44441088 * T;
}
public static double MarsNode(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 49.55953891 + -0.29257343 * T;
}
public static double JupiterA(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 5.202887 + -0.00011607 * T;
}
public static double JupiterE(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 0.04838624 + -0.00013253 * T;
}
public static double JupiterI(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 1.30439695 + -0.00183714 * T;
}
public static double JupiterL(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 34.39644051 + 3034.74612775 * T;
}
public static double JupiterPeri(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 14.72847983 + 0.21252668 * T;
}
public static double JupiterNode(double JD) {
 double T = (JD - 2451545.0) / 36525;
 return 100.47390909 + 0.20469106 * T;
}
}
