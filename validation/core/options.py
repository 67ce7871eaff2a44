"""The options that every command and public function shares."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypedDict

from .dates import DateLike
from .files import PathLike

#: Called with what is being worked on and the fraction of it that is done.
Progress = Callable[[str, float], None]


class ReadingOptions(TypedDict, total=False):
    """The options that say how to read a model, where it does not say so itself."""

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


class LookupOptions(ReadingOptions, total=False):
    """The reading options, and the choice of reference."""

    ephemeris: PathLike | Sequence[PathLike] | None


class Options(LookupOptions, total=False):
    """The reading options, the reference, and the dates and bodies to measure."""

    start: DateLike | None
    end: DateLike | None
    step: str | float | None
    bodies: str | Sequence[str] | None
    progress: Progress | None


def no_progress(what: str, fraction: float) -> None:
    """Ignore a report of progress, for when nobody is watching."""
