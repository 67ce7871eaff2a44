"""Writes 300 dates of eight planets that no cause explains, so that a diagnosis tries them all."""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))
import controls
import planting
from engine_bugs import published_rows

rows = published_rows("jpl-1800-2050")
engine = controls.giving(controls.random_rotations(np.random.default_rng(1), rows), "scene")
jd = np.linspace(planting.JD[0], planting.JD[-1], 300)
lines = [
    f"{body},{date},{x},{y},{z}"
    for body in planting.ERFA_NUMBERS
    for date, (x, y, z) in zip(jd, engine(body, jd), strict=True)
]
Path(sys.argv[1]).write_text("\n".join(["body,jd,x,y,z", *lines]), encoding="utf-8")
