"""A unified patch that changes only the wrong digits, in the file's own encoding and line ends."""

import difflib
import os
import re
from collections.abc import Sequence
from pathlib import Path

from ...core.errors import InputError
from ...diagnosis.findings import Edit
from ...reading.formats.decoding import TextFile

_LINE = re.compile(rb"[^\r\n]*(?:\r\n?|\n|$)")


def unified_patch(edits: Sequence[Edit]) -> bytes:
    """For `git apply` or `patch -p1`, in the working folder. Edits without a place are left out."""
    paths = dict.fromkeys(edit.place.path for edit in edits if edit.place)
    return b"".join(
        _patch(path, [e for e in edits if e.place and e.place.path == path]) for path in paths
    )


def _patch(path: Path, edits: Sequence[Edit]) -> bytes:
    encoding = TextFile(path).encoding
    if encoding.startswith(("utf-16", "utf-32")):
        raise InputError(f"{path} is in {encoding}, which git cannot patch. Save it as UTF-8.")
    old = path.read_bytes()
    lines = _LINE.findall(old)
    for place, edit in sorted(
        ((e.place, e) for e in edits if e.place), key=lambda pair: pair[0], reverse=True
    ):
        lines[place.line - 1] = _edited(lines[place.line - 1], place.column, edit, encoding)
    name = os.fsencode(_name_in_patch(path))
    tab = b"\t" if b" " in name else b""
    was, now = (re.findall(rb"[^\n]*\n|[^\n]+", text) for text in (old, b"".join(lines)))
    patch = difflib.diff_bytes(
        difflib.unified_diff, was, now, b"a/" + name + tab, b"b/" + name + tab
    )
    no_end = b"\n\\ No newline at end of file\n"
    return b"".join(line if line.endswith(b"\n") else line + no_end for line in patch)


def _edited(line: bytes, column: int, edit: Edit, encoding: str) -> bytes:
    mark = b"\xef\xbb\xbf" if line.startswith(b"\xef\xbb\xbf") else b""
    encoding = encoding.removesuffix("-sig")
    text = line.removeprefix(mark).decode(encoding, "surrogateescape")
    before, after = text[: column - 1], text[column - 1 + len(edit.typed) :]
    # In `1.85 - 1.78e-8 * d` the sign is the operator too.
    loses_sign = edit.typed[0] == "-" and edit.right[0] != "-"
    is_operator = loses_sign and re.search(r"[\d.)] *$", before) and re.match(r"\w* *[*/]", after)
    right = edit.right
    if is_operator:
        right = f"+ {right}" if edit.typed[1] == " " else f"+{right}"
    return mark + (before + right + after).encode(encoding, "surrogateescape")


def _name_in_patch(path: Path) -> str:
    """From the working folder, or for a file outside it, from the file's own."""
    path, here = path.resolve(), Path.cwd().resolve()
    return path.relative_to(here).as_posix() if path.is_relative_to(here) else path.name
