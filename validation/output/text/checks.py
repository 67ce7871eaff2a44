"""A check's result as a table of what changed."""

import shlex
from collections.abc import Sequence

from ...checking.result import CheckResult, Comparison, ReadingChange
from ...core.bodies import label, not_compared_notes
from ...core.wording import counted, figure, listing
from .blocks import Block, Grid, Paragraph

WHY_READING_FAILS = "The numbers now mean something else, so the code that uses them may be broken."


def check_blocks(result: CheckResult) -> list[Block]:
    """The outcome, what it does not cover, all that changed, every budget, and what to do."""
    changed = [c for c in result.comparisons if c.against == "baseline" and c.status != "ok"]
    budgets = [c for c in result.comparisons if c.against == "budget"]
    blocks: list[Block] = []
    if result.updated:
        blocks.append(Paragraph(f"Recorded the baseline of {result.model}."))
    if result.comparisons or result.broken:
        blocks.append(Paragraph(_outcome(result), strong=True))
    blocks += [Paragraph(problem) for problem in result.broken.values()]
    if result.not_covered:
        blocks.append(Paragraph(" ".join(not_compared_notes(result.not_covered, "Not covered"))))
    if result.changed_reading:
        blocks += [_reading_grid(result.changed_reading), Paragraph(WHY_READING_FAILS)]
    for before, after, comparisons in (
        ("Before", "After", changed),
        ("Budget", "Measured", budgets),
    ):
        if comparisons:
            headers = ["Body", "Figure", "Status", before, after, "Ratio", "Worst date"]
            blocks.append(Grid(headers, list(map(comparison_cells, comparisons)), text_columns=3))
    if result.changed_elements:
        rows = [
            [label(change.body), change.element, _value(change.before), _value(change.after)]
            for change in result.changed_elements
        ]
        blocks.append(
            Grid(["Body", "Element that differs", "Recorded", "Now"], rows, text_columns=2)
        )
    if result.changed_reading or any(not comparison.passed for comparison in changed):
        blocks.append(Paragraph("If this is intended, record it: kepler check with --update."))
    elif changed or result.changed_elements:
        blocks.append(
            Paragraph("Nothing got worse. To hold on to the change, run this with --update.")
        )
    if result.options:
        blocks.append(
            Paragraph(
                "Its convention was detected, so a change of convention would pass. To pin it, "
                f"add: {shlex.join(result.options)}"
            )
        )
    return blocks


def _outcome(result: CheckResult) -> str:
    total = counted(len(result.comparisons), "comparison")
    faults = ["is no longer read as the baseline records"] if result.changed_reading else []
    if result.broken:
        faults.append(f"has a broken row for {listing(map(label, result.broken))}")
    if failed := sum(not comparison.passed for comparison in result.comparisons):
        faults.append(f"fails {failed} of {total}")
    if faults:
        return f"FAILED: {result.model} {', and '.join(faults)}."
    return f"Passed: {result.model} meets {len(result.comparisons)} of {total}."


def _reading_grid(changes: Sequence[ReadingChange]) -> Grid:
    rows = [
        [change.subject, change.before, change.after, listing(map(label, change.bodies), most=2)]
        for change in changes
    ]
    return Grid(["What", "Was read as", "Is now read as", "For"], rows, text_columns=4)


def comparison_cells(c: Comparison) -> list[str]:
    """A comparison as a row: body, figure, status, before, after, ratio and worst date."""
    figures = ("" if value is None else figure(value, 4) for value in (c.before, c.after, c.ratio))
    return [label(c.subject), f"{c.metric} {c.statistic}", c.status, *figures, c.worst_date or ""]


def _value(value: float | str | None) -> str:
    return f"{value:.13g}" if isinstance(value, float) else value or "none"
