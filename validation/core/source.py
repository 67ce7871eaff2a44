"""The one question that models and references answer: where is this body on these dates?"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

from kepler import Table
from kepler.constants import Array

from .bodies import label
from .coverage import Coverage, locate
from .dates import format_date, format_span
from .errors import InputError, NotCoveredError

# Far beyond any orbit in any unit, yet small enough to square twice.
LARGEST_COORDINATE = 1e30


class Source(Protocol):
    """Anything that gives the positions of bodies on dates."""

    @property
    def name(self) -> str:
        """What messages and reports call it."""

    @property
    def bodies(self) -> tuple[str, ...]:
        """Its bodies' keys, such as "mars"."""

    def coverage(self, body: str) -> Coverage:
        """The dates on which it knows where the body is."""

    def positions_km(self, body: str, jd_tdb: Array) -> Array:
        """The body's positions, of shape (n, 3). Raises NotCoveredError for dates that it lacks."""


@dataclass(frozen=True)
class TableSource:
    """A table of elements as a source. It answers for any date."""

    table: Table

    @property
    def name(self) -> str:
        return self.table.name

    @property
    def bodies(self) -> tuple[str, ...]:
        return self.table.bodies

    def coverage(self, body: str) -> Coverage:
        return Coverage()

    def positions_km(self, body: str, jd_tdb: Array) -> Array:
        try:
            return self.table.positions_km(body, jd_tdb)
        except ValueError as error:
            raise InputError(
                f"{self.name}: within {format_span(jd_tdb.min(), jd_tdb.max())} the rates carry "
                f"{label(body)} off any ellipse: {error}. Check the rates, or stay nearer "
                "the epoch."
            ) from None


@dataclass(frozen=True)
class Samples:
    """Positions that are known on certain dates only, as in a file. They are never interpolated."""

    name: str
    #: By body, its dates in order and its positions on them.
    by_body: Mapping[str, tuple[Array, Array]]

    @property
    def bodies(self) -> tuple[str, ...]:
        return tuple(self.by_body)

    def coverage(self, body: str) -> Coverage:
        return Coverage(dates=self.by_body[body][0])

    def positions_km(self, body: str, jd_tdb: Array) -> Array:
        dates, positions = self.by_body[body]
        index, found = locate(dates, jd_tdb)
        if not found.all():
            raise NotCoveredError(
                f"{self.name} has no position of {label(body)} on "
                f"{format_date(jd_tdb[~found][0])}. Use one of its {len(dates):,} dates, "
                f"{self.coverage(body)}; they are not interpolated."
            )
        return positions[index]
