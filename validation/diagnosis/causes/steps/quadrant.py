"""`quadrant`: an angle comes from atan(y / x), not from atan2(y, x).

Example: `v = atan(y / x)`.
Effect: for half of each orbit the planet is on the wrong side of the Sun.
Test: the engine's elements are run with that angle folded, in the orbit or in the ecliptic.
"""

from typing import ClassVar

import numpy as np

from kepler.constants import Array
from kepler.elements import Orbit

from ..base.bug import Bug
from ..base.method import on_the_ellipse, oriented


def true_anomaly_by_atan(orbit: Orbit, eccentric: Array) -> Array:
    """Always on the side of the perihelion."""
    return _by_atan(on_the_ellipse(orbit, eccentric))


def longitude_by_atan(orbit: Orbit, point: Array) -> Array:
    """Always on the side of the equinox."""
    return _by_atan(oriented(orbit, point))


def _by_atan(point: Array) -> Array:
    """atan(y / x) is half a turn off wherever x is negative."""
    sign = np.where(point[..., :1] < 0, -1.0, 1.0)
    return np.concatenate([point[..., :2] * sign, point[..., 2:]], axis=-1)


class Quadrant(Bug):
    name, slot = "quadrant", "place"
    VARIANTS: ClassVar = {
        "true anomaly": {"place": true_anomaly_by_atan},
        "longitude": {"turn": longitude_by_atan},
    }

    def sentence(self) -> str:
        return (
            f"{self.variant} comes from atan(y / x), which loses half the orbit. Use atan2(y, x)."
        )
