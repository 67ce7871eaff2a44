"""The frames of the three rotations, as flat shapes that a GIF and a page can both draw."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from kepler.constants import Array
from kepler.steps import polar_to_cartesian_km, rotate_x, rotate_z
from kepler.trace import ellipse_km, orient

from ...core.bodies import label
from .values import StepValues

FRAMES_A_TURN = 16
VISIBLE_INCLINATION_DEG = 25
_TURNS = (
    ("z", "ω", "the argument of perihelion"),
    ("x", "i", "the inclination"),
    ("z", "Ω", "the longitude of the node"),
)
_AXES = dict(zip("xyz", np.diag([1.3, 1.3, 0.95]), strict=True))
_ORIGIN = np.zeros(3)


class Shape(NamedTuple):
    """A line through the points or, with one point, a dot or a text. `style` names its role."""

    style: str
    points: list[list[float]]
    text: str = ""


class Frame(NamedTuple):
    """One picture, in a square from -1.5 to 1.5."""

    caption: str
    shapes: list[Shape]


def frames(steps: StepValues) -> list[Frame]:
    """The flat ellipse, and then each rotation in turn."""
    tilt_deg = steps.elements["i_deg"]
    true_deg = [
        steps.elements["arg_perihelion_deg"] % 360,
        tilt_deg,
        steps.elements["node_deg"] % 360,
    ]
    stretch = _exaggeration(tilt_deg)
    shown = np.radians(true_deg) * [1, stretch, 1]
    reach = steps.elements["a_km"] * (1 + steps.elements["e"])
    flat = np.vstack([ellipse_km(steps.orbit, 121), steps.in_plane_km]) / reach
    result = [
        Frame(
            "The ellipse in its own plane, with perihelion on the x axis",
            list(_scene(flat, np.zeros(3), None, steps.body)),
        )
    ]
    for turn, (axis, symbol, name) in enumerate(_TURNS):
        angle = f"{symbol}\u00a0=\u00a0{true_deg[turn]:.6g}°"
        caption = f"{turn + 1}. About {axis} by {name}, {angle}"
        if turn and stretch > 1:
            caption += f"\n(the inclination is drawn {stretch:,} times too large)"
        for frame in range(1, FRAMES_A_TURN + 1):
            done = np.clip(turn + frame / FRAMES_A_TURN - np.arange(3), 0, 1)
            result.append(
                Frame(caption, list(_scene(flat, shown * done, (turn, angle), steps.body)))
            )
    return result


def _exaggeration(tilt_deg: float) -> int:
    """How many times too large an inclination is drawn, so that it can be seen."""
    if tilt_deg == 0:
        return 1
    return max(1, math.floor(VISIBLE_INCLINATION_DEG / max(abs(tilt_deg), 1e-9)))


def _scene(
    flat: Array, angles: Array, turning: tuple[int, str] | None, body: str
) -> Iterator[Shape]:
    """The shapes of one frame.

    `flat` is the ellipse and then the planet, before any rotation; `angles` is how far each of the
    three has come; `turning` is the index and the label of the one under way.
    """
    points = orient(flat, *angles)[-1]
    ellipse, planet = points[:-1], points[-1]
    yield _shape("plane", polar_to_cartesian_km(1.15, np.linspace(0, 2 * np.pi, 73)))
    yield _shape("note", [[0.85, 1.1, 0]], "ecliptic")
    for name, tip in _AXES.items():
        active = turning is not None and name == _TURNS[turning[0]][0]
        yield _shape("turning" if active else "axis", [-tip * (0.4 if name == "z" else 1), tip])
        yield _shape("angle" if active else "note", [1.08 * tip], name)
    below = ellipse[:, 2] < -1e-9
    for part in np.split(np.arange(len(ellipse)), np.flatnonzero(np.diff(below)) + 1):
        yield _shape("below" if below[part[0]] else "orbit", ellipse[part[0] : part[-1] + 2])
    for point in ellipse[::4]:  # posts down to the ecliptic give the picture its depth
        yield _shape("post", [point, point * [1, 1, 0]])
    yield _shape("apse", [_ORIGIN, ellipse[0]])
    yield _shape("note", [0.62 * ellipse[0] + [0, 0, 0.07]], "perihelion")
    if turning:
        turn, text = turning
        sweep = np.linspace(0, angles[turn], 33)
        arc = rotate_x([0, 0.5, 0], sweep) if turn == 1 else rotate_z([0.4, 0, 0], sweep)
        yield _shape("turning", [_ORIGIN, *arc, _ORIGIN])
        yield _shape("angle", [[1.45, 0.42, -0.02] if turn == 1 else [-0.2, 0.38, 1.03]], text)
    yield _shape("sun", [_ORIGIN])
    yield _shape("planet", [planet])
    yield _shape("name", [planet + [0, 0, 0.1]], label(body)[:30])  # noqa: RUF005


def _shape(style: str, points: object, text: str = "") -> Shape:
    """Project the points as seen from above the ecliptic, with x to the lower left and z up."""
    seen = rotate_x(rotate_z(np.array(points, dtype=float), math.radians(-118)), math.radians(-62))
    return Shape(style, np.round(seen[:, :2], 3).tolist(), text)
