// What is added to node's own way of loading modules: a way into the scope of those that were
// named, TypeScript through the project's esbuild, and imports as bundlers and pages write them.
//
// Newer nodes call these hooks in the same thread, and older ones in another, with promises.
import { readFileSync, statSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { explained } from "./errors.mjs";
import { TYPESCRIPT, aliased, compiled, esbuildFor, noTypeScript } from "./typescript.mjs";

const IMPLIED_ENDINGS = ["", ".js", ".ts", ".mjs", ".jsx", ".tsx", "/index.js", "/index.ts"];
const ASSET = /\.(s?css|png|jpe?g|gif|webp|svg|glsl|vert|frag|glb|mp3)$/;
let options;

// `named` has the URLs whose scope is wanted, and `texts` the source of those that have no file.
// With `isBrowser`, a .js file that uses import or export is a module whatever package.json says.
export function initialize(given) {
  options = given;
}

// A last line for a file, through which an expression can be evaluated in its scope.
export const scopeLine = (url) =>
  `\n;globalThis[Symbol.for("kepler.scopes")].set(${JSON.stringify(url)}, ($code) => eval($code));`;

export function resolve(specifier, context, next) {
  if (specifier in options.texts) return { url: specifier, shortCircuit: true };
  const mapped = byImportMap(specifier);
  if (/^(https?:)?\/\//.test(mapped)) {
    const remedy = "Nothing is fetched: save it in the project, and import that copy.";
    throw explained(`the missing library ${mapped}${placeOf(specifier, context)}`, remedy);
  }
  const orElse = (error) => {
    const isRequire = context.conditions.includes("require"); // its caller may expect the error
    if (isRequire || !/NOT_FOUND|DIR_IMPORT|INVALID_MODULE_SPECIFIER|IMPORT_NOT_DEFINED/.test(error.code)) throw error;
    return { url: completed(mapped, context) ?? throwMissing(specifier, context), shortCircuit: true };
  };
  try {
    const found = next(mapped, context);
    return found.catch?.(orElse) ?? found;
  } catch (error) {
    return orElse(error);
  }
}

export function load(url, context, next) {
  if (!url.startsWith("file:")) return next(url, context);
  const path = fileURLToPath(url);
  const tail = options.named.includes(url) ? scopeLine(url) : "";
  const read = () => readFileSync(path, "utf8");
  const as = (format, source) => ({ format, source, shortCircuit: true });
  const isImport = !context.conditions?.includes("require");
  if (url in options.texts) return as("module", options.texts[url] + tail);
  if (isImport && ASSET.test(path)) return as("module", `export default ${JSON.stringify(url)}`);
  if (isImport && path.endsWith(".json")) return as("module", `export default ${read()}`);
  if (TYPESCRIPT.test(path)) {
    const esbuild = esbuildFor(path);
    if (esbuild) {
      const code = compiled(esbuild, path);
      const isCommonJs = !isModuleText(code) && /\b(require|exports)\b/.test(code);
      return as(isCommonJs ? "commonjs" : "module", code + tail);
    }
    if (!process.features.typescript || path.endsWith("x")) throw noTypeScript(path);
  }
  if (isImport && options.isBrowser && path.endsWith(".js") && isModuleText(read())) {
    return as("module", read() + tail);
  }
  const withTail = (file) => (tail && file.source ? { ...file, source: file.source + tail } : file);
  const file = next(url, context);
  return file.then?.(withTail) ?? withTail(file);
}

// Compiles TypeScript that is loaded as CommonJS, which older nodes read without asking the hooks.
export function asJavaScript(text, path) {
  const esbuild = TYPESCRIPT.test(path) && esbuildFor(path);
  const isCompiled = text.includes("sourceMappingURL=data:");
  return esbuild && !isCompiled ? compiled(esbuild, path) : text;
}

// Whether the text is a module. As in node, it is if import, export or await stops it as a script.
export function isModuleText(text) {
  try {
    new Function(text.replace(/^#!/, "//"));
    return false;
  } catch (error) {
    return /\b(import|export|await)\b/.test(error.message);
  }
}

function byImportMap(specifier) {
  const isPrefix = (name) => name.endsWith("/") && specifier.startsWith(name);
  const name = specifier in options.imports ? specifier : Object.keys(options.imports).find(isPrefix);
  return name ? new URL(options.imports[name] + specifier.slice(name.length), options.page).href : specifier;
}

// Finds the file of an import as a bundler would: orbits.js or orbits/index.js for "./orbits",
// orbits.ts for "./orbits.js", and what tsconfig.json says for "@/orbits".
function completed(specifier, { parentURL }) {
  if (!/^(\.|file:)/.test(specifier)) {
    const path = parentURL?.startsWith("file:") && aliased(specifier, fileURLToPath(parentURL));
    return path ? pathToFileURL(path).href : undefined;
  }
  const stems = [specifier, specifier.replace(/\.js$/, "")];
  const urls = stems.flatMap((stem) => IMPLIED_ENDINGS.map((ending) => new URL(stem + ending, parentURL)));
  return urls.find((url) => statSync(url, { throwIfNoEntry: false })?.isFile())?.href;
}

function throwMissing(specifier, context) {
  const isFile = /^[./]|^file:/.test(specifier);
  const what = `the missing ${isFile ? "file" : "library"} ${specifier}${placeOf(specifier, context)}`;
  throw explained(what, isFile ? "Check the path." : "Run `npm install` in its project.");
}

// Says which line has the import, as in " (orbits.js, line 3)".
function placeOf(specifier, { parentURL }) {
  if (!parentURL?.startsWith("file:") || parentURL.startsWith(new URL(".", import.meta.url))) return "";
  const path = fileURLToPath(parentURL);
  const isImport = (line) => [`"${specifier}"`, `'${specifier}'`].some((text) => line.includes(text));
  const lines = (options.texts[parentURL] ?? readFileSync(path, "utf8")).split("\n");
  return ` (${basename(path)}, line ${lines.findIndex(isImport) + 1})`;
}
