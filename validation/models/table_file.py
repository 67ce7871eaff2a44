"""The file that a table came from, kept so that an edited copy can be read in the same way."""

import tempfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ..core.files import unreadable
from ..core.source import Source
from ..reading.document import MOST_TABLE_BYTES
from ..reading.formats.decoding import TextFile


@dataclass(frozen=True)
class TableFile:
    """A file, or a folder with a file a body."""

    path: Path
    #: Reads a path with the options that this one was read with.
    read: Callable[[Path], Source]
    #: The bytes, if they came from standard input and the path is gone.
    piped: bytes | None = None

    def content(self, path: Path) -> bytes:
        """Of the file, or of one in the folder."""
        try:
            return path.read_bytes() if self.piped is None else self.piped
        except OSError as error:
            raise unreadable(path, error) from None

    def encoding(self, path: Path) -> str:
        """The one in which that file was read."""
        with _scratch({path: self.content(path)}) as folder:
            return TextFile(folder / path.name).encoding

    def read_with(self, changed: Mapping[Path, bytes]) -> Source:
        """The model as it would be if these files held these bytes. They are not touched."""
        if self.path in changed:
            with _scratch(changed) as folder:
                return self.read(folder / self.path.name)
        files = (path for path in self.path.iterdir() if path.is_file())
        others = {p: self.content(p) for p in files if p.stat().st_size <= MOST_TABLE_BYTES}
        with _scratch({**others, **changed}) as folder:
            return self.read(folder)


@contextmanager
def _scratch(files: Mapping[Path, bytes]) -> Iterator[Path]:
    """A temporary folder with these files, since the readers take paths."""
    with tempfile.TemporaryDirectory() as name:
        for path, content in files.items():
            (Path(name) / path.name).write_bytes(content)
        yield Path(name)
