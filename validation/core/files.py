"""Opening inputs; writing files whole or not at all, and only over our own output."""

import os
import secrets
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, Self

from .errors import InputError

PathLike = str | os.PathLike[str]
SIGNATURE_WITHIN_BYTES = 4096
# The versions of what users store. Every earlier one must still open; tests/data has a sample.
REPORT_FORMAT = 1
TABLE_FORMAT = 2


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
        raise cannot_write(path, error) from None
    raise InputError(
        f"{path} exists and is not an earlier output of this kind, so it was left alone. "
        "Choose another name or folder, or move it away."
    )


def require_suffix(path: Path, *suffixes: str) -> str:
    """Return the path's extension in lower case, and refuse one that is not among these."""
    if path.suffix.lower() not in suffixes:
        raise InputError(f"Cannot tell what to write to {path}. End it in {' or '.join(suffixes)}.")
    return path.suffix.lower()


class FileSet:
    """Files that take their places together when a `with` block ends well, or else not at all."""

    def __init__(self) -> None:
        #: By path, the temporary file that holds its new content.
        self._temporaries: dict[Path, Path] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        try:
            if failure is None:
                self._put_in_place()
        finally:
            for temporary in self._temporaries.values():
                with suppress(OSError):
                    temporary.unlink()

    @property
    def paths(self) -> list[Path]:
        """Where the files so far will go."""
        return list(self._temporaries)

    @contextmanager
    def open(self, path: Path, mark: str) -> Iterator[BinaryIO]:
        """Open a file to be written. One that is at the path now must be empty or carry `mark`."""
        require_replaceable(path, mark)
        self._temporaries[path] = temporary = _temporary_beside(path)
        try:
            temporary.parent.mkdir(parents=True, exist_ok=True)
            with temporary.open("xb") as file:
                yield file
        except OSError as error:
            raise cannot_write(path, error) from None

    def write(self, path: Path, content: str | bytes, mark: str) -> None:
        """Write text as UTF-8, or bytes as they are."""
        with self.open(path, mark) as file:
            file.write(content.encode() if isinstance(content, str) else content)

    def _put_in_place(self) -> None:
        """Rename each file. If one cannot be, as when a spreadsheet has it open, undo the rest."""
        set_aside = []
        with ExitStack() as undo:
            for path, temporary in self._temporaries.items():
                target = path.resolve()
                try:
                    if not target.exists():
                        undo.callback(target.unlink, missing_ok=True)
                    elif len(self._temporaries) > 1:
                        set_aside.append(target.replace(_temporary_beside(path)))
                        undo.callback(set_aside[-1].replace, target)
                    temporary.replace(target)
                except OSError as error:
                    raise cannot_write(path, error) from None
            undo.pop_all()
        for earlier in set_aside:
            earlier.unlink()


def write_file(path: Path, content: str | bytes, mark: str) -> None:
    """Write one file, whole or not at all.

    An existing one must be empty or carry `mark`. With the mark "", any file is replaced.
    """
    with FileSet() as files:
        files.write(path, content, mark)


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


def cannot_write(path: Path | str, error: OSError) -> InputError:
    """The error for a place that the system would not write to."""
    return InputError(
        f"Cannot write {path}: {error.strerror}. Choose a place that is writable and has room."
    )


def _temporary_beside(path: Path) -> Path:
    return path.resolve().with_name(f".{secrets.token_hex(6)}.tmp")
