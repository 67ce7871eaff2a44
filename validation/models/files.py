"""A file as a model: its content decides whether it is elements or positions."""

from collections.abc import Sequence
from pathlib import Path

from ..core.options import ReadingOptions
from ..core.source import Source
from ..reading.document import Request
from ..reading.formats import read_document
from ..reading.formats.horizons import read_horizons
from ..reading.meaning.columns import holds_positions
from ..reading.meaning.elements import read_table
from ..reading.meaning.positions import read_positions
from ..references.kernel import Kernel, de440_path
from ..references.vectors import read_vectors
from .table import TableModel


def read_model_file(path: Path, options: ReadingOptions, bodies: Sequence[str] | None) -> Source:
    """The model in a table, a positions file or Horizons output."""
    horizons = None if path.is_dir() else read_horizons(path)
    if horizons and "EC" not in horizons.columns:
        return read_vectors(horizons, lambda: Kernel([de440_path()]))
    request = Request(options.get("columns") or {}, bodies, options.get("table"))
    document = horizons.elements() if horizons else read_document(path, request)
    if not document.is_source and holds_positions(document.first.headers, request.mapping):
        return read_positions(document, request, options)
    table, reading = read_table(document, request, options)
    return TableModel(
        table, document.notes, form=document.form, reading=reading, fit=document.stored.get("fit")
    )
