"""`kepler-equation`: M = E - e sin E is solved too roughly, or wrongly.

Example: `E = M + e * sin(M)`, once, where it must be repeated until E stands still.
Effect: the planet runs ahead and behind in each orbit, the more the larger e is.
Test: the engine's elements are run through each of the faulty solvers below.
"""

from collections.abc import Callable
from typing import ClassVar

import numpy as np

from kepler import steps
from kepler.constants import Array
from kepler.elements import Orbit

from ..base.bug import Bug


def after_rounds(count: int) -> Callable[[Orbit], Array]:
    """E = M + e sin E, repeated too few times."""

    def solve(orbit: Orbit) -> Array:
        eccentric = orbit.mean_anomaly_rad
        for _ in range(count):
            eccentric = orbit.mean_anomaly_rad + orbit.e * np.sin(eccentric)
        return eccentric

    return solve


def after_one_newton_step(orbit: Orbit) -> Array:
    """From E = M."""
    mean, e = orbit.mean_anomaly_rad, orbit.e
    return mean + e * np.sin(mean) / (1 - e * np.cos(mean))


def only_estimated(orbit: Orbit) -> Array:
    """The usual first guess."""
    mean, e = orbit.mean_anomaly_rad, orbit.e
    return mean + e * np.sin(mean) * (1 + e * np.cos(mean))


def in_degrees(orbit: Orbit) -> Array:
    """With M and E in degrees, e counts for 57 times too little."""
    return steps.eccentric_anomaly_rad(orbit.mean_anomaly_rad, np.radians(orbit.e))


def with_wrong_sign(orbit: Orbit) -> Array:
    """M = E + e sin E, which is the right equation half a turn on."""
    return steps.eccentric_anomaly_rad(orbit.mean_anomaly_rad + np.pi, orbit.e) - np.pi


class KeplerEquation(Bug):
    name, slot = "kepler-equation", "solve"
    VARIANTS: ClassVar = {
        "takes E = M, without solving it": {"solve": after_rounds(0)},
        "stops after one round of E = M + e sin E": {"solve": after_rounds(1)},
        "stops after two rounds of E = M + e sin E": {"solve": after_rounds(2)},
        "stops after three rounds of E = M + e sin E": {"solve": after_rounds(3)},
        "stops after one step of Newton's method": {"solve": after_one_newton_step},
        "stops at the estimate E = M + e sin M (1 + e cos M)": {"solve": only_estimated},
        "adds e sin E, which is in radians, to an M in degrees": {"solve": in_degrees},
        "has the wrong sign, E = M - e sin E": {"solve": with_wrong_sign},
    }

    def sentence(self) -> str:
        return (
            f"solution of Kepler's equation {self.variant}. Solve M = E - e sin E in radians, and "
            "repeat until E stops changing."
        )
