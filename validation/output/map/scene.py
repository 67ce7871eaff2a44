"""What a map shows: where the bodies are, and the ellipses that they are on."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from kepler import Elements, builtin
from kepler.constants import DAYS_PER_YEAR, Array
from kepler.elements import orbit_on
from kepler.trace import ellipse_km, orient

from ...core.errors import InputError
from ...core.model import Model
from ...core.rotations import Turn
from ...loading.table import require_table
from ...measuring.inputs import Inputs
from ...measuring.lookup import Position, position_on
from ...measuring.sides import Sides
from .packing import pack_truth

MOST_LABELS = 60
# Beyond these a page is over its size limit, so the work of packing it is spared.
MOST_BODIES_A_PAGE, LONGEST_PAGE_DAYS = 300, 400 * DAYS_PER_YEAR
# One for each half degree, and the first again.
POINTS_OF_AN_ORBIT = 721


@dataclass(frozen=True)
class Snapshot:
    """What a still map shows: the bodies on one date, and their orbits."""

    model: str
    reference: str
    jd: float
    positions: dict[str, Position]
    orbits_km: dict[str, Array]
    sun_km: list[float]
    #: Whether the user chose the bodies.
    are_chosen: bool


@dataclass(frozen=True)
class Orrery:
    """What an interactive map needs for a span: the elements, and the packed reference."""

    model: Model
    reference: str
    start_jd: float
    end_jd: float
    elements: dict[str, Elements]
    #: The bodies that come from the built-in table of asteroids.
    borrowed: list[str]
    truth: dict[str, dict[str, Any]]


def snapshot(inputs: Inputs, jd: float) -> Snapshot:
    """Place the chosen bodies, or all of the model's, on one date."""
    model = inputs.models[0]
    if not model.gives.has_distance:
        raise InputError(
            f"{model.name} gives {model.gives}, and a map needs distances too. Give a model that "
            "has them, or use `kepler position`."
        )
    bodies = [body for body in model.keys_of(inputs.bodies) if body not in ("moon", "sun")]
    if not bodies:
        raise InputError(
            f"Of {model.name} there is only the Sun or the Moon, and a map shows bodies that "
            "circle the Sun. Give a planet too, or use `kepler position`."
        )
    if len(bodies) > MOST_LABELS:
        raise InputError(
            f"A map can label {MOST_LABELS} bodies, not {len(bodies):,}. Pick some with --bodies."
        )
    positions = {body: position_on(model, inputs.reference, body, jd) for body in bodies}
    sun = position_on(model, inputs.reference, "sun", jd).model_km if model.has("sun") else None
    sun = sun or Sides(model, inputs.reference).true_km("sun", np.array([jd]))[0].tolist()
    centre = np.zeros(3) if model.table and not model.looks_from_earth else np.array(sun)
    orbits = {body: _orbit_km(model, body, jd) + centre for body in bodies}
    return Snapshot(
        model.name, inputs.reference.name, jd, positions, orbits, sun, bool(inputs.bodies)
    )


def orrery(inputs: Inputs) -> Orrery:
    """Gather the chosen bodies, or else all of the model's and the four large asteroids."""
    model = inputs.models[0]
    table = require_table(model, "The interactive map").table
    if not model.convention.is_ours:
        raise InputError(
            f"The interactive map runs the elements from the Sun in the J2000 ecliptic, and "
            f"{model.name} is {model.convention.describe()}. Draw a .png or an .svg."
        )
    start, end, _ = inputs.span.with_defaults()
    elements = {body: table.elements[body] for body in model.keys_of(inputs.bodies)}
    asteroids = {} if inputs.bodies else builtin("asteroids").elements
    borrowed = [body for body in asteroids if body not in elements]
    elements |= {body: asteroids[body] for body in borrowed}
    if len(elements) > MOST_BODIES_A_PAGE or end - start > LONGEST_PAGE_DAYS:
        raise page_too_large()
    bodies = [*elements, "earth"] if model.earth in elements else list(elements)
    truth = pack_truth(inputs.reference, bodies, inputs.span)
    return Orrery(model, inputs.reference.name, start, end, elements, borrowed, truth)


def page_too_large() -> InputError:
    """The error for an interactive map beyond its limit."""
    return InputError(
        "The page would be over its limit of 5 MB. Shorten the span with --start and --end "
        f"(300 years fit), or pick at most {MOST_BODIES_A_PAGE} bodies with --bodies."
    )


def _orbit_km(model: Model, body: str, jd: float) -> Array:
    """Trace the body's ellipse. A model without elements borrows a built-in one, if any."""
    if not model.table or model.looks_from_earth:
        for table in map(builtin, ("jpl-3000bc-3000ad", "asteroids")):
            if key := Model.of_table(table).key_of(body):
                return _orbit_km(Model.of_table(table), key, table.elements[key].epoch_jd)
        return np.empty((0, 3))
    orbit = orbit_on(model.table.elements[body], np.array([jd]))
    in_plane = ellipse_km(orbit, POINTS_OF_AN_ORBIT)
    own = orient(in_plane, orbit.arg_perihelion_rad, orbit.i_rad, orbit.node_rad)[-1]
    return Turn(model.convention, np.array([jd])).to_ours(own)
