"""Records to entries: each body's numbers by field, with whatever units the file states."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from kepler.columns import TABLE_2B
from kepler.constants import J2000_JD

from ...core.bodies import PLANETS, also_called, body_key, folded, is_known, is_sun_or_moon
from ...core.errors import InputError
from ...core.wording import listing, quoted
from ...published.fields import ANGLES, RATE
from ..document import Document, Name, Record, Request, number_in, place_of, text_of
from ..resemblance import SPEED_FIELDS
from ..vocabulary import FIELDS, UNITS, VALUES
from .cells import Quantity, decimal_mark, parse_date_cell, parse_quantity, unix_count
from .columns import NEEDED, Column
from .layouts import Layouts, catalogue_names, describe_missing, lay_out, missing_fields

SMALLEST, LARGEST, LARGEST_ANGLE = 1e-12, 1e18, 1e8


@dataclass
class Entry:
    """One body. Dates are among the `values`, as Julian dates."""

    body: str
    where: str
    columns: Mapping[str, Column]
    headers: Sequence[str]
    cells: Sequence[Any]
    values: dict[str, Quantity] = field(default_factory=dict)
    texts: dict[str, Any] = field(default_factory=dict)
    #: Angles that repeat what others say, as M does beside L. They are not used for positions.
    spare: set[str] = field(default_factory=set)
    #: One that stands beside a period, in case that turns out to be in years.
    mean_motion: Quantity | None = None
    #: What stops it from being an orbit, as sentences.
    problems: list[str] = field(default_factory=list)
    #: Whether one of those is that it lacks elements.
    is_incomplete: bool = False
    #: If its body was told by numbers alone: the key or the position of what holds them.
    recognised_from: Sequence[str] = ()

    def converted(self, name: str) -> float:
        """A value in km, degrees or days, once its unit is settled."""
        value = self.values[name]
        return value.number * (value.unit.factor if value.unit else 1.0)


def read_entries(document: Document, request: Request, has_epoch_option: bool) -> list[Entry]:
    """An entry for each row that is meant as an orbit about the Sun, sound or not."""
    records = list(document.records)
    names, layouts = lay_out(document, records, request)
    marks = _decimal_marks(records, layouts)
    entries, skipped = [], []
    places: dict[str, str] = {}
    for number, (name, record) in enumerate(zip(names, records, strict=True), 1):
        columns = layouts[record.headers]
        if _is_no_orbit(name, record, columns):
            skipped.append(quoted(name or next(filter(None, map(text_of, record.cells)), "")))
            continue
        others = catalogue_names(record)
        entry = Entry(
            also_called(body_key(name), [name, *others]) if others else body_key(name),
            record.where(document.path, name),
            columns,
            record.headers,
            record.cells,
            recognised_from=[key or str(number) for key in record.recognised_from],
        )
        entries.append(entry)
        if record.problem:
            entry.problems.append(f"{entry.where}: {record.problem}")
            continue
        if entry.body in ("earth", "emb"):
            _lay_in_the_ecliptic(entry, document.notes)
        if missing := missing_fields(
            [*entry.columns, *entry.values], NEEDED[1:] if name else NEEDED
        ):
            entry.problems.append(f"{entry.where}: {describe_missing(missing, columns, record)}")
            entry.is_incomplete = True
        elif not entry.body:
            entry.problems.append(
                f"{entry.where}: the body's name is empty. Fill it in, or remove the row."
            )
        elif entry.body in places:
            raise InputError(
                f"{entry.where}: this body is here twice, first at {places[entry.body]}. "
                "Keep one row."
            )
        places[entry.body] = record.place_in_words
        _read_cells(entry, marks, document.notes, has_epoch_option)
    if skipped:
        document.notes.append(
            f"Skipped the Sun, moons and rows that are no orbit: {listing(skipped)}."
        )
    return entries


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


def _lay_in_the_ecliptic(entry: Entry, notes: list[str]) -> None:
    """Earth's orbit is the plane of reference, so tables leave out its node, or its tilt too."""
    cells = {name: entry.cells[column.index] for name, column in entry.columns.items()}
    given = {name for name, cell in cells.items() if text_of(cell) and not isinstance(cell, Name)}
    is_flat = "i" not in given or number_in(cells["i"]) == 0
    if "node" not in given and is_flat and {"arg_perihelion", "long_perihelion"} & given:
        entry.columns = {
            n: c for n, c in entry.columns.items() if n.removesuffix(RATE) not in ("i", "node")
        }
        entry.values |= dict.fromkeys(("i", "node"), Quantity(0.0, UNITS["deg"]))
        notes.append("Earth has no node and no tilt, so it is taken to lie in the ecliptic.")


def _decimal_marks(records: list[Record], layouts: Layouts) -> dict[str, str | None]:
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


def _is_no_orbit(name: str, record: Record, columns: Mapping[str, Column]) -> bool:
    parent = record.cells[columns["parent"].index] if "parent" in columns else None
    circles_another = folded(text_of(parent)) not in ("", "null", "none", "0", "10")
    if body_key(name) in PLANETS:
        return False
    if is_sun_or_moon(name) or (circles_another and body_key(text_of(parent)) != "sun"):
        return True
    filled = [text for text in map(text_of, record.cells) if text]
    is_footnote = len(filled) == 1 and len(record.headers) > 2 and not is_known(filled[0])
    return (is_footnote and not record.problem) or folded(name) in ("total", "sum", "average")


def _read_cells(
    entry: Entry, marks: Mapping[str, str | None], notes: list[str], has_epoch_option: bool
) -> None:
    filled = {name for name, column in entry.columns.items() if text_of(entry.cells[column.index])}
    wanted = _fields_to_use(entry.columns, filled)
    for name in wanted:
        column = entry.columns[name]
        cell = entry.cells[column.index]
        try:
            if _kind(name) == "text":
                entry.texts[name] = cell
            else:
                entry.values[name] = _read_value(cell, column, marks.get(name), notes)
                _require_possible(entry, name)
        except InputError as error:
            entry.values.pop(name, None)
            remedy = " Or give --epoch." if name == "epoch" else ""
            if name != "epoch" or not has_epoch_option:
                where = _where_stated(entry, cell) if name == "epoch" else entry.where
                entry.problems.append(f"{where}, column {quoted(column.header)}: {error}{remedy}")
    if "period" in wanted and "mean_motion" in filled:
        with suppress(InputError):
            column = entry.columns["mean_motion"]
            entry.mean_motion = _read_value(
                entry.cells[column.index], column, marks.get(column.field), []
            )
    for name in (name for name in ANGLES if name in filled and name not in wanted):
        with suppress(InputError):
            column = entry.columns[name]
            entry.values[name] = _read_value(entry.cells[column.index], column, marks.get(name), [])
            entry.spare.add(name)


def _where_stated(entry: Entry, epoch: Any) -> str:
    """An epoch that stands apart from the rows is one fault, however many of them share it."""
    place = place_of(epoch)
    lines = {found.line for cell in entry.cells if cell is not epoch and (found := place_of(cell))}
    return f"{place.path}, line {place.line}" if place and place.line not in lines else entry.where


def _fields_to_use(columns: Mapping[str, Column], filled: set[str]) -> list[str]:
    """One of each set of alternatives: a filled cell first, then one with a rate, or a name."""

    def best(group: Sequence[str]) -> list[str]:
        return sorted(
            (name for name in group if name in columns),
            key=lambda n: (n not in filled, n + RATE not in columns, columns[n].tier == VALUES),
        )[:1]

    fields = [name for group in NEEDED for name in best(group)]
    for group in NEEDED:
        fields += sorted(
            (n + RATE for n in group if n + RATE in columns),
            key=lambda n: n.removesuffix(RATE) not in fields,
        )[:1]
    if not set(SPEED_FIELDS) & set(fields):
        fields += best(("period", "mean_motion"))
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
        if isinstance(cell, Name) and "J2000" in cell.upper():
            return Quantity(J2000_JD)
        jd = parse_date_cell(cell, column.unit, mark)
        if unix_count(number_in(cell) or 0.0):
            notes.append(f"The numbers under {quoted(column.header)} are taken for Unix time.")
        return Quantity(jd)
    is_speed = column.field.endswith(RATE) or column.field == "mean_motion"
    # No angle runs to thousands of degrees, so in "48,331" the comma marks decimals.
    small = (
        kind in ("angle", "ratio")
        and not is_speed
        and (not column.unit or column.unit.factor > 0.001)
    )
    value = parse_quantity(
        cell, ("," if "," in text_of(cell) else ".") if small else mark, kind == "angle"
    )
    if (value.unit and value.unit.kind != kind) or (value.per and not is_speed):
        raise InputError(f"{quoted(cell)} is not in a unit of {column.label}. Mend the unit.")
    if value.grouped:
        notes.append(f"In the column {quoted(column.header)}, the mark groups thousands.")
    header_unit = column.unit if column.unit and column.unit.kind == kind else None
    return value._replace(unit=value.unit or header_unit, per=value.per or column.per)


def _require_possible(entry: Entry, name: str) -> None:
    """Refuse what no orbit can have, in whatever unit."""
    number = entry.values[name].number
    if name == "e" and not 0 <= entry.converted("e") < 1:
        hint = "Is it a percentage?" if number > 1.5 else "Mend it, or remove the row."
        rule = f"an ellipse needs 0 <= e < 1. {hint}"
    elif name in ("a", "q", "period", "mean_motion") and number < SMALLEST:
        rule = "it must be greater than 0. Mend it, or remove the row."
    elif abs(number) > (LARGEST_ANGLE if name in ANGLES else LARGEST):
        rule = "that is impossibly large. Is it the right column? --column changes that."
    else:
        return
    raise InputError(
        f"{entry.columns[name].label.removeprefix('the ')} is {number:.10g}, but {rule}"
    )


def _kind(name: str) -> str:
    return str(FIELDS[name.removesuffix(RATE)]["kind"])
