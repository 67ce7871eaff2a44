"""A diagnosis's patch: every edit that can be proved, and a sentence on every other finding."""

import shlex
from collections.abc import Iterator, Sequence
from pathlib import Path

from ...core.source import Source
from ...models.table import TableModel
from ...models.table_file import TableFile
from ..causes import Kind
from ..findings import Diagnosis, Finding
from .obstacles import obstacle_to
from .proof import Measure, Prover, Reasons
from .unified import is_within_reach, unified_diff


def add_patch(found: Diagnosis, model: Source, rms_km: Measure) -> None:
    """Fill in `patch`, `not_patched` and `patch_notes`."""
    if not isinstance(model, TableModel) or not model.reading or not model.file:
        add_no_patch(found, "only a table in a file can be patched")
        return
    edits = [finding.edit for finding in _to_correct(found) if finding.edit]
    reasons = {edit: why for edit in edits if (why := obstacle_to(edit, model.reading))}
    prover = Prover(model, model.reading, model.file, rms_km)
    patched, unproven = prover.prove([edit for edit in edits if edit not in reasons])
    diffs = (unified_diff(path, model.file.content(path), new) for path, new in patched.items())
    found.patch = b"".join(diffs).decode("utf-8", "surrogateescape")
    found.not_patched = list(_left_out(found, reasons | unproven))
    found.patch_notes = _how_to_apply(model.file, list(patched))


def add_no_patch(found: Diagnosis, reason: str) -> None:
    """Leave every finding out of the patch, the wrong numbers for this reason."""
    reasons = {finding.edit: reason for finding in found.findings if finding.edit}
    found.not_patched = list(_left_out(found, reasons))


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
