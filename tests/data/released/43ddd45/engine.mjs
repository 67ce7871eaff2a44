const CIRCLES = {
  earth: { radius: 1.0, atJ2000: 100.46, period: 365.256 },
  mars: { radius: 1.524, atJ2000: 355.45, period: 686.98 },
};

export function position(body, jd) {
  const { radius, atJ2000, period } = CIRCLES[body];
  const angle = ((atJ2000 + (360 * (jd - 2451545)) / period) * Math.PI) / 180;
  return [radius * Math.cos(angle), radius * Math.sin(angle), 0];
}
