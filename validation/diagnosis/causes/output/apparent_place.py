"""`apparent-place`: a position is where a telescope must point, with light time and aberration.

Example: an almanac's places, or Skyfield's `apparent()`.
Effect: up to 20″ beyond that of light time.
Test: the truth is given both.
"""

from ..base.spoken import OtherLight


class ApparentPlace(OtherLight):
    name = "apparent-place"

    def sentence(self) -> str:
        return "positions are apparent places. They include light time and aberration."
