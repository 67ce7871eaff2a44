"""Element tables as canonical CSV, JSON or TOML, which read back to the same positions."""

import json
from pathlib import Path
from typing import Any

from kepler import J2000_JD, Table
from kepler.columns import FIXED_LAYOUT, JPL_LAYOUT, TABLE_2B, every_column, has_rates

from ...core.convention import Frame
from ...core.errors import InputError
from ...core.files import (
    require_replaceable,
    require_suffix,
    signature,
    write_file,
)
from .csv_lines import csv_line


def require_table_path(path: Path, with_terms: bool = False, source: object = None) -> str:
    """The path's extension, if a table can go there without harm to `source` or any other file."""
    suffix = require_suffix(path, ".csv", ".json", ".toml")
    if with_terms and suffix == ".csv":
        raise InputError(f"CSV has no place for periodic terms. End {path} in .toml or .json.")
    if isinstance(source, str | Path) and Path(source).resolve() == path.resolve():
        raise InputError(f"{path} is the input, which is left alone. Give --out another name.")
    require_replaceable(path, signature("table"))
    return suffix


def write_table_file(table: Table, path: Path, fit: dict[str, Any] | None = None) -> None:
    """Write a table, with the record of its fit if any, in the format of the path's extension."""
    suffix = require_table_path(path, bool(table.terms))
    # Format 2 adds the frame. An older release would overlook that, and so must refuse the file.
    has_frame = table.frame != Frame.ECLIPTIC
    about: dict[str, Any] = {"format": 2, "frame": table.frame} if has_frame else {"format": 1}
    about |= {key: value for key, value in (("valid_jd", table.valid_jd), ("fit", fit)) if value}
    rows: dict[str, dict[str, Any]] = canonical_rows(table)
    if suffix == ".csv":
        text = _csv(about, rows)
    else:
        if table.terms:
            for body, row in rows.items():
                row["terms"] = [term._asdict() for term in table.terms.get(body, ())]
        document = {"generator": signature("table"), **about, "bodies": rows}
        text = json.dumps(document, indent=2) + "\n" if suffix == ".json" else _toml(document)
    write_file(path, text, signature("table"))


def canonical_rows(table: Table) -> dict[str, dict[str, float]]:
    """Every row in one of the two canonical layouts: fixed elements, or JPL's with rates."""
    rows = table.rows.values()
    layout = list(FIXED_LAYOUT)
    if any(map(has_rates, rows)):
        layout = list(JPL_LAYOUT)
        if any(name in row for row in rows for name in TABLE_2B):
            layout += TABLE_2B
        if any(elements.epoch_jd != J2000_JD for elements in table.elements.values()):
            layout.append("epoch_jd")
    else:
        layout[0] = "a_au" if all("a_au" in row for row in rows) else "a_km"
        if not any("epoch_jd" in row for row in rows):  # the file must not claim to know it
            layout.remove("epoch_jd")
    every = {body: every_column(table.elements[body]) | row for body, row in table.rows.items()}
    return {
        body: {name: float(columns[name]) for name in layout} for body, columns in every.items()
    }


def _csv(about: dict[str, Any], rows: dict[str, dict[str, float]]) -> str:
    lines = [f"# {signature('table')}"]
    # A text gets no quotes, which a spreadsheet would double on saving.
    lines += (f"# {key}: {v if isinstance(v, str) else json.dumps(v)}" for key, v in about.items())
    lines.append(csv_line(["body", *next(iter(rows.values()))]))
    lines += (csv_line([body, *row.values()]) for body, row in rows.items())
    return "\n".join([*lines, ""])


def _toml(document: dict[str, Any]) -> str:
    import tomli_w

    return tomli_w.dumps(document)
