const P = [
  { name: 'mercury', eccentricity: 0.206, distance: 0.4, a: 0.38709927, e: 0.20563593, i: 7.00497902, L: 252.2503235, longPeri: 77.45779628, node: 48.33076593 },
  { name: 'venus', eccentricity: 0.007, distance: 0.7, a: 0.72333566, e: 0.00677672, i: 3.39467605, L: 181.9790995, longPeri: 131.60246718, node: 76.67984255 },
  { name: 'earth', eccentricity: 0.017, distance: 1.0, a: 1.00000261, e: 0.01671123, i: -1.531e-05, L: 100.46457166, longPeri: 102.93768193, node: 0.0 },
  { name: 'mars', eccentricity: 0.093, distance: 1.5, a: 1.52371034, e: 0.0933941, i: 1.84969142, L: -4.55343205, longPeri: -23.94362959, node: 49.55953891 },
  { name: 'jupiter', eccentricity: 0.048, distance: 5.2, a: 5.202887, e: 0.04838624, i: 1.30439695, L: 34.39644051, longPeri: 14.72847983, node: 100.47390909 },
];
