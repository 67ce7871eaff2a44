"""The dates of a check: a file of positions must have those that were asked for or recorded."""

from collections.abc import Collection

import numpy as np

from kepler.constants import Array

from ..core.bodies import label, pair_label
from ..core.dates import format_span
from ..core.errors import InputError
from ..core.span import SAME_DATE_DAYS, Span
from ..core.wording import counted
from ..measuring.plan import NO_DATE, Plan
from ..measuring.report import ModelResult
from ..measuring.windows import WINDOWS
from .baseline import Baseline


def require_whole_span(plan: Plan, asked: Span, subjects: Collection[str]) -> None:
    """Refuse a file whose dates for these bodies or pairs stop short of --start or --end.

    "all" among the subjects stands for every body.
    """
    undated = [body for body, why in plan.not_compared.items() if why == NO_DATE]
    dates = {label(body): np.empty(0) for body in undated if "all" in subjects}
    for batch in (batch for batch in plan.batches if not batch.is_grid):
        names = {body: label(body) for body in batch.bodies}
        names |= {"-".join(pair): pair_label(pair) for pair in batch.pairs}
        dates |= {name: batch.jd for key, name in names.items() if key in subjects}
    for name, jd in dates.items():
        if not len(jd) or not _reaches_both_ends(jd, asked):
            found = f"{counted(len(jd), 'date')}, {format_span(jd[0], jd[-1])}" if len(jd) else ""
            raise InputError(
                f"{plan.model.name} can be compared for {name} on {found or 'no date'}, which does "
                "not cover the span that was asked for. If the positions were cut short, write "
                "them again; otherwise give the --start and --end that they have."
            )


def require_same_dates(recorded: Baseline, now: ModelResult) -> None:
    """Refuse other dates than the recorded ones, on which the errors could be anything."""
    counts = now.dates_by_body | {key: pair.span.dates for key, pair in now.pairs.items()}
    has_same_ends = _has_same_ends(recorded, now)
    for subject, count in counts.items():
        if subject in recorded.digests:
            is_same = recorded.digests[subject] == now.date_digests[subject]
        else:  # an older baseline has only the number of dates, and the ends of the span
            is_same = subject not in recorded.dates or (
                recorded.dates[subject] == count and has_same_ends
            )
        if not is_same:
            update = ", or record the baseline again with --update" if recorded.is_stored else ""
            raise InputError(
                f"{now.name} has {label(subject)} on other dates than {recorded.title} "
                f"({format_span(*recorded.span.with_defaults()[:2])}): on {counted(count, 'date')} "
                f"within {format_span(now.span.start_jd, now.span.end_jd)}. So the errors cannot "
                f"be compared. Write positions for the same dates{update}."
            )


def _has_same_ends(recorded: Baseline, now: ModelResult) -> bool:
    """Whether the dates fill the recorded span. Also true if a body is gone, which fails anyway."""
    start, end, _ = recorded.span.with_defaults()
    shortfall = max(now.span.start_jd - start, end - now.span.end_jd)
    slack = recorded.span.step_days or SAME_DATE_DAYS
    return shortfall <= slack or not recorded.bodies.keys() <= now.bodies.keys()


def _reaches_both_ends(jd: Array, asked: Span) -> bool:
    """Whether they come within a window, or their own usual spacing, of each end that is given."""
    start = jd[0] if asked.start_jd is None else asked.start_jd
    end = jd[-1] if asked.end_jd is None else asked.end_jd
    # Of two middle gaps the shorter counts, so that one stray date does not set the spacing.
    spacing = np.sort(np.diff(jd))[(len(jd) - 2) // 2] if len(jd) > 1 else 0.0
    slack = max((end - start) / WINDOWS, spacing) + SAME_DATE_DAYS
    return bool(max(jd[0] - start, end - jd[-1]) <= slack)
