// Loading a file or a page. The result is its scopes: one for each module, and one that the plain
// scripts share. A scope has its `text`, its `exported` values, and `evaluate` for an expression.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import Module, { createRequire } from "node:module";
import { basename, dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { runInThisContext } from "node:vm";
import { pretendToBeABrowser } from "./browser.mjs";
import { describe, explained } from "./errors.mjs";
import * as hooks from "./hooks.mjs";
import { esbuildFor, needsEsbuild, notesOnTsconfig } from "./typescript.mjs";

// Long enough for a page's fetch of a local file to be answered.
const FETCH_MILLISECONDS = 10;
const MOST_FAILURES_NAMED = 4;
// By URL, a function that evaluates code in that module's scope. `hooks.scopeLine` fills it.
const evaluators = (globalThis[Symbol.for("kepler.scopes")] = new Map());
// An eval that is not called by its bare name runs in the global scope.
const evaluateGlobally = (code) => (0, eval)(code);

// `way` is "node", "browser", or "both" for a browser that has `module` and `require` too.
export async function load({ file, way, page, scriptSeconds }) {
  const asInBrowser = way !== "node";
  const scripts = page?.scripts ?? [{ file, isModule: !asInBrowser || !isPlainScript(file) }];
  scripts.forEach((script, index) => {
    script.url = pathToFileURL(script.file).href + (script.text ? `?script=${index}` : "");
  });
  installHooks(scripts, asInBrowser, page);
  if (asInBrowser) pretendToBeABrowser(page);
  const shared = { text: "", exported: {}, evaluate: evaluateGlobally };
  if (way === "both" && !page && !scripts[0].isModule) actAsCommonJs(file, shared);
  const [scopes, failures] = [[shared], []];
  for (const script of scripts) {
    try {
      if (!script.isModule) runScript(script, shared, scriptSeconds);
      else if (script.file === file) scopes.unshift(await loadModule(script)); // its names come first
      else scopes.push(await loadModule(script));
    } catch (error) {
      if (!page) throw error;
      failures.push(describe(error).error); // as in a browser, the other scripts still run
    }
  }
  if (page) await new Promise((resolve) => setTimeout(resolve, FETCH_MILLISECONDS));
  return { scopes, notes: page ? notesOnPage(page, failures) : notesOnTsconfig(file) };
}

function notesOnPage({ file, remote }, failures) {
  const notes = [`The scripts of ${basename(file)} were run, with an inert window and document.`];
  const more = failures.length > MOST_FAILURES_NAMED ? ", and more" : "";
  if (failures.length) {
    notes.push(`Not all ran to their end: ${failures.slice(0, MOST_FAILURES_NAMED).join(", ")}${more}.`);
  }
  if (failures.length && remote.length) {
    notes.push(
      `Nothing is fetched, so it lacks ${remote.join(", ")}. If the function needs a library, ` +
        "save that beside the page and point the page to the copy.",
    );
  }
  return notes;
}

const isPlainScript = (file) => /\.c?js$/i.test(file) && !hooks.isModuleText(readFileSync(file, "utf8"));

function installHooks(scripts, isBrowser, page) {
  const modules = scripts.filter((script) => script.isModule);
  if (!modules.length) return;
  const data = {
    named: modules.map((script) => script.url),
    texts: Object.fromEntries(modules.filter((script) => script.text).map((s) => [s.url, s.text])),
    imports: page?.imports ?? {},
    page: page && pathToFileURL(page.file).href,
    isBrowser,
  };
  hooks.initialize(data);
  process.setSourceMapsEnabled?.(modules.some((script) => !/\.[cm]?js$/.test(script.file)));
  if (Module.registerHooks) Module.registerHooks({ resolve: hooks.resolve, load: hooks.load });
  else Module.register?.("./hooks.mjs", import.meta.url, { data });
  // Older nodes read CommonJS without asking the hooks.
  const compile = Module.prototype._compile;
  Module.prototype._compile = function (text, path, ...rest) {
    const url = pathToFileURL(path).href;
    const tail = data.named.includes(url) ? hooks.scopeLine(url) : "";
    return compile.call(this, hooks.asJavaScript(text, path) + tail, path, ...rest);
  };
}

async function loadModule(script) {
  const text = script.text ?? readText(script.file);
  const namespace = await import(script.url).catch((error) => {
    throw withItsLine(error, script);
  });
  const evaluate = evaluators.get(script.url) ?? evaluateGlobally;
  return { text, exported: shareExports(namespace.default, namespace), evaluate };
}

// The time is limited, since a script that waits for an inert document to change would never end.
function runScript(script, shared, seconds) {
  const text = script.text ?? readText(script.file);
  shared.text += `\n${text}`;
  try {
    runInThisContext(text, { filename: script.file, timeout: 1000 * seconds });
  } catch (error) {
    if (error?.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    throw explained(`no end in ${seconds} s (${basename(script.file)})`, "If it is only slow, raise --timeout.");
  }
  if (shared.module) shared.exported = shareExports(shared.module.exports, {});
}

// Gives a script `module`, `require` and the like, as it may be written for node and browsers alike.
function actAsCommonJs(file, shared) {
  const module = (shared.module = { exports: {} });
  const [require, __filename, __dirname] = [createRequire(file), file, dirname(file)];
  Object.assign(globalThis, { module, exports: module.exports, require, __filename, __dirname });
}

// Gathers a module's default and named exports, and returns them. They become global names too, so
// that a call sees what is only exported; a scope's own names still come first.
function shareExports(main, named) {
  const sole = typeof main === "function" && main.name ? { [main.name]: main } : {};
  const exported = { ...sole, ...(Array.isArray(main) ? {} : Object(main)), ...named };
  for (const [name, value] of Object.entries(exported)) {
    if (!(name in globalThis)) globalThis[name] = value;
  }
  return Object.setPrototypeOf(exported, typeof main === "object" ? main : null);
}

function readText(file) {
  try {
    return readFileSync(file, "utf8");
  } catch {
    throw explained(`the missing file ${basename(file)}`, "Check the path.");
  }
}

// Adds the line to a module's syntax error. Node tells that only when it dies of the error, so a
// second node imports the module. It runs nothing, since it also imports a name that does not exist.
function withItsLine(error, { url, file }) {
  if (error?.name !== "SyntaxError") return error;
  const hasLine = describe(error).place.length > 1;
  if (!hasLine) {
    const code = `import ${JSON.stringify(url)}; import { nothing } from "node:os";`;
    const { stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", code]);
    const said = String(stderr).includes(error.message);
    error.stack = `${said ? String(stderr).match(/^file:.*:\d+$/m) : ""}\n${error.stack}`;
  }
  const isStripped = /\.[cm]?ts$/.test(file) && !esbuildFor(file);
  return isStripped ? needsEsbuild(describe(error).error) : error;
}
