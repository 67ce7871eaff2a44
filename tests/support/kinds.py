"""A small model of every kind, each with JPL's Table 1 inside, and a plain circle for the Moon."""

import itertools
import json
from typing import NamedTuple

import numpy as np
from samples import JD_2017, TABLES, write

import kepler

JPL = kepler.builtin("jpl-1800-2050")
DATES = JD_2017 + 400.0 * np.arange(-24, 1)
SPAN = ["--start", f"JD {DATES[0]}", "--end", f"JD {DATES[-1]}", "--step", "400"]
BODIES = {
    "planets": ["venus", "earth", "mars"],
    "one date": ["venus", "earth", "mars"],
    "one body": ["mars"],
    "only Earth": ["earth"],
    "only the Sun": ["sun"],
    "only the Moon": ["moon"],
}
# In terms of x, y and z in au, and alike in Python and JavaScript.
_LON, _LAT = "atan2(y, x) * DEG", "atan2(z, hypot(x, y)) * DEG"
_RA = "atan2(y * 0.917482 - z * 0.397777, x) * DEG"
_DEC = "asin((y * 0.397777 + z * 0.917482) / hypot(x, y, z)) * DEG"
COORDINATES = {
    "xyz": {"x_au": "x", "y_au": "y", "z_au": "z"},
    "flat": {"x": "x", "y": "y"},
    "angles": {"ra": _RA, "dec": _DEC},
    "angles and distance": {"lon": _LON, "lat": _LAT, "distance": "hypot(x, y, z)"},
    "longitude": {"lon": _LON},
    "declination": {"dec": _DEC},
}
_PYTHON = """from math import asin, atan2, cos, hypot, pi, sin
import kepler
DEG, JPL = 180 / pi, kepler.builtin("jpl-1800-2050")
def planet(body, jd):
    return JPL.positions_km(body.replace("earth", "emb"), float(jd)) / kepler.AU_KM
def place(body, jd):
    turn = (218.316 + 13.176396 * (float(jd) - 2451545)) / DEG
    if body == "moon":
        return 0.00257 * cos(turn), 0.00257 * sin(turn), 0
    return -planet("earth", jd) if body == "sun" else planet(body, jd)
def f(body, jd):
    if body in BODIES:
        x, y, z = place(body, jd)
        return ANSWER
"""
_JAVASCRIPT = """const { asin, atan2, cos, hypot, sin, sqrt } = Math, DEG = 180 / Math.PI;
const turned = (u, v, by) => [u * cos(by) - v * sin(by), u * sin(by) + v * cos(by)];
function planet(body, jd) {
  const row = ROWS[body.replace("earth", "emb")], T = (jd - 2451545) / 36525;
  const [a, e, i, L, peri, node] = row.slice(0, 6).map((value, n) => value + row[n + 6] * T);
  let E = 0;
  for (let n = 0; n < 30; n++) E = (L - peri) / DEG + e * sin(E);
  const [u, v] = turned(a * (cos(E) - e), a * sqrt(1 - e * e) * sin(E), (peri - node) / DEG);
  return [...turned(u, v * cos(i / DEG), node / DEG), v * sin(i / DEG)];
}
function place(body, jd) {
  const turn = (218.316 + 13.176396 * (jd - 2451545)) / DEG;
  if (body === "moon") return [...turned(0.00257, 0, turn), 0];
  return body === "sun" ? planet("earth", jd).map((au) => -au) : planet(body, jd);
}
export function f(body, jd) {
  if (!BODIES.includes(body)) return;
  const [x, y, z] = place(body, jd);
  return ANSWER;
}
"""
_AS_COMMAND = """
const input = (await import("node:fs")).readFileSync(0, "utf8").trim().split("\\n");
for (const [body, jd] of input.map((line) => line.split(" "))) {
  if (BODIES.includes(body)) console.log(JSON.stringify({ body, jd: +jd, ...f(body, +jd) }));
}
"""


class Kind(NamedTuple):
    """One kind of model: what holds it, which coordinates it gives, and how much it covers."""

    #: "table", "function", "JavaScript", "call" (for all bodies at once), "command" or "positions".
    holder: str
    #: A key of COORDINATES.
    coordinates: str
    #: A key of BODIES.
    extent: str

    @property
    def bodies(self):
        return BODIES[self.extent]

    @property
    def span(self):
        return ["--start", "2017", "--end", "2017"] if self.extent == "one date" else SPAN

    def write(self):
        """Write the model to the working folder, and return its name."""
        if self.holder == "table":
            return self._write_table()
        if self.holder == "positions":
            return self._write_positions()
        if self.holder == "JavaScript":
            return write("model.mjs", self._javascript()) + ":f"
        if self.holder == "command":
            return "run:node " + write("model.mjs", self._javascript() + _AS_COMMAND)
        file = write("model.py", self._python())
        if self.holder == "call":
            return file + ":{name: f(name, 2451545 + days) for name in BODIES}"
        return file + ":f"

    def _answer(self):
        """What the function returns, as code in either language."""
        formulas = COORDINATES[self.coordinates]
        return "{" + ", ".join(f'"{name}": {text}' for name, text in formulas.items()) + "}"

    def _python(self):
        return f"BODIES = {self.bodies}\n" + _PYTHON.replace("ANSWER", self._answer())

    def _javascript(self):
        rows = json.dumps({body: list(row.values()) for body, row in JPL.rows.items()})
        head = f"const BODIES = {self.bodies}, ROWS = {rows};\n"
        return head + _JAVASCRIPT.replace("ANSWER", self._answer())

    def _write_positions(self):
        engine = {}
        exec(self._python(), engine)
        dates = [JD_2017] if self.extent == "one date" else DATES
        rows = [["body", "jd", *COORDINATES[self.coordinates]]]
        for body, jd in itertools.product(self.bodies, dates):
            rows.append([body, jd, *engine["f"](body, jd).values()])
        return write("model.csv", "\n".join(",".join(map(str, row)) for row in rows))

    def _write_table(self):
        """Write rows of Table 1. The Sun and the Moon, which it lacks, get Earth's numbers."""
        header, *lines = (TABLES / "jpl-1800-2050.csv").read_text().splitlines()[2:]
        rows = dict(line.replace("emb", "earth").split(",", 1) for line in lines)
        wanted = (f"{body},{rows.get(body, rows['earth'])}" for body in self.bodies)
        return write("model.csv", "\n".join([header, *wanted]))


KINDS = [Kind("table", "xyz", extent) for extent in BODIES]
KINDS += [Kind(holder, "xyz", extent) for holder in ("call", "command") for extent in BODIES]
KINDS += [
    Kind(holder, coordinates, "planets")
    for holder in ("call", "command")
    for coordinates in COORDINATES
    if coordinates != "xyz"
]
KINDS += itertools.starmap(
    Kind, itertools.product(["function", "JavaScript", "positions"], COORDINATES, BODIES)
)
