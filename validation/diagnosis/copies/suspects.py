"""In a table that copies no original: numbers that lie far outside all the published ones."""

from collections.abc import Container, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from kepler import J2000_JD
from kepler.columns import Row, elements_from_row, every_column
from kepler.constants import DAYS_PER_CENTURY
from kepler.elements import at_epoch

from ...published.fields import PHASES, by_field, gap, is_arbitrary
from ...published.likeness import SCATTER, scatter
from ...reading.meaning.elements import Reading
from ...reading.meaning.typed import Typed
from ..causes.base.slips import TELLING_MISS, slips_of
from ..causes.table.element import WrongNumber
from ..expected import most
from ..published_error import published_orbits
from .comparison import SHARED_BY, Comparison, published_number

# Farther from J2000, it matters in which equinox a table is, and that is not known.
NEAR_J2000_DAYS = 0.02 * DAYS_PER_CENTURY


class _Usual(NamedTuple):
    """One field of one body: Table 1's value, and how far correct values lie apart."""

    field: str
    value: float
    scatter: float
    spread: float

    def miss(self, value: float) -> float:
        return abs(gap(self.field, value, self.value))

    def lies_outside(self, value: float, rounding: float = 0.0) -> bool:
        return self.miss(value) > self.scatter + 3 * self.spread + rounding


def suspects(body: str, cells: Mapping[str, Typed], row: Row | None) -> Iterator[WrongNumber]:
    """Only those that one slip of the finger would bring among the published ones."""
    stated_jd = cells["epoch"].value if "epoch" in cells else J2000_JD
    epoch_jd = row.get("epoch_jd", J2000_JD) if row else stated_jd
    for field, usual in _usual_values(body, epoch_jd).items():
        cell = cells.get(field)
        if cell and usual.lies_outside(cell.value, cell.number.rounding):
            right = _meant(cell, usual)
            if right is not None:
                number = published_number(body, field, cell, right, row, "the published tables")
                yield replace(number, is_miscopied=True)


def slips_in(reading: Reading, bodies: Container[str]) -> list[WrongNumber]:
    """The wrong numbers of these bodies that show without any positions."""
    comparison = Comparison(reading.copy, reading.cells, {}) if reading.copy else None
    numbers: list[WrongNumber] = []
    for body in (body for body in reading.cells if body in bodies):
        differing = comparison.wrong_numbers(body) if comparison else []
        slips = [number for number in differing if number.is_miscopied]
        numbers += slips or suspects(body, reading.cells[body], None)
    # A phase may be that of another epoch, and nothing here can tell.
    return [number for number in numbers if number.field not in PHASES or number.is_plain_slip]


def fields_off_throughout(rows: Mapping[str, Row]) -> tuple[str, ...]:
    """Those in which most of the rows lie far outside the published ones, as no slips would."""
    votes: dict[str, list[bool]] = {field: [] for field in SCATTER}
    for body, row in rows.items():
        elements = elements_from_row(row)
        values, usual = by_field(every_column(elements)), _usual_values(body, elements.epoch_jd)
        for field in votes.keys() & usual.keys():
            votes[field].append(usual[field].lies_outside(values[field]))
    return tuple(field for field, cast in votes.items() if sum(cast) >= SHARED_BY and most(cast))


def _usual_values(body: str, epoch_jd: float) -> dict[str, _Usual]:
    """By field; none far from J2000."""
    published = []
    for orbit in published_orbits(body) if abs(epoch_jd - J2000_JD) <= NEAR_J2000_DAYS else ():
        with suppress(ValueError):
            published.append(by_field(every_column(at_epoch(orbit, epoch_jd))))
    usual = {}
    for field in (field for field in SCATTER if published and not is_arbitrary(body, field)):
        value = published[0][field]
        gaps = [gap(field, values[field], value) for values in published]
        usual[field] = _Usual(field, value, scatter(body, field, value), max(gaps) - min(gaps))
    return usual


def _meant(cell: Typed, usual: _Usual) -> float | None:
    """None if no slip would bring the cell among the published values."""
    misses = {slip: usual.miss(slip.meant * cell.worth) for slip in slips_of(cell.digits)}
    slip = min(misses, key=misses.__getitem__, default=None)
    if slip is None or misses[slip] >= usual.scatter / 10 + usual.spread:
        return None
    if misses[slip] > TELLING_MISS * slip.grain * abs(cell.worth):  # that may be chance
        return cell.value - gap(usual.field, cell.value, usual.value)
    return slip.meant * cell.worth
