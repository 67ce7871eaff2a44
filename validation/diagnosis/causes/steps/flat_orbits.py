"""`flat-orbits`: every orbit lies in the ecliptic.

Example: a two-dimensional orrery, or a horoscope that needs only longitudes.
Effect: a planet is off by up to a sin i: 7 million km for Mars.
Test: the engine's elements are run without the tilt, or without z.
"""

from typing import ClassVar

import numpy as np

from kepler.constants import Array
from kepler.elements import Orbit

from ..base.bug import Bug, turned_by
from ..base.cause import Kind
from ..base.method import oriented


def without_z(orbit: Orbit, point: Array) -> Array:
    """The shadow of the right position on the ecliptic."""
    return np.asarray(oriented(orbit, point) * [1, 1, 0])


class FlatOrbits(Bug):
    name, slot, kind = "flat-orbits", "orientation", Kind.SIMPLIFICATION
    VARIANTS: ClassVar = {
        "set z to 0": {"turn": without_z},
        "leave out the inclination": {"turn": turned_by("ω", "Ω")},
    }

    def sentence(self) -> str:
        return f"orbits are flat: they {self.variant}. Tilt each by i about its line of nodes."
