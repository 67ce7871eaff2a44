"""Standard input and DataFrames. The readers go over a file many times, so they get a copy."""

import shutil
import sys
import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, BinaryIO

from ..core.errors import InputError
from ..core.model import Model
from ..core.options import ReadingOptions
from ..reading.document import Request
from ..reading.meaning.elements import IncompleteTableError, Reading
from .files import read_model_file
from .table import DATA_FRAME, table_in


def read_standard_input(name: str, options: ReadingOptions, request: Request) -> list[Model]:
    """Read what is piped in, as if it were a file of this name."""
    if sys.stdin is None or sys.stdin.isatty():
        raise InputError("`-` reads standard input. Pipe positions in: ./engine | kepler report -")

    def write(file: BinaryIO) -> None:
        shutil.copyfileobj(sys.stdin.buffer, file)

    return _read_copy(write, name, "Standard input", options, request)


def read_data_frame(frame: Any, options: ReadingOptions, request: Request) -> list[Model]:
    """Read a DataFrame as its CSV would be read. Its index counts, unless it only numbers rows."""
    index = frame.index
    is_numbering = index.dtype.kind in "iu" and index.name is None
    labels = [name or ("date" if index.dtype.kind in "Mf" else "body") for name in index.names]

    def write(file: BinaryIO) -> None:
        frame.to_csv(file, index=not is_numbering, index_label=labels)

    return _read_copy(write, DATA_FRAME, "The DataFrame", options, request)


def _read_copy(
    write: Callable[[BinaryIO], None],
    name: str,
    title: str,
    options: ReadingOptions,
    request: Request,
) -> list[Model]:
    """Write a temporary file and read it. Messages have `title` in place of its path."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / name
        with path.open("wb") as file:
            write(file)

        def retitled(text: str) -> str:
            return text.replace(str(path), title)

        try:
            models = read_model_file(path, options, request)
        except IncompleteTableError as error:
            reading = _reworded(error.reading, retitled)
            raise IncompleteTableError(retitled(error.lack), reading) from None
        except InputError as error:
            raise InputError(retitled(str(error))) from None
        if not (table := table_in(models[0])) or not table.reading or not table.file:
            return models
        reading = _reworded(table.reading, retitled)
        file_copy = replace(table.file, piped=path.read_bytes())
        return [replace(table, notes=reading.notes, reading=reading, file=file_copy).as_model()]


def _reworded(reading: Reading, reword: Callable[[str], str]) -> Reading:
    doubts = [doubt._replace(message=reword(doubt.message)) for doubt in reading.grounds.doubts]
    return replace(
        reading,
        notes=[*map(reword, reading.notes)],
        grounds=replace(reading.grounds, doubts=doubts),
        broken={body: reword(problem) for body, problem in reading.broken.items()},
    )
