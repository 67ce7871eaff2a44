"""The difference between a file and its patched bytes, for `git apply` or `patch -p1`."""

import difflib
import os
import re
from pathlib import Path

_LINE = re.compile(rb"[^\n]*\n|[^\n]+")
_NO_LINE_END = b"\n\\ No newline at end of file\n"
_TO_ESCAPE = re.compile(rb'[\x00-\x1f\x7f"\\]')


def unified_diff(path: Path, old: bytes, new: bytes) -> bytes:
    """It names the file from the working folder or, for one outside that, from its own."""
    path = path.resolve()
    name = path.relative_to(Path.cwd().resolve()).as_posix() if is_within_reach(path) else path.name
    a, b = (_header(os.fsencode(f"{side}/{name}")) for side in "ab")
    lines = difflib.diff_bytes(difflib.unified_diff, _LINE.findall(old), _LINE.findall(new), a, b)
    return b"".join(line if line.endswith(b"\n") else line + _NO_LINE_END for line in lines)


def is_within_reach(path: Path) -> bool:
    """Whether the file is in or below the working folder. Patches reach no further."""
    return path.resolve().is_relative_to(Path.cwd().resolve())


def _header(name: bytes) -> bytes:
    """As git writes it: quoted if it has odd characters, and ended by a tab if it has a space."""
    if _TO_ESCAPE.search(name):
        return b'"' + _TO_ESCAPE.sub(lambda odd: b"\\%03o" % ord(odd[0]), name) + b'"'
    return name + b"\t" if b" " in name else name
