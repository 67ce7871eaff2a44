// TypeScript through the project's own esbuild, which reads the project's tsconfig.json.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import { explained } from "./errors.mjs";

export const TYPESCRIPT = /\.([cm]?ts|[jt]sx)$/;
const GET_ESBUILD = "Add tsx or esbuild to its project: npm install --save-dev esbuild";
const ENDINGS = ["js", "mjs", "cjs", "jsx", "ts", "mts", "cts", "tsx", "json", "css"];
// A call may import its table anew for each date.
const ALIASES = new Map();

// Finds the project's own esbuild, or the one that its tsx brings.
export function esbuildFor(path) {
  const require = createRequire(path);
  for (const from of [() => require, () => createRequire(require.resolve("tsx/package.json"))]) {
    try {
      return from()("esbuild");
    } catch {
      continue;
    }
  }
}

// Compiles the file to JavaScript, with a source map so that errors keep their lines.
export function compiled(esbuild, path) {
  const settings = { entryPoints: [path], sourcemap: "inline", target: `node${process.versions.node}` };
  try {
    return build(esbuild, path, settings).outputFiles[0].text;
  } catch (error) {
    const { text, location } = error.errors?.[0] ?? { text: error.message };
    const place = `${basename(location?.file ?? path)}, line ${location?.line}`;
    throw explained(`SyntaxError: ${text} (${place})`, "Correct that.");
  }
}

// Finds the file that `paths` or `baseUrl` in tsconfig.json makes of an import such as "@/orbits".
export function aliased(specifier, importer) {
  const key = `${importer} ${specifier}`;
  if (!ALIASES.has(key)) ALIASES.set(key, resolvedByEsbuild(specifier, importer));
  return ALIASES.get(key);
}

// Esbuild only resolves while it bundles, so it bundles that one import, with every file as empty.
function resolvedByEsbuild(specifier, importer) {
  const stdin = { contents: `import ${JSON.stringify(specifier)}`, resolveDir: dirname(importer) };
  const loader = Object.fromEntries(ENDINGS.map((ending) => [`.${ending}`, "empty"]));
  try {
    const { metafile } = build(esbuildFor(importer), importer, { stdin, loader, bundle: true, metafile: true });
    return resolve(dirname(importer), metafile.inputs["<stdin>"].imports[0].path);
  } catch {
    return undefined;
  }
}

// Says so if the file has a tsconfig.json that nothing will read.
export function notesOnTsconfig(path) {
  if (!TYPESCRIPT.test(path) || esbuildFor(path) || !hasTsconfig(dirname(path))) return [];
  return [`Node.js only strips the types, and ignores tsconfig.json. ${GET_ESBUILD}`];
}

export const needsEsbuild = (message) =>
  explained(message, `Node's own TypeScript only strips types. Correct that, or else: ${GET_ESBUILD}`);

export function noTypeScript(path) {
  const newer = path.endsWith("x") ? "" : ", or use Node.js 22.18 or later";
  const name = path.endsWith(".jsx") ? "JSX" : "TypeScript";
  const problem = `${name} in ${basename(path)}, which Node.js ${process.versions.node} cannot run`;
  return explained(problem, GET_ESBUILD.replace(":", `${newer}:`));
}

const build = (esbuild, path, settings) =>
  esbuild.buildSync({ ...settings, absWorkingDir: dirname(path), write: false, logLevel: "silent" });

const hasTsconfig = (folder) =>
  existsSync(join(folder, "tsconfig.json")) || (dirname(folder) !== folder && hasTsconfig(dirname(folder)));
