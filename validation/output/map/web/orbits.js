// The engine's steps again, for the browser. Tests hold its distances to Python's.
const AU_KM = 149597870.7;
const RADIANS = Math.PI / 180;

function eccentricAnomaly(meanAnomaly, e) {
  const signed = meanAnomaly - 2 * Math.PI * Math.round(meanAnomaly / (2 * Math.PI));
  const mean = Math.abs(signed);
  let anomaly = Math.min(mean + e, mean / (1 - e), Math.cbrt(Math.PI ** 2 * mean));
  for (let step = 0; step < 12; step++) {
    anomaly -= (anomaly - e * Math.sin(anomaly) - mean) / (1 - e * Math.cos(anomaly));
  }
  return Math.sign(signed) * anomaly;
}

// The ellipse on a date, or null where the rates have carried the elements off any ellipse.
function orbitOn(elements, jd) {
  const days = jd - elements.epoch_jd;
  const centuries = days / 36525;
  const now = (name) => elements[name] + elements[`${name}_per_century`] * centuries;
  const [a, e] = [now("a_km"), now("e")];
  if (!(a > 0 && e >= 0 && e < 1)) return null;
  const phase = elements.f * centuries * RADIANS;
  const extra = elements.b * centuries ** 2 + elements.c * Math.cos(phase) + elements.s * Math.sin(phase);
  const mean = (elements.mean_anomaly_deg + (360 * days) / elements.period_days + extra) * RADIANS;
  const [argument, i, node] = ["arg_perihelion_deg", "i_deg", "node_deg"].map((name) => now(name) * RADIANS);
  const turn = (u, v, by) => [u * Math.cos(by) - v * Math.sin(by), u * Math.sin(by) + v * Math.cos(by)];
  function pointAt(anomaly) {
    const [x, flatY] = turn(a * (Math.cos(anomaly) - e), a * Math.sqrt(1 - e * e) * Math.sin(anomaly), argument);
    const [y, z] = turn(flatY, 0, i);
    return [...turn(x, y, node), z];
  }
  const anomaly = eccentricAnomaly(mean, e);
  return { anomaly, pointAt, km: withTerms(pointAt(anomaly), elements.terms, centuries) };
}

function withTerms([x, y, z], terms, centuries) {
  const along = [0, 0, 0];
  for (const [frequency, ...amplitudes] of terms) {
    const phase = frequency * centuries * RADIANS;
    for (const axis of [0, 1, 2]) {
      along[axis] += amplitudes[2 * axis] * Math.cos(phase) + amplitudes[2 * axis + 1] * Math.sin(phase);
    }
  }
  const [east, north, out] = along;
  const [flat, radius] = [Math.hypot(x, y), Math.hypot(x, y, z)];
  const grow = 1 + out / radius - (north * z) / (radius * flat);
  return [x * grow - (east * y) / flat, y * grow + (east * x) / flat, z + (out * z + north * flat) / radius];
}

const distance = (from, to) => Math.hypot(...from.map((value, axis) => value - to[axis]));
