"""A file as a model: its content decides whether it is elements or positions."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from ..core.grounds import By, Choice, Topic
from ..core.options import ReadingOptions
from ..core.source import Source
from ..reading.catalogues.horizons import read_horizons
from ..reading.document import Request
from ..reading.finding.files import read_file
from ..reading.finding.project import read_project
from ..reading.meaning.catalogue import leave_small_bodies_unread
from ..reading.meaning.columns import holds_positions
from ..reading.meaning.elements import Reading, read_numbers, read_table
from ..reading.meaning.positions import read_positions
from ..references.kernel import Kernel, de440_path
from ..references.vectors import read_vectors
from .table import TableModel
from .table_file import TableFile


def read_model_file(path: Path, options: ReadingOptions, request: Request) -> Source:
    """Read a table, a positions file, Horizons output, or a folder of source files."""
    horizons = None if path.is_dir() else read_horizons(path)
    if horizons and "EC" not in horizons.columns:  # without an eccentricity, it holds vectors
        return read_vectors(horizons, lambda: Kernel([de440_path()]))
    read = read_project if path.is_dir() else read_file
    document = horizons.elements() if horizons else read(path, request)
    if not document.is_source and holds_positions(document.first.headers, request.mapping):
        return read_positions(document, request, options)
    unread = leave_small_bodies_unread(document, request) if request.planets_only else []
    table, reading = read_table(document, request, options)
    model = TableModel(
        table,
        document.notes,
        format_name=document.format_name,
        reading=reading,
        fit=document.stored.get("fit"),
    )
    model.unread_bodies = unread
    model.file = replace(table_file(document.path, options, request), members=document.files)
    if path.is_dir() and not document.files:
        chosen = Choice(document.path.relative_to(path).as_posix(), By.VALUES)
        model.grounds = model.grounds.plus(Topic("file"), chosen)
    return model


def table_file(path: Path, options: ReadingOptions, request: Request) -> TableFile:
    """The file, or folder, with the means to read it as these options say."""

    def numbers_in(path: Path) -> Reading:
        document = (read_project if path.is_dir() else read_file)(path, request)
        return read_numbers(document, request, options)

    return TableFile(path, partial(read_model_file, options=options, request=request), numbers_in)
