"""A diagnosis's patch: every edit that can be proved, and a sentence on every other finding."""

import shlex
from collections.abc import Iterator, Sequence
from pathlib import Path

from ...loading.table import DATA_FRAME, LoadedTable
from ...loading.table_file import TableFile
from ..audit.measuring import Measurement
from ..causes import Kind
from ..causes.table.element import WrongNumber
from ..columns import row_key
from ..explanation import Explanation
from ..findings import Diagnosis, Finding
from .obstacles import obstacle_to
from .rereading import read_back
from .unified import is_within_reach, unified_diff

# An edit must lower the error by this factor. Last digits that differ lower it by less, by chance.
WORTH_AN_EDIT = 1.001

#: Why each edit is left alone. A reason follows "It is left alone, because".
Reasons = dict[WrongNumber, str]


def add_patch(found: Diagnosis, explanation: Explanation) -> None:
    """Fill in `patch`, `not_patched` and `patch_notes`."""
    loaded = explanation.of_the_rows.subject.loaded if explanation.of_the_rows else None
    if not loaded or not loaded.reading or not loaded.file or loaded.name == DATA_FRAME:
        add_no_patch(found, "only a table in a file can be patched")
        return
    edits = [finding.edit for finding in _to_correct(found) if finding.edit]
    reasons = {
        edit: why
        for edit in edits
        if (why := obstacle_to(edit, loaded.reading) or _why_unproven(edit, explanation))
    }
    patched: dict[Path, bytes] = {}
    # Edits that fail are dropped and the rest are tried again, so the patch is proved as a whole.
    while not patched and (kept := [edit for edit in edits if edit not in reasons]):
        try:
            files, after = read_back(kept, loaded)
            faults = _useless(kept, loaded, after, Measurement(explanation))
        except ValueError as error:
            files, faults = {}, _failing_singly(kept, loaded) or dict.fromkeys(kept, str(error))
        patched, reasons = {} if faults else files, reasons | faults
    diffs = (unified_diff(path, loaded.file.content(path), new) for path, new in patched.items())
    found.patch = b"".join(diffs).decode("utf-8", "surrogateescape")
    found.not_patched = list(_left_out(found, reasons))
    found.patch_notes = _how_to_apply(loaded.file, list(patched))


def add_no_patch(found: Diagnosis, reason: str) -> None:
    """Leave every finding out of the patch, the wrong numbers for this reason."""
    reasons = {finding.edit: reason for finding in found.findings if finding.edit}
    found.not_patched = list(_left_out(found, reasons))


def _why_unproven(edit: WrongNumber, explanation: Explanation) -> str:
    """A plain slip is wrong whatever the code does. Any other number needs the measurement."""
    if edit.body in explanation.left_alone:
        return "its row's corrections would raise the error"
    rows = explanation.of_the_rows.subject.dates if explanation.of_the_rows else {}
    astray = {row_key(body, rows) for body in explanation.gaps.keys() - explanation.reproduced}
    if edit.body in astray and not edit.is_plain_slip:
        return "the code does not follow its row, so no measurement can confirm the change"
    return ""


def _failing_singly(edits: Sequence[WrongNumber], loaded: LoadedTable) -> Reasons:
    """The edits that cannot be made even alone, or beside those without which there is no table."""
    reasons, needed = {}, [edit for edit in edits if edit.is_impossible]
    for edit in (edit for edit in edits if edit not in needed):
        try:
            read_back([*needed, edit], loaded)
        except ValueError as error:
            reasons[edit] = str(error)
    return reasons


def _useless(
    edits: Sequence[WrongNumber], loaded: LoadedTable, after: LoadedTable, measurement: Measurement
) -> Reasons:
    """Each must lower the error beside its row's other edits, since two slips can cancel."""
    reasons = {}
    for edit in (edit for edit in edits if not edit.is_impossible):
        old, new = (one.table.rows[edit.body] for one in (loaded, after))
        without = {**new, edit.column: old[edit.column]} if edit.column in old else old
        was_km = min(measurement.with_row(edit.body, row) for row in (old, without))
        if not measurement.with_row(edit.body, new) * WORTH_AN_EDIT < was_km:
            reasons[edit] = "changing it would not lower the measured error by a thousandth"
    return reasons


def _to_correct(found: Diagnosis) -> list[Finding]:
    return [finding for finding in found.findings if finding.kind in (Kind.MISTAKE, Kind.ROUNDING)]


def _left_out(found: Diagnosis, reasons: Reasons) -> Iterator[str]:
    for finding in found.findings:
        if finding.edit is None:
            yield finding.sentence
        elif finding.kind is Kind.HARMLESS:
            yield f"{finding.sentence} It is left alone, because it is harmless."
        elif finding.edit in reasons:
            yield f"{finding.sentence} It is left alone, because {reasons[finding.edit]}."
    yield from (finding.sentence for finding in found.possible if finding.is_doubted)


def _how_to_apply(file: TableFile, paths: Sequence[Path]) -> list[str]:
    """Only where `git apply` in the working folder would not do."""
    if paths and file.piped is not None:
        return ["The table came from standard input, so name its file: patch FILE < PATCH"]
    folders = dict.fromkeys(path.resolve().parent for path in paths if not is_within_reach(path))
    return [
        "The file is outside the working folder. Apply the patch with: "
        f"patch -p1 -d {shlex.quote(str(folder))} < PATCH"
        for folder in folders
    ]
