// The series that packing.py made, as arrays. Each is unpacked when it is first wanted.
const unpacked = new Map();

function once(key, work) {
  if (!unpacked.has(key)) unpacked.set(key, work());
  return unpacked.get(key);
}

async function wholeNumbers(base64, count) {
  const deflated = new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]);
  const inflated = deflated.stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(inflated).arrayBuffer());
  let [value, slope] = [0, 0];
  return Float64Array.from({ length: count }, (_, index) => {
    let unsigned = 0;
    for (let at = bytes.length - count + index; at >= 0; at -= count) unsigned = 256 * unsigned + bytes[at];
    slope += unsigned % 2 ? -(unsigned + 1) / 2 : unsigned / 2;
    return (value += slope);
  });
}

function errorOf(code) {
  const size = Math.abs(code);
  const decades = Math.min(DATA.mostDecimals, Math.max(0, Math.floor((size - 100) / 900)));
  return (Math.sign(code) * (size - 900 * decades)) / 10 ** (DATA.mostDecimals - decades);
}

function datesOf(model, subject) {
  const dates = model.dates[subject.dates];
  return once(dates, async () => (await wholeNumbers(dates.milliseconds, dates.count)).map((ms) => dates.first + ms / 864e5));
}

function errorsOf(model, subject, metric) {
  const { count } = model.dates[subject.dates];
  const key = JSON.stringify([DATA.models.indexOf(model), subject.key, metric]);
  return once(key, async () => (await wholeNumbers(subject.errors[metric], count)).map(errorOf));
}

// As the commands write it, but with a sign: "+1.65%", "−2,428,675 km".
function errorInWords(value, metric) {
  const [, unit, isSigned] = DATA.metrics[metric];
  const size = Math.abs(value);
  const sign = value < 0 ? "−" : value > 0 && isSigned ? "+" : "";
  if (size >= DATA.largest) return `beyond ${sign}${size.toExponential(0)}${unit}`;
  const digits = size >= 100 || !size ? size.toLocaleString("en") : size.toPrecision(3);
  return sign + digits + unit;
}

// The index of the date that is nearest to this one.
function nearest(dates, jd) {
  let [low, high] = [0, dates.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (dates[middle] <= jd) low = middle;
    else high = middle;
  }
  return jd - dates[low] <= dates[high] - jd ? low : high;
}
