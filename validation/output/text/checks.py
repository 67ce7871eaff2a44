"""A check's result as a table of what changed."""

from ...checking.result import CheckResult, Comparison
from ...core.bodies import label
from ...core.wording import counted, figure
from .blocks import Block, Grid, Paragraph


def check_blocks(result: CheckResult) -> list[Block]:
    """The outcome, the figures and elements that changed, and every budget."""
    failed = sum(not comparison.passed for comparison in result.comparisons)
    changed = [c for c in result.comparisons if c.against == "baseline" and c.status != "ok"]
    budgets = [c for c in result.comparisons if c.against == "budget"]
    blocks: list[Block] = []
    if result.updated:
        blocks.append(Paragraph(f"Recorded the baseline of {result.model}."))
    if total := len(result.comparisons):
        outcome = (
            f"FAILED: {result.model} fails {failed} of"
            if failed
            else f"Passed: {result.model} meets all of"
        )
        blocks.append(Paragraph(f"{outcome} {counted(total, 'comparison')}.", strong=True))
    for before, after, comparisons in (
        ("Before", "After", changed),
        ("Budget", "Measured", budgets),
    ):
        if comparisons:
            headers = ["Body", "Figure", "Status", before, after, "Ratio", "Worst date"]
            blocks.append(Grid(headers, [comparison_cells(c) for c in comparisons], 3))
    if result.changed_elements:
        rows = [
            [label(change.body), change.element, _value(change.before), _value(change.after)]
            for change in result.changed_elements
        ]
        blocks.append(Grid(["Body", "Element that differs", "Recorded", "Now"], rows, 2))
    if any(not comparison.passed for comparison in changed):
        blocks.append(Paragraph("If this is intended, record it: kepler check with --update."))
    elif changed or result.changed_elements:
        blocks.append(
            Paragraph("Nothing got worse. To hold on to the change, run this with --update.")
        )
    return blocks


def comparison_cells(c: Comparison) -> list[str]:
    """One row of the table."""
    figures = ("" if value is None else figure(value, 4) for value in (c.before, c.after, c.ratio))
    return [label(c.subject), f"{c.metric} {c.statistic}", c.status, *figures, c.worst_date or ""]


def _value(value: float | str | None) -> str:
    return f"{value:.13g}" if isinstance(value, float) else value or "none"
