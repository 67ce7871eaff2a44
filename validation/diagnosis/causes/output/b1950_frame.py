"""`b1950-frame`: the equinox is that of 1950, with its ecliptic or its equator.

Example: elements from a book printed before 1984.
Effect: everything is turned by 0.7°.
Test: the truth is precessed to B1950.
"""

from ..base.spoken import OtherFrame


class B1950Frame(OtherFrame):
    name = "b1950-frame"

    def of_positions(self) -> str:
        plane = "equator" if self.frame.is_equatorial else "ecliptic"
        return (
            f"positions are in the {plane} of B1950, 0.7° of precession from J2000. Precess them."
        )
