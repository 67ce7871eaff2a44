"""The options that every command and public function shares."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias, TypedDict

from skyfield.jpllib import SpiceKernel

from .dates import DateLike, DatesLike
from .errors import did_you_mean
from .files import PathLike

#: How long an engine may go without answering.
DEFAULT_TIMEOUT_SECONDS = 60.0
#: Called with what is being worked on and the fraction of it that is done.
Progress = Callable[[str, float], None]
#: The path of a kernel or a Horizons file, "de440", or Skyfield's open kernel; or several.
Ephemeris: TypeAlias = PathLike | SpiceKernel | Sequence[PathLike | SpiceKernel]


class ReadingOptions(TypedDict, total=False):
    """The options that say how to read or run a model, where it does not say so itself."""

    columns: Mapping[str, str] | None
    epoch: DateLike | None
    length_unit: str | None
    angle_unit: str | None
    rates_per: str | None
    table: int | None
    time_unit: str | None
    origin: str | None
    frame: str | None
    axes: str | None
    light: str | None
    detect: bool | None
    python: PathLike | None
    timeout: float | None


class LookupOptions(ReadingOptions, total=False):
    """The reading options, and the choice of reference."""

    ephemeris: Ephemeris | None


class Options(LookupOptions, total=False):
    """The reading options, the reference, and the dates and bodies to measure."""

    start: DateLike | None
    end: DateLike | None
    step: str | float | None
    dates: DatesLike | None
    bodies: str | Sequence[str] | None
    progress: Progress | None


def require_known(options: Mapping[str, object]) -> None:
    """Refuse a keyword that is no option, as Python would if the options were spelled out."""
    known = Options.__annotations__
    if unknown := min(options.keys() - known.keys(), default=None):
        raise TypeError(
            f"unknown option {unknown!r}.{did_you_mean(unknown, known)} Use {', '.join(known)}."
        )


def as_list(value: Any) -> list[Any]:
    """List the values of an argument that may be one value, several, or None."""
    if value is None:
        return []
    is_one = isinstance(value, str | SpiceKernel) or not isinstance(value, Iterable)
    return [value] if is_one else list(value)


def no_progress(what: str, fraction: float) -> None:
    """Ignore a report of progress, for when nobody is watching."""
