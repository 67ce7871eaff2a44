"""The circles of the engines in data/engines, and what mathematics says of them."""

import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest

import kepler
import validation

#: The radius in au, the longitude at J2000 in degrees, and the speed in degrees a century.
CIRCLES = {
    "venus": (0.723, 181.98, 58517.816),
    "earth": (1, 100.46, 35999.372),
    "mars": (1.524, 355.45, 19140.303),
}
SPAN = {"start": "1950", "end": "2030", "step": 401.3}
FLAGS = [word for name, value in SPAN.items() for word in (f"--{name}", value)]


def copy_engines():
    shutil.copytree(Path(__file__).parents[1] / "data" / "engines", ".", dirs_exist_ok=True)


def circle_km(body, jd):
    au, start, speed = CIRCLES[body]
    angle = np.radians(start + speed * (jd - 2451545) / 36525)
    return kepler.AU_KM * au * np.stack([np.cos(angle), np.sin(angle), 0 * angle], -1)


def assert_is_the_circles(model, bodies=tuple(CIRCLES)):
    """Assert that a model in a report's JSON has the errors of the circles.

    The tolerance is for engines that take a date in UTC, which is a minute off.
    """
    expected = validation.compare(circle_km, **SPAN).to_dict()["models"][0]["bodies"]
    assert tuple(model["bodies"]) == tuple(bodies)
    for body in bodies:
        rms = model["bodies"][body]["position_km"]["rms"]
        assert rms == pytest.approx(expected[body]["position_km"]["rms"], abs=2000)


def pasted(text):
    """Take the call that a message offers for pasting, as a shell would read it."""
    line = next(line for line in text.splitlines() if line.endswith("'"))
    return shlex.split(line[line.rindex(": '") + 2 :])[0]
