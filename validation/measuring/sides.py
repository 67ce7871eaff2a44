"""A model and the truth brought to the same terms, so that one can be taken from the other."""

from collections.abc import Callable

import numpy as np

from kepler.constants import Array

from ..core.convention import Convention, Gives, Origin
from ..core.frames import angles_of, lengths, vectors_of
from ..core.model import Model
from ..core.rotations import Turn
from ..references.observing import observe, recheck
from ..references.reference import Reference

#: The model's positions and the true ones, by body and slice of the dates.
BothLookup = Callable[[str, slice], tuple[Array, Array]]


class Sides:
    """A model's positions and the true ones, in km in the J2000 ecliptic.

    Both count from the model's origin, but the Moon from Earth. Only for a model of a single angle
    do they stay in its own frame.
    """

    def __init__(self, model: Model, reference: Reference) -> None:
        self.model, self.reference, self.convention = model, reference, model.convention

    def on(self, jd: Array) -> BothLookup:
        """Prepare to look up many bodies on these dates. Our own convention is not converted."""
        true_km = self.reference.on(jd)
        is_plain = self.convention.is_ours and self.model.gives is Gives.XYZ

        def both(body: str, part: slice) -> tuple[Array, Array]:
            if is_plain and body not in ("moon", "sun"):
                return self.as_given(body, jd[part]), true_km(body, part)
            return self.both(body, jd[part])

        return both

    def both(self, body: str, jd: Array) -> tuple[Array, Array]:
        """Return the model's positions and the true ones, as `completed` makes them comparable."""
        turn = Turn(self.convention, jd)
        true = turn.to_own(self.true_km(body, jd))
        model, true = completed(self.as_given(body, jd), true, self.model.gives)
        if self.model.gives in (Gives.LONGITUDE, Gives.LATITUDE):
            # In any other frame than its own, the error of one angle would spread over both.
            return model, true
        return turn.to_ours(model), turn.to_ours(true)

    def recheck(self, body: str, jd: float, true: Array) -> None:
        """Have Skyfield confirm one true position that `both` or `on` gave."""
        if self.model.gives not in (Gives.XYZ, Gives.SPHERICAL, Gives.DIRECTION):
            true = self.true_km(body, np.array([jd]))[0]  # before it was flattened or turned
        origin = _origin_for(body, self.convention)
        recheck(self.reference, body, jd, true, origin, self.convention.light)

    def model_km(self, body: str, jd: Array) -> Array:
        """Return the model's positions alone, which needs no reference for most bodies."""
        return Turn(self.convention, jd).to_ours(self.as_given(body, jd))

    def true_km(self, body: str, jd: Array) -> Array:
        """The truth from the model's origin, with light time and aberration if it has those."""
        return true_km(self.reference, body, jd, self.convention)

    def as_given(self, body: str, jd: Array) -> Array:
        """Return the model's positions in km, in its own frame and axes.

        A model that lacks the Sun is lent the true one.
        """
        if body == self.convention.origin:
            return np.zeros((len(jd), 3))
        if body == "sun" and body not in self.model.bodies:
            return Turn(self.convention, jd).to_own(self.true_km(body, jd))
        return self.model.positions_km(self.model.key_of(body) or body, jd)


def true_km(reference: Reference, body: str, jd: Array, convention: Convention) -> Array:
    """The truth in the J2000 ecliptic, with the convention's origin and light time."""
    origin = _origin_for(body, convention)
    if body == origin:
        return np.zeros((len(jd), 3))
    return observe(reference, body, jd, origin, convention.light)


def _origin_for(body: str, convention: Convention) -> Origin:
    return Origin.EARTH if body == "moon" else convention.origin


def completed(model: Array, true: Array, gives: Gives) -> tuple[Array, Array]:
    """Make the model and the truth equal in the coordinates that the model lacks.

    For a flat model the truth is flattened. A model of angles gets the true distance, and the true
    value of an angle that it lacks. Both are in the model's frame and axes.
    """
    if gives.absent_axis is not None:
        return model, true * (np.arange(3) != gives.absent_axis)
    if gives.has_distance:
        return model, true
    (longitude, latitude), (true_longitude, true_latitude) = angles_of(model), angles_of(true)
    if gives is Gives.LONGITUDE:
        latitude = true_latitude
    elif gives is Gives.LATITUDE:
        longitude = true_longitude
    return vectors_of(longitude, latitude, lengths(true)), true
