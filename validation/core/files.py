"""Opening inputs; writing files whole or not at all, and only over our own output."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from .errors import InputError

PathLike = str | os.PathLike[str]
SIGNATURE_WITHIN_BYTES = 4096
# The versions of what users store. Every earlier one must still open; tests/data has a sample.
REPORT_FORMAT = 1
TABLE_FORMAT = 1


def signature(kind: str) -> str:
    """The words near the top of a file that mark it as ours, and say what kind it is."""
    return f"{kind} written by kepler-validation"


def require_replaceable(path: Path, mark: str) -> None:
    """Refuse a path that holds anything but an empty file or one that carries the mark."""
    try:
        if not path.exists():
            return
        if path.is_file():
            with path.open("rb") as file:
                head = file.read(SIGNATURE_WITHIN_BYTES)
            if not head or mark.encode() in head:
                return
    except OSError as error:
        raise _cannot_write(path, error) from None
    raise InputError(
        f"{path} exists and is not an earlier output of this kind, so it was left alone. "
        "Choose another name or folder, or move it away."
    )


def require_suffix(path: Path, *suffixes: str) -> str:
    """Return the path's extension in lower case, and refuse one that is not among these."""
    if path.suffix.lower() not in suffixes:
        raise InputError(f"Cannot tell what to write to {path}. End it in {' or '.join(suffixes)}.")
    return path.suffix.lower()


@contextmanager
def replacing(path: Path, mark: str) -> Iterator[BinaryIO]:
    """A temporary file that takes the path's place only if the block ends well."""
    require_replaceable(path, mark)
    target = path.resolve()
    temporary = target.with_name(f".{secrets.token_hex(6)}.tmp")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with temporary.open("xb") as file:
                yield file
            temporary.replace(target)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        raise _cannot_write(path, error) from None


def write_file(path: Path, content: str | bytes, mark: str) -> None:
    """Write text as UTF-8, or bytes as they are. An existing file must be empty or carry `mark`."""
    with replacing(path, mark) as file:
        file.write(content.encode() if isinstance(content, str) else content)


def spreadsheet_text(text: str) -> str:
    """A CSV cell that a spreadsheet will not run as a formula, nor our reader take as a comment."""
    return "'" + text if text.startswith(tuple("=+-@#'\t\r")) else text


def first_bytes(path: Path, count: int) -> bytes:
    """The beginning of an input, which must be a file that can be read again."""
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is a folder, pipe or device. Give an ordinary file.")
        with path.open("rb") as file:
            return file.read(count)
    except OSError as error:
        raise unreadable(path, error) from None


def is_kernel(path: Path) -> bool:
    """Whether the file begins as SPICE's binary files do."""
    return first_bytes(path, 8).upper().startswith((b"DAF/", b"NAIF/DAF"))


def unreadable(path: Path, error: OSError) -> InputError:
    """The error for a file that the system would not open."""
    return InputError(f"Cannot read {path}: {error.strerror}. Check the path and its permissions.")


def _cannot_write(path: Path, error: OSError) -> InputError:
    return InputError(f"Cannot write {path}: {error.strerror}. Choose a place that is writable.")
