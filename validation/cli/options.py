"""The options that several commands share, declared once."""

import functools
import gc
import importlib
import inspect
from collections.abc import Callable
from typing import Annotated, Any

from typer import Argument, Option

from ..core.errors import InputError

MODEL_HELP = (
    "A built-in table, a peer, a file or folder, FILE:FUNCTION, FILE:CALL, run:COMMAND, "
    "or - for standard input."
)
ModelArgument = Annotated[str, Argument(metavar="MODEL", help=MODEL_HELP)]
ModelOption = Annotated[str, Option("--model", metavar="MODEL", help=MODEL_HELP)]
Date = Annotated[str, Argument(metavar="DATE", help="Such as 2017-01-01, J2000, today.")]
Body = Annotated[str, Argument(metavar="BODY", help="Such as mars.")]
Json = Annotated[bool, Option("--json", help="Print one JSON document.")]
Ephemeris = Annotated[
    list[str] | None,
    Option(
        "--ephemeris",
        metavar="FILE",
        help="A JPL kernel, a Horizons VECTORS file, or de440. Repeatable.",
    ),
]
Pairs = Annotated[
    list[str] | None,
    Option("--pair", metavar="A-B", help="Another distance to measure. Repeatable."),
]


def _text(flag: str, metavar: str, help: str, kind: Any = str) -> Any:
    return Annotated[kind | None, Option(flag, metavar=metavar, help=help, show_default=False)]


ENDS = {
    "start": _text("--start", "DATE", "The first date.  [default: 1800-01-01]"),
    "end": _text("--end", "DATE", "The last date.  [default: 2050-01-01]"),
    "bodies": _text("--bodies", "A,B", "Only these bodies."),
}
STEP = {"step": _text("--step", "TIME", "Such as 10, 10d, 6h or 1y.  [default: 1d]")}
EPHEMERIS = {"ephemeris": Ephemeris}
READING = {
    "columns": _text(
        "--column",
        "HEADER=FIELD",
        "What a column holds, by header or number. Repeatable.",
        list[str],
    ),
    "epoch": _text("--epoch", "DATE", "The elements' epoch, if the file has none."),
    "length_unit": _text("--length-unit", "UNIT", "km, au, m or a multiple such as 0.01au."),
    "angle_unit": _text("--angle-unit", "UNIT", "deg, rad or hours, if the model does not say."),
    "rates_per": _text("--rates-per", "UNIT", "century, year or day, if the file does not say."),
    "table": _text("--table", "N", "Which of a file's tables.  [default: the most complete]", int),
    "time_unit": _text("--time-unit", "UNIT", "Such as unix, unix-ms or j2000-days."),
    "origin": _text("--origin", "WHERE", "sun, barycentre or earth.  [default: sun]"),
    "frame": _text("--frame", "FRAME", "ecliptic or equatorial, alone or with -of-date or -b1950."),
    "axes": _text("--axes", "X,Y,Z", "What the model's x, y and z hold, such as x,z,-y."),
    "light": _text("--light", "LIGHT", "none, astrometric or apparent.  [default: none]"),
    "detect": Annotated[bool | None, Option("--detect", help="Find the convention first.")],
    "python": _text("--python", "PATH", "The interpreter for FILE.py:FUNCTION.  [default: ours]"),
    "timeout": _text(
        "--timeout", "SECONDS", "How long an engine may be silent.  [default: 60]", float
    ),
}
MEASURING = ENDS | STEP | EPHEMERIS | READING


def sharing(shared: dict[str, Any]) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command these options, gathered into its first parameter as the library takes them."""

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @functools.wraps(command)
        def run(**values: Any) -> None:
            options = {name: values.pop(name) for name in shared}
            options["columns"] = _parse_columns(options["columns"] or []) or None
            load_library("validation.loading.inputs")
            command(options, **values)

        own = list(inspect.signature(command).parameters.values())[1:]
        keyword = inspect.Parameter.KEYWORD_ONLY
        added = [
            inspect.Parameter(n, keyword, default=None, annotation=a) for n, a in shared.items()
        ]
        run.__signature__ = inspect.Signature(own + added)  # type: ignore[attr-defined]
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in own + added}
        return run

    return decorate


@functools.cache
def load_library(module: str) -> None:
    """Import a module, and keep its objects from the garbage collector.

    The collector's sweeps at exit cost a tenth of a short run.
    """
    importlib.import_module(module)
    gc.freeze()


def _parse_columns(texts: list[str]) -> dict[str, str]:
    for text in texts:
        if "=" not in text:
            raise InputError(
                f"--column is {text!r}, but it must be HEADER=FIELD, like --column n0=node."
            )
    return {header: field for header, _, field in (text.rpartition("=") for text in texts)}
