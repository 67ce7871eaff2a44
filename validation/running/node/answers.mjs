// What the user's code returned, as the harness reads it.

// Deep enough for { planets: [{ position: { x } }] }.
const DEPTH = 4;
const MOST_MEMBERS = 200;

export const isList = (value) => Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);

// A Map's entries, or an object's own properties and its class's getters.
export function entriesOf(value) {
  if (value instanceof Map) return [...value].filter(([key]) => typeof key === "string");
  const inherited = Object.getOwnPropertyNames(Object.getPrototypeOf(value) ?? {});
  const keys = [...new Set([...Object.keys(value), ...inherited])].slice(0, MOST_MEMBERS);
  return keys.filter((key) => key !== "__proto__").map((key) => [key, property(value, key)]);
}

// Turns a value into data that JSON can hold, as ../sketches.py describes and reads.
export function sketch(value, depth = DEPTH) {
  if (isNumber(value)) return Number.isFinite(value) ? value : { ...packed([value]), shape: [] };
  if (typeof value === "string") return value;
  if (typeof value !== "object" || value === null || depth === 0) return null;
  if (isList(value)) return Array.from(value.slice(0, MOST_MEMBERS), (item) => sketch(item, depth - 1));
  const members = entriesOf(value).map(([key, member]) => [key, sketch(member, depth - 1)]);
  return Object.fromEntries(members.filter(([key, member]) => member !== null && key[0] !== "#"));
}

// Sketches a column, as one array if it has only numbers.
export const pack = (cells) => (cells.every(isNumber) ? packed(cells) : cells.map((cell) => sketch(cell, 2)));

// The numbers of an array that the harness has sent. They are copied, as doubles must be aligned.
export const unpack = (packed) => new Float64Array(new Uint8Array(Buffer.from(packed["#floats"], "base64")).buffer);

const isNumber = (value) => typeof value === "number" || typeof value === "bigint";

function packed(numbers) {
  const bytes = Buffer.from(Float64Array.from(numbers, Number).buffer);
  return { "#floats": bytes.toString("base64"), shape: [numbers.length] };
}

// Returns what stands at the end of a route, as `follow` in ../python/answers.py does.
// A step is a key, an index, "#size", or [field, name] for the item of a list that has this name.
export function follow(value, route) {
  for (const step of route) {
    if (step === "#size") value = value?.length;
    else if (typeof step === "object") value = value?.find?.((row) => row?.[step[0]] === step[1]);
    else value = value instanceof Map ? value.get(step) : value?.[step];
  }
  return value;
}

function property(object, key) {
  try {
    return object[key];
  } catch {
    return undefined; // a getter that is not ready
  }
}
