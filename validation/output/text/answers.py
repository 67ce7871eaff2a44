"""What the smaller commands print."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from kepler import AU_KM, Table

from ...core.bodies import label, pair_label
from ...core.dates import format_moment, format_span
from ...core.grounds import Grounds
from ...core.wording import figure, listing
from ...measuring.lookup import Distance, Position
from ...models.table import TableModel
from ...reading.cells import Place, place_of
from ..files.tables import canonical_rows
from .blocks import Block, Grid, Paragraph

if TYPE_CHECKING:
    from ...measuring.steps import StepValues
    from ...reading.meaning.elements import Reading

MOST_ROWS_SHOWN = 40
# What a column's reading rests on, by its tier.
_BASES = ("--column", "name", "usual name", "values")


def position_blocks(found: Position) -> list[Block]:
    """The model's position above the reference's."""
    origin = "Earth" if found.origin == "earth" else f"the {found.origin.replace('sun', 'Sun')}"
    title = f"{label(found.bodies[0])} on {format_moment(found.jd_tdb)}, from {origin}"
    if found.model_deg:
        return [Paragraph(f"{title}, in the model's frame", True), *_angle_blocks(found)]
    title += ", J2000 ecliptic"
    sides = [(found.model, found.model_km), (found.reference, found.reference_km)]
    rows = [[name, *(f"{km:,.0f}" for km in xyz)] for name, xyz in sides if xyz]
    error = [] if found.error_km is None else [Paragraph(f"Error: {figure(found.error_km)} km")]
    return [Paragraph(title, True), Grid(["", "x km", "y km", "z km"], rows), *error]


def _angle_blocks(found: Position) -> list[Block]:
    sides = [(found.model, found.model_deg), (found.reference, found.reference_deg)]
    rows = [
        [name, *("" if a is None else f"{a:.6f}" for a in angles)]
        for name, angles in sides
        if angles
    ]
    grid = Grid(["", "Longitude or RA, °", "Latitude or Dec, °"], rows)
    if found.error_arcsec is None:
        return [grid]
    return [grid, Paragraph(f"Error: {figure(found.error_arcsec)}″")]


def distance_blocks(found: Distance) -> list[Block]:
    """The model's distance above the reference's."""
    sides = [(found.model, found.model_km), (found.reference, found.reference_km)]
    rows = [[name, f"{km:,.0f}", f"{km / AU_KM:.6f}"] for name, km in sides if km is not None]
    title = f"{pair_label((found.bodies[0], found.bodies[1]))} on {format_moment(found.jd_tdb)}"
    blocks: list[Block] = [Paragraph(title, True), Grid(["", "km", "au"], rows)]
    if found.error_km is not None and found.error_percent is not None:
        blocks.append(
            Paragraph(f"Error: {figure(found.error_km)} km, {figure(found.error_percent)}%")
        )
    return blocks


def steps_blocks(steps: "StepValues") -> list[Block]:
    """Each step with its value."""
    rows = [[name, f"{value:.12g}", ""] for name, value in steps.elements.items()]
    rows += [
        [name, f"{degrees:.9f}°", f"{radians:.11f} rad"]
        for name, (degrees, radians) in steps.angles().items()
    ]
    rows.append(["radius", f"{steps.radius_km:,.3f} km", f"{steps.radius_km / AU_KM:.11f} au"])
    points = [[name, *(f"{km:,.3f}" for km in xyz)] for name, xyz in steps.points().items()]
    return [
        Paragraph(f"{label(steps.body)} in {steps.model} on {format_moment(steps.jd_tdb)}", True),
        Grid(["On this date", "Value", ""], rows),
        Grid(["The point", "x km", "y km", "z km"], points),
    ]


def fit_blocks(fitted: TableModel) -> list[Block]:
    """Each body's errors on the dates that the fit did not use."""
    errors = (fitted.fit or {})["errors_on_unused_dates"]
    rows = [
        [
            label(body),
            str(len(fitted.table.terms.get(body, ()))),
            figure(e["max_km"]),
            figure(e["rms_km"]),
            f"{e['dates']:,}",
        ]
        for body, e in errors.items()
    ]
    title = f"Errors against {(fitted.fit or {})['ephemeris']}, on dates that the fit did not use"
    return [Paragraph(title, True), Grid(["Body", "Terms", "Max km", "RMS km", "Dates"], rows)]


def builtin_blocks(tables: list[Table]) -> list[Block]:
    """The list of built-in tables."""
    rows = [
        [
            table.name,
            format_span(*table.valid_jd) if table.valid_jd else "not stated",
            ", ".join(table.bodies),
        ]
        for table in tables
    ]
    return [Grid(["Table", "Valid", "Bodies"], rows, 3)]


def table_blocks(model: TableModel) -> list[Block]:
    """How each column was understood, and the elements that came of it."""
    count = len(model.bodies)
    blocks: list[Block] = [
        Paragraph(f"{model.name} ({model.format_name}): {listing(map(label, model.bodies))}", True)
    ]
    if model.reading:
        blocks += _reading_blocks(model.reading, model.bodies)
    rows = list(canonical_rows(model.table).items())[:MOST_ROWS_SHOWN]
    names = list(rows[0][1])
    for part in (names[start : start + 4] for start in range(0, len(names), 4)):
        blocks.append(
            Grid(
                ["body", *part],
                [[body, *(f"{row[name]:.14g}" for name in part)] for body, row in rows],
            )
        )
    if terms := model.table.terms:
        blocks.append(
            Paragraph(
                f"Up to {max(map(len, terms.values()))} periodic terms a body; --out writes them."
            )
        )
    if count > MOST_ROWS_SHOWN:
        blocks.append(
            Paragraph(f"The first {MOST_ROWS_SHOWN} of {count:,} bodies are shown; --json has all.")
        )
    return blocks


def incomplete_blocks(reading: "Reading", lack: str) -> list[Block]:
    """A table that gives no positions: what it has, and what it lacks."""
    title = f"{reading.name} ({reading.format_name}): {listing(map(label, reading.cells))}"
    return [Paragraph(title, True), *_reading_blocks(reading, list(reading.cells)), Paragraph(lack)]


def table_dict(model: TableModel) -> dict[str, Any]:
    """The same for --json."""
    return {
        "name": model.name,
        "form": model.format_name,
        "valid_jd": model.valid_jd,
        "notes": model.notes,
        **_reading_dict(model.reading),
        "bodies": canonical_rows(model.table),
        "lacks": None,
    }


def incomplete_dict(reading: "Reading", lack: str) -> dict[str, Any]:
    """The same keys for a table that gives no positions."""
    about = {
        "name": reading.name,
        "form": reading.format_name,
        "valid_jd": None,
        "notes": reading.notes,
    }
    return about | _reading_dict(reading) | {"bodies": {}, "lacks": lack}


def _reading_blocks(reading: "Reading", bodies: Sequence[str]) -> list[Block]:
    columns = [
        [str(c.index + 1), c.header, c.label, c.unit_name or "", _BASES[c.tier] if c.field else ""]
        for c in reading.columns
    ]
    blocks: list[Block] = [Grid(["Column", "Header", "Read as", "Unit", "By"], columns, 5)]
    shown = [body for body in bodies if body in reading.cells][:MOST_ROWS_SHOWN]
    texts = {
        body: {field: _placed(cell.text, cell.place) for field, cell in reading.cells[body].items()}
        | {f: _placed("unknown", place_of(c)) for f, c in reading.unknown.get(body, {}).items()}
        for body in shown
    }
    fields = list(dict.fromkeys(field for row in texts.values() for field in row))
    if fields:
        blocks.append(Paragraph("As typed, each with its line and column:"))
    for part in (fields[start : start + 3] for start in range(0, len(fields), 3)):
        rows = [[body, *(row.get(field, "") for field in part)] for body, row in texts.items()]
        blocks.append(Grid(["body", *part], rows))
    return blocks


def _placed(text: str, place: Place | None) -> str:
    return f"{text} ({place.line}:{place.column})" if place else text


def _cell_dict(text: str, place: Place | None, is_unknown: bool = False) -> dict[str, Any]:
    file, line, column = (place.path.name, *place[1:]) if place else (None, None, None)
    return {"text": text, "file": file, "line": line, "column": column, "unknown": is_unknown}


def _reading_dict(reading: "Reading | None") -> dict[str, Any]:
    if reading is None:
        return {"columns": [], "cells": {}, "reading": Grounds().to_dict(), "doubts": []}
    columns = [
        {
            "number": column.index + 1,
            "header": column.header,
            "field": column.field or None,
            "meaning": column.label,
            "unit": column.unit_name,
            "by": _BASES[column.tier] if column.field else None,
        }
        for column in reading.columns
    ]
    cells = {
        body: {field: _cell_dict(cell.text, cell.place) for field, cell in row.items()}
        | {
            f: _cell_dict(c.text, place_of(c), True)
            for f, c in reading.unknown.get(body, {}).items()
        }
        for body, row in reading.cells.items()
    }
    grounds = reading.grounds
    doubts = [doubt.to_dict() for doubt in grounds.doubts]
    return {"columns": columns, "cells": cells, "reading": grounds.to_dict(), "doubts": doubts}
