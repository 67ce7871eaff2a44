"""Lines of CSV in which text stays text."""

import csv
import io
from collections.abc import Iterable

from ...core.files import spreadsheet_text


def csv_line(cells: Iterable[str | float]) -> str:
    """One line, with its text safe from spreadsheets."""
    buffer = io.StringIO()
    safe = (spreadsheet_text(cell) if isinstance(cell, str) else cell for cell in cells)
    csv.writer(buffer).writerow(safe)
    return buffer.getvalue().removesuffix("\r\n")
