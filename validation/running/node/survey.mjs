// What the loaded scopes hold: their functions, those functions' parameters, and their tables.
import { entriesOf, isList } from "./answers.mjs";

const BUILT_IN = new Set([...Object.getOwnPropertyNames(globalThis), "arguments", "this"]);
const NOT_THE_USERS = new Set(["window", "self", "module", "exports", "require"]);
const NAME = /^[A-Za-z_$][\w$]*$/;
const MOST_ROWS = 200;

// Finds the function of a dotted name. `bound` is the same, bound to what holds it, and `ofClass` is
// the class of a method. Exports come before top-level names.
export function lookUp(scopes, name) {
  const [first, ...rest] = name.split(".");
  for (const scope of scopes) {
    for (const top of [scope.exported[first], valueOf(scope, first)]) {
      let [owner, found] = [undefined, top];
      for (const key of rest) [owner, found] = [found, found?.[key]];
      const method = typeof owner === "function" ? owner.prototype?.[rest.at(-1)] : undefined;
      if (typeof found === "function") return { found, bound: found.bind(owner ?? scope.exported) };
      if (typeof method === "function") return { found: method, bound: method, ofClass: owner };
    }
  }
}

export function signatureOf(scopes, name) {
  const { found, ofClass } = lookUp(scopes, name) ?? {};
  if (!found) return undefined;
  const own = parametersOf(found);
  return { own, ofClass: ofClass && parametersOf(ofClass), plainWords: plainWordsFor(own) };
}

// The plain call has the date as a third argument, unless that would replace another thing's default.
function plainWordsFor([names, required]) {
  const hasOtherDefault = names.length > 2 && required < 3 && !/date|when|now|utc/i.test(names[2]);
  return hasOtherDefault ? ["body", "jd"] : ["body", "jd", "date"];
}

// Lists the top-level functions, and those that a top-level object holds, as in `Orbits.position`.
export function functionsOf(scopes) {
  const isFunction = ([, value]) => typeof value === "function" && !/\[native code]/.test(source(value));
  const values = scopes.flatMap(topLevel);
  const holders = values.filter(([name, value]) => Object(value) === value && !NOT_THE_USERS.has(name));
  const members = holders.flatMap(([name, holder]) =>
    Object.keys(holder).map((key) => [`${name}.${key}`, Object.getOwnPropertyDescriptor(holder, key).value]),
  );
  return [...new Set([...values, ...members].filter(isFunction).map(([name]) => name))];
}

// Whether the text declares a function of this name, which then must be inside another.
export function isHidden(scopes, name) {
  const declaration = new RegExp(`\\b(function|const|let|var)\\s+${name.replace(/[.$]/g, "\\$&")}\\s*[(=]`);
  return scopes.some((scope) => declaration.test(scope.text) && valueOf(scope, name) === undefined);
}

// Lists the names in an expression, without strings, members (`row.body`) and keys (`{ body: 1 }`).
export function namesIn(text) {
  const notNames = /"[^"]*"|'[^']*'|(?<!\.)\.\s*[A-Za-z_$][\w$]*|[{,]\s*[\w$]+\s*:/g;
  return text.replace(notNames, " ").match(/[A-Za-z_$][\w$]*/g) ?? [];
}

// Picks the scope that knows most of these names; of several, the first.
export function scopeWith(scopes, names) {
  const known = scopes.map((scope) => names.filter((name) => valueOf(scope, name) !== undefined).length);
  return scopes[known.indexOf(Math.max(...known))];
}

// For each value that holds things under names: [its name, its kind, the keys, the field].
export function containersOf(scopes) {
  const values = [...new Map(scopes.flatMap(topLevel))];
  const objects = values.filter(([, value]) => typeof value === "object" && value !== null);
  const found = objects.flatMap(([name, value]) => asContainers(value).map((rest) => [name, ...rest]));
  return [...found, ["", "scope", objects.map(([name]) => name)]];
}

function asContainers(value) {
  if (!isList(value)) return [[value instanceof Map ? "map" : "mapping", entriesOf(value).map(([key]) => key)]];
  const rows = Array.from(value.slice(0, MOST_ROWS));
  if (typeof rows[0] !== "object" || rows[0] === null) {
    return [["names", rows.filter((row) => typeof row === "string")]];
  }
  const fields = entriesOf(rows[0]).map(([field]) => field);
  const named = fields.filter((field) => rows.every((row) => typeof row?.[field] === "string"));
  return named.map((field) => ["objects", rows.map((row) => row[field]), field]);
}

// Lists a scope's [name, value] pairs. JavaScript cannot, so each word of its text is tried as a name.
function topLevel(scope) {
  const words = new Set([...(scope.text.match(/[A-Za-z_$][\w$]*/g) ?? []), ...Object.keys(scope.exported)]);
  const names = [...words].filter((word) => !BUILT_IN.has(word));
  return names.map((name) => [name, valueOf(scope, name)]).filter(([, value]) => value !== undefined);
}

function valueOf(scope, name) {
  try {
    return NAME.test(name) ? scope.evaluate(`typeof ${name} === "undefined" ? undefined : ${name}`) : undefined;
  } catch {
    return undefined; // a reserved word, or a constant after the line where its script stopped
  }
}

const source = (func) => Function.prototype.toString.call(func).replace(/\/\*[^]*?\*\/|\/\/.*/g, "");

// [names, how many have no default, whether it takes more], read from the function's own text.
function parametersOf(func) {
  let text = source(func);
  if (/^class\b/.test(text)) {
    const start = text.search(/\bconstructor\s*\(/);
    const parent = Object.getPrototypeOf(func);
    if (start < 0) return parent === Function.prototype ? [[], 0, false] : parametersOf(parent);
    text = text.slice(start);
  }
  const bare = text.match(/^(?:async\s+)?([\w$]+)\s*=>/);
  const parameters = bare ? [bare[1]] : splitList(text.slice(text.indexOf("(") + 1));
  const names = parameters.filter((p) => !p.startsWith("...")).map((p) => p.match(/^[\w$]+/)?.[0] ?? p);
  const takesMore = names.length < parameters.length || /\barguments\b|\[native code]/.test(text);
  return [names, func.length, takesMore];
}

// Splits a list of parameters at its own commas, up to its closing bracket.
// "a, { b, c } = d()) { ..." gives "a" and "{ b, c } = d()".
function splitList(text) {
  const items = [""];
  let depth = 0;
  for (const character of text) {
    if ("([{".includes(character)) depth++;
    if (")]}".includes(character)) depth--;
    if (depth < 0) break;
    if (character === "," && depth === 0) items.push("");
    else items[items.length - 1] += character;
  }
  return items.map((item) => item.trim().replace(/\s+/g, " ")).filter(Boolean);
}
