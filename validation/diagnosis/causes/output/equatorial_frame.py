"""`equatorial-frame`: the x–y plane is Earth's equator, not the ecliptic.

Example: vectors from a JPL kernel, which are in the ICRF.
Effect: everything is turned by 23.4° about x.
Test: the truth is turned to the J2000 equator.
"""

from ....core.convention import Frame
from ..base.spoken import OtherFrame


class EquatorialFrame(OtherFrame):
    name = "equatorial-frame"

    def of_positions(self) -> str:
        if self.frame is Frame.ECLIPTIC:
            return "positions are in the J2000 ecliptic after all. Declare --frame ecliptic."
        return "positions are in the J2000 equator's frame. Rotate them about x by 23.4393°."
