"""`kepler tables`: a model's elements, as it has them or as they are recovered from it."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Unpack

from kepler import J2000_JD, Table

from ..core.bodies import PLANETS
from ..core.convention import parse_convention
from ..core.errors import raise_all
from ..core.files import PathLike
from ..core.model import Model, require_bodies
from ..core.options import Options, ReadingOptions, require_known
from ..fitting.fitted import Fitted
from ..loading.adapters import about_the_sun
from ..loading.inputs import load_inputs
from ..loading.opening import ModelLike, open_model
from ..loading.table import no_table, require_table
from ..output.files.tables import write_table_file
from ..running.naming import code_in, command_in


def read_table(model: ModelLike, **options: Unpack[ReadingOptions]) -> Table:
    """The elements in a file of any supported format, in a DataFrame, or in a built-in table."""
    require_known(options)
    if engine := command_in(model) or code_in(model):
        raise no_table(engine.name, "read_table")
    loaded = open_model(model, options, None, dict.fromkeys(PLANETS, J2000_JD))[0]
    raise_all(list(loaded.provenance.broken.values()))  # a Table cannot say that a row is left out
    table = require_table(loaded, "read_table").table
    frame = parse_convention(options).get("frame", table.frame)
    return table if frame == table.frame else _part_of(table, table.bodies, frame)


def write_table(table: Table | Fitted, path: PathLike) -> None:
    """Write a table, or the result of `fit`, in the format that the path's extension names."""
    if isinstance(table, Fitted):
        write_table_file(table.table, Path(path), table.fit)
    elif isinstance(table, Table):
        write_table_file(table, Path(path))
    else:
        raise TypeError(f"write_table takes a kepler.Table, not {type(table).__name__}")


def load_table(model: ModelLike, options: Options) -> Model:
    """Load the model's table, or recover an engine's, with the bodies that the options name."""
    inputs = load_inputs([model], options)
    found = about_the_sun(inputs.models[0])
    require_bodies(inputs.bodies or (), [found])
    if found.table is None:
        from ..diagnosis.hidden_table import elements_of

        found = elements_of(inputs)
    elif found is not inputs.models[0]:
        found = found.with_notes("Elements are about the Sun, so --origin earth is not used here.")
    whole = require_table(found, "tables")
    table = _part_of(whole.table, found.keys_of(inputs.bodies), found.convention.frame)
    return replace(found, source=replace(whole, table=table), table=table)


def _part_of(table: Table, bodies: Iterable[str], frame: str) -> Table:
    rows = {body: table.rows[body] for body in bodies}
    return Table(table.name, rows, terms=table.terms, valid_jd=table.valid_jd, frame=frame)
