const DEG = Math.PI / 180;

export const PLANETS = {
  mars: {
    a: 1.52371034, e: 0.0933941, i: 1.84969142 * DEG, colour: "#c1440e",
    L: -4.55343205 * DEG, peri: -23.94362959 * DEG, node: 49.55953891 * DEG,
  },
};

export function tilt(name) {
  return PLANETS[name].i;
}
