"""In a table that copies no set: numbers that lie far outside all the published ones."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

from kepler import J2000_JD
from kepler.columns import Row, every_column
from kepler.constants import DAYS_PER_CENTURY
from kepler.elements import at_epoch

from ...published.fields import by_field, gap, is_arbitrary
from ...published.likeness import SCATTER, scatter
from ...reading.meaning.typed import Typed
from ..causes.base.slips import TELLING_MISS, slips_of
from ..causes.element import WrongNumber
from ..limits import published_orbits
from .comparison import published_number

# Farther from J2000, it matters in which equinox a table is, and that is not known.
NEAR_J2000_DAYS = 0.02 * DAYS_PER_CENTURY


def suspects(body: str, cells: Mapping[str, Typed], row: Row | None) -> Iterator[WrongNumber]:
    """Only those that one slip of the finger would bring among the published ones."""
    stated_jd = cells["epoch"].value if "epoch" in cells else J2000_JD
    epoch_jd = row.get("epoch_jd", J2000_JD) if row else stated_jd
    published = []
    for orbit in published_orbits(body) if abs(epoch_jd - J2000_JD) <= NEAR_J2000_DAYS else ():
        with suppress(ValueError):
            published.append(by_field(every_column(at_epoch(orbit, epoch_jd))))
    for field in SCATTER:
        if field in cells and published and not is_arbitrary(body, field):
            right = _meant(body, field, cells[field], [values[field] for values in published])
            if right is not None:
                number = published_number(
                    body, field, cells[field], right, row, "the published tables"
                )
                yield replace(number, is_miscopied=True)


def _meant(body: str, field: str, cell: Typed, published: list[float]) -> float | None:
    """None if the cell is among the published values, or no slip would bring it there."""
    usual = published[0]
    gaps = [gap(field, value, usual) for value in published]
    width, spread = scatter(body, field, usual), max(gaps) - min(gaps)
    if abs(gap(field, cell.value, usual)) <= width + 3 * spread + cell.number.rounding:
        return None
    misses = {s: abs(gap(field, s.meant * cell.worth, usual)) for s in slips_of(cell.digits)}
    slip = min(misses, key=misses.__getitem__, default=None)
    if slip is None or misses[slip] >= width / 10 + spread:
        return None
    may_be_chance = misses[slip] > TELLING_MISS * slip.grain * abs(cell.worth)
    return cell.value - gap(field, cell.value, usual) if may_be_chance else slip.meant * cell.worth
