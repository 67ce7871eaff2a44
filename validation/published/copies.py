"""Which published table a table copies, and where it differs."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from kepler.columns import TABLE_2B

from .likeness import Number, agrees, is_telling
from .tables import Published, published_tables

# A table is a copy if this share of its numbers are the published ones,
COPIED_SHARE = 0.7
# and at least this many of those have enough digits to tell one original from another.
FEWEST_TELLING = 3
# No original prints a period, so a table's own comes from elsewhere. Table 2b is judged separately.
_NOT_COMPARED = ("period", "mean_motion", *TABLE_2B)


class Copy(NamedTuple):
    """The original that a table copies, and the (body, field) at which it differs."""

    original: Published
    differences: list[tuple[str, str]]

    def differing(self, body: str) -> list[str]:
        """The fields in which one row differs."""
        return [field for other, field in self.differences if other == body]


def find_copy(numbers: Mapping[str, Mapping[str, Number]]) -> Copy | None:
    """Find the published table that these numbers, by body and field, were copied from.

    They may have been rounded, or typed in other units. Of several, the one with the smallest
    share of differences is taken.
    """
    best, best_share = None, math.inf
    for original in published_tables().values():
        compared, telling, differences = 0, 0, []
        for body, field in _comparable(numbers, original):
            compared += 1
            typed, published = numbers[body][field], original.number(body, field)
            if not agrees(field, typed, published):
                differences.append((body, field))
            elif is_telling(typed) and is_telling(published):
                telling += 1
        is_copy = telling >= FEWEST_TELLING and len(differences) <= (1 - COPIED_SHARE) * compared
        if is_copy and (share := len(differences) / compared) < best_share:
            best, best_share = Copy(original, differences), share
    return best


def published_as(body: str, number: Number) -> tuple[str, Published] | None:
    """Find the field and the original that print this very number for this body.

    Returns None if none does, or if the number has too few digits to tell the originals apart.
    """
    if not is_telling(number):
        return None
    for original in published_tables().values():
        for field in original.last_digits.get(body, ()):
            if agrees(field, number, original.number(body, field)):
                return field, original
    return None


def _comparable(
    numbers: Mapping[str, Mapping[str, Number]], original: Published
) -> Iterator[tuple[str, str]]:
    """Yield each body and field that both the numbers and the original have."""
    for body, row in numbers.items():
        for field in row:
            if field in original.values.get(body, {}) and field not in _NOT_COMPARED:
                yield body, field
