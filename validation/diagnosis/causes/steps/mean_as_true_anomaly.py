"""`mean-as-true-anomaly`: the angle from perihelion is M or E, not the true anomaly.

Example: `x = r * cos(M)`.
Effect: the planet goes round at a steady rate, and is off by up to 2e radians: 11° for Mars.
Test: the engine's elements are run through each of the faulty steps below.
"""

from typing import ClassVar

import numpy as np

from kepler import steps
from kepler.constants import Array
from kepler.elements import Orbit

from ..base.bug import Bug


def at_mean_anomaly(orbit: Orbit, eccentric: Array) -> Array:
    """M for the true anomaly, at the right distance."""
    radius = steps.radius_km(orbit.a_km, orbit.e, eccentric)
    return steps.polar_to_cartesian_km(radius, orbit.mean_anomaly_rad)


def at_mean_anomaly_throughout(orbit: Orbit, eccentric: Array) -> Array:
    """M for the true anomaly, and for E in the distance too."""
    return at_mean_anomaly(orbit, orbit.mean_anomaly_rad)


def at_mean_anomaly_on_the_conic(orbit: Orbit, eccentric: Array) -> Array:
    """On the right ellipse, at a steady angle."""
    mean, e = orbit.mean_anomaly_rad, orbit.e
    return steps.polar_to_cartesian_km(orbit.a_km * (1 - e * e) / (1 + e * np.cos(mean)), mean)


def at_eccentric_anomaly(orbit: Orbit, eccentric: Array) -> Array:
    """E for the true anomaly."""
    return steps.polar_to_cartesian_km(steps.radius_km(orbit.a_km, orbit.e, eccentric), eccentric)


class MeanAsTrueAnomaly(Bug):
    name, slot = "mean-as-true-anomaly", "place"
    VARIANTS: ClassVar = {
        "M, with r = a (1 - e²) / (1 + e cos M)": {"place": at_mean_anomaly_on_the_conic},
        "M, with r = a (1 - e cos M)": {"place": at_mean_anomaly_throughout},
        "M, with the right r": {"place": at_mean_anomaly},
        "the eccentric anomaly E": {"place": at_eccentric_anomaly},
    }

    def sentence(self) -> str:
        return (
            f"angle from perihelion is {self.variant}. Solve Kepler's equation for E, and use the "
            "true anomaly: tan(ν/2) = √((1+e)/(1-e)) tan(E/2)."
        )
