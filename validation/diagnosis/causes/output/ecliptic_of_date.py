"""`ecliptic-of-date`: longitudes count from each date's own equinox, not from that of J2000.

Example: Schlyter's elements, and most of Meeus's.
Effect: everything turns by 1.4° a century.
Test: the truth is precessed to each date.
"""

from ..base.spoken import OtherFrame


class EclipticOfDate(OtherFrame):
    name = "ecliptic-of-date"

    def of_positions(self) -> str:
        return (
            "positions follow precession: they are in each date's own ecliptic and equinox, which "
            "turns 50″ a year. Refer them to J2000."
        )
