"""`sun-at-centre`: the Sun is at the centre of each ellipse, not at its focus.

Example: `x = a * cos(E); y = b * sin(E)`.
Effect: each orbit is moved by a e: 21 million km for Mars.
Test: the engine's elements are run without the step to the focus.
"""

from typing import ClassVar

from kepler import steps
from kepler.constants import Array
from kepler.elements import Orbit

from ..base.bug import Bug
from ..base.method import on_the_ellipse


def about_the_centre(orbit: Orbit, eccentric: Array) -> Array:
    """x = a cos E."""
    return on_the_ellipse(orbit, eccentric) + steps.polar_to_cartesian_km(orbit.a_km * orbit.e, 0.0)


def steadily_about_the_centre(orbit: Orbit, eccentric: Array) -> Array:
    """x = a cos M."""
    return about_the_centre(orbit, orbit.mean_anomaly_rad)


class SunAtCentre(Bug):
    name, slot = "sun-at-centre", "place"
    VARIANTS: ClassVar = {
        "E": {"place": about_the_centre},
        "M": {"place": steadily_about_the_centre},
    }

    def sentence(self) -> str:
        return (
            f"ellipses have the Sun at their centre: x = a cos {self.variant}. It belongs at the "
            "focus: x = a (cos E - e), with E from Kepler's equation."
        )
