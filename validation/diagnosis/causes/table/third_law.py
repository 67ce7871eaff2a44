"""`third-law`: a wrong period that its own row gives away.

Example: Mars with a = 1.524 au and a period of 868.98 days, where it is 686.98.
Effect: the planet is soon anywhere on its orbit.
Test: as for any `element`. Beside that, P² = a³ fails before the correction and holds after it.
"""

from collections.abc import Iterator

from kepler.columns import Row, elements_from_row

from ...published_error import third_law_mismatch
from .element import WrongNumber

# The planets' own masses and pulls account for up to half of this share.
LAWLESS = 0.01


class LawlessPeriod(WrongNumber):
    name = "third-law"

    def _asides(self) -> Iterator[str]:
        yield "It contradicts the semi-major axis, by Kepler's third law."
        yield from super()._asides()


def breaks_third_law(row: Row, corrected: Row) -> bool:
    """Whether the period was plainly at odds with the axis, and is no longer."""
    before, after = (third_law_mismatch(elements_from_row(one)) for one in (row, corrected))
    return before > LAWLESS > after
