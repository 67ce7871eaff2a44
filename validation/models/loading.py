"""From a name, a path or an object to a model."""

import os
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from kepler import BUILTIN_NAMES, J2000_JD, Table, builtin

from ..core.bodies import PLANETS
from ..core.errors import InputError, did_you_mean, raise_all
from ..core.files import PathLike
from ..core.options import ReadingOptions
from ..core.source import Source
from ..core.wording import listing, printable, quoted
from ..reading.document import Request
from .code.naming import code_in
from .peers import PEER_NAMES, load_peer
from .table import TableModel

if TYPE_CHECKING:
    from .table_file import TableFile

ModelLike = PathLike | Table | Source | Callable[..., Any]

STANDARD_INPUT = "stdin"
_READING_FLAGS = {
    "columns": "--column",
    "epoch": "--epoch",
    "length_unit": "--length-unit",
    "angle_unit": "--angle-unit",
    "rates_per": "--rates-per",
    "table": "--table",
    "time_unit": "--time-unit",
}


def load_model(
    model: ModelLike,
    options: ReadingOptions,
    bodies: Sequence[str] | None,
    trial_dates: Mapping[str, float],
    planets_only: bool = False,
) -> Source:
    """Open any model but FILE:FUNCTION or FILE:CALL, which `measuring.calls` opens.

    `bodies` picks rows from a catalogue that is too large to read whole, and `planets_only` leaves
    a catalogue's small bodies unread. `trial_dates` has the bodies to ask a function for, each with
    a date.
    """
    if isinstance(model, Source):
        return model
    if isinstance(model, Table):
        return TableModel(model, format_name="Python")
    if callable(model):
        from .code.function import FunctionModel
        from .code.python import PythonCall

        return FunctionModel(name_of(model), PythonCall(model), options, bodies, trial_dates)
    if not isinstance(model, str | os.PathLike):
        raise TypeError(f"a model is a name, a path, a Table or a function, not {quoted(model)}")
    if isinstance(model, str) and model.lower() in BUILTIN_NAMES:
        return TableModel(builtin(model.lower()), _notes_on_unused_options(options))
    if isinstance(model, str) and model.lower() in PEER_NAMES:
        return load_peer(model.lower(), _notes_on_unused_options(options))
    text = os.fspath(model)
    request = Request(options.get("columns") or {}, bodies, options.get("table"), planets_only)
    if model == "-":
        return _load_standard_input(options, request)
    return _load_file(text, options, request)


def read_table(model: ModelLike, **options: Unpack[ReadingOptions]) -> Table:
    """The elements in a file of any supported format, or in a built-in table."""
    if code := code_in(model):
        raise _no_table(code.name, "read_table")
    loaded = load_model(model, options, None, dict.fromkeys(PLANETS, J2000_JD))
    raise_all(list(loaded.broken.values()))  # a bare Table could not say that a row is left out
    return require_table(loaded, "read_table").table


def file_named(model: ModelLike, options: ReadingOptions) -> "TableFile | None":
    """The file that a model names, to be read as a table; None if it names none."""
    if not isinstance(model, str | os.PathLike) or not os.path.isfile(model):  # noqa: PTH113
        return None
    from .files import table_file

    request = Request(options.get("columns") or {}, table=options.get("table"))
    return table_file(Path(model), options, request)


def name_of(model: ModelLike) -> str:
    """What reports call the model: never a path of this machine."""
    if code := code_in(model):
        return code.name
    if isinstance(model, str | os.PathLike):
        return STANDARD_INPUT if model == "-" else printable(Path(model).name)
    return str(getattr(model, "name", None) or getattr(model, "__name__", "function"))


def is_built_in(model: ModelLike) -> bool:
    """Whether it is the name of a built-in table or of a peer."""
    return isinstance(model, str) and model.lower() in (*BUILTIN_NAMES, *PEER_NAMES)


def require_table(model: Source, purpose: str) -> TableModel:
    """Return the model if it is a table. If not, raise an error that begins with `purpose`."""
    if not isinstance(model, TableModel):
        raise _no_table(model.name, purpose)
    return model


def _no_table(name: str, purpose: str) -> InputError:
    return InputError(
        f"{purpose} needs a table of elements, and {name} is not one. Give a table file or a "
        "built-in table; `kepler tables` lists them."
    )


def _load_standard_input(options: ReadingOptions, request: Request) -> Source:
    """Read a model from a temporary copy of the input, as the readers go over it repeatedly."""
    import shutil
    import tempfile

    if sys.stdin is None or sys.stdin.isatty():
        raise InputError("`-` reads standard input. Pipe positions in: ./engine | kepler report -")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / STANDARD_INPUT
        with path.open("wb") as file:
            shutil.copyfileobj(sys.stdin.buffer, file)
        try:
            model = _load_file(str(path), options, request)
        except InputError as error:
            error.args = (str(error).replace(str(path), "Standard input"),)
            raise
        if isinstance(model, TableModel) and model.file:
            model.file = replace(model.file, piped=path.read_bytes())
        return model


def _load_file(text: str, options: ReadingOptions, request: Request) -> Source:
    path = Path(text)
    if not os.path.exists(text):  # noqa: PTH110 (Path.exists raises on over-long names)
        names = [*BUILTIN_NAMES, *PEER_NAMES]
        neighbours = os.listdir(path.parent) if os.path.isdir(path.parent) else []  # noqa: PTH112, PTH208
        raise InputError(
            f"There is no model or file {quoted(text, 200)}."
            f"{did_you_mean(path.name, names + neighbours)} "
            f"Give a file, FILE:FUNCTION, or one of {listing(names, 'or')}."
        )
    from .files import read_model_file

    return read_model_file(path, options, request)


def _notes_on_unused_options(options: ReadingOptions) -> list[str]:
    """A note if options for reading a file were given with a built-in model."""
    flags = [flag for name, flag in _READING_FLAGS.items() if options.get(name)]
    return [f"A built-in model is used as it is, without {listing(flags)}."] if flags else []
