"""One position or one distance, with the reference's beside it."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from kepler.constants import Array

from ..core.bodies import label, unknown_body
from ..core.convention import Gives, Origin
from ..core.errors import InputError, NotCoveredError
from ..core.frames import degrees_of
from ..core.model import Model, at_the_origin
from ..core.rotations import Turn
from ..references.reference import Reference
from .metrics import angle_between_arcsec, distance_errors
from .sides import Sides


@dataclass(frozen=True)
class Lookup:
    """What positions and distances share. Without a reference, a note says why."""

    model: str
    reference: str
    bodies: tuple[str, ...]
    jd_tdb: float
    notes: list[str]
    #: From where a position is counted.
    origin: str

    def to_dict(self) -> dict[str, Any]:
        """The document that --json prints."""
        return dict(vars(self))


@dataclass(frozen=True)
class Position(Lookup):
    """Where the model and the reference put a body, in the J2000 ecliptic.

    A model of angles has no km. Its angles, in its own frame, stand beside the true ones.
    """

    model_km: list[float] | None
    reference_km: list[float] | None
    error_km: float | None
    model_deg: list[float | None] | None = None
    reference_deg: list[float] | None = None
    error_arcsec: float | None = None


@dataclass(frozen=True)
class Distance(Lookup):
    """How far apart the model and the reference put two bodies."""

    model_km: float
    reference_km: float | None
    error_km: float | None
    error_percent: float | None


def position_on(model: Model, reference: Reference, body: str, jd: float) -> Position:
    """One body's position on one date, in the model and in truth."""
    if body == model.convention.origin and not model.gives.has_distance:
        raise at_the_origin(model, body)
    sides = Sides(model, reference)
    about, [(modelled, true)] = _look_up(sides, (body,), jd)
    if not model.gives.has_distance:
        return _angles(sides, about, modelled, true)
    if true is None:
        return Position(*about, modelled.tolist(), reference_km=None, error_km=None)
    error_km = float(np.linalg.norm(modelled - true))
    return Position(*about, modelled.tolist(), true.tolist(), error_km)


def distance_on(model: Model, reference: Reference, first: str, second: str, jd: float) -> Distance:
    """The distance between two bodies on one date, in the model and in truth."""
    if first == second:
        raise InputError(f"Both bodies are {label(first)}. Name two different ones.")
    if not model.gives.has_distance:
        raise InputError(f"{model.name} gives {model.gives}, and no distance. Use kepler position.")
    about, (modelled, true) = _separation(Sides(model, reference), (first, second), jd)
    model_km = np.linalg.norm(modelled)
    if true is None:
        return Distance(
            *about, float(model_km), reference_km=None, error_km=None, error_percent=None
        )
    true_km = np.linalg.norm(true)
    error_km, percent = distance_errors(np.asarray(model_km), np.asarray(true_km))
    return Distance(*about, float(model_km), float(true_km), float(error_km), float(percent))


class _About(NamedTuple):
    """The fields of a Lookup."""

    model: str
    reference: str
    bodies: tuple[str, ...]
    jd_tdb: float
    notes: list[str]
    origin: str


class _Vectors(NamedTuple):
    """The model's vector in km, and the true one if the reference has it."""

    modelled: Array
    true: Array | None


def _separation(sides: Sides, bodies: tuple[str, str], jd: float) -> tuple[_About, _Vectors]:
    """Find the vector between two bodies, on both sides."""
    if set(bodies) == {"earth", "moon"}:
        about, [moon] = _look_up(sides, ("moon",), jd)
        return about._replace(bodies=bodies), moon
    about, terms = _look_up(sides, bodies, jd)
    signs = [1, -1]
    if "moon" in bodies:  # it is counted from Earth, so Earth is added with the same sign
        _, [earth] = _look_up(sides, ("earth",), jd)
        place = bodies.index("moon")
        terms.insert(place, earth)
        signs.insert(place, signs[place])
    modelled = np.dot(signs, [term.modelled for term in terms])
    trues = [term.true for term in terms if term.true is not None]
    return about, _Vectors(modelled, np.dot(signs, trues) if len(trues) == len(terms) else None)


def _look_up(sides: Sides, bodies: tuple[str, ...], jd: float) -> tuple[_About, list[_Vectors]]:
    """Find each body on both sides. Where the reference has none, a note says why."""
    model, reference = sides.model, sides.reference
    notes = [*model.provenance.notes, *reference.notes, *model.validity_notes(jd, jd)]
    notes += model.stand_in_notes(bodies) + model.coordinates_notes()
    found = []
    for body in bodies:
        # From the barycentre, a model that lacks the Sun is lent the true one.
        can_be_lent = body == "sun" and not model.looks_from_earth
        if not model.has(body) and not can_be_lent:
            raise unknown_body(body, model.name, model.bodies)
        modelled = sides.model_km(body, np.array([jd]))[0]
        try:
            found.append(_both(sides, body, jd))
        except NotCoveredError as reason:
            found.append(_Vectors(modelled, None))
            notes.append(f"No reference value: {reason}")
    origin = Origin.EARTH if bodies == ("moon",) else model.convention.origin
    return _About(model.name, reference.name, bodies, jd, notes, str(origin)), found


def _both(sides: Sides, body: str, jd: float) -> _Vectors:
    if body not in sides.reference.bodies and body != sides.convention.origin:
        raise NotCoveredError(
            f"{sides.reference.name} does not have {label(body)}. A Horizons VECTORS file given "
            "with --ephemeris can supply it."
        )
    model, true = sides.both(body, np.array([jd]))
    sides.recheck(body, jd, true[0])
    return _Vectors(model[0], true[0])


def _angles(sides: Sides, about: _About, modelled: Array, true: Array | None) -> Position:
    """Make the Position of a model without distances: its angles, in its own frame."""
    body, jd, gives = about.bodies[0], np.array([about.jd_tdb]), sides.model.gives
    longitude, latitude = degrees_of(sides.as_given(body, jd))
    model_deg = [
        None if gives is Gives.LATITUDE else longitude,
        None if gives is Gives.LONGITUDE else latitude,
    ]
    found = Position(*about, model_km=None, reference_km=None, error_km=None, model_deg=model_deg)
    if true is None:
        return found
    true_in_own_frame = Turn(sides.convention, jd).to_own(sides.true_km(body, jd))
    return replace(
        found,
        reference_deg=list(degrees_of(true_in_own_frame)),
        error_arcsec=angle_between_arcsec(modelled[None], true[None]).item(),
    )
