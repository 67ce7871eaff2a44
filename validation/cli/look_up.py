"""The commands that look one thing up: where, position, distance and tables."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from ..core.errors import InputError, raise_all
from .options import (
    ENDS,
    EPHEMERIS,
    MODEL_HELP,
    READING,
    Body,
    Date,
    Ephemeris,
    Json,
    ModelOption,
    load_library,
    sharing,
)
from .output import answer, note

if TYPE_CHECKING:
    from ..core.options import LookupOptions, Options


def where(
    body: Body,
    date: Date,
    mine: Annotated[
        str | None,
        Option(metavar="VALUE", help="Your distance, one or two angles, or x, y, z, in quotes."),
    ] = None,
    site: Annotated[
        str | None,
        Option(metavar="LAT,LON[,METRES]", help="An observer on the ground. East is positive."),
    ] = None,
    ephemeris: Ephemeris = None,
    as_json: Json = False,
) -> None:
    """Say where a body truly is, and in which terms your value is right."""
    load_library("validation.jobs.where")
    from ..jobs.where import where
    from ..output.text.where import where_blocks

    found = where(body, date, mine=mine, site=site, ephemeris=ephemeris)
    answer(as_json, found.to_dict(), lambda: where_blocks(found), found.notes)


@sharing(EPHEMERIS | READING)
def position(
    options: "LookupOptions",
    body: Body,
    date: Date,
    model: ModelOption = "article",
    as_json: Json = False,
) -> None:
    """Print one position, with the reference's beside it."""
    from ..jobs.position import position
    from ..output.text.answers import position_blocks

    found = position(body, date, model, **options)
    answer(as_json, found.to_dict(), lambda: position_blocks(found), found.notes)


@sharing(EPHEMERIS | READING)
def distance(
    options: "LookupOptions",
    first: Body,
    second: Body,
    date: Date,
    model: ModelOption = "article",
    as_json: Json = False,
) -> None:
    """Print one distance, with the reference's beside it."""
    from ..jobs.distance import distance
    from ..output.text.answers import distance_blocks

    found = distance(first, second, date, model, **options)
    answer(as_json, found.to_dict(), lambda: distance_blocks(found), found.notes)


@sharing({"bodies": ENDS["bodies"]} | READING)
def tables(
    options: "Options",
    model: Annotated[str | None, Argument(metavar="MODEL", help=MODEL_HELP)] = None,
    out: Annotated[
        Path | None, Option(metavar="FILE", help="Convert to .csv, .json or .toml.")
    ] = None,
    as_json: Json = False,
) -> None:
    """List the built-in tables, or show or convert one."""
    if model is not None:
        _show_table(model, options, out, as_json)
    elif out:
        raise InputError("--out needs a table to convert, as in: kepler tables article --out a.csv")
    else:
        _list_tables(as_json)


def _list_tables(as_json: bool) -> None:
    from kepler import BUILTIN_NAMES, builtin

    from ..output.text.tables import builtin_blocks

    every = [builtin(name) for name in BUILTIN_NAMES]
    listed = [{"name": t.name, "bodies": t.bodies, "valid_jd": t.valid_jd} for t in every]
    answer(as_json, {"tables": listed}, lambda: builtin_blocks(every), [])


def _show_table(model: str, options: "Options", out: Path | None, as_json: bool) -> None:
    from ..core.convention import Convention
    from ..jobs.tables import load_table
    from ..loading.table import require_table
    from ..output.files.tables import require_table_path, write_table_file
    from ..output.text.tables import incomplete_blocks, incomplete_dict, table_blocks, table_dict
    from ..reading.meaning.elements import IncompleteTableError

    try:
        table = load_table(model, options)
    except IncompleteTableError as error:
        if out:
            raise
        reading, lack = error.reading, error.lack
        document = incomplete_dict(reading, lack)
        answer(as_json, document, lambda: incomplete_blocks(reading, lack), reading.notes)
        return
    if out:
        if not options.get("bodies"):  # a broken row would be lost
            raise_all(list(table.provenance.broken.values()))
        require_table_path(out, source=model)
        loaded = require_table(table, "tables")
        write_table_file(loaded.table, out, loaded.fit)
    notes = table.provenance.notes
    answer(as_json, table_dict(table) if as_json else None, lambda: table_blocks(table), notes)
    if out:
        note(str(out), "Table")
        if words := " ".join(table.convention.options(Convention(frame=table.convention.frame))):
            note(f"Of the convention, the file records only the frame. Read it with: {words}")
