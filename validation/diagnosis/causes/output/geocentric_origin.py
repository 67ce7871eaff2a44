"""`geocentric-origin`: positions count from Earth, not from the Sun.

Example: a planetarium's x, y, z, from which it goes on to right ascension and declination.
Effect: every body is off by one astronomical unit.
Test: the truth is taken from Earth.
"""

from ..base.spoken import OtherOrigin


class GeocentricOrigin(OtherOrigin):
    name = "geocentric-origin"

    def sentence(self) -> str:
        return "positions are measured from Earth, not from the Sun. Add Earth's position."
