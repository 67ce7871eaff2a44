"""What every format is read into: plain records of headers and cells, with no meaning yet."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple, Self, TypeGuard

from ..core.errors import InputError

MOST_TABLE_BYTES = 50_000_000
# Also the size up to which cells keep their places: beyond it, files are not typed by anyone.
MOST_SOURCE_BYTES = 5_000_000
MOST_COLUMNS = 1000
DEEPEST_NESTING = 32
#: Begins a cell that stands for a formula without a result.
UNCALCULATED = "uncalculated formula ="
#: The name of whatever in an expression could not be worked out.
UNKNOWN = "?"
STORED_KEYS = ("format", "valid_jd", "fit")


class Request(NamedTuple):
    """What the user said that bears on finding the records."""

    #: --column, as fields by header.
    mapping: Mapping[str, str] = {}
    #: --bodies, which picks rows from a large catalogue.
    bodies: Sequence[str] | None = None
    #: --table, counted from 1.
    table: int | None = None
    #: Whether nothing will be done with any other body.
    planets_only: bool = False


class Place(NamedTuple):
    """Where a cell begins. Lines and columns count from 1."""

    path: Path
    line: int
    column: int


class Lines:
    """A file's text, or a part that begins on some line, for turning offsets into places."""

    def __init__(self, path: Path, text: str, first_line: int = 1) -> None:
        self.path, self.text, self.first_line = path, text, first_line

    def place(self, offset: int) -> Place:
        """The place of a character."""
        index = bisect_right(self._starts, offset) - 1
        return Place(self.path, self.first_line + index, offset - self._starts[index] + 1)

    def find(self, texts: Iterable[str]) -> list[str]:
        """The texts as cells, each found after the one before."""
        cells: list[str] = []
        at = 0
        for text in map(str.strip, texts):
            found = self.text.find(text, at)
            cells.append(Cell(text, self, found) if text and found >= 0 else text)
            at = found + len(text) if found >= 0 else at
        return cells

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]


class Sign(NamedTuple):
    """The + or - that gives a number in a program its sign. It may stand well before it."""

    place: Place
    text: str
    #: Whether it also joins two terms, as in `1.85 - 0.008 * T`.
    is_operator: bool


class Cell(str):
    """A text as it was typed, which knows its place."""

    lines: Lines | None
    offset: int
    #: Its value, where the format fixes that, after any arithmetic round it.
    number: float | None
    #: What that arithmetic multiplies it by, and the unit that it shows the text to be in.
    scale = 1.0
    unit = ""
    #: The constants and functions applied to it that were not worked out, as "DEG" or "/DEG".
    conversions: tuple[str, ...] = ()
    #: Every name that stands with it and was not worked out: those, a time variable, or UNKNOWN.
    factors: tuple[str, ...] = ()
    sign: Sign | None = None
    #: The constant that it defines, and how often that is used, besides in this cell.
    constant = ""
    other_uses = 0
    #: Whether it was put in for that constant's name.
    is_resolved = False

    def __new__(
        cls, text: str, lines: Lines | None = None, offset: int = 0, number: float | None = None
    ) -> Self:
        cell = super().__new__(cls, text)
        cell.lines, cell.offset, cell.number = lines, offset, number
        return cell

    def copy_with(self, **attributes: Any) -> Self:
        """The same text at the same place, with some attributes changed."""
        cell = type(self)(self)
        vars(cell).update(vars(self), **attributes)
        return cell


class Name(str):
    """An identifier in source code, where a value was expected."""


class Pairs(list[tuple[str, Any]]):
    """A mapping that keeps repeated keys. An item that has only its position has the key ""."""


class Polynomial(list[Cell]):
    """`value + rate * t`, and any higher powers."""


class Record(NamedTuple):
    """One row. `place` is its line number, or words that lead to it."""

    place: int | str
    headers: tuple[str, ...]
    cells: Sequence[Any]
    #: What is wrong with the row's form, if anything.
    problem: str = ""
    #: If its body was told by numbers alone: the key or the position of what holds them, or "".
    recognised_from: tuple[str, ...] = ()

    @property
    def place_in_words(self) -> str:
        """As in "line 4"."""
        return f"line {self.place}" if isinstance(self.place, int) else self.place

    def where(self, path: Path, name: str = "") -> str:
        """The start of a message about this row."""
        place = self.place_in_words
        return f"{path}, {place}" + (f" ({name[:60]})" if name and name[:60] not in place else "")


@dataclass
class Document:
    """A file's records, read as they are asked for, and what stood around them."""

    path: Path
    form: str
    records: Iterable[Record]
    notes: list[str] = field(default_factory=list)
    #: Titles and comments, which may state an epoch.
    remarks: list[str] = field(default_factory=list)
    #: What a table that we wrote says of itself, under STORED_KEYS.
    stored: dict[str, Any] = field(default_factory=dict)
    #: The bytes that the records amount to, if only part of the file was picked.
    size: int | None = None
    is_source: bool = False
    #: For CSV in UTF-8, which NumPy can read by itself if it is clean.
    separator: str | None = None
    #: Which of the file's tables this is, counted from 1.
    table: int = 1
    has_other_tables: bool = False

    def __post_init__(self) -> None:
        records: Iterator[Record] = iter(self.records)
        first = next(records, None)
        if first is None:
            raise InputError(
                f"{self.path} (read as {self.form}) has no rows of elements or positions. It needs "
                "an entry for each body, with names such as a, e, i, node, w and M."
            )
        if len(first.headers) > MOST_COLUMNS:
            raise too_wide(self.path)
        self.first, self.records = first, chain([first], records)


def require_table_size(path: Path, size: int, remedy: str = "Keep only the rows you need.") -> None:
    """Refuse what is, or expands to, more than the limit."""
    if size > MOST_TABLE_BYTES:
        raise InputError(
            f"{path} is, or expands to, more than the limit of 50 MB a table. {remedy}"
        )


def too_wide(path: Path) -> InputError:
    """The error for columns beyond the limit."""
    return InputError(
        f"{path} has more than the limit of {MOST_COLUMNS:,} columns. Keep only those you need."
    )


def too_deep(path: Path) -> InputError:
    """The error for nesting beyond the limit."""
    return InputError(f"{path} is nested deeper than the limit of {DEEPEST_NESTING}. Flatten it.")


def text_of(cell: Any) -> str:
    """A cell as trimmed text; a whole number has no ".0"."""
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    return "" if cell is None else str(cell).strip()


def is_number(cell: Any) -> TypeGuard[Cell]:
    """Whether the format itself says that the cell is a number."""
    return isinstance(cell, Cell) and cell.number is not None


def number_in(cell: Any) -> float | None:
    """The cell's value if it is a plain number, for a first look at it."""
    try:
        number = float(cell.number if isinstance(cell, Cell) and cell.number is not None else cell)
    except (TypeError, ValueError, OverflowError):
        return None
    return number if abs(number) < 1e300 and not isinstance(cell, bool) else None


def place_of(cell: Any) -> Place | None:
    """Where the cell's trimmed text begins, if it came from text."""
    if not isinstance(cell, Cell) or not cell.lines:
        return None
    return cell.lines.place(cell.offset + len(cell) - len(cell.lstrip()))
