"""xlsx workbooks, as sheets of rows."""

import re
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ...core.errors import InputError
from ..cells import text_of
from ..limits import require_table_size
from .delimited import Row
from .sheet_xml import column_number, shown_texts

BYTES_A_CELL = 10


class Sheet(NamedTuple):
    """Without its empty rows."""

    name: str
    rows: list[Row]
    is_hidden: bool


def sheets_of(path: Path) -> list[Sheet]:
    """Every sheet, with percentages as they are shown."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    sheets = []
    try:
        texts = shown_texts(_modest_parts(path))
        with path.open("rb") as file:
            book = CalamineWorkbook.from_filelike(file)
            hidden = {s.name for s in book.sheets_metadata if s.visible != SheetVisibleEnum.Visible}
            for name in book.sheet_names:
                values = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
                sheets.append(Sheet(name, _rows(values, texts.get(name, {})), name in hidden))
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # the Rust reader's panics are not Exceptions
        raise InputError(
            f"{path} is not a whole xlsx workbook. Save it again, or as CSV."
        ) from None
    return sheets


def _rows(values: list[list[Any]], texts: Mapping[tuple[int, int], str]) -> list[Row]:
    for (line, column), text in texts.items():
        if line <= len(values):
            row = values[line - 1]
            row += [""] * (column - len(row))
            row[column - 1] = text
    return [(line, row) for line, row in enumerate(values, 1) if any(map(text_of, row))]


def _modest_parts(path: Path) -> dict[str, bytes]:
    """The zipped files, unless they are vast in memory: by zipping, far cells or shared text."""
    require_table_size(path, path.stat().st_size)
    with zipfile.ZipFile(path) as archive:
        require_table_size(path, sum(member.file_size for member in archive.infolist()))
        archive.getinfo("xl/workbook.xml")
        parts = {member.filename: archive.read(member) for member in archive.infolist()}
    shared = [len(text) for text in parts.get("xl/sharedStrings.xml", b"").split(b"</si>")]
    size = 0
    for xml in parts.values():
        cells = re.findall(rb"""\sr=["']([A-Z]{1,3})(\d+)["']""", xml)
        if cells:
            letters = max((column for column, _ in cells), key=lambda c: (len(c), c))
            columns = column_number(letters.decode())
            size += BYTES_A_CELL * columns * max(int(row) for _, row in cells)
        uses = map(int, re.findall(rb"""t=["']s["'][^<]{0,80}<v>(\d+)""", xml))
        size += sum(shared[index] for index in uses if index < len(shared))
    require_table_size(path, size)
    return parts
