"""A diagnosis as text."""

import shlex
from collections.abc import Sequence
from itertools import takewhile

from ...core.wording import figure
from ...diagnosis.causes import Kind
from ...diagnosis.findings import Diagnosis, Finding
from .blocks import Block, Bullets, Grid, Paragraph

_HEADINGS = {
    Kind.MISTAKE: "Mistakes:",
    Kind.ROUNDING: "Rounding (right, but with too few digits for this span):",
    Kind.SIMPLIFICATION: "Simplifications (choices, and what they cost):",
    Kind.CONVENTION: "Conventions (allowed for in the diagnosis's other figures):",
    Kind.HARMLESS: "Harmless differences:",
}


def diagnosis_blocks(found: Diagnosis) -> list[Block]:
    """The verdict, and all that it rests on."""
    verdict = Paragraph(f"Verdict: {found.verdict}. {found.summary}", strong=True)
    return [verdict, *evidence_blocks(found)]


def evidence_blocks(found: Diagnosis) -> list[Block]:
    """The findings kind by kind, what is not proven, each body's error, and remarks."""
    blocks: list[Block] = []
    for kind, heading in _HEADINGS.items():
        if findings := [finding for finding in found.by_gain() if finding.kind is kind]:
            blocks += [Paragraph(heading), *_of_one_kind(findings)]
    if found.possible:
        blocks += [
            Paragraph("Not proven, most likely first:" if found.possible[1:] else "Not proven:"),
            Bullets([finding.message for finding in found.possible]),
        ]
    if found.options:
        blocks.append(Paragraph(f"To declare its convention, add: {shlex.join(found.options)}"))
    if found.remains:
        caption = "Errors by body"
        if any(remains.expected_km for remains in found.remains.values()):
            caption += ", beside the most that is expected of a correct table with these columns"
        blocks += [Paragraph(f"{caption}:"), Grid(*found.errors_by_body())]
    return [*blocks, *map(Paragraph, found.remainder)]


def _of_one_kind(findings: Sequence[Finding]) -> list[Block]:
    """Wrong numbers as a table, and other findings as sentences: first, if they gain more."""
    leading = list(takewhile(lambda finding: finding.edit is None, findings))
    blocks: list[Block] = [Bullets([finding.message for finding in leading])] if leading else []
    if numbers := [finding for finding in findings if finding.edit]:
        is_certain = all(finding.edit and finding.edit.is_certain for finding in numbers)
        right = "Should be" if is_certain else "Fits better"
        headers = ["Place", "Number", "Is", right, "RMS km", "Corrected km"]
        rows = [_row(finding) for finding in numbers]
        if any(place for place, *_ in rows):
            blocks.append(Grid(headers, rows, text_columns=2))
        else:
            blocks.append(Grid(headers[1:], [row[1:] for row in rows]))
    if sentences := list(filter(None, map(_beyond_the_table, findings[len(leading) :]))):
        blocks.append(Bullets(sentences))
    return blocks


def _beyond_the_table(finding: Finding) -> str:
    if finding.edit is None:
        return finding.message
    aside = finding.edit.aside
    return aside and f"{finding.edit.what}: {aside[0].lower()}{aside[1:]}"


def _row(finding: Finding) -> list[str]:
    assert finding.edit
    edit, place = finding.edit, finding.edit.place
    errors = (
        "" if km is None else figure(km) for km in (finding.rms_before_km, finding.rms_after_km)
    )
    where = f"{place.path.name}:{place.line}:{place.column}" if place else ""
    return [where, edit.what, edit.typed + edit.unit, edit.right + edit.unit, *errors]
