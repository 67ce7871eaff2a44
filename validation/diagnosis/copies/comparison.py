"""Which published table a table copies, and where it differs."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

from kepler.columns import TABLE_2B, Row

from ...published.copies import Copy, find_copy
from ...published.fields import ANGLES, gap, is_arbitrary
from ...published.likeness import Number, agrees, is_near, is_telling, scatter
from ...published.tables import Published, published_tables
from ...reading.meaning.typed import Typed, TypedCells
from ..causes import Account
from ..causes.base.digits import slip_undone
from ..causes.base.slips import likely_slip
from ..causes.table.element import WrongNumber
from ..columns import column_for, column_worth, field_of
from ..subject import Subject

# A copy with more differences in one row has that row from somewhere else.
MOST_SLIPS_A_ROW = 3
# So many bodies do not have a slip in the same column by chance.
SHARED_BY = 3
# An angle this near to the right one shows in which turn it was meant.
SAME_TURN_DEG = 10.0
# Earth's tilt is arbitrary as long as it is smaller than this.
NO_TILT_DEG = 0.02
# The fields that differ in an orbit that is turned over.
_TURNED_OVER = ("i", "i_rate", "node", "arg_perihelion")


def cells_left_by(subject: Subject, account: Account) -> TypedCells:
    """A table's cells by the body that they are really of, without those that a cause changes."""
    rows, kept = subject.table.rows if subject.table else {}, {}
    for body in subject.cells:
        source = account.output_of(body).source
        undone = account.row_in(rows, body) if body in rows else {}
        changed = {field_of(c) for c, value in undone.items() if value != rows[source].get(c)}
        changed |= set(_TURNED_OVER if is_turned_over(body, subject.cells[source]) else ())
        kept[body] = {f: cell for f, cell in subject.cells[source].items() if f not in changed}
    return kept


def is_turned_over(body: str, cells: Mapping[str, Typed]) -> bool:
    """Whether a row has the tilt -i about the node Ω + 180°, which is the same plane as ever."""
    usual = published_tables()["jpl-1800-2050"].values.get(body)
    if not usual or not {"i", "node"} <= cells.keys() or is_arbitrary(body, "node"):
        return False
    is_negative = math.remainder(cells["i"].value, 360) < 0
    return is_negative and is_near("node", cells["node"].value + 180, usual["node"])


def published_number(
    body: str, field: str, cell: Typed, right: float, row: Row | None, authority: str
) -> WrongNumber:
    """The cell as a wrong number. `right` is in km, degrees, days and centuries."""
    column = column_for(field, row)
    value, suggested = (v / column_worth(column) for v in (cell.value, right))
    if field == "q" and row:
        value, suggested = row[column], row[column] * right / cell.value
    return WrongNumber(
        only=body,
        column=column,
        value=value,
        suggested=float(f"{suggested:.13g}"),
        field=field,
        right_value=right,
        cell=cell,
        authority=authority,
    )


class Comparison:
    """A table beside its original. `rows` are absent if the table gives no positions."""

    def __init__(self, copy: Copy, cells: TypedCells, rows: Mapping[str, Row]) -> None:
        self.copy, self.original, self.cells, self._rows = copy, copy.original, cells, rows
        self._printed = set(map(field_of, self.original.table.rows["mars"]))

    @classmethod
    def of(cls, cells: TypedCells, rows: Mapping[str, Row]) -> "Comparison | None":
        """None if the table copies no published table."""
        copy = find_copy({body: _numbers(row) for body, row in cells.items()})
        return cls(copy, cells, rows) if copy else None

    @cached_property
    def originals(self) -> dict[str, Published]:
        """By body: the table's original, except for rows that are whole copies of another."""
        originals = dict.fromkeys(self.cells, self.original)
        for body in filter(self.copy.differing, self.cells):
            own = find_copy({body: _numbers(self.cells[body])})
            if own and not own.differences:
                originals[body] = own.original
        return {body: one for body, one in originals.items() if body in one.values}

    def differing(self, body: str) -> list[str]:
        """The fields in which a row is not the original's, where that means something."""
        if self.originals.get(body) is not self.original:
            return []
        return [f for f in self.copy.differing(body) if not self._is_arbitrary(body, f)]

    def printed_differences(self, body: str) -> list[str]:
        """Those of them that the original prints."""
        return [field for field in self.differing(body) if field in self._printed]

    def is_foreign(self, body: str) -> bool:
        """Whether a row differs in too many numbers to have been copied."""
        if body not in self.originals:
            return False
        most = min(MOST_SLIPS_A_ROW, len(self.cells[body]) // 3)
        return len(self.printed_differences(body)) > most

    def is_copied(self, body: str) -> bool:
        """Whether a row is a published one, but for plain slips."""
        if body not in self.originals or self.is_foreign(body):
            return False
        numbers = self.wrong_numbers(body)
        is_whole = self.originals[body] is not self.original or not self.copy.differing(body)
        return all(number.is_miscopied for number in numbers) if numbers else is_whole

    def wrong_numbers(self, body: str) -> list[WrongNumber]:
        """Where a row differs. Those that may be sound ones from elsewhere are not miscopied."""
        if body not in self.originals:
            return []
        numbers = [self._number(body, name, True) for name in self._mistyped_terms(body)]
        for field in [] if self.is_foreign(body) else self.differing(body):
            cell, right = self.cells[body][field], self._right(body, field)
            # Worked out from the printed ones, a number may as well be from elsewhere.
            if field in self._printed or _is_plain_slip(cell, right):
                is_plausible = _is_sound(body, field, cell, right) or self._is_shared(field)
                numbers.append(self._number(body, field, not is_plausible))
        return numbers

    def rounded_numbers(self, body: str) -> list[WrongNumber]:
        """Where a row has the original's number with fewer digits."""
        if body not in self.originals:
            return []
        printed = self.originals[body].last_digits[body]
        return [
            self._number(body, field, False)
            for field, cell in self.cells[body].items()
            if cell.number.rounding > printed.get(field, float("inf"))
            if field not in self.copy.differing(body) and not cell.is_spare
        ]

    def to_dict(self) -> dict[str, Any]:
        """The JSON's `copy_of`."""
        numbers = [
            {"body": body, "field": field, "typed": self.cells[body][field].text}
            for body, field in self.copy.differences
        ]
        return {"table": self.original.name, "differences": len(numbers), "numbers": numbers}

    def _number(self, body: str, field: str, is_miscopied: bool) -> WrongNumber:
        original, cell = self.originals[body], self.cells[body][field]
        right, row = self._right(body, field), self._rows.get(body)
        number = published_number(body, field, cell, right, row, original.title)
        digit = original.last_digits[body].get(field, 0.0)
        return replace(number, last_digit=digit, is_miscopied=is_miscopied)

    def _right(self, body: str, field: str) -> float:
        """A copy may have 355.4° for a published -4.6°. Any other number is as published."""
        original, cell = self.originals[body], self.cells[body][field]
        published, digit = original.values[body][field], original.last_digits[body].get(field, 0.0)
        whole_turns = round((cell.value - published) / 360) if field in ANGLES else 0
        nearest = published + 360 * whole_turns
        turns = [published, published + 360, published - 360] if field in ANGLES else []
        meant = (turn for turn in turns if slip_undone(cell, turn, digit) is not None)
        return next(meant, nearest if abs(nearest - cell.value) < SAME_TURN_DEG else published)

    def _mistyped_terms(self, body: str) -> Iterator[str]:
        """Table 2b plays no part in recognising a copy, but can be mistyped all the same."""
        original, row = self.originals[body], self.cells[body]
        for name in (name for name in TABLE_2B if name in row and row[name].value):
            if not agrees(name, row[name].number, original.number(body, name)):
                yield name

    def _is_shared(self, field: str) -> bool:
        """A column that differs for most bodies has one cause, and not a slip for each."""
        differing = sum(field == other for _, other in self.copy.differences)
        rows = sum(field in row for row in self.cells.values())
        return differing >= SHARED_BY and 2 * differing > rows

    def _is_arbitrary(self, body: str, field: str) -> bool:
        """Earth's tilt and node, and their rates.

        But a tilt that is plainly there is wrong, and so is another node beside the original's
        argument of perihelion, which is counted from it.
        """
        row = self.cells[body]
        has_tilt = field in ("i", "i_rate") and abs(row[field].value) >= NO_TILT_DEG
        is_tied = field == "node" and "arg_perihelion" in row.keys() - self.copy.differing(body)
        return is_arbitrary(body, field.removesuffix("_rate")) and not (has_tilt or is_tied)


def _numbers(cells: Mapping[str, Typed]) -> dict[str, Number]:
    return {field: cell.number for field, cell in cells.items()}


def _is_plain_slip(cell: Typed, right: float) -> bool:
    """In a long number, with digits to spare after it."""
    rounding = cell.number.rounding / abs(cell.worth)
    slip = likely_slip(cell.digits, right / cell.worth, rounding)
    is_exact = slip is not None and abs(slip.meant - right / cell.worth) <= 1.5 * rounding
    return is_exact and cell.decimals > 3


def _is_sound(body: str, field: str, cell: Typed, right: float) -> bool:
    """Another original has it; or it is short, and as near as sound values lie to each other."""
    tables = (one for one in published_tables().values() if field in one.values.get(body, {}))
    # A coarser original agrees with any slip in the later digits, so its rounding is no excuse.
    if any(agrees(field, cell.number, Number(one.values[body][field], 0.0)) for one in tables):
        return True
    is_short = not is_telling(cell.number)
    return is_short and abs(gap(field, cell.value, right)) <= scatter(body, field, right)
