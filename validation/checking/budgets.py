"""Today's largest errors against the budgets."""

from collections.abc import Collection, Iterator, Sequence

from ..core.bodies import label
from ..core.budgets import Budget
from ..core.convention import Origin
from ..core.errors import InputError, did_you_mean
from ..core.wording import listing, quoted
from ..measuring.report import ModelResult
from .result import Comparison


def compare_budgets(budgets: Sequence[Budget], now: ModelResult) -> list[Comparison]:
    """One comparison for each body or pair that each budget covers. Covering none is an error."""
    return [comparison for budget in budgets for comparison in _compare(budget, now)]


def _compare(budget: Budget, now: ModelResult) -> Iterator[Comparison]:
    measured = now.summaries()
    named = _all_of(measured) if budget.subject == "all" else [budget.subject]
    subjects = [s for s in named if s in measured and _metrics(budget, measured[s])]
    if not subjects:
        raise InputError(f"The budget {quoted(budget.text)} {_why_not(budget, list(measured))}")
    for subject in subjects:
        summaries = measured[subject]
        metric = max(_metrics(budget, summaries), key=lambda name: summaries[name].max)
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


def _all_of(measured: Collection[str]) -> list[str]:
    """What "all" covers: every body and pair, but the Sun and the Moon only if nothing else."""
    return [subject for subject in measured if subject not in ("moon", "sun")] or list(measured)


def _metrics(budget: Budget, measured: Collection[str]) -> list[str]:
    """The measured metrics that a budget limits.

    A plain angle limits the longitude and latitude or, if neither was measured, that on the sky.
    """
    own = [metric for metric in budget.metrics if metric in measured]
    is_plain_angle = len(budget.metrics) > 1
    return own or (["sky_arcsec"] if is_plain_angle and "sky_arcsec" in measured else [])


def _why_not(budget: Budget, measured: list[str]) -> str:
    """Finish the sentence "The budget ...", for one that covers nothing that was measured."""
    if budget.subject not in (*measured, "all"):
        hint = " Did you mean 'emb'?" if budget.subject == "earth" and "emb" in measured else ""
        return (
            f"is for {label(budget.subject)}, which was not measured."
            f"{hint or did_you_mean(budget.subject, measured)} Measured were {listing(measured)}."
        )
    return (
        f"is for {budget.metrics[0]}, which was not measured there. A pair takes km, au or %, and "
        "a body km, au or an angle. Lengths need a model with distances, and the angle on the sky "
        "one that has an Earth and is not flat."
    )
