"""From a name, a path or an object to a model."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, Unpack

from kepler import BUILTIN_NAMES, J2000_JD, Table, builtin

from ..core.bodies import PLANETS, parse_bodies
from ..core.designations import known_as
from ..core.errors import InputError, did_you_mean
from ..core.files import PathLike
from ..core.options import ReadingOptions
from ..core.source import Source, require_bodies
from ..core.wording import listing, printable, quoted
from .peers import PEER_NAMES, load_peer
from .table import TableModel

ModelLike = PathLike | Table | Source | Callable[..., Any]

_FUNCTION = re.compile(r"(.+\.py|[\w.]+):([\w.]+)", re.IGNORECASE)


def load_model(
    model: ModelLike,
    options: ReadingOptions,
    bodies: Sequence[str] | None,
    trial_dates: Mapping[str, float],
) -> Source:
    """Open a model.

    `bodies` picks rows from a catalogue that is too large to read whole. `trial_dates` has the
    bodies to ask a function for, each with a date.
    """
    if isinstance(model, Source):
        return model
    if isinstance(model, Table):
        return TableModel(model, form="Python")
    if callable(model):
        from .function import FunctionModel

        return FunctionModel(name_of(model), model, options, bodies, trial_dates)
    if not isinstance(model, str | os.PathLike):
        raise TypeError(f"a model is a name, a path, a Table or a function, not {quoted(model)}")
    if isinstance(model, str) and model.lower() in BUILTIN_NAMES:
        return TableModel(builtin(model.lower()), _unused(options))
    if isinstance(model, str) and model.lower() in PEER_NAMES:
        return load_peer(model.lower(), _unused(options))
    text = os.fspath(model)
    if not os.path.exists(text) and (named := _FUNCTION.fullmatch(text)):  # noqa: PTH110
        from .function import FunctionModel
        from .importing import import_function

        function = import_function(named[1], named[2])
        return FunctionModel(name_of(text), function, options, bodies, trial_dates)
    return _load_file(text, options, bodies)


def read_table(model: ModelLike, **options: Unpack[ReadingOptions]) -> Table:
    """The elements in a file of any supported form, or in a built-in table."""
    return load_table(model, options).table


def load_table(
    model: ModelLike, options: ReadingOptions, names: str | Sequence[str] | None = None
) -> TableModel:
    """A model that must be a table, cut down to the bodies of these names."""
    bodies = None if names is None else parse_bodies(names)
    loaded = require_table(
        load_model(model, options, bodies, dict.fromkeys(PLANETS, J2000_JD)), "This"
    )
    if bodies:
        bodies = tuple(known_as(body, loaded.bodies) for body in bodies)
        require_bodies(bodies, [loaded])
        rows = {key: loaded.table.rows[key] for key in loaded.keys_of(bodies)}
        table = Table(loaded.name, rows, terms=loaded.table.terms, valid_jd=loaded.valid_jd)
        return TableModel(table, loaded.notes, form=loaded.form, reading=loaded.reading)
    return loaded


def name_of(model: ModelLike) -> str:
    """What reports call the model: never a path of this machine."""
    if isinstance(model, str | os.PathLike):
        return printable(Path(model).name)
    return str(getattr(model, "name", None) or getattr(model, "__name__", "function"))


def require_table(model: Source, purpose: str) -> TableModel:
    """The model, which must be an element table for this purpose."""
    if not isinstance(model, TableModel):
        raise InputError(
            f"{purpose} needs a table of elements, and {model.name} is not one. Give a table "
            "file or a built-in table; `kepler tables` lists them."
        )
    return model


def _load_file(text: str, options: ReadingOptions, bodies: Sequence[str] | None) -> Source:
    path = Path(text)
    if not os.path.exists(text):  # noqa: PTH110 (Path.exists raises on over-long names)
        names = [*BUILTIN_NAMES, *PEER_NAMES]
        neighbours = os.listdir(path.parent) if os.path.isdir(path.parent) else []  # noqa: PTH112, PTH208
        raise InputError(
            f"There is no model or file {quoted(text, 200)}."
            f"{did_you_mean(path.name, names + neighbours)} "
            f"Give a file, FILE.py:FUNCTION, or one of {listing(names, 'or')}."
        )
    from .files import read_model_file

    return read_model_file(path, options, bodies)


def _unused(options: ReadingOptions) -> list[str]:
    given = [name for name in ReadingOptions.__annotations__ if options.get(name)]
    flags = listing("--" + name.replace("_", "-").replace("columns", "column") for name in given)
    return [f"A built-in model is used as it is, without {flags}."] if given else []
