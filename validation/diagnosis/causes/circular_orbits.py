"""`circular-orbits`: every orbit is a circle.

Example: `x = a * cos(L); y = a * sin(L)`.
Effect: a planet is off by up to 2 a e: 43 million km for Mars.
Test: the engine's elements are run with e = 0.
"""

from kepler.columns import RATE, Row

from .base.cause import Cause, Kind, Site


class CircularOrbits(Cause):
    name, slot = "circular-orbits", "place"
    site, kind = Site.ELEMENTS, Kind.SIMPLIFICATION

    def as_used(self, row: Row) -> Row:
        return {**row, "e": 0.0, "e" + RATE: 0.0}

    def sentence(self) -> str:
        return "orbits are circles: the eccentricity is left out. Use it, with Kepler's equation."
