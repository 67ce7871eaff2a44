"""Reading a patched copy of the file again, to see that it is the table that was meant."""

import math
from collections.abc import Sequence
from pathlib import Path

from kepler.columns import Row

from ...core.errors import InputError
from ...loading.table import LoadedTable
from ...reading.meaning.elements import Reading
from ..causes.table.element import WrongNumber
from .literals import patched_files


def read_back(
    edits: Sequence[WrongNumber], loaded: LoadedTable
) -> tuple[dict[Path, bytes], LoadedTable]:
    """The patched files and their table, which must differ from ours by just these edits.

    Otherwise this raises ValueError, with a reason that follows "It is left alone, because".
    """
    assert loaded.reading and loaded.file
    edits = [one for edit in edits for one in (edit, *edit.twins)]
    patched = patched_files(edits, loaded.reading, loaded.file)
    try:
        after = loaded.file.read_with(patched)
    except InputError:
        after = None
    if not after or not after.reading:
        raise ValueError("the patched file would no longer be read as a table")
    values, expected = _values(after.reading), _values(loaded.reading)
    for edit in edits:
        value = values.get((edit.body, edit.field), math.nan)
        if not math.isclose(value, float(edit.number) * edit.typed_cell.worth, rel_tol=1e-12):
            raise ValueError("the patched text would not read back as the right value")
        expected[edit.body, edit.field] = value  # every other cell must be exactly as it was
    if values != expected or _other_rows(after, edits) != _other_rows(loaded, edits):
        raise ValueError("changing it would change another number, or how one is read")
    if _disagreements(after.reading) > _disagreements(loaded.reading):
        raise ValueError("another cell of its row says the same, and would then contradict it")
    return patched, after


def _values(reading: Reading) -> dict[tuple[str, str], float]:
    return {(body, f): cell.value for body, row in reading.cells.items() for f, cell in row.items()}


def _other_rows(loaded: LoadedTable, edits: Sequence[WrongNumber]) -> dict[str, Row]:
    """Whole rows show what no cell does, such as an epoch that was assumed."""
    edited = {edit.body for edit in edits}
    return {body: row for body, row in loaded.table.rows.items() if body not in edited}


def _disagreements(reading: Reading) -> int:
    """How many cells say otherwise than the one that is used, as a daily motion may of a period."""
    doubts = (doubt for doubt in reading.grounds.doubts if doubt.kind == "disagreement")
    return sum(len(doubt.belief.numbers) for doubt in doubts if doubt.belief)
