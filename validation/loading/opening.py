"""Telling what kind of model was named, and opening it."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, runtime_checkable

from kepler import BUILTIN_NAMES, Table, builtin

from ..core.errors import InputError, did_you_mean
from ..core.files import PathLike
from ..core.model import Model
from ..core.options import ReadingOptions
from ..core.wording import listing, printable, quoted
from ..fitting.fitted import Fitted
from ..reading.document import Request
from ..running.naming import code_in, command_in
from .about import ABOUT
from .other_languages import require_runnable_language, with_advice_to_run
from .peers import PEER_NAMES, load_peer
from .table import BUILT_IN, DATA_FRAME, LoadedTable

if TYPE_CHECKING:
    from .table_file import TableFile


@runtime_checkable
class DataFrame(Protocol):
    """What is used of a pandas DataFrame, so that pandas need not be installed."""

    columns: Any
    index: Any

    def to_csv(self, *args: Any, **kwargs: Any) -> Any: ...


ModelLike = PathLike | Table | Fitted | LoadedTable | DataFrame | Callable[..., Any]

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


def open_model(
    model: ModelLike,
    options: ReadingOptions,
    bodies: tuple[str, ...] | None,
    trial_dates: Mapping[str, float],
    *,
    planets_only: bool = False,
    find_calls: bool = False,
    recorded_bodies: Sequence[str] = (),
) -> list[Model]:
    """Open a model in each way that its times and angles can be read, the most usual first.

    `bodies` picks rows from a catalogue that is too large to read whole, and `planets_only` leaves
    a catalogue's small bodies unread. `trial_dates` has the bodies to ask a function for, each with
    a date. With `find_calls`, a function that is only named may be tried with other arguments.
    `recorded_bodies` are those of the baseline, if there is one.
    """
    mapping = options.get("columns") or {}
    request = Request(mapping, bodies, options.get("table"), planets_only, recorded_bodies)
    if command := command_in(model):
        from .code import open_command

        return open_command(command, options, request, trial_dates)
    require_runnable_language(model)
    if code := code_in(model):
        from .code import open_code

        return open_code(code, options, request, trial_dates, find_calls)
    if isinstance(model, str) and is_built_in(model):
        return [built_in_model(model.lower()).with_notes(*_notes_on_unused_options(options))]
    if isinstance(model, str | os.PathLike):
        return _open_path(model, options, request)
    if isinstance(model, LoadedTable):
        return [model.as_model()]
    if isinstance(model, Table):
        return [LoadedTable(model, "Python").as_model()]
    if isinstance(model, Fitted):
        return [LoadedTable(model.table, "fit", model.notes, fit=model.fit).as_model()]
    if isinstance(model, DataFrame):
        from .in_memory import read_data_frame

        return read_data_frame(model, options, request)
    if callable(model):
        from .code import open_callable

        return open_callable(model, name_of(model), options, request, trial_dates)
    raise TypeError(
        f"a model is a name, a path, a Table, a DataFrame or a function, not {quoted(model)}"
    )


def built_in_model(name: str) -> Model:
    """A built-in table or a peer, by its name."""
    is_peer = name in PEER_NAMES
    model = load_peer(name) if is_peer else LoadedTable(builtin(name), BUILT_IN).as_model()
    return replace(model, provenance=replace(model.provenance, about=ABOUT[name]))


def is_built_in(model: ModelLike) -> bool:
    """Whether it is the name of a built-in table or of a peer."""
    return isinstance(model, str) and model.lower() in (*BUILTIN_NAMES, *PEER_NAMES)


def name_of(model: ModelLike) -> str:
    """What reports call the model: never a path of this machine."""
    if engine := command_in(model) or code_in(model):
        return engine.name
    if isinstance(model, str | os.PathLike):
        return STANDARD_INPUT if model == "-" else printable(Path(model).name)
    if isinstance(model, DataFrame):
        return DATA_FRAME
    return str(getattr(model, "name", None) or getattr(model, "__name__", "function"))


def file_named(model: ModelLike, options: ReadingOptions) -> "TableFile | None":
    """The file that a model names, to be read as a table; None if it names none."""
    if not isinstance(model, str | os.PathLike) or not os.path.isfile(model):  # noqa: PTH113
        return None
    from .files import table_file

    request = Request(options.get("columns") or {}, table=options.get("table"))
    return table_file(Path(model), options, request)


def _open_path(model: PathLike, options: ReadingOptions, request: Request) -> list[Model]:
    if model == "-":
        from .in_memory import read_standard_input

        return read_standard_input(STANDARD_INPUT, options, request)
    path = Path(model)
    if not os.path.exists(model):  # noqa: PTH110 (Path.exists raises on over-long names)
        names = [*BUILTIN_NAMES, *PEER_NAMES]
        neighbours = os.listdir(path.parent) if os.path.isdir(path.parent) else []  # noqa: PTH112, PTH208
        raise InputError(
            f"There is no model or file {quoted(os.fspath(model), 200)}."
            f"{did_you_mean(path.name, names + neighbours)} "
            f"Give a file, FILE:FUNCTION, run:COMMAND, or one of {listing(names, 'or')}."
        )
    from .files import read_model_file

    try:
        return read_model_file(path, options, request)
    except InputError as error:
        raise with_advice_to_run(path, error) from None


def _notes_on_unused_options(options: ReadingOptions) -> list[str]:
    """A note if options for reading a file were given with a built-in model."""
    flags = [flag for name, flag in _READING_FLAGS.items() if options.get(name) is not None]
    return [f"A built-in model is used as it is, without {listing(flags)}."] if flags else []
