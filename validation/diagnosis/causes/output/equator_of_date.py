"""`equator-of-date`: the frame is each date's own equator and equinox.

Example: the vectors behind an almanac's right ascensions.
Effect: everything is turned by 23.4° about x, and by 1.4° a century.
Test: the truth is turned to the equator, and precessed to each date.
"""

from ..base.spoken import OtherFrame


class EquatorOfDate(OtherFrame):
    name = "equator-of-date"

    def of_positions(self) -> str:
        return "positions are in each date's own equator and equinox. Undo precession and the tilt."
