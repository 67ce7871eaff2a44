"""A document's records as positions. Millions of rows are converted a batch at a time."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import groupby, islice
from operator import attrgetter
from typing import Any

import numpy as np

from kepler.constants import Array

from ...core.bodies import body_key, is_sun_or_moon, label
from ...core.dates import format_date
from ...core.errors import InputError, raise_all
from ...core.frames import rms_length
from ...core.options import ReadingOptions
from ...core.source import LARGEST_COORDINATE, Samples
from ...core.span import MOST_DATES, SAME_DATE_DAYS
from ...core.wording import listing, printable, quoted
from ..document import Document, Record
from ..vocabulary import Unit, unit_option
from .cells import decimal_mark, name_in, parse_date_cell, parse_quantity
from .columns import POSITION_FIELDS, Column, assign, require_mapping_used
from .layouts import describe_missing, missing_fields
from .units import possible_length_units
from .vote import Vote

# Small, because Python's garbage collector revisits every record that is kept waiting.
BATCH = 500


def read_positions(document: Document, options: ReadingOptions) -> Samples:
    """Each body's positions in km, sorted by date."""
    reader = _Reader(document, options)
    names: dict[Any, int] = {}
    codes, values = [], []
    for batch, columns in reader.batches():
        cells = list(zip(*(record.cells for record in batch), strict=True))
        bodies = map(str, (cell or "" for cell in cells[columns["body"].index]))
        codes.append(np.array([names.setdefault(name, len(names)) for name in bodies], np.int32))
        if "" in names:
            nameless = batch[int(np.argmax(codes[-1] == names[""]))].where(document.path)
            raise InputError(
                f"{nameless}: the body's name is empty. Fill it in, or remove the row."
            )
        values.append(
            np.array([reader.numbers(batch, cells, columns[f]) for f in POSITION_FIELDS[1:]])
        )
        raise_all(reader.problems)
    samples = _by_body(
        document, [name_in(n) for n in names], np.concatenate(codes), np.hstack(values)
    )
    if reader.unitless:
        sizes = {body: rms_length(xyz) for body, (_, xyz) in samples.items()}
        if len(units := possible_length_units(sizes, 1.5)) != 1:
            raise InputError(
                f"{document.path}: no unit is given for x, y and z, and the numbers do not tell "
                "it. Say which, as with --length-unit au, km or m."
            )
        unit = units[0]
        document.notes.append(f"No unit is given for x, y and z; from the size, it is {unit.name}.")
        for _, xyz in samples.values():
            xyz *= unit.factor
    return Samples(printable(document.path.name), samples, document.notes)


class _Reader:
    """Turns cells into numbers: a whole column at once if it is plain, and else cell by cell."""

    def __init__(self, document: Document, options: ReadingOptions) -> None:
        self.document, self.mapping = document, options.get("columns") or {}
        self.length_unit = unit_option(options.get("length_unit"), "length")
        self.problems: list[str] = []
        self.mark: str | None = ""
        self._stated: set[bool] = set()
        self._columns = lru_cache(maxsize=64)(self._assign)
        self._date = lru_cache(maxsize=4096)(parse_date_cell)

    @property
    def unitless(self) -> bool:
        if len(self._stated) > 1:
            raise InputError(
                f"{self.document.path}: some coordinates have a unit and some have none. "
                "Give the rest theirs with --length-unit."
            )
        return self._stated == {False}

    def batches(self) -> Iterator[tuple[list[Record], dict[str, Column]]]:
        path, rows = self.document.path, 0
        require_mapping_used(self.mapping, [self.document.first.headers])
        for headers, records in groupby(self.document.records, attrgetter("headers")):
            while batch := list(islice(records, BATCH)):
                columns, missing = self._columns(headers)
                if missing:
                    lack = describe_missing(missing, columns, batch[0])
                    raise InputError(f"{batch[0].where(path)}: {lack}")
                raise_all([f"{r.where(path)}: {r.problem}" for r in batch if r.problem])
                if not rows:
                    self.mark = decimal_mark(
                        r.cells[columns[f].index] for r in batch for f in "xyz"
                    )
                if (rows := rows + len(batch)) > MOST_DATES:
                    raise InputError(f"{path} has over {MOST_DATES:,} rows, the limit. Split it.")
                yield batch, columns

    def numbers(self, batch: list[Record], cells: Sequence[Sequence[Any]], column: Column) -> Array:
        own, is_date = cells[column.index], column.field == "date"
        unit = column.unit if is_date else column.unit or self.length_unit
        if self.mark != "," and not {bool, list} & set(map(type, own)):
            with suppress(ValueError, TypeError, OverflowError):
                plain = np.fromiter(map(float, own), np.float64, len(own))
                if not is_date and (np.abs(plain) < LARGEST_COORDINATE).all():
                    self._stated.add(unit is not None)
                    return plain * (unit.factor if unit else 1.0)
                jd = plain + (unit.factor if unit else 0.0)
                if (
                    is_date
                    and (not unit or unit.name != "utc")
                    and ((jd >= 1e5) & (jd < 1e7)).all()
                ):
                    return jd
        return np.array(
            [self._number(r, cell, column, unit) for r, cell in zip(batch, own, strict=True)]
        )

    def _number(self, record: Record, cell: Any, column: Column, unit: Unit | None) -> float:
        try:
            if column.field == "date":
                return self._date(str(cell) if isinstance(cell, list) else cell, unit, self.mark)
            value = parse_quantity(cell, self.mark)
            unit = value.unit or unit
            if (
                (unit and unit.kind != "length")
                or value.per
                or abs(value.number) >= LARGEST_COORDINATE
            ):
                raise InputError(
                    f"{quoted(cell)} is not a possible length. Write it in km, au or m."
                )
        except InputError as error:
            where = record.where(self.document.path)
            self.problems.append(f"{where}, column {quoted(column.header)}: {error}")
            return 0.0
        self._stated.add(unit is not None)
        return value.number * (unit.factor if unit else 1.0)

    def _assign(self, headers: tuple[str, ...]) -> tuple[dict[str, Column], list[Sequence[str]]]:
        try:
            columns = assign(headers, self.mapping, POSITION_FIELDS, Vote({}))
        except InputError as error:
            raise InputError(f"{self.document.path}: {error}") from None
        if self.length_unit and any(columns[axis].unit for axis in "xyz" if axis in columns):
            self.document.notes.append(
                "The file states its own unit, so --length-unit is not used."
            )
        return columns, missing_fields(columns, [[field] for field in POSITION_FIELDS])


def _by_body(
    document: Document, names: list[str], codes: Any, values: Array
) -> dict[str, tuple[Array, Array]]:
    keys = list(dict.fromkeys(map(body_key, names)))
    number_of = {key: number for number, key in enumerate(keys)}
    codes = np.array([number_of[body_key(name)] for name in names], np.int32)[codes]
    order = np.lexsort((values[0], codes))
    samples = {}
    for key, rows in zip(keys, np.split(order, np.cumsum(np.bincount(codes))[:-1]), strict=True):
        jd, xyz = values[0, rows], values[1:, rows].T
        if len(twice := np.flatnonzero(np.diff(jd) <= SAME_DATE_DAYS)):
            raise InputError(
                f"{document.path} has {label(key)} twice on {format_date(jd[twice[0]])}. "
                "Keep one row for each body and date."
            )
        samples[key] = (jd, xyz)
    if skipped := [key for key in keys if is_sun_or_moon(key)]:
        document.notes.append(f"Skipped the Sun and moons: {listing(map(label, skipped))}.")
    if len(skipped) == len(keys):
        raise InputError(f"{document.path} has no body that circles the Sun. Add a planet.")
    return {key: sample for key, sample in samples.items() if key not in skipped}
