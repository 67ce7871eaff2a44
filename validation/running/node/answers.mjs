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

// Writes a value's numbers and texts as JSON, with NaN and Infinity as Python's reader takes them.
export function asJson(value, depth = DEPTH) {
  if (typeof value === "number" || typeof value === "bigint") return String(value);
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null || depth === 0) return "null";
  if (isList(value)) {
    return `[${Array.from(value.slice(0, MOST_MEMBERS), (item) => asJson(item, depth - 1))}]`;
  }
  const members = entriesOf(value).map(([key, member]) => [key, asJson(member, depth - 1)]);
  const given = members.filter(([, json]) => json !== "null");
  return `{${given.map(([key, json]) => `${JSON.stringify(key)}:${json}`)}}`;
}

// Returns what stands at the end of a route, as `follow` in answers.py does.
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
