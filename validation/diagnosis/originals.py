"""A table's numbers beside the published ones: where a copy differs, and what else is suspect."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from kepler import AU_KM, J2000_JD
from kepler.columns import RATE, TABLE_2B, Row, every_column
from kepler.constants import DAYS_PER_CENTURY
from kepler.elements import at_epoch

from ..core.bodies import label
from ..core.wording import listing
from ..published.copies import Copy, find_copy
from ..published.fields import ANGLES, COLUMNS, by_field, gap, is_arbitrary
from ..published.likeness import SCATTER, Number, agrees, is_telling, scatter
from ..published.sets import Published, published_sets
from ..reading.meaning.columns import field_label
from ..reading.meaning.typed import Typed, TypedCells
from .limits import published_orbits
from .right_digits import slip_undone
from .rules import MOST_SLIPS_A_ROW, SHARED_BY
from .slips import TELLING_MISS, likely_slip, slips_of

# Farther from J2000, it matters in which equinox a table is, and that is not known.
NEAR_J2000_CENTURIES = 0.02
# An angle this near to the right one shows in which turn it was meant.
SAME_TURN_DEG = 10.0


class Difference(NamedTuple):
    """A number that is not what it should be."""

    body: str
    field: str
    right: float
    #: What says so, as in "JPL's Table 1".
    authority: str
    #: Whether the typed number may as well be a sound one from another source.
    is_plausible: bool = False
    #: What a step in the right value's last digit is worth, if it is printed somewhere.
    last_digit: float = 0.0


def typed_from_rows(rows: Mapping[str, Row]) -> dict[str, dict[str, Typed]]:
    """Cells for a table that came from no file. Each number counts as typed in full."""
    cells: dict[str, dict[str, Typed]] = {}
    for body, row in rows.items():
        for column, value in row.items():
            if field := field_of(column):
                worth = column_worth(column)
                text = np.format_float_positional(float(f"{value:.13g}"), trim="-")
                cells.setdefault(body, {})[field] = Typed(
                    column, text, None, value * worth, worth, _unit(column)
                )
    return cells


def field_of(column: str) -> str | None:
    """The field of a canonical column."""
    fields = {name: field for field, name in COLUMNS.items()} | {"period_days": "period"}
    return fields.get(
        column.replace("a_au", "a_km"), column if column in ("b", "c", "s", "f") else None
    )


def column_worth(column: str) -> float:
    """What one unit of a canonical column is in km, degrees, days and centuries."""
    return AU_KM if column.startswith("a_au") else 1.0


def slips_in_copy(copy: Copy, cells: TypedCells) -> Iterator[Difference]:
    """The numbers that the original prints, and that a row which copies it has otherwise."""
    printed = _printed_fields(copy)
    for body, original in original_of_each_row(copy, cells).items():
        yield from _slips_in_terms(body, cells[body], original)
        fields = [f for f in copy.differing(body) if not _is_arbitrary(body, f, cells)]
        own = [field for field in fields if field in printed]
        if original is not copy.original or len(own) > min(MOST_SLIPS_A_ROW, len(cells[body]) // 3):
            continue
        for field in fields:
            cell = cells[body][field]
            digit = original.last_digits[body].get(field, 0.0)
            right = _in_the_turn_meant(field, cell, original.values[body][field], digit)
            # Worked out from the printed ones, a number may as well be from elsewhere.
            if field in printed or _is_plain_slip(cell, right):
                is_plausible = _is_sound(body, field, cell, right) or _is_shared(field, copy, cells)
                yield Difference(body, field, right, original.title, is_plausible, digit)


def _in_the_turn_meant(field: str, cell: Typed, published: float, last_digit: float) -> float:
    """A copy may have 355.4° for a published -4.6°. Any other number is as published."""
    nearest = cell.value - gap(field, cell.value, published)
    turns = [published, published + 360, published - 360] if field in ANGLES else []
    meant = (turn for turn in turns if slip_undone(cell, turn, last_digit) is not None)
    return next(meant, nearest if abs(nearest - cell.value) < SAME_TURN_DEG else published)


def original_of_each_row(copy: Copy, cells: TypedCells) -> dict[str, Published]:
    """The table's original, except for rows that are whole copies from another set."""
    originals = dict.fromkeys(cells, copy.original)
    for body in filter(copy.differing, cells):
        own = find_copy({body: {field: cell.number for field, cell in cells[body].items()}})
        if own and not own.differences:
            originals[body] = own.original
    return originals


def other_differences(
    copy: Copy, cells: TypedCells, blamed: Collection[tuple[str, str]]
) -> list[str]:
    """A remark on where else a copy differs. `blamed` has the findings' bodies and fields."""
    originals = original_of_each_row(copy, cells)
    others = [
        f"{label(body)}'s row ({original.title})"
        for body, original in originals.items()
        if original is not copy.original
    ]
    others += [
        f"{element_label(body, field)} ({cells[body][field].text})"
        for body, field in copy.differences
        if originals.get(body) is copy.original and (body, field) not in blamed
        if field in _printed_fields(copy) and not _is_arbitrary(body, field, cells)
    ]
    opening = f"These differ from {copy.original.title}, but may be from another source"
    return [f"{opening}: {listing(others)}."] if others else []


def element_label(body: str, field: str) -> str:
    """As in "Mars's eccentricity"."""
    return f"{label(body)}'s {field_label(field).removeprefix('the ')}"


def suspects(body: str, row: Mapping[str, Typed], epoch_jd: float) -> Iterator[Difference]:
    """Numbers that lie far outside the published ones, and that a slip would bring among them."""
    if abs(epoch_jd - J2000_JD) > NEAR_J2000_CENTURIES * DAYS_PER_CENTURY:
        return
    published = []
    for orbit in published_orbits(body):
        with suppress(ValueError):
            published.append(by_field(every_column(at_epoch(orbit, epoch_jd))))
    for field in (f for f in SCATTER if f in row and published and not _is_arbitrary(body, f)):
        cell, usual = row[field], published[0][field]
        gaps = [gap(field, values[field], usual) for values in published]
        width, spread = scatter(body, field, usual), max(gaps) - min(gaps)
        if abs(gap(field, cell.value, usual)) <= width + 3 * spread + cell.number.rounding:
            continue
        misses = {s: abs(gap(field, s.meant * cell.worth, usual)) for s in slips_of(cell.digits)}
        slip = min(misses, key=misses.__getitem__, default=None)
        if slip and misses[slip] < width / 10 + spread:
            right = slip.meant * cell.worth
            if misses[slip] > TELLING_MISS * slip.grain * abs(cell.worth):  # it may be chance
                right = cell.value - gap(field, cell.value, usual)
            yield Difference(body, field, right, "the published tables")


def _slips_in_terms(
    body: str, row: Mapping[str, Typed], original: Published
) -> Iterator[Difference]:
    """Table 2b plays no part in recognising a copy, but can be mistyped all the same."""
    published = original.values.get(body, {})
    for name in (name for name in TABLE_2B if name in row and published.get("b")):
        if row[name].value and not agrees(name, row[name].number, original.number(body, name)):
            digit = original.last_digits[body][name]
            yield Difference(body, name, published[name], original.title, last_digit=digit)


def _printed_fields(copy: Copy) -> set[str | None]:
    return set(map(field_of, copy.original.table.rows["mars"]))


def _is_plain_slip(cell: Typed, right: float) -> bool:
    """In a long number, with digits to spare after it."""
    rounding = cell.number.rounding / abs(cell.worth)
    slip = likely_slip(cell.digits, right / cell.worth, rounding)
    is_exact = slip is not None and abs(slip.meant - right / cell.worth) <= 1.5 * rounding
    return is_exact and cell.decimals > 3


def _is_sound(body: str, field: str, cell: Typed, right: float) -> bool:
    """Another set has it; or it is short, and as near as sound values lie to each other."""
    sets = (one for one in published_sets().values() if field in one.values.get(body, {}))
    # A coarser set agrees with any slip in the later digits, so here its own rounding is no excuse.
    if any(agrees(field, cell.number, Number(one.values[body][field], 0.0)) for one in sets):
        return True
    is_short = not is_telling(cell.number)
    return is_short and abs(gap(field, cell.value, right)) <= scatter(body, field, right)


def _is_shared(field: str, copy: Copy, cells: TypedCells) -> bool:
    """A column that differs for most bodies has one cause, and not a slip for each."""
    differing = sum(field == other for _, other in copy.differences)
    return differing >= SHARED_BY and 2 * differing > sum(field in row for row in cells.values())


def _is_arbitrary(body: str, field: str, cells: TypedCells | None = None) -> bool:
    """Earth's tilt and node, and their rates; but a tilt that is plainly there is a mistake."""
    if not is_arbitrary(body, field.removesuffix("_rate")):
        return False
    if cells is None or field not in ("i", "i_rate"):
        return True
    return abs(cells[body][field].value) < 0.02


def _unit(column: str) -> str:
    unit = column.removesuffix(RATE).rpartition("_")[2].replace("days", "day")
    unit = unit if unit in ("km", "au", "deg", "day") else ""
    return f"{unit} per century".strip() if column.endswith(RATE) else unit
