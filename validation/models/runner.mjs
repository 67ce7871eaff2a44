// Loads a user's function, then answers each line of dates from guard.mjs with a line of columns.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Socket } from "node:net";
import { basename } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { runInThisContext } from "node:vm";

const [file, name] = process.argv.slice(2);
const channel = new Socket({ fd: 3 });
const answer = (value) => channel.write(`${JSON.stringify(value)}\n`);
process.argv.splice(1); // the file is not the main program

// The error with its line, and the place of each call in the user's code that led to it.
function describe(error) {
  const text = error instanceof Error ? `${error.name}: ${error.message}` : String(error);
  const frames = String(error?.stack).split("\n");
  const stack = frames.filter((f) => /:\d+/.test(f) && !/node:|runner\.mjs|^\w*Error/.test(f));
  const frame = stack.find((f) => !f.includes("node_modules")) ?? stack[0];
  const place = frame?.match(/([^/\\( :]+):(\d+)(?::\d+)?\)?$/);
  return { error: place ? `${text} (${decodeURIComponent(place[1])}, line ${place[2]})` : text, stack };
}

// Runs the user's code. If it waits for what can never come, such as input, that is an error too:
// with the channel set aside, node has nothing left to do, and says so with "beforeExit".
async function attempt(work) {
  channel.unref();
  const stalled = new Promise((resolve) => process.once("beforeExit", resolve));
  const failure = stalled.then(() => ({ error: "a wait for something that never comes, such as input" }));
  const result = await Promise.race([work().catch(describe), failure]);
  process.removeAllListeners("beforeExit");
  channel.ref();
  return result;
}

function lookUp(holder) {
  const path = name.split(".");
  const owner = path.slice(0, -1).reduce((object, key) => object?.[key], holder);
  const found = owner?.[path.at(-1)];
  return typeof found === "function" ? found.bind(owner) : undefined;
}

// A script for a browser exports nothing, so its top-level names are asked for directly.
function runAsScript() {
  globalThis.require = createRequire(file);
  globalThis.window ??= globalThis;
  runInThisContext(readFileSync(file, "utf8"), { filename: basename(file) });
  const top = name.split(".")[0];
  return { [top]: runInThisContext(`typeof ${top} === "undefined" ? undefined : ${top}`) };
}

async function load() {
  const source = readFileSync(file, "utf8");
  const isModule = /^\s*(import|export)\b|\bexport\s*\{|\bexports\b/m.test(source);
  const exported = isModule ? await import(pathToFileURL(file)) : runAsScript();
  const sole = exported.default?.name === name ? exported.default : undefined;
  const found = lookUp(exported) ?? lookUp(exported.default) ?? sole;
  if (found) return { position: found };
  const all = Object.entries({ ...exported.default, ...exported });
  const declared = isModule ? [] : [...source.matchAll(/^function (\w+)/gm)].map((m) => m[1]);
  const functions = all.filter(([, value]) => typeof value === "function").map(([key]) => key);
  return { functions: [...functions, ...declared] };
}

// Its own properties and its class's getters, as far as they are numbers or text.
function keysOf(value) {
  const inherited = Object.getOwnPropertyNames(Object.getPrototypeOf(value) ?? {});
  const keys = [...new Set([...Object.keys(value), ...inherited])];
  return keys.filter((key) => ["number", "string"].includes(typeof value[key]));
}

async function columnsFor(position, { body, jd, ms }) {
  let columns, isList;
  for (let row = 0; row < jd.length; row++) {
    let value = position(body, jd[row], new Date(ms[row]));
    if (value instanceof Promise) value = await value;
    if (value === undefined || value === null) return { nothing: true };
    if (typeof value !== "object") value = [value];
    if (!columns) {
      isList = Array.isArray(value) || ArrayBuffer.isView(value);
      columns = Object.fromEntries((isList ? [...value.keys()] : keysOf(value)).map((k) => [k, []]));
    }
    for (const key in columns) columns[key].push(value[key] ?? null);
  }
  return { columns, isList: isList && Object.keys(columns).length > 0 };
}

const { position, ...problem } = await attempt(load);
answer(problem);
for await (const line of createInterface({ input: channel })) {
  answer(await attempt(() => columnsFor(position, JSON.parse(line))));
}
process.exit();
