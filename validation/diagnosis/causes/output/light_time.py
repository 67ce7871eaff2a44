"""`light-time`: a position is where the body was when its light left it.

Example: Skyfield's `observe()`, or Horizons with corrections, taken for geometric positions.
Effect: the body lags by the minutes or hours that light takes, some thousands of km.
Test: the truth is taken that much earlier. Light may be counted from another place than the origin.
"""

from collections.abc import Iterable, Sequence
from typing import Self

from kepler.constants import Array

from ....core.convention import Convention, Light, Origin
from ....core.frames import lengths
from ....references.observing import LIGHT_KM_PER_DAY
from ...track import Track
from ..base.account import Account
from ..base.cause import Clock, Kind, Output, OutputCause
from ..base.spoken import OtherLight


class LightTime(OtherLight):
    """Counted from the model's own origin."""

    name = "light-time"

    def sentence(self) -> str:
        if self.light is Light.NONE:
            return "positions have no light time in them after all. Declare --light none."
        return "positions are where the body was seen, not where it is. They include light time."


class LightTimeFromEarth(Clock):
    """In positions that count from the Sun."""

    name, slot = "light-time", "light"
    kind = Kind.CONVENTION

    @classmethod
    def variants(cls, tracks: Sequence[Track], account: Account) -> Iterable[Self]:
        return [] if account.convention.origin is Origin.EARTH else [cls()]

    def clock(self, jd: Array, track: Track) -> Array:
        from_earth = track.true_km(track.body, track.jd, Convention(Origin.EARTH))
        return jd - lengths(from_earth) / LIGHT_KM_PER_DAY

    def sentence(self) -> str:
        return "positions are where the body was seen from Earth, not where it is. Drop light time."


class LightTimeFromSun(OutputCause):
    """In positions that count from Earth."""

    name, slot = "light-time", "light"

    @classmethod
    def variants(cls, tracks: Sequence[Track], account: Account) -> Iterable[Self]:
        return [cls()] if account.convention.origin is Origin.EARTH else []

    def output(self, output: Output) -> Output:
        return output._replace(moves=(*output.moves, self._moved))

    def _moved(self, km: Array, track: Track) -> Array:
        if track.body == "moon":
            return km
        now = track.true_km(track.body, track.jd, Convention())
        then = track.true_km(track.body, track.jd - lengths(now) / LIGHT_KM_PER_DAY, Convention())
        return km + then - now

    def sentence(self) -> str:
        return "positions are where the body was seen from the Sun. Take light time from Earth."
