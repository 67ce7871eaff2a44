"""Node's own rules, pages, and TypeScript, on the machine's node and on one that strips types."""

import os
import subprocess
from pathlib import Path

import pytest
from circles import FLAGS, copy_engines
from samples import write, write_all

TOOLS = Path(__file__).parents[3] / ".venv" / "typescript"
pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("node")]
# Each project gives this function X = 7 in a way of its own.
F = "function f(body, jd) { return [X, 0, 0]; }\n"
ESM, CJS = '{"type": "module"}', '{"type": "commonjs"}'


def strips_types():
    asked = subprocess.run(["node", "-p", "process.features.typescript"], capture_output=True)
    return b"strip" in asked.stdout


@pytest.fixture
def new_node(monkeypatch):
    monkeypatch.setenv("PATH", f"{TOOLS / 'node' / 'bin'}{os.pathsep}{os.environ['PATH']}")
    if not strips_types():
        pytest.skip("no node here strips types; `make typescript-tools` gets one with micromamba")


@pytest.fixture(params=["own node", "new node"])
def any_node(request):
    if request.param == "new node":
        request.getfixturevalue("new_node")


def x_of(run, model):
    found = run("position", "mars", "2017", "--model", model, "--length-unit", "km", "--json")
    assert found.status == 0, found.err
    return found.json["model_km"][0]


PROJECTS = {
    "a word in a comment": {"e.js": "// exports nothing\nconst X = 7;" + F},
    "not exported": {"e.mjs": "const X = 7;" + F},
    "type in package.json": {"package.json": ESM, "e.js": "const X = await 7;" + F},
    "a module against package.json": {"package.json": CJS, "e.js": "export const X = 7;" + F},
    "a script against package.json": {"package.json": ESM, "e.js": "X = 7;" + F},
    "require.main": {"e.js": "let X = 7; if (require.main === module) X = 0;" + F},
    "the main module": {"e.mjs": "const X = process.argv[1].endsWith('e.mjs') ? 0 : 7;" + F},
    "__dirname": {
        "e.cjs": "const X = +require('fs').readFileSync(__dirname + '/x');" + F,
        "x": "7",
    },
    "node_modules": {
        "e.js": "const X = require('seven');" + F,
        "node_modules/seven/index.js": "module.exports = 7;",
    },
    "imports as for a bundler": {
        "e.js": "import { A } from './a'; import b from './b.json'; import './c.css';\n"
        "const X = A + b.n;" + F,
        "a/index.js": "export const A = 3;",
        "b.json": '{"n": 4}',
        "c.css": "p {}",
    },
    "only exported": {"e.js": "(() => { const X = 7;" + F + "module.exports = { f }; })();"},
    "put on the window": {"e.js": "(() => { const X = 7;" + F + "window.f = f; })();"},
    "a module that draws": {"e.mjs": "document.body.append(new Image()); const X = 7;" + F},
    "a neighbour in the page": {
        "e.js": F,
        "a.html": "<script src=e.js></script><script>const X = 7</script>",
    },
    "an inline module, with an import map": {
        "e.html": '<script type=importmap>{"imports": {"lib/": "./l/"}}</script>\n'
        '<script type=module>import { X } from "lib/x.js";' + F + "</script>",
        "l/x.js": "export const X = 7;",
    },
    "a page that fetches its data": {
        "e.html": "<script>let X; fetch('x.json').then((r) => r.json()).then((x) => (X = x));\n"
        "fetch('https://cdn.example/x').finally(() => (X = 0));" + F + "</script>",
        "x.json": "7",
    },
}


@pytest.mark.parametrize("files", PROJECTS.values(), ids=PROJECTS)
def test_a_project_loads_by_name_and_by_call(run, any_node, files):
    write_all(files)
    entry = next(name for name in files if name.startswith("e."))
    assert x_of(run, f"{entry}:f") == x_of(run, f"{entry}:f(Body, days)") == 7


def test_a_page_is_not_run_for_a_script_that_does_without(run):
    write_all(
        {"e.js": "var X = 7;" + F, "a.html": "<script src=e.js></script><script>X=0</script>"}
    )
    assert x_of(run, "e.js:f") == 7


FAILURES = {
    "syntax": ({"e.mjs": "\n\nexport const = 1;"}, ["SyntaxError", "e.mjs, line 3"]),
    "syntax in a script": ({"e.js": "\n\nconst = 1;"}, ["SyntaxError", "e.js, line 3"]),
    "syntax in an import": (
        {"e.mjs": "import './my a.mjs';", "my a.mjs": "\nlet let;"},
        ["SyntaxError", "my a.mjs, line 2"],
    ),
    "a throw": ({"e.mjs": "\nnull.x;"}, ["TypeError", "e.mjs, line 2"]),
    "an export": ({"e.mjs": "\nimport { no } from 'fs';"}, ["'no'", "e.mjs, line 2"]),
    "a library": ({"e.mjs": "\nimport 'three';"}, ["library three", "line 2", "npm install"]),
    "a required library": ({"e.cjs": "\nrequire('three');"}, ["'three'", "e.cjs, line 2"]),
    "a remote import": (
        {"e.mjs": "import 'https://cdn.example/t.js';"},
        ["library https://cdn.example/t.js", "Nothing is fetched"],
    ),
    "a page's library": (
        {
            "e.html": "<script src=//cdn.example/t.js></script>\n<script>\nconst X = THREE.x;"
            + F
            + "</script>"
        },
        ["THREE is not defined (e.html, line 3)", "//cdn.example/t.js"],
    ),
}


@pytest.mark.parametrize(("files", "words"), FAILURES.values(), ids=FAILURES)
def test_what_cannot_be_loaded_says_why_and_where(refused, any_node, files, words):
    write_all(files)
    message = refused("position", "mars", "2017", "--model", f"{next(iter(files))}:f")
    assert all(word in message for word in words), message


def test_a_script_that_stopped_is_told_of_though_the_function_works(run):
    copy_engines()
    write("page/js/late.js", "SPEEDS[2] = 19140.303;\nCharts.draw();")
    notes = run("report", "page/index.html:place", *FLAGS, "--json").err
    assert "Charts is not defined (late.js, line 2)" in notes
    assert "cdn.example/charts.js" in notes


TYPESCRIPT = {
    "e.ts": """\
import { SEVEN } from './seven.js';
import type { Xyz } from './seven';
interface Unused {
  a: number;
}
const X: number = SEVEN;
function f(body: string, jd: number): Xyz {
  if (jd < 0) throw new Error('early');
  return [X, 0, 0];
}""",
    "seven.ts": "export type Xyz = number[];\nexport const SEVEN = 7 as const;",
}


def assert_runs_typescript(run, refused):
    write_all(TYPESCRIPT)
    assert x_of(run, "e.ts:f") == x_of(run, "e.ts:f(body, jd).map(() => X)") == 7
    assert "e.ts, line 8" in refused("position", "mars", "2017", "--model", "e.ts:f(body, -jd)")
    write("c.cts", "const X: number = require('path').sep.length + 6;" + F)
    assert x_of(run, "c.cts:f") == 7
    write("e.ts", "\nconst X: = 1;")
    assert "e.ts, line 2" in refused("report", "e.ts:f")


@pytest.mark.parametrize("tool", ["esbuild", "tsx"])
def test_typescript_through_the_project_s_own_tool(run, refused, any_node, tool):
    if not (TOOLS / tool).is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("run `make typescript-tools`")
    Path("node_modules").symlink_to(TOOLS / tool / "node_modules")
    assert_runs_typescript(run, refused)
    write("e.ts", "enum Size { Seven = 7 }\nconst X = Size.Seven;" + F)
    assert x_of(run, "e.ts:f") == 7


def test_typescript_in_a_node_that_strips_types(run, refused, new_node):
    assert_runs_typescript(run, refused)
    write("e.ts", "enum Size { Seven = 7 }\nconst X = Size.Seven;" + F)
    assert "esbuild" in refused("report", "e.ts:f")


def test_typescript_without_a_tool_or_a_new_node_names_both(refused, monkeypatch):
    if strips_types():
        monkeypatch.setenv("NODE_OPTIONS", "--no-experimental-strip-types")
    write_all(TYPESCRIPT)
    message = refused("report", "e.ts:f")
    assert all(word in message for word in ("TypeScript", "tsx or esbuild", "22.18"))


def test_typescript_is_compiled_as_its_tsconfig_says(run, any_node):
    if not (TOOLS / "esbuild").is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("run `make typescript-tools`")
    Path("node_modules").symlink_to(TOOLS / "esbuild" / "node_modules")
    base = '{"compilerOptions": {"useDefineForClassFields": false, "paths": {"@/*": ["./src/*"]}}}'
    files = {
        "base.json": base,
        "tsconfig.json": '// with a comment\n{"extends": "./base.json",}',
        "src/base.ts": "export class Base { size = 7; }",
        # A field that is declared again keeps its value, unless fields are defined.
        "src/sky/e.ts": "import { Base } from '@/base';\n"
        "class Orbit extends Base { size: number; }\nconst X = new Orbit().size ?? 1;" + F,
    }
    write_all(files)
    assert x_of(run, "src/sky/e.ts:f") == 7
    write("base.json", base.replace("false", "true"))
    assert x_of(run, "src/sky/e.ts:f") == 1


def test_a_node_that_strips_types_says_that_it_ignores_tsconfig(run, new_node):
    write_all({**TYPESCRIPT, "tsconfig.json": "{}"})
    assert "ignores tsconfig.json" in run("position", "mars", "2017", "--model", "e.ts:f").err


UMD = """(function (root, make) {
  if (typeof exports === "object") module.exports = make();
  else root.Sky = make();
})(this, function () { const X = 7;\n%s return { f }; });"""


@pytest.mark.parametrize("name", ["f", "Sky.f", "Sky.f(Body, days)"])
def test_a_function_in_a_umd_wrapper_goes_by_either_name(run, name):
    assert x_of(run, write("e.js", UMD % F) + f":{name}") == 7


@pytest.mark.parametrize("name", ["Sky.f", "Sky.f(Body, days)"])
def test_a_bug_in_a_umd_wrapper_is_not_called_a_missing_name(refused, name):
    write("e.js", UMD % F.replace("X", "typo"))
    assert "typo is not defined" in refused("check", f"e.js:{name}", "--max", "all=1au")


@pytest.mark.parametrize(
    ("end", "advice"), [("window.Sky = { f };", "e.js:Sky.f"), ("", "globalThis.f = f")]
)
def test_a_function_inside_another_gets_the_way_to_name_it(refused, end, advice):
    write("e.js", f"(function () {{ const X = 7; {F} {end} }})();")
    assert advice in refused("report", "e.js:f")
