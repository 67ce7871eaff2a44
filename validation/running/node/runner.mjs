// Answers the harness's requests, which program.py lists. Each is a member of `requests`.
import { writeSync } from "node:fs";
import { Socket } from "node:net";
import { createInterface } from "node:readline";
import { follow, pack, sketch, unpack } from "./answers.mjs";
import { describe, explained } from "./errors.mjs";
import { load } from "./loading.mjs";
import { containersOf, functionsOf, isHidden, lookUp, namesIn, scopeWith, signatureOf } from "./survey.mjs";

const [REQUESTS, REPLIES] = [3, 4];
const DATE_MARK = Buffer.from(".");
const input = new Socket({ fd: REQUESTS, readable: true, writable: false });
const functions = new Map();
let scopes = [];

const requests = {
  async load(request) {
    const loaded = await load(request);
    scopes = loaded.scopes;
    return { file: request.file, notes: loaded.notes, takesArrays: false };
  },

  signature: ({ name }) =>
    signatureOf(scopes, name) ?? { functions: functionsOf(scopes), isHidden: isHidden(scopes, name) },

  containers: () => ({ containers: containersOf(scopes) }),

  names({ text }) {
    functionOf({ text, words: [] }); // throws if it is no expression
    return { names: namesIn(text) };
  },

  async answer(request) {
    const value = functionOf(request.call)(...request.bodies, ...momentsOf(request.times)[0]);
    return { answer: sketch(await value), isPromise: typeof value?.then === "function" };
  },

  async columns({ call, bodies, times, routes }) {
    const [run, columns] = [functionOf(call), routes.map(() => [])];
    for (const moment of momentsOf(times)) {
      writeSync(REPLIES, DATE_MARK);
      let value = run(...bodies, ...moment);
      if (typeof value?.then === "function") value = await value;
      if (value === undefined || value === null) return { missing: "nothing" };
      for (let index = 0; index < routes.length; index++) {
        const cell = follow(value, routes[index]);
        if (cell === undefined) return { missing: `no ${routes[index].flat().join(".")}` };
        columns[index].push(cell);
      }
    }
    return { columns: columns.map(pack) };
  },
};

// Returns the function of this name, or else the expression as a function of its words.
function functionOf({ text, words, isName }) {
  if (isName) return lookUp(scopes, text).bound;
  const names = namesIn(text);
  const kind = names.includes("await") ? "async" : "";
  const source = `${kind} (${words}) => (\n${text}\n)\n//# sourceURL=node:call`;
  if (!functions.has(source)) functions.set(source, scopeWith(scopes, names).evaluate(source));
  return functions.get(source);
}

// For each date, the arguments for the time. The word `date` comes as Unix milliseconds.
function momentsOf(times) {
  const lists = Object.entries(times).map(([word, packed]) =>
    Array.from(unpack(packed), (number) => (word === "date" ? new Date(number) : number)),
  );
  return lists[0].map((_, row) => lists.map((list) => list[row]));
}

// Answers a request. A wait for what can never come, such as input, is an error too: with the
// requests set aside, node has nothing left to do, and says so with "beforeExit".
async function attempt(request) {
  input.unref();
  const stalled = new Promise((_, reject) =>
    process.once("beforeExit", () =>
      reject(explained("a wait for something that never comes", "It gets no input here.")),
    ),
  );
  const work = async () => requests[request.what](request);
  const reply = await Promise.race([work(), stalled]).catch(describe);
  process.removeAllListeners("beforeExit");
  input.ref();
  return reply;
}

for await (const line of createInterface({ input })) {
  const reply = Buffer.from(`\x1e${JSON.stringify(await attempt(JSON.parse(line)))}\n`);
  for (let sent = 0; sent < reply.length; ) sent += writeSync(REPLIES, reply, sent);
}
process.exit();
