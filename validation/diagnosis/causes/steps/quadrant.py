"""`quadrant`: an angle comes from atan(y / x), not from atan2(y, x).

Example: `v = atan(y / x)`.
Effect: for half of each orbit the planet is on the wrong side of the Sun.
Test: the engine's elements are run with that angle folded, in the orbit or in the ecliptic.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from kepler.constants import Array

from ...track import Track
from ..base.account import Account
from ..base.cause import StepCause
from ..base.method import Method


def _by_atan(point: Array) -> Array:
    """atan(y / x) is half a turn off wherever x is negative."""
    sign = np.where(point[..., :1] < 0, -1.0, 1.0)
    return np.concatenate([point[..., :2] * sign, point[..., 2:]], axis=-1)


@dataclass(frozen=True)
class Quadrant(StepCause):
    name, slot = "quadrant", "place"
    angle: str

    @classmethod
    def variants(cls, tracks: Sequence[Track], account: Account) -> Iterable[Self]:
        return [cls("true anomaly"), cls("longitude")]

    def steps(self, method: Method) -> Method:
        if self.angle == "longitude":
            return replace(method, turn=lambda orbit, point: _by_atan(method.turn(orbit, point)))
        return replace(method, place=lambda orbit, angle: _by_atan(method.place(orbit, angle)))

    def sentence(self) -> str:
        return f"{self.angle} comes from atan(y / x), which loses half the orbit. Use atan2(y, x)."
