"""Today's errors and elements against the recorded ones."""

import math
from collections.abc import Iterator, Mapping

from kepler.columns import elements_from_row, every_column

from ..measuring.report import ModelResult
from ..measuring.statistics import Summary
from .baseline import Baseline
from .result import Comparison, ElementChange, Status

# Changes below these, by the metric's unit, are rounding that differs between machines.
FLOORS = {"km": 1e-3, "arcsec": 1e-5, "percent": 1e-8}
# Elements that differ by less than these were only converted from one layout to another.
SAME_ANGLE_WITHIN_DEG, SAME_NUMBER_WITHIN = 1e-10, 1e-13


def compare_errors(baseline: Baseline, now: ModelResult, tolerance: float) -> Iterator[Comparison]:
    """Compare each recorded maximum and RMS with today's, and list what is gone or new.

    `tolerance` is a fraction of the recorded error.
    """
    measured = now.summaries()
    recorded = baseline.bodies | baseline.pairs
    for subject, metrics in recorded.items():
        if subject not in measured:
            metric, figures = next(iter(metrics.items()))
            yield Comparison("baseline", subject, metric, "max", "gone", figures["max"])
            continue
        for metric, figures in metrics.items():
            for statistic, before in figures.items():
                yield _compare(
                    subject, metric, statistic, before, measured[subject].get(metric), tolerance
                )
    for subject in (subject for subject in measured if subject not in recorded):
        metric, summary = next(iter(measured[subject].items()))
        yield Comparison(
            "baseline", subject, metric, "max", "new", None, summary.max, summary.worst_date
        )


def compare_elements(baseline: Baseline, now: ModelResult) -> Iterator[ElementChange]:
    """Yield the elements that have changed, in the baseline's columns, whatever today's are."""
    for body, today in (now.elements or {}).items():
        if recorded := baseline.elements.get(body):
            before, after = _in_every_column(recorded), _in_every_column(today)
            changed = [name for name in recorded if not _same(name, before[name], after.get(name))]
            # Failing that, something was added that the recorded layout has no column for.
            changed = changed or [
                name for name in today if not _same(name, before.get(name), after[name])
            ]
            for name in changed:
                yield ElementChange(body, name, before.get(name), after.get(name))


def floor_of(metric: str) -> float:
    """The change in this metric below which there is only rounding."""
    return FLOORS[metric.rpartition("_")[2]]


def status_of(metric: str, before: float, after: float, tolerance: float) -> Status:
    """Whether an error is "worse", "better" or "ok". `tolerance` is a share of the earlier one."""
    slack = max(tolerance * before, floor_of(metric))
    if not after <= before + slack:  # written so that NaN is worse too
        return "worse"
    return "better" if after < before - slack else "ok"


def _compare(
    subject: str,
    metric: str,
    statistic: str,
    before: float,
    summary: Summary | None,
    tolerance: float,
) -> Comparison:
    if summary is None:
        return Comparison("baseline", subject, metric, statistic, "gone", before)
    after = getattr(summary, statistic)
    status = status_of(metric, before, after, tolerance)
    return Comparison(
        "baseline", subject, metric, statistic, status, before, after, summary.worst_date
    )


def _in_every_column(row: Mapping[str, float | str]) -> dict[str, float | str]:
    """Add to a row the same orbit in all the other columns."""
    numbers = {name: value for name, value in row.items() if not isinstance(value, str)}
    try:
        return {**every_column(elements_from_row(numbers)), **row}
    except ValueError:  # edited by hand into no orbit: its own columns can still be compared
        return dict(row)


def _same(name: str, before: float | str | None, after: float | str | None) -> bool:
    if not isinstance(before, float) or not isinstance(after, float):
        return before == after
    if name.endswith("_deg"):
        return abs(math.remainder(after - before, 360)) < SAME_ANGLE_WITHIN_DEG
    return math.isclose(before, after, rel_tol=SAME_NUMBER_WITHIN, abs_tol=SAME_NUMBER_WITHIN)
