"""Tables that are kept sideways or in one long run, turned into a list of rows."""

from typing import Any

from ...core.bodies import is_known
from ..document import Pairs, number_in
from ..resemblance import MOST_NUMBERS, planet_by_speed, planets_by_size
from ..vocabulary import count_fields, fields_of, rate_marker, units_in
from .headers import FEW_FIELDS, names_orbit, single_field

SHORTEST_ROW, LONGEST_ROW, FEWEST_PLANETS = 5, 20, 3


def as_rows(node: list[Any]) -> list[Any]:
    """The node, or the same cells a body at a time."""
    if not isinstance(node, Pairs):
        return _below_header(node) or _cut_into_rows(node) or node
    if len(node) > 2 and all(key.isdecimal() for key, _ in node):  # a[0] = ..., a[1] = ...
        return [value for _, value in node]
    return (names_orbit(node) and _from_columns(node)) or _by_suffix(node) or node


def is_list_of(node: Any, kind: type) -> bool:
    """Whether it is a plain list, with items of exactly this type only."""
    return type(node) is list and bool(node) and all(type(item) is kind for item in node)


def _below_header(rows: list[Any]) -> list[Any]:
    if len(rows) < 2 or not is_list_of(rows, list) or not all(isinstance(h, str) for h in rows[0]):
        return []
    if count_fields(rows[0], {}) <= FEW_FIELDS:
        return []
    return [Pairs(zip(rows[0], row, strict=False)) for row in rows[1:]]


def _cut_into_rows(run: list[Any]) -> list[Any]:
    """At the length at which the planets' distances, or their speeds, come round."""
    if not FEWEST_PLANETS * SHORTEST_ROW <= len(run) <= 3 * MOST_NUMBERS:
        return []
    numbers = [number_in(cell) or 0.0 for cell in run]
    for width in (w for w in range(SHORTEST_ROW, LONGEST_ROW + 1) if len(run) % w == 0):
        columns = [numbers[start::width] for start in range(width)]
        if any(planets_by_size(column) or _are_speeds(column) for column in columns):
            return [run[start : start + width] for start in range(0, len(run), width)]
    return []


def _are_speeds(numbers: list[float]) -> bool:
    planets = {planet_by_speed([number]) for number in numbers} - {None}
    return len(planets) >= max(FEWEST_PLANETS, len(numbers) - 2)


def _by_suffix(node: Pairs) -> Pairs:
    """From `a_ma = ..., e_ma = ..., a_ju = ...`, whatever the endings stand for."""
    rows: dict[str, Pairs] = {}
    for key, value in node:
        header, _, suffix = key.rpartition("_")
        if header and fields_of(header) and not _says_something(suffix):
            rows.setdefault(suffix, Pairs()).append((header, value))
    rows = {suffix: row for suffix, row in rows.items() if names_orbit(row)}
    if len(rows) < 2:
        return Pairs()
    return Pairs(
        [*(pair for pair in node if pair[0].rpartition("_")[2] not in rows), *rows.items()]
    )


def _says_something(suffix: str) -> bool:
    return bool(is_known(suffix) or units_in(suffix) or rate_marker(suffix))


def _from_columns(node: Pairs) -> list[Any]:
    """From {"a": {"mars": ...}, ...} or from {"name": [...], "a": [...], ...}."""
    keys, values = [key for key, _ in node], [value for _, value in node]
    if is_list_of(values, list) and len({len(value) for value in values}) == 1:
        if not any("body" in fields_of(key) for key in keys):  # pairs of value and rate, perhaps
            return []
        return [Pairs(zip(keys, row, strict=True)) for row in zip(*values, strict=True)]
    if not is_list_of(values, Pairs) or any(_has_parts(key, value) for key, value in node):
        return []
    columns = [(key, dict(column)) for key, column in node]
    names = dict.fromkeys(name for _, column in columns for name in column)
    return Pairs((name, Pairs((key, cells.get(name)) for key, cells in columns)) for name in names)


def _has_parts(key: str, value: Pairs) -> bool:
    return any(cell is not value for _, cell in single_field(key, value) or ())
