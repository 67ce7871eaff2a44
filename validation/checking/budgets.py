"""Today's largest errors against the budgets."""

from collections.abc import Iterator, Sequence

from ..core.budgets import Budget
from ..core.convention import Origin
from ..measuring.report import ModelResult
from .result import Comparison


def compare_budgets(budgets: Sequence[Budget], now: ModelResult) -> list[Comparison]:
    """One comparison for each body or pair that each budget covers. Covering none is an error."""
    return [comparison for budget in budgets for comparison in _compare(budget, now)]


def _compare(budget: Budget, now: ModelResult) -> Iterator[Comparison]:
    measured = now.summaries()
    for subject, metrics in budget.limited(measured, now.name).items():
        summaries = measured[subject]
        metric = max(metrics, key=lambda name: summaries[name].max)
        worst = summaries[metric]
        yield Comparison(
            against="budget",
            subject=subject,
            metric=metric,
            statistic="max",
            status="ok" if worst.max <= budget.limit else "over",
            before=budget.limit,
            after=worst.max,
            worst_date=worst.worst_date,
            budget=budget.text,
            seen_from=_seen_from(subject, metric, now),
        )


def _seen_from(subject: str, metric: str, now: ModelResult) -> str | None:
    """From where an angle is seen, in words; None for a length."""
    if not metric.endswith("_arcsec"):
        return None
    is_on_the_sky = metric == "sky_arcsec" or subject == "moon"
    return (Origin.EARTH if is_on_the_sky else now.convention.origin).in_words
