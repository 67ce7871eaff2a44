"""Records to entries: each body's numbers by field, with whatever units the file states."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from kepler.columns import TABLE_2B
from kepler.constants import J2000_JD

from ..core.bodies import body_key, folded, is_known, is_sun_or_moon
from ..core.errors import InputError, raise_all
from ..core.wording import listing, quoted
from .cells import Quantity, decimal_mark, name_in, parse_date_cell, parse_quantity
from .columns import (
    NEEDED,
    RATE,
    TABLE_FIELDS,
    Column,
    assign,
    missing_fields,
    require_mapping_used,
)
from .document import Document, Record, text_of
from .vocabulary import FIELDS, MAYBE, fields_of

_SPEEDS = ("period", "mean_motion")
_NAMED_ENOUGH = ("body", "date")


@dataclass
class Entry:
    """One body. Dates are among the `values`, as Julian dates."""

    body: str
    where: str
    columns: Mapping[str, Column]
    values: dict[str, Quantity] = field(default_factory=dict)
    texts: dict[str, Any] = field(default_factory=dict)

    def converted(self, name: str) -> float:
        """A value in km, degrees or days, once its unit is settled."""
        value = self.values[name]
        return value.number * (value.unit.factor if value.unit else 1.0)


def read_entries(document: Document, mapping: Mapping[str, str]) -> tuple[list[Entry], list[str]]:
    """The entries that could be read, and the problems of those that could not."""
    records = list(document.records)
    layouts = _assign_layouts(document, records, mapping)
    marks = _decimal_marks(records, layouts)
    entries: dict[str, Entry] = {}
    places: dict[str, int | str] = {}
    problems, skipped = [], []
    for record in records:
        columns = layouts[record.headers]
        name = name_in(record.cells[columns["body"].index]) if "body" in columns else ""
        where = record.where(document.path, name)
        if _is_no_orbit(name, record, columns):
            skipped.append(quoted(name or next(filter(None, map(text_of, record.cells)), "")))
        elif record.problem:
            problems.append(f"{where}: {record.problem}")
        elif missing := missing_fields(columns, record.headers, NEEDED):
            problems += [f"{where}: {sentence}" for sentence in missing]
        elif not (body := body_key(name)):
            problems.append(f"{where}: the body's name is empty. Fill it in, or remove the row.")
        elif body in places:
            first = f"line {places[body]}" if isinstance(places[body], int) else places[body]
            problems.append(f"{where}: this body is here twice, first at {first}. Keep one row.")
        else:
            places[body], entry = record.place, Entry(body, where, columns)
            if faults := _read_cells(entry, record, marks, document.notes):
                problems += faults
            else:
                entries[body] = entry
    if skipped:
        document.notes.append(
            f"Skipped the Sun, moons and rows that are no orbit: {listing(skipped)}."
        )
    return list(entries.values()), problems


def _assign_layouts(
    document: Document, records: list[Record], mapping: Mapping[str, str]
) -> dict[tuple[str, ...], dict[str, Column]]:
    """Columns for each different set of headers; in JSON, rows need not agree."""
    examples = {record.headers: record for record in reversed(records)}
    require_mapping_used(mapping, examples)
    everywhere = {
        f for headers in examples for h in (*headers, *mapping.values()) for f in fields_of(h)
    }
    allowed = [f for f in TABLE_FIELDS if f not in TABLE_2B or set(TABLE_2B) <= everywhere]
    layouts = {}
    for headers, example in examples.items():
        try:
            columns = assign(headers, mapping, allowed)
        except InputError as error:
            raise InputError(f"{document.path}: {error}") from None
        if "body" not in columns:
            columns |= _unlabelled_names(example, columns)
        layouts[headers] = columns
        document.notes += [
            f"The column {quoted(column.header)} is taken for {column.label}; --column "
            "changes that."
            for column in columns.values()
            if column.tier == MAYBE and column.field not in _NAMED_ENOUGH
        ]
    lacking = [missing_fields(layouts[headers], headers, NEEDED) for headers in examples]
    if all(lacking):
        raise_all([f"{document.path}: {sentence}" for sentence in min(lacking, key=len)])
    return layouts


def _decimal_marks(
    records: list[Record], layouts: Mapping[tuple[str, ...], Mapping[str, Column]]
) -> dict[str, str | None]:
    """By field: the mark that its own cells show or, failing that, the rest of the file."""
    cells = defaultdict(list)
    for record in (record for record in records if not record.problem):
        for name, column in layouts[record.headers].items():
            if _kind(name) not in ("text", "date"):
                cells[name].append(record.cells[column.index])
    marks = {name: decimal_mark(own) for name, own in cells.items()}
    shown = set(marks.values()) - {""}
    common = shown.pop() if len(shown) == 1 else None
    return {name: common if mark == "" else mark for name, mark in marks.items()}


def _unlabelled_names(example: Record, columns: Mapping[str, Column]) -> dict[str, Column]:
    """The first spare column, if it is the first of all or holds a name that we know."""
    used = {column.index for column in columns.values()}
    for index, cell in enumerate(example.cells):
        text = text_of(cell)
        if index not in used and (is_known(text) or (index == 0 and any(map(str.isalpha, text)))):
            return {"body": Column(example.headers[index], index, "body")}
    return {}


def _is_no_orbit(name: str, record: Record, columns: Mapping[str, Column]) -> bool:
    parent = record.cells[columns["parent"].index] if "parent" in columns else None
    circles_another = folded(text_of(parent)) not in ("", "null", "none", "0", "10")
    if is_sun_or_moon(name) or (circles_another and body_key(text_of(parent)) != "sun"):
        return True
    filled = [text for text in map(text_of, record.cells) if text]
    is_footnote = len(filled) == 1 and len(record.headers) > 2 and not is_known(filled[0])
    return (is_footnote and not record.problem) or folded(name) in ("total", "sum", "average")


def _read_cells(
    entry: Entry, record: Record, marks: Mapping[str, str | None], notes: list[str]
) -> list[str]:
    filled = {name for name, column in entry.columns.items() if text_of(record.cells[column.index])}
    problems = []
    for name in _fields_to_use(entry.columns, filled):
        column = entry.columns[name]
        cell = record.cells[column.index]
        try:
            if _kind(name) == "text":
                entry.texts[name] = cell
            else:
                entry.values[name] = _read_value(cell, column, marks.get(name), notes)
        except InputError as error:
            problems.append(f"{entry.where}, column {quoted(column.header)}: {error}")
    return problems


def _fields_to_use(columns: Mapping[str, Column], filled: set[str]) -> list[str]:
    """One of each set of alternatives: a filled cell first, then a field that has a rate."""

    def best(group: Sequence[str]) -> list[str]:
        present = [name for name in group if name in columns]
        return sorted(present, key=lambda n: (n not in filled, n + RATE not in columns))[:1]

    fields = [name for group in NEEDED for name in best(group)]
    for group in NEEDED:
        fields += sorted(
            (n + RATE for n in group if n + RATE in columns),
            key=lambda n: n.removesuffix(RATE) not in fields,
        )[:1]
    if not {"mean_anomaly" + RATE, "mean_longitude" + RATE} & set(fields):
        fields += best(_SPEEDS)
    fields += [name for name in (*TABLE_2B, "frame", "equinox", "terms") if name in filled]
    dated_by_perihelion = "perihelion_time" in filled
    if "epoch" in filled or ("epoch" in columns and not dated_by_perihelion):
        fields.append("epoch")
    elif dated_by_perihelion and "perihelion_time" not in fields:
        fields.append("perihelion_time")
    return fields


def _read_value(cell: Any, column: Column, mark: str | None, notes: list[str]) -> Quantity:
    kind = _kind(column.field)
    if kind == "date" and text_of(cell):
        if column.field == "epoch" and text_of(cell) in ("2000", "2000.0"):
            notes.append("The epoch 2000 is taken for J2000, noon on 2000-01-01.")
            return Quantity(J2000_JD)
        return Quantity(parse_date_cell(cell, column.unit, mark))
    is_speed = column.field.endswith(RATE) or column.field == "mean_motion"
    # No angle runs to thousands of degrees, so in "48,331" the comma marks decimals.
    small = (
        kind in ("angle", "ratio")
        and not is_speed
        and (not column.unit or column.unit.factor > 0.001)
    )
    value = parse_quantity(cell, ("," if "," in text_of(cell) else ".") if small else mark)
    if (value.unit and value.unit.kind != kind) or (value.per and not is_speed):
        raise InputError(f"{quoted(cell)} is not in a unit of {column.label}. Mend the unit.")
    if value.grouped:
        notes.append(f"In the column {quoted(column.header)}, the mark groups thousands.")
    header_unit = column.unit if column.unit and column.unit.kind == kind else None
    return value._replace(unit=value.unit or header_unit, per=value.per or column.per)


def describe_columns(entries: Sequence[Entry], headers: Sequence[str]) -> list[Column]:
    """Every column with the field and unit in which it was finally read."""
    used: dict[str, Column] = {}
    for entry in entries:
        for name, column in entry.columns.items():
            value = entry.values.get(name)
            if column.header not in used and (value or name in entry.texts):
                settled = replace(column, unit=value.unit, per=value.per) if value else column
                used[column.header] = settled
    spare = [Column(header, index) for index, header in enumerate(headers) if header not in used]
    return sorted([*used.values(), *spare], key=lambda column: column.index)


def _kind(name: str) -> str:
    return str(FIELDS[name.removesuffix(RATE)]["kind"])
