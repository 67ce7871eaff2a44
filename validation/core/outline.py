"""A table's outline: the text that its numbers stand in, which a baseline holds.

A check measures the numbers, and compares the rest of the text with the baseline's. So an outline
leaves out all that may change without harm, and has `#` for each number that is measured:

    const DEG = Math.PI / 180
    export const PLANETS = {...}
      mars: {...}
        e: #
        i: # * DEG
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

#: The format of an outline of source code; and that of one whose file does not tell its language.
CODE, UNKNOWN_CODE = "code", "keys and values"
_INDENT = "  "


class Part(NamedTuple):
    """A statement, a row or a cell, with the parts within it. Only the texts are stored."""

    text: str
    parts: Sequence["Part"] = ()
    file: str = ""
    line: int | None = None
    #: Whether it stands where something can be added without moving or replacing anything.
    may_be_added: bool = False
    #: Its text without names of bodies and without values. A new part passes a check only if a
    #: recorded part has the same pattern. None for a part that is always harmless to add.
    pattern: str | None = None

    def walk(self) -> Iterator["Part"]:
        """Yield itself, and every part within it."""
        yield self
        for part in self.parts:
            yield from part.walk()


@dataclass(frozen=True)
class Outline:
    """The parts of a file, in an order that no harmless edit changes."""

    #: CODE, UNKNOWN_CODE, or the kind of data file. Only outlines of one format can be compared.
    format: str
    parts: list[Part]

    def to_dict(self) -> dict[str, Any]:
        """Its entry in a baseline: a line for each part, indented below the one that holds it."""
        return {"format": self.format, "lines": list(_lines_of(self.parts, ""))}

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> "Outline":
        """The reverse of `to_dict`. Damage raises AttributeError, LookupError or TypeError."""
        open_lists: list[list[Part]] = [[]]
        for line in stored["lines"]:
            text, inner = line.lstrip(" "), list[Part]()
            depth = (len(line) - len(text)) // len(_INDENT)
            open_lists[depth].append(Part(text, inner))
            open_lists[depth + 1 :] = [inner]
        return cls(str(stored["format"]), open_lists[0])


def _lines_of(parts: Sequence[Part], indent: str) -> Iterator[str]:
    for part in parts:
        yield indent + part.text
        yield from _lines_of(part.parts, indent + _INDENT)
