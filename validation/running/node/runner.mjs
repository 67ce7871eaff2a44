// Answers each line of JSON from guard.mjs with one of its own. `what` names one of `requests`.
import { Socket } from "node:net";
import { createInterface } from "node:readline";
import { Script } from "node:vm";
import { asJson, follow } from "./answers.mjs";
import { describe } from "./errors.mjs";
import { load } from "./loading.mjs";
import { containersOf, functionsOf, lookUp, scopeWith, signatureOf } from "./survey.mjs";

const channel = new Socket({ fd: 3 });
const WORK = Symbol.for("kepler.work");
const doWork = new Script("globalThis[Symbol.for('kepler.work')]()", { filename: "node:call" });
const calls = [];
let scopes = [];

const requests = {
  async load(request) {
    const loaded = await load(request);
    scopes = loaded.scopes;
    return { failures: loaded.failures };
  },

  signature: ({ name }) => signatureOf(scopes, name) ?? { functions: functionsOf(scopes) },

  containers: () => ({ containers: containersOf(scopes) }),

  // Keeps a call for later, and answers with its number. It is a function by its name, or an
  // expression as a function of the words that it uses.
  prepare({ name, text, words, names }) {
    const kind = names?.includes("await") ? "async" : "";
    const source = `${kind} (${words}) => (\n${text}\n)\n//# sourceURL=node:call`;
    const call = name ? lookUp(scopes, name).bound : scopeWith(scopes, names).evaluate(source);
    return { call: calls.push(call) - 1 };
  },

  async answer(request) {
    const value = evaluator(request)(0);
    return { json: asJson(await value), isPromise: typeof value?.then === "function" };
  },

  async columns(request) {
    const [evaluate, { routes }] = [evaluator(request), request];
    const columns = routes.map(() => []);
    const dates = Object.values(request.times)[0].length;
    for (let row = 0; row < dates; row++) {
      let value = evaluate(row);
      if (typeof value?.then === "function") value = await value;
      if (value === undefined || value === null) return { missing: "nothing" };
      for (let index = 0; index < routes.length; index++) {
        const cell = follow(value, routes[index]);
        if (cell === undefined) return { missing: `no ${routes[index].flat().join(".")}` };
        columns[index].push(typeof cell === "bigint" ? Number(cell) : cell);
      }
    }
    return { columns };
  },
};

// Returns a function that makes the call for one of the request's dates, within its patience.
// Only a script can be given a time limit, so the call is then made through `doWork`.
function evaluator({ call, bodies, times, patience }) {
  if (times.date) times.date = times.date.map((milliseconds) => new Date(milliseconds));
  const [run, lists] = [calls[call], Object.values(times)];
  const evaluate = (row) => run(...bodies, ...lists.map((list) => list[row]));
  if (!patience) return evaluate;
  return (row) => {
    globalThis[WORK] = () => evaluate(row);
    return doWork.runInThisContext({ timeout: Math.ceil(1000 * patience), displayErrors: false });
  };
}

// Answers a request, as JSON. A wait for what can never come, such as input, is an error too:
// with the channel set aside, node has nothing left to do, and says so with "beforeExit".
async function attempt(request) {
  channel.unref();
  const muted = request.isMuted ? [process.stdout, process.stderr] : [];
  for (const stream of muted) stream.write = () => true;
  const stalled = new Promise((resolve) => process.once("beforeExit", resolve));
  const failure = stalled.then(() => ({ error: "a wait for something that never comes, such as input" }));
  const work = async () => JSON.stringify(await requests[request.what](request));
  const result = await Promise.race([work().catch(describe), failure]);
  process.removeAllListeners("beforeExit");
  for (const stream of muted) delete stream.write;
  channel.ref();
  return typeof result === "string" ? result : JSON.stringify(result);
}

for await (const line of createInterface({ input: channel })) {
  channel.write(`${await attempt(JSON.parse(line))}\n`);
}
process.exit();
