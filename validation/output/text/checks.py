"""A check's result as a table of what changed."""

import shlex
from collections.abc import Sequence

from ...checking.result import (
    CheckResult,
    Comparison,
    ElementChange,
    Era,
    ReadingChange,
    TextChange,
)
from ...core.bodies import label, not_compared_notes
from ...core.dates import format_span
from ...core.errors import up_to_a_screenful
from ...core.wording import counted, element_text, figure, listing, shortened
from .blocks import Block, Bullets, Grid, Paragraph

LONGEST_TEXT = 160
WHY_READING_FAILS = "The numbers now mean something else, so the code that uses them may be broken."
WHY_TEXT_FAILS = (
    "A table is read and not run, so what such a change does cannot be measured. To measure it, "
    "check the function that uses the table, as FILE:FUNCTION."
)
WHY_WINDOWS_ARE_NEEDED = (
    "The baseline has no windows, so it cannot show whether some years got worse in exchange."
)


def check_blocks(result: CheckResult) -> list[Block]:
    """The verdict, what it does not cover, all that changed, every budget, and what to do."""
    changed = [c for c in result.comparisons if c.against == "baseline" and c.status != "ok"]
    budgets = [c for c in result.comparisons if c.against == "budget"]
    blocks: list[Block] = []
    if result.updated:
        blocks.append(Paragraph(f"Recorded the baseline of {result.model}, {_scope(result)}."))
    if result.comparisons or result.broken:
        blocks.append(Paragraph(f"{_verdict(result)} {result.linear_only}".strip(), strong=True))
    elif result.linear_only:
        blocks.append(Paragraph(result.linear_only))
    blocks += [Paragraph(problem) for problem in result.broken.values()]
    if result.not_covered:
        blocks.append(Paragraph(" ".join(not_compared_notes(result.not_covered, "Not covered"))))
    blocks += [Paragraph(str(doubt)) for doubt in result.new_doubts]
    if result.changed_reading:
        blocks += [_reading_grid(result.changed_reading), Paragraph(WHY_READING_FAILS)]
    if result.changed_text:
        lines = [f"{change.place}: {text_in_words(change)}" for change in result.changed_text]
        blocks += [Bullets(up_to_a_screenful(lines, "changes")), Paragraph(WHY_TEXT_FAILS)]
    if result.eras:
        bodies = dict.fromkeys(era.body for era in result.eras)
        blocks.append(Bullets([eras_in_words(body, result.eras) for body in bodies]))
    if changed:
        blocks.append(_comparison_grid(changed, "Before", "After"))
    if budgets:
        blocks.append(_comparison_grid(budgets, "Budget", "Measured"))
    if result.changed_elements:
        blocks.append(_element_grid(result.changed_elements))
    return blocks + [Paragraph(advice) for advice in _advice(result, changed)]


def _verdict(result: CheckResult) -> str:
    total = counted(len(result.comparisons), "comparison")
    total += f" with {result.against}" if result.against else ""
    failed = sum(not comparison.passed for comparison in result.comparisons)
    faults = {
        "is no longer read as it was": result.changed_reading,
        "has changed in the text round its numbers": result.changed_text,
        "raises a new doubt": result.new_doubts,
        f"has a broken row for {listing(map(label, result.broken))}": result.broken,
        "has other errors than its baseline": result.lacks_windows and not failed,
        f"fails {failed} of {total}": failed,
    }
    if found := [fault for fault, is_there in faults.items() if is_there]:
        return f"FAILED: {result.model} {', and '.join(found)}. It was measured {_scope(result)}."
    return f"Passed: {result.model} meets {len(result.comparisons)} of {total}, {_scope(result)}."


def _scope(result: CheckResult) -> str:
    """As in "for Earth and Mars, on 366 dates from 2000-01-01 to 2000-12-31"."""
    counts = sorted(result.dates_by_body.values()) or [0]
    dates = counted(counts[-1], "date")
    dates = dates if counts[0] == counts[-1] else f"{counts[0]:,} to {dates} each"
    bodies = listing(map(label, result.dates_by_body)) or "no body"
    return f"for {bodies}, on {dates} from {format_span(result.span.start_jd, result.span.end_jd)}"


def text_in_words(change: TextChange) -> str:
    """Say what a piece of text was, and what it is now."""
    before, after = (
        text and f"“{shortened(text, LONGEST_TEXT)}”" for text in (change.before, change.after)
    )
    if before and after:
        return (
            f"{before} has moved" if change.before == change.after else f"{before} is now {after}"
        )
    return f"{before} has gone" if before else f"{after} is new"


def eras_in_words(body: str, eras: Sequence[Era]) -> str:
    """Say in which years the body's largest error grew, and in which it fell in exchange."""

    def runs(status: str) -> str:
        own = [era for era in eras if (era.body, era.status) == (body, status)]
        unit = " km" if own and own[0].metric.endswith("_km") else "″"
        words = (f"{e.years} ({figure(e.after)}{unit}, was {figure(e.before)}{unit})" for e in own)
        return listing(words, most=3)

    if better := runs("better"):
        return (
            f"{label(body)} trades one era for another. Its largest error is worse in "
            f"{runs('worse')}, and better in {better}."
        )
    return f"{label(body)}'s largest error is worse in {runs('worse')}."


def _advice(result: CheckResult, changed: Sequence[Comparison]) -> list[str]:
    """What to do about a change, and the options to paste."""
    advice = [WHY_WINDOWS_ARE_NEEDED] if result.lacks_windows else []
    if result.fails_its_baseline and not result.against:
        advice.append("If this is intended, record it: kepler check with --update.")
    elif (changed or result.changed_elements) and not result.against:
        advice.append("Nothing got worse. To hold on to the change, run this with --update.")
    if result.likelier_convention:
        advice.append(
            "A check takes a model at its word, but these positions fit better as "
            f"{result.likelier_convention}. If that is meant, add: {shlex.join(result.options)}"
        )
    elif result.options:
        advice.append(
            "Its unit or convention was told by its values, so a change of that would pass. "
            f"To pin it, add: {shlex.join(result.options)}"
        )
    return advice


def _comparison_grid(comparisons: Sequence[Comparison], before: str, after: str) -> Grid:
    headers = ["Body", "Figure", "Status", before, after, "Ratio", "Worst date"]
    failures_first = sorted(comparisons, key=lambda comparison: comparison.passed)
    return Grid(headers, list(map(comparison_cells, failures_first)), text_columns=3)


def _element_grid(changes: Sequence[ElementChange]) -> Grid:
    rows = [
        [label(c.body), c.element, element_text(c.before), element_text(c.after)] for c in changes
    ]
    return Grid(["Body", "Element that differs", "Recorded", "Now"], rows, text_columns=2)


def _reading_grid(changes: Sequence[ReadingChange]) -> Grid:
    rows = [
        [change.subject, change.before, change.after, listing(map(label, change.bodies), most=2)]
        for change in changes
    ]
    return Grid(["What", "Was read as", "Is now read as", "For"], rows, text_columns=4)


def comparison_cells(c: Comparison) -> list[str]:
    """A comparison as a row: body, figure, status, before, after, ratio and worst date."""
    figures = ("" if value is None else figure(value, 4) for value in (c.before, c.after, c.ratio))
    what = f"{c.metric} max, {c.years}" if c.years else f"{c.metric} {c.statistic}"
    what += f", seen from {c.seen_from}" if c.seen_from else ""
    return [label(c.subject), what, c.status, *figures, c.worst_date or ""]
