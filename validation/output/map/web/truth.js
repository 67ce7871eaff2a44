// True positions from the records that packing.py made. Null wherever the page carries none.
function trueKm(key, jd) {
  const packed = Object.hasOwn(DATA.truth, key) ? DATA.truth[key] : null;
  if (!packed) return null;
  if (packed.dates) return packed.km[packed.dates.findIndex((date) => Math.abs(date - jd) < 1e-8)] ?? null;
  if (jd < packed.start || jd > packed.end) return null;
  packed.view ??= new DataView(Uint8Array.from(atob(packed.base64), (c) => c.charCodeAt(0)).buffer);
  const place = ((jd - packed.start) / (packed.end - packed.start)) * packed.records;
  const record = Math.min(Math.floor(place), packed.records - 1);
  const angle = Math.acos(Math.min(1, 2 * (place - record) - 1));
  const parent = packed.parent ? trueKm(packed.parent, jd) : [0, 0, 0];
  return parent && parent.map((sum, axis) => {
    for (let degree = 0; degree < packed.order; degree++) {
      const whole = packed.view.getInt32(4 * ((record * 3 + axis) * packed.order + degree), true);
      sum += whole * packed.unitKm * Math.cos(degree * angle);
    }
    return sum;
  });
}

function whyNoTruth(body) {
  const packed = Object.hasOwn(DATA.truth, body.key) ? DATA.truth[body.key] : null;
  if (!packed) return `This page has no reference for ${body.label}, so there is no true value.`;
  const [first, last] = packed.dates ? [packed.dates[0], packed.dates.at(-1)] : [packed.start, packed.end];
  const only = packed.dates ? `on ${packed.dates.length} dates from` : "from";
  return `No true value: this page carries ${body.label} only ${only} ${formatDate(first)} to ${formatDate(last)}.`;
}

// An error from these bodies' true positions, rounded to the power of ten that those are good to.
function certainKm(km, keys) {
  const tolerance = (key) => (key && Object.hasOwn(DATA.truth, key) ? DATA.truth[key].toleranceKm + tolerance(DATA.truth[key].parent) : 0);
  const doubt = keys.reduce((sum, key) => sum + tolerance(key), 0);
  const unit = 10 ** Math.max(0, Math.ceil(Math.log10(2 * doubt)));
  const rounded = Math.round(km / unit) * unit;
  return rounded ? `${rounded.toLocaleString("en")} km` : `under ${unit.toLocaleString("en")} km`;
}
