"""Proving edits: the patched file is read and measured again."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from kepler.columns import Row

from ...core.errors import InputError
from ...models.table import TableModel
from ...models.table_file import TableFile
from ...reading.meaning.elements import Reading
from ..causes.table.element import WrongNumber
from .literals import replaced, replacements_for

# An edit must lower the error by this factor. Last digits that differ lower it by less, by chance.
WORTH_AN_EDIT = 1.001

#: The RMS error of a body against the ephemeris, if it had this row.
Measure = Callable[[str, Row], float]
#: Why each edit is left alone. A reason follows "It is left alone, because".
Reasons = dict[WrongNumber, str]


class _MisreadError(Exception):
    """The patched file is not what the edits meant it to be. The text is a reason."""


@dataclass(frozen=True)
class Prover:
    """For a table that was read from a file, and the way to measure it."""

    model: TableModel
    reading: Reading
    file: TableFile
    rms_km: Measure

    def prove(self, edits: Sequence[WrongNumber]) -> tuple[dict[Path, bytes], Reasons]:
        """The files with every edit that can be proved, and the reason for each of the others.

        Edits that fail are dropped, and the rest are tried again, so the result is proved whole.
        """
        reasons: Reasons = {}
        while kept := [edit for edit in edits if edit not in reasons]:
            try:
                patched, after = self._read_back(kept)
                faults = self._useless(kept, after)
            except _MisreadError as error:
                faults = self._failing_singly(kept) or dict.fromkeys(kept, str(error))
            if not faults:
                return patched, reasons
            reasons |= faults
        return {}, reasons

    def _read_back(self, edits: Sequence[WrongNumber]) -> tuple[dict[Path, bytes], TableModel]:
        """The patched files and their table, which must differ from ours by just these edits."""
        patched = self._patched(edits)
        try:
            after = self.file.read_with(patched)
        except InputError:
            after = None
        if not isinstance(after, TableModel) or not after.reading:
            raise _MisreadError("the patched file would no longer be read as a table")
        values, expected = _values(after.reading), _values(self.reading)
        for edit in edits:
            value = values.get((edit.body, edit.field), math.nan)
            if not math.isclose(value, float(edit.number) * edit.typed_cell.worth, rel_tol=1e-12):
                raise _MisreadError("the patched text would not read back as the right value")
            expected[edit.body, edit.field] = value  # every other cell must be exactly as it was
        if values != expected or _other_rows(after, edits) != _other_rows(self.model, edits):
            raise _MisreadError("changing it would change another number, or how one is read")
        return patched, after

    def _patched(self, edits: Sequence[WrongNumber]) -> dict[Path, bytes]:
        changes = [one for edit in edits for one in replacements_for(edit, self.reading)]
        patched = {}
        for path in dict.fromkeys(change.place.path for change in changes):
            encoding = self.file.encoding(path)
            if encoding.startswith(("utf-16", "utf-32")):
                raise _MisreadError(f"git cannot patch a file in {encoding}. Save it as UTF-8")
            own = (change for change in changes if change.place.path == path)
            try:
                patched[path] = replaced(self.file.content(path), encoding, own)
            except ValueError:
                raise _MisreadError("its text was not found again in the file") from None
        return patched

    def _failing_singly(self, edits: Sequence[WrongNumber]) -> Reasons:
        reasons = {}
        for edit in edits:
            try:
                self._read_back([edit])
            except _MisreadError as error:
                reasons[edit] = str(error)
        return reasons

    def _useless(self, edits: Sequence[WrongNumber], after: TableModel) -> Reasons:
        """Each must lower the error beside its row's other edits, since two slips can cancel."""
        reasons = {}
        for edit in edits:
            old, new = (model.table.rows[edit.body] for model in (self.model, after))
            without = {**new, edit.column: old[edit.column]} if edit.column in old else old
            was_km = min(self.rms_km(edit.body, row) for row in (old, without))
            if not self.rms_km(edit.body, new) * WORTH_AN_EDIT < was_km:
                reasons[edit] = "changing it would not lower the measured error by a thousandth"
        return reasons


def _values(reading: Reading) -> dict[tuple[str, str], float]:
    return {(body, f): cell.value for body, row in reading.cells.items() for f, cell in row.items()}


def _other_rows(model: TableModel, edits: Sequence[WrongNumber]) -> dict[str, Row]:
    """Whole rows show what no cell does, such as an epoch that was assumed."""
    edited = {edit.body for edit in edits}
    return {body: row for body, row in model.table.rows.items() if body not in edited}
