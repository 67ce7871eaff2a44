"""What `kepler tables` prints: how a file was read, and the elements that came of it."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from kepler import Table

from ...core.bodies import label
from ...core.dates import format_span
from ...core.grounds import Grounds
from ...core.model import Model
from ...core.wording import listing
from ...loading.table import require_table
from ...reading.cells import Place, place_of
from ...reading.meaning.elements import Reading
from ..files.tables import canonical_rows
from .blocks import Block, Grid, Paragraph

MOST_ROWS_SHOWN = 40
# A table is cut into grids of so many columns, to fit a terminal.
_ELEMENTS_ABREAST, _CELLS_ABREAST = 4, 3
# What a column's reading rests on, by its tier.
_BASES = ("--column", "name", "usual name", "values")


class _Shown(NamedTuple):
    """A cell as it stands in the file."""

    text: str
    place: Place | None
    is_unknown: bool

    def __str__(self) -> str:
        text = "unknown" if self.is_unknown else self.text
        return f"{text} ({self.place.line}:{self.place.column})" if self.place else text

    def to_dict(self) -> dict[str, Any]:
        place = self.place
        return {
            "text": self.text,
            "file": place and place.path.name,
            "line": place and place.line,
            "column": place and place.column,
            "unknown": self.is_unknown,
        }


def builtin_blocks(tables: Sequence[Table]) -> list[Block]:
    """The list of built-in tables."""
    rows = [
        [
            table.name,
            format_span(*table.valid_jd) if table.valid_jd else "not stated",
            ", ".join(table.bodies),
        ]
        for table in tables
    ]
    return [Grid(["Table", "Valid", "Bodies"], rows, text_columns=3)]


def table_blocks(model: Model) -> list[Block]:
    """How each column was read, and the elements that came of it."""
    loaded = require_table(model, "tables")
    title = f"{model.name} ({loaded.format_name}): {listing(map(label, model.bodies))}"
    blocks: list[Block] = [Paragraph(title, strong=True)]
    if loaded.reading:
        blocks += _reading_blocks(loaded.reading, model.bodies)
    if not model.convention.is_ours:
        blocks.append(Paragraph(f"These elements are {model.convention.describe()}."))
    rows = list(canonical_rows(loaded.table).items())[:MOST_ROWS_SHOWN]
    texts = {body: {name: f"{value:.14g}" for name, value in row.items()} for body, row in rows}
    blocks += _grids(texts, _ELEMENTS_ABREAST)
    if terms := loaded.table.terms:
        most = max(map(len, terms.values()))
        blocks.append(Paragraph(f"Up to {most} periodic terms a body; --out writes them."))
    if (count := len(model.bodies)) > MOST_ROWS_SHOWN:
        text = f"The first {MOST_ROWS_SHOWN} of {count:,} bodies are shown; --json has all."
        blocks.append(Paragraph(text))
    return blocks


def incomplete_blocks(reading: Reading, lack: str) -> list[Block]:
    """A table that gives no positions: what it has, and what it lacks."""
    title = f"{reading.name} ({reading.format_name}): {listing(map(label, reading.cells))}"
    cells = _reading_blocks(reading, list(reading.cells))
    return [Paragraph(title, strong=True), *cells, Paragraph(lack)]


def table_dict(model: Model) -> dict[str, Any]:
    """The document that --json prints for a table."""
    loaded = require_table(model, "tables")
    return {
        "name": model.name,
        "form": loaded.format_name,
        "frame": loaded.table.frame,
        "valid_jd": model.valid_jd,
        "notes": model.provenance.notes,
        **_reading_dict(loaded.reading),
        "bodies": canonical_rows(loaded.table),
        "lacks": None,
    }


def incomplete_dict(reading: Reading, lack: str) -> dict[str, Any]:
    """The same document, with the same keys, for a table that gives no positions."""
    return {
        "name": reading.name,
        "form": reading.format_name,
        "frame": None,
        "valid_jd": None,
        "notes": reading.notes,
        **_reading_dict(reading),
        "bodies": {},
        "lacks": lack,
    }


def _reading_blocks(reading: Reading, bodies: Sequence[str]) -> list[Block]:
    columns = [
        [str(c.index + 1), c.header, c.label, c.unit_name or "", _BASES[c.tier] if c.field else ""]
        for c in reading.columns
    ]
    headers = ["Column", "Header", "Read as", "Unit", "By"]
    blocks: list[Block] = [Grid(headers, columns, text_columns=len(headers))]
    shown = [body for body in bodies if body in reading.cells][:MOST_ROWS_SHOWN]
    rows = {body: _cells_of(reading, body) for body in shown}
    cells = [cell for row in rows.values() for cell in row.values()]
    if cells:
        has_places = any(cell.place for cell in cells)
        caption = "As typed, each with its line and column:" if has_places else "As read:"
        blocks += [Paragraph(caption), *_grids(rows, _CELLS_ABREAST)]
    return blocks


def _grids(rows: Mapping[str, Mapping[str, object]], abreast: int) -> Iterator[Grid]:
    """The rows by body, cut into grids of a few columns each."""
    names = list(dict.fromkeys(name for row in rows.values() for name in row))
    for start in range(0, len(names), abreast):
        part = names[start : start + abreast]
        cells = [[body, *(str(row.get(name, "")) for name in part)] for body, row in rows.items()]
        yield Grid(["body", *part], cells)


def _cells_of(reading: Reading, body: str) -> dict[str, _Shown]:
    """A body's cells by field, with those that could not be worked out."""
    cells = {
        field: _Shown(cell.text, cell.place, is_unknown=False)
        for field, cell in reading.cells[body].items()
    }
    for field, unknown in reading.unknown.get(body, {}).items():
        cells[field] = _Shown(unknown.text, place_of(unknown), is_unknown=True)
    return cells


def _reading_dict(reading: Reading | None) -> dict[str, Any]:
    if reading is None:
        return {"cells": {}, "reading": Grounds().to_dict(), "doubts": []}
    cells = {
        body: {field: cell.to_dict() for field, cell in _cells_of(reading, body).items()}
        for body in reading.cells
    }
    grounds = reading.grounds
    doubts = [doubt.to_dict() for doubt in grounds.doubts]
    return {"cells": cells, "reading": grounds.to_dict(), "doubts": doubts}
