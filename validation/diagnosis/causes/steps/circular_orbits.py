"""`circular-orbits`: every orbit is a circle.

Example: `x = a * cos(L); y = a * sin(L)`.
Effect: a planet is off by up to 2 a e: 43 million km for Mars.
Test: the engine's elements are run with e = 0.
"""

from kepler.columns import RATE

from ..base.cause import Kind, StepCause
from ..base.method import Method


class CircularOrbits(StepCause):
    name, slot, kind = "circular-orbits", "place", Kind.SIMPLIFICATION

    def steps(self, method: Method) -> Method:
        return method.misreading(lambda row: {**row, "e": 0.0, "e" + RATE: 0.0})

    def sentence(self) -> str:
        return "orbits are circles: the eccentricity is left out. Use it, with Kepler's equation."
