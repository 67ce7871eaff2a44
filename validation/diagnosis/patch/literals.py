"""Changing one literal in a file's bytes, and nothing round it but its sign."""

import codecs
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from ...loading.table_file import TableFile
from ...reading.cells import Place
from ...reading.meaning.elements import Reading
from ..causes.table.element import WrongNumber

_LINE = re.compile(rb"[^\r\n]*(?:\r\n?|\n|$)")
_OTHER_SIGN = {"+": "-", "-": "+"}
# Here `Orbit 1.5 -4.5` is a subtraction, so a negative number needs brackets.
_BRACKETS_NEGATIVES = ("Haskell", "OCaml", "F#", "Elm", "Idris", "PureScript", "Nix")


class Replacement(NamedTuple):
    """Some characters of one line, and what takes their place."""

    place: Place
    old: str
    new: str


def patched_files(
    edits: Sequence[WrongNumber], reading: Reading, file: TableFile
) -> dict[Path, bytes]:
    """The bytes of each file that the edits change. Raises ValueError, with the reason."""
    changes = [one for edit in edits for one in _replacements_for(edit, reading)]
    patched = {}
    for path in dict.fromkeys(change.place.path for change in changes):
        encoding = file.encoding(path)
        if encoding.startswith(("utf-16", "utf-32")):
            raise ValueError(f"git cannot patch a file in {encoding}. Save it as UTF-8")
        own = (change for change in changes if change.place.path == path)
        patched[path] = _replaced(file.content(path), encoding, own)
    return patched


def _replacements_for(edit: WrongNumber, reading: Reading) -> list[Replacement]:
    """The new digits, and the new sign wherever that stands.

    In `1.85 - 0.008 * T` the sign is the operator too: it is turned, never dropped.
    """
    cell, old = edit.typed_cell, edit.typed_cell.numeral
    assert cell.place and old
    new = old.respelled(edit.number)
    if not reading.is_source and _is_aligned_right(edit.field, reading):
        return [_ending_as_before(cell.place, cell.text, str(new))]
    if new.is_negative == old.is_negative:
        return [Replacement(cell.place, cell.text, str(new))]
    if cell.sign is None:
        needs_brackets = new.is_negative and reading.format_name in _BRACKETS_NEGATIVES
        is_bare = needs_brackets and not cell.is_in_brackets
        return [Replacement(cell.place, cell.text, f"({new})" if is_bare else str(new))]
    digits_place = cell.place._replace(column=cell.place.column + len(old.sign))
    digits = Replacement(digits_place, *(str(one._replace(sign="")) for one in (old, new)))
    place, sign, is_operator = cell.sign
    if is_operator or sign == "+":
        return [digits, Replacement(place, sign, _OTHER_SIGN[sign])]
    return [digits, Replacement(place, old.sign or sign, "")]


def _is_aligned_right(field: str, reading: Reading) -> bool:
    """Whether a column's texts differ in length and end together, as in a file of fixed widths."""
    cells = reading.cells_of(field)
    spans = {(c.place.column, c.place.column + len(c.text)) for c in cells if c.place}
    return len(spans) > 1 and len({end for _, end in spans}) == 1


def _ending_as_before(place: Place, old: str, new: str) -> Replacement:
    """The spaces before it make up the difference, so that the rest of the line does not move."""
    width = max(len(old), len(new))
    start = place._replace(column=place.column + len(old) - width)
    return Replacement(start, old.rjust(width), new.rjust(width))


def _replaced(content: bytes, encoding: str, replacements: Iterable[Replacement]) -> bytes:
    """In the file's own encoding and line ends. Raises ValueError if an old text is not there."""
    mark = codecs.BOM_UTF8 if content.startswith(codecs.BOM_UTF8) else b""
    lines, encoding = _LINE.findall(content.removeprefix(mark)), encoding.removesuffix("-sig")
    for (_, number, column), old, new in sorted(replacements, reverse=True):
        line = b"".join(lines[number - 1 : number]).decode(encoding, "surrogateescape")
        before, rest = line[: column - 1], line[column - 1 :]
        if not rest.startswith(old):
            raise ValueError("its text was not found again in the file")
        lines[number - 1] = (before + new + rest[len(old) :]).encode(encoding, "surrogateescape")
    return mark + b"".join(lines)
