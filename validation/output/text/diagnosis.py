"""A diagnosis as text."""

import shlex
from itertools import takewhile

from ...core.wording import figure
from ...diagnosis.findings import Diagnosis, Finding
from .blocks import Block, Bullets, Grid, Paragraph


def diagnosis_blocks(found: Diagnosis) -> list[Block]:
    """The findings, those that cut the error most times first; then what is open, and remarks."""
    findings = found.by_gain()
    blocks: list[Block] = [Paragraph(found.summary, strong=True)]
    leading = list(takewhile(lambda finding: finding.edit is None, findings))
    if leading:
        blocks.append(Bullets([finding.message for finding in leading]))
    if numbers := [finding for finding in findings if finding.edit]:
        headers = ["Place", "Number", "Is", "Should be", "RMS km", "after"]
        rows = [_row(finding) for finding in numbers]
        first = 0 if any(row[0] for row in rows) else 1
        blocks.append(Grid(headers[first:], [row[first:] for row in rows], 2 - first))
    if sentences := list(filter(None, map(_beyond_the_table, findings[len(leading) :]))):
        blocks.append(Bullets(sentences))
    if found.possible:
        blocks += [
            Paragraph("Not proven:"),
            Bullets([finding.message for finding in found.possible]),
        ]
    if found.options:
        blocks.append(
            Paragraph(f"To measure it in its own terms, add: {shlex.join(found.options)}")
        )
    return [*blocks, *map(Paragraph, found.remainder)]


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
    return [where, edit.what, edit.typed, edit.right, *errors]
