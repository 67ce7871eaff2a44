// A Keplerian engine as a command: JPL's Table 1, with the rate of the mean longitude alone.
#include <math.h>
#include <stdio.h>
#include <string.h>

// a in au, e, and in degrees i, L, the perihelion's longitude and the node; L's rate a century.
static const struct { const char *name; double at_j2000[6], rate; } ROWS[] = {
    {"mercury", {0.38709927, 0.20563593, 7.004979, 252.25032, 77.457796, 48.330766}, 149472.67411175},
    {"venus", {0.72333566, 0.00677672, 3.3946761, 181.9791, 131.60247, 76.679843}, 58517.81538729},
    {"emb", {1.0000026, 0.01671123, -1.531e-05, 100.46457, 102.93768, 0}, 35999.37244981},
    {"mars", {1.5237103, 0.0933941, 1.8496914, -4.553432, -23.94363, 49.559539}, 19140.30268499},
    {"jupiter", {5.202887, 0.04838624, 1.304397, 34.396441, 14.72848, 100.47391}, 3034.74612775},
    {"saturn", {9.5366759, 0.05386179, 2.4859919, 49.954244, 92.598878, 113.66242}, 1222.49362201},
    {"uranus", {19.189165, 0.04725744, 0.77263783, 313.2381, 170.95428, 74.016925}, 428.48202785},
    {"neptune", {30.069923, 0.00859048, 1.7700435, -55.12003, 44.964762, 131.78423}, 218.45945325},
};

static void turn(double *u, double *v, double degrees) {
    double c = cos(degrees * M_PI / 180), s = sin(degrees * M_PI / 180), old_u = *u;
    *u = old_u * c - *v * s;
    *v = old_u * s + *v * c;
}

int main(void) {
    char body[64];
    double jd;
    puts("body,jd,x_au,y_au,z_au");
    while (scanf("%63s %lf", body, &jd) == 2)
        for (size_t n = 0; n < sizeof ROWS / sizeof *ROWS; n++) {
            if (strcmp(body, ROWS[n].name) != 0) continue;
            const double *row = ROWS[n].at_j2000, a = row[0], e = row[1];
            double M = (row[3] + ROWS[n].rate * (jd - 2451545) / 36525 - row[4]) * M_PI / 180, E = M;
            for (int step = 0; step < 4; step++) E -= (E - e * sin(E) - M) / (1 - e * cos(E));
            double x = a * (cos(E) - e), y = a * sqrt(1 - e * e) * sin(E), z = 0;
            turn(&x, &y, row[4] - row[5]);
            turn(&y, &z, row[2]);
            turn(&x, &y, row[5]);
            printf("%s,%.9f,%.12f,%.12f,%.12f\n", body, jd, x, y, z);
        }
    return 0;
}
