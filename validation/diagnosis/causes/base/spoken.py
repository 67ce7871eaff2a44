"""A field of the convention in which a model speaks, where that is not the one it was taken for."""

from dataclasses import dataclass, replace

import numpy as np

from kepler import J2000_JD
from kepler.columns import Row, has_rates

from ....core.convention import Convention, Frame, Light, Origin
from ....core.frames import elements_to_ecliptic
from ....core.rotations import frame_matrix
from .cause import Cause, Kind, Site


class Spoken(Cause):
    """A cause that `report` can be told of by an option. Its slot is the convention's field.

    These have no variants of their own: they are found together, by the detection of `report`.
    """

    site, kind = Site.MEANING, Kind.CONVENTION


@dataclass(frozen=True)
class OtherOrigin(Spoken):
    slot = "origin"
    origin: Origin

    def convention(self, convention: Convention, body: str | None) -> Convention:
        return replace(convention, origin=self.origin)


@dataclass(frozen=True)
class OtherLight(Spoken):
    slot = "light"
    light: Light

    def convention(self, convention: Convention, body: str | None) -> Convention:
        return replace(convention, light=self.light)


@dataclass(frozen=True)
class OtherFrame(Spoken):
    slot = "frame"
    frame: Frame
    #: Whether the model gives angles under the names of the other plane.
    is_misnamed: bool = False

    def convention(self, convention: Convention, body: str | None) -> Convention:
        return replace(convention, frame=self.frame)

    def corrected(self, row: Row) -> Row | None:
        if has_rates(row) or self.frame.equinox == "of-date":
            return None
        matrix = frame_matrix(self.frame, np.array([J2000_JD]))
        return elements_to_ecliptic(row, lambda points: points @ matrix)

    def statement(self) -> str:
        if not self.is_misnamed:
            return super().statement()
        equinox = "date" if self.frame.equinox == "of-date" else self.frame.equinox.upper()
        names = ["longitude or latitude", "right ascension or declination"]
        called, really = names if self.frame.is_equatorial else names[::-1]
        return f"The model's {called} is really the {really}, of {equinox}. Name it so."
