"""The options that every command and public function shares."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypedDict

from .dates import DateLike
from .files import PathLike

#: Called with what is being worked on and the fraction of it that is done.
Progress = Callable[[str, float], None]


class ReadingOptions(TypedDict, total=False):
    """What a model does not say of itself."""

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
    """The same, and the reference."""

    ephemeris: PathLike | Sequence[PathLike] | None


class Options(LookupOptions, total=False):
    """The same, and what to measure."""

    start: DateLike | None
    end: DateLike | None
    step: str | float | None
    bodies: str | Sequence[str] | None
    progress: Progress | None


def no_progress(what: str, fraction: float) -> None:
    """The Progress for when nobody is watching."""
