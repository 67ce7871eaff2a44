"""A model and the truth brought to the same terms, so that one can be taken from the other."""

from collections.abc import Callable

import numpy as np

from kepler.constants import Array

from ..core.convention import Convention, Gives, Origin
from ..core.errors import NotCoveredError
from ..core.frames import angles_of, lengths, vectors_of
from ..core.rotations import Turn
from ..core.source import Source
from ..references.observing import observe
from ..references.reference import Reference

#: The model's positions and the true ones, by body and slice of the dates.
BothLookup = Callable[[str, slice], tuple[Array, Array]]


class Sides:
    """A model's positions and the true ones, in km in the J2000 ecliptic.

    Both count from the model's origin, but the Moon from Earth.
    """

    def __init__(self, model: Source, reference: Reference) -> None:
        self.model, self.reference, self.convention = model, reference, model.convention

    def on(self, jd: Array) -> BothLookup:
        """Prepare to look up many bodies on these dates. Our own convention is not converted."""
        model_km, true_km = self.model.on(jd), self.reference.on(jd)
        is_plain = self.convention.is_ours and self.model.gives is Gives.XYZ

        def both(body: str, part: slice) -> tuple[Array, Array]:
            if is_plain and body not in ("moon", "sun"):
                return model_km(self.model.key_of(body) or body, part), true_km(body, part)
            return self.both(body, jd[part])

        return both

    def both(self, body: str, jd: Array) -> tuple[Array, Array]:
        """Return the model's positions and the true ones, made equal in what the model lacks."""
        turn = Turn(self.convention, jd)
        true = turn.to_own(self.true_km(body, jd))
        model, true = completed(self.as_given(body, jd), true, self.model.gives)
        if self.model.gives in (Gives.LONGITUDE, Gives.LATITUDE):
            # In any other frame than its own, the error of one angle would spread over both.
            return model, true
        return turn.to_ours(model), turn.to_ours(true)

    def model_km(self, body: str, jd: Array) -> Array:
        """Return the model's positions alone, which needs no reference for most bodies."""
        return Turn(self.convention, jd).to_ours(self.as_given(body, jd))

    def true_km(self, body: str, jd: Array) -> Array:
        """The truth from the model's origin, and in its light."""
        return true_km(self.reference, body, jd, self.convention)

    def as_given(self, body: str, jd: Array) -> Array:
        """Return the model's positions in km, in its own frame and axes.

        A model that lacks the Sun is lent the true one.
        """
        if body == self.convention.origin:
            return np.zeros((len(jd), 3))
        if body == "sun" and body not in self.model.bodies:
            return Turn(self.convention, jd).to_own(self.true_km(body, jd))
        km = self.model.positions_km(self.model.key_of(body) or body, jd)
        if body != "moon":
            return km
        return km * self.model.moon.scale if self.model.moon.is_from_earth else km - self._earth(jd)

    def _earth(self, jd: Array) -> Array:
        """Return the model's own Earth if it has one on these dates, and else the true one."""
        try:
            if self.model.earth:
                return self.model.positions_km(self.model.earth, jd)
        except NotCoveredError:
            pass
        return Turn(self.convention, jd).to_own(self.true_km("earth", jd))


def true_km(reference: Reference, body: str, jd: Array, convention: Convention) -> Array:
    """The truth in the J2000 ecliptic, from the convention's origin and in its light."""
    origin = Origin.EARTH if body == "moon" else convention.origin
    if body == origin:
        return np.zeros((len(jd), 3))
    return observe(reference, body, jd, origin, convention.light)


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
