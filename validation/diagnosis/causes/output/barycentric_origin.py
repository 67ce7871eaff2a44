"""`barycentric-origin`: positions count from the solar system's barycentre, not from the Sun.

Example: a kernel's or astropy's barycentric positions, used as they come.
Effect: the Sun lies up to 1.5 million km from the barycentre, and every body is off by that.
Test: the truth is taken from the barycentre.
"""

from ....core.convention import Origin
from ..base.spoken import OtherOrigin


class BarycentricOrigin(OtherOrigin):
    name = "barycentric-origin"

    def sentence(self) -> str:
        if self.origin is Origin.SUN:
            return "positions are from the Sun after all. Declare --origin sun."
        return "positions are from the solar system's barycentre. Subtract the Sun's own position."
