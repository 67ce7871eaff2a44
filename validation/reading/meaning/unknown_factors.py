"""Cells that a program multiplies by something unknown, so that we may have their value wrong."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import Any

from ...core.wording import listing, quoted
from ..document import UNKNOWN, Cell, number_in

Factors = tuple[str, ...]


def doubted_cells(rows: Mapping[str, Mapping[str, Any]]) -> dict[tuple[str, str], str]:
    """The reason for each, by body and field.

    A name beside a number is read as 1. That is right where most of the column has it, since it is
    then the column's unit, which the values tell. It is not for one `11.86 * YEAR` among days.
    """
    if not any(_factors(cell) for row in rows.values() for cell in row.values()):
        return {}
    columns: dict[str, Counter[Factors]] = defaultdict(Counter)
    for row in rows.values():
        for field, cell in row.items():
            if number_in(cell):  # a zero is often left bare, so it says nothing of its column
                columns[field][_factors(cell)] += 1
    return {
        (body, field): reason
        for body, row in rows.items()
        for field, cell in row.items()
        if (reason := _reason(cell, columns[field], row))
    }


def _reason(cell: Any, column: Counter[Factors], row: Mapping[str, Any]) -> str:
    own = _factors(cell)
    if UNKNOWN in own:
        return "it is used in an expression that could not be worked out"
    if column.total() > 1:
        is_known = 2 * column[own] > column.total()
    else:  # a table of one row has no column to go by
        is_repeated = sum(_factors(other) == own for other in row.values()) > 1
        is_known = not own or is_repeated or bool(cell.unit)
    if is_known:
        return ""
    names = dict.fromkeys(name.lstrip("/") for f in ([own] if own else column) for name in f)
    whose = "it stands" if own else "others of its column stand"
    return f"{whose} with {listing(map(quoted, names))}, which could not be worked out"


def _factors(cell: Any) -> Factors:
    return cell.factors if isinstance(cell, Cell) else ()
