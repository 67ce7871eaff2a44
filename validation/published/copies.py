"""Which published set a table copies, and where it differs."""

from collections.abc import Mapping
from typing import NamedTuple

from kepler.columns import TABLE_2B

from .likeness import Number, agrees, is_telling
from .sets import Published, published_sets

# A table is a copy if this share of its numbers are the published ones,
COPIED_SHARE = 0.7
# and so many of those have enough digits to tell one set from another.
FEWEST_TELLING = 3


class Copy(NamedTuple):
    """The set that a table copies, and the (body, field) at which it differs."""

    original: Published
    differences: list[tuple[str, str]]

    def differing(self, body: str) -> list[str]:
        """The fields in which one row differs."""
        return [field for other, field in self.differences if other == body]


def find_copy(numbers: Mapping[str, Mapping[str, Number]]) -> Copy | None:
    """The set that these numbers, by body and field, copy in any unit, rounded or not."""
    copies = []
    for original in published_sets().values():
        compared, telling, differences = 0, 0, []
        for body, row in numbers.items():
            right = original.values.get(body, {})
            for field in (field for field in row if field in right and _is_printed(field)):
                compared += 1
                typed, published = row[field], original.number(body, field)
                if not agrees(field, typed, published):
                    differences.append((body, field))
                elif is_telling(typed) and is_telling(published):
                    telling += 1
        if telling >= FEWEST_TELLING and len(differences) <= (1 - COPIED_SHARE) * compared:
            copies.append((len(differences) / compared, Copy(original, differences)))
    return min(copies, key=lambda copy: copy[0])[1] if copies else None


def published_as(body: str, number: Number) -> tuple[str, Published] | None:
    """The field and the set that print this very number for this body, if it is telling."""
    if not is_telling(number):
        return None
    for original in published_sets().values():
        for field in original.last_digits.get(body, ()):
            if agrees(field, number, original.number(body, field)):
                return field, original
    return None


def _is_printed(field: str) -> bool:
    """No set prints a period, so a table's own comes from elsewhere. Table 2b is judged apart."""
    return field not in ("period", "mean_motion", *TABLE_2B)
