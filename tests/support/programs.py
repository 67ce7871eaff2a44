"""Small programs round a table, and what each really gives when it is run.

Each has `elements(name, T)`: a in km, then e, then i, L, ϖ and Ω in radians, at T centuries from
J2000. A driver in a file of its own prints them, as the rest of a user's program would use them.
"""

import csv
import math
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from samples import TABLES

from kepler.builtins import printed_rows

BODIES = ["mercury", "venus", "mars", "jupiter"]
KEYS = ["a", "e", "i", "L", "peri", "node"]
#: By body, the texts of JPL's Table 1: the six elements, and then their rates.
ROWS = {body: list(row.values())[:12] for body, row in printed_rows("jpl-1800-2050").items()}


class Program(NamedTuple):
    """A file with a table, and lines in its language that an edit may put in."""

    name: str
    text: str
    #: A row for Saturn, a cell that is no element, and statements that touch the table.
    row: str
    cell: str = ""
    statements: tuple[str, ...] = ()
    comment: str = "//"
    #: A function that names neither the table nor its constants.
    unrelated: str = ""


def _each(row_of):
    return "".join(map(row_of, BODIES))


def _js_mapping(body):
    factors = [" * AU", "", *[" * DEG"] * 4] * 2
    keys = KEYS + [f"{key}Dot" for key in KEYS]
    cells = ", ".join(f"{k}: {n}{f}" for k, n, f in zip(keys, ROWS[body], factors, strict=True))
    return f'  {body}: {{ {cells}, colour: "grey" }},\n'


def _js_list(body):
    cells = ", ".join(f"{k}: [{ROWS[body][n]}, {ROWS[body][n + 6]}]" for n, k in enumerate(KEYS))
    return f"  {{ name: '{body}', {cells} }},\n"


def _python_mapping(body):
    cells = ", ".join(f'"{k}": ({ROWS[body][n]}, {ROWS[body][n + 6]})' for n, k in enumerate(KEYS))
    return f'    "{body}": {{{cells}, "radius": 3390}},\n'


def _python_function(body):
    sums = (f"{k} = {ROWS[body][n]} + {ROWS[body][n + 6]} * T" for n, k in enumerate(KEYS))
    lines = [f"def {body}(T):", *(one.replace("+ -", "- ") for one in sums)]
    return "\n    ".join([*lines, "return a * AU, e, *map(radians, (i, L, peri, node))"]) + "\n\n"


def _c_struct(body):
    values, rates = (", ".join(ROWS[body][n : n + 6]) for n in (0, 6))
    return f'    {{"{body}", {{{values}}}, {{{rates}}}}},\n'


_CLAMP_JS = "export function clamp(a, e) {\n  const i = Math.min(1, a);\n  return i * e;\n}\n"
_CLAMP_PY = "def clamp(a, e):\n    i = min(1, a)\n    return i * e\n"
PROGRAMS = {
    "JavaScript, a mapping": Program(
        "planets.mjs",
        "let AU = 149597870.7;\nconst DEG = Math.PI / 180;\n"
        f"export const PLANETS = {{\n{_each(_js_mapping)}}};\n"
        "export function elements(name, T) {\n  const p = PLANETS[name];\n"
        f'  return {KEYS}.map((key) => p[key] + p[key + "Dot"] * T);\n}}\n',
        _js_mapping("saturn"),
        "moons: 2, ",
        (
            "PLANETS.mars.e += 0.05;",
            "delete PLANETS.venus;",
            "const red = PLANETS.mars; red.L *= 2;",
            "Object.values(PLANETS).forEach((p) => { p.i = 0; });",
            "(() => { AU = 1; })();",
            "console.error(PLANETS.mars.colour);",
        ),
        unrelated=_CLAMP_JS,
    ),
    "JavaScript, a list": Program(
        "planets.mjs",
        "const UNITS = { au: 149597870.7, degree: Math.PI / 180 }\n"
        f"const TABLE = [\n{_each(_js_list)}]\n"
        "const at = ([value, rate], T) => value + rate * T\n"
        "export const elements = (name, T) => {\n"
        "  const { a, e, i, L, peri, node } = TABLE.find((row) => row.name === name)\n"
        "  const angles = [i, L, peri, node].map((pair) => at(pair, T) * UNITS.degree)\n"
        "  return [at(a, T) * UNITS.au, at(e, T), ...angles]\n}\n",
        _js_list("saturn"),
        "size: 2.5, ",
        ("TABLE.pop()", "TABLE[2].e[0] = 0.5", "UNITS.degree = 1", "TABLE.reverse()"),
        unrelated=_CLAMP_JS,
    ),
    "Python, a mapping": Program(
        "planets.py",
        "import math\nAU = 149597870.7\nDEG = math.pi / 180\n"
        f"PLANETS = {{\n{_each(_python_mapping)}}}\n"
        "def elements(name, T):\n"
        f"    now = [PLANETS[name][k][0] + PLANETS[name][k][1] * T for k in {KEYS}]\n"
        "    return [now[0] * AU, now[1], *(angle * DEG for angle in now[2:])]\n",
        _python_mapping("saturn"),
        '"colour": "red", ',
        ('del PLANETS["mars"]', 'PLANETS["venus"].update(e=(0.2, 0))', "DEG *= 2", "AU = 1"),
        "#",
        _CLAMP_PY,
    ),
    "Python, functions": Program(
        "planets.py",
        f"from math import radians\nAU = 149597870.7\n{_each(_python_function)}"
        f"ALL = [{', '.join(BODIES)}]\n"
        "def elements(name, T):\n    return {f.__name__: f for f in ALL}[name](T)\n",
        _python_function("saturn"),
        "",
        ("    e += 0.05", "    T *= 100", "radians = float", "mars = venus", "    return None"),
        "#",
        _CLAMP_PY,
    ),
    "C": Program(
        "planets.c",
        "#include <math.h>\n#include <string.h>\n#define DEG (M_PI / 180)\n"
        "static double AU = 149597870.7;\n"
        "typedef struct { const char *name; double value[6]; double rate[6]; } Planet;\n"
        f"static Planet PLANETS[] = {{\n{_each(_c_struct)}}};\n"
        "void elements(const char *name, double T, double *out) {\n"
        "    const Planet *p = PLANETS;\n    while (strcmp(p->name, name)) p++;\n"
        "    for (int n = 0; n < 6; n++)\n"
        "        out[n] = (p->value[n] + p->rate[n] * T) * (n == 0 ? AU : n == 1 ? 1 : DEG);\n}\n",
        _c_struct("saturn"),
        "",
        ("    PLANETS[2].value[1] += 0.05;", "#undef DEG\n#define DEG 1", "    AU = 1;", "#if 0"),
        unrelated="double clamp(double a, double e) {\n    return a > 1 ? e : a * e;\n}\n",
    ),
    "CSV": Program(
        "planets.csv",
        "".join(
            line
            for line in (TABLES / "article.csv").read_text().splitlines(keepends=True)
            if line.startswith(("body", *BODIES))
        ),
        "saturn,1429.39e6,0.05555,2.485240,113.665,339.392,317.020,10759.22,2451545.0\n",
        comment="#",
    ),
}

_DRIVERS = {
    ".mjs": 'import { elements } from "./planets.mjs";\n'
    f"for (const name of {BODIES}) for (const T of [0, 1]) console.log(...elements(name, T));\n",
    ".py": f"from planets import elements\nfor name in {BODIES}:\n"
    "    for T in 0, 1: print(*elements(name, T))\n",
    ".c": '#include <stdio.h>\n#include "planets.c"\nint main(void) {\n'
    f"  const char *names[] = {{{str(BODIES)[1:-1].replace(chr(39), chr(34))}}};\n"
    "  for (int n = 0; n < 8; n++) { double out[6] = {0}; elements(names[n / 2], n % 2, out);\n"
    '    for (int k = 0; k < 6; k++) printf("%.17g ", out[k]); }\n}\n',
}


def run(path):
    """Each body's six elements at T = 0 and T = 1, as 48 numbers; None if the program breaks."""
    driver = path.with_stem("driver")
    commands = {
        ".mjs": [["node", driver]],
        ".py": [[sys.executable, "-B", "-S", driver]],
        ".c": [["gcc", "-w", driver, "-o", path.with_suffix(""), "-lm"], [path.with_suffix("")]],
    }
    try:
        if path.suffix == ".csv":
            return _load_csv(path)
        driver.write_text(_DRIVERS[path.suffix])
        for command in commands[path.suffix]:
            done = subprocess.run(command, capture_output=True, check=True, timeout=10)
        numbers = list(map(float, done.stdout.split()))
    except (subprocess.SubprocessError, ValueError, LookupError, TypeError, ZeroDivisionError):
        return None
    return numbers if len(numbers) == 12 * len(BODIES) else None


def _load_csv(path: Path):
    """As a program would: by the header, and of two rows the later."""
    lines = (line for line in path.read_text().splitlines() if line.strip()[:1] not in "#")
    rows = {row.pop("body").strip().lower(): row for row in csv.DictReader(lines)}
    cells = {body: [float(cell) for cell in row.values()] for body, row in rows.items()}
    numbers = []
    for a, e, i, node, argument, anomaly, period, epoch in map(cells.__getitem__, BODIES):
        for days in (2451545 - epoch, 2451545 + 36525 - epoch):
            longitude = node + argument + anomaly + 360 * days / period
            numbers += [a, e, *map(math.radians, (i, longitude, node + argument, node))]
    return numbers
