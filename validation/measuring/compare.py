"""The measurement: choose dates, take both positions, subtract, summarise."""

import hashlib
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from kepler import Table
from kepler.constants import Array

from ..core.bodies import EARTH_MARS, PLANETS, Pair, label, pair_label, parse_pair
from ..core.budgets import Budget, parse_budgets, with_budgeted
from ..core.errors import InputError
from ..core.model import Model, require_bodies
from ..core.options import Progress, as_list
from . import curves
from .chunks import in_parallel
from .curves import MOST_KEPT_DATES, Kept
from .holds import Hold, Tally, ladder_of
from .inputs import Inputs
from .lookup import distance_on
from .metrics import lead_metric
from .plan import Batch, Plan
from .report import Dates, ModelResult, PairResult, Report
from .series import Series
from .sides import Sides
from .statistics import Summary, judge_claim, summarise
from .windows import digest_of_dates, windows_of
from .yardstick import TABLE_1, table_1_beside

#: 2017-01-01, for which the article "Drawing the Solar System" gives the Earth–Mars distance.
ARTICLE_DATE_JD = 2_457_754.5
#: The article's "less than a percent".
CLAIM_PERCENT = 1.0
#: A small body's errors are kept date by date only while fewer bodies than this have been.
MOST_KEPT_BODIES = 16

#: Is handed the model's name, the body or pair, the dates, and every date's errors by metric.
SeriesSink = Callable[[str, str, Array, dict[str, Array]], None]


class _Task(NamedTuple):
    """What is to be done with one model's errors, beside making their statistics."""

    claim_percent: float
    progress: Progress
    tallies: Sequence[Tally] = ()
    for_pages: bool = False
    sink: SeriesSink | None = None


def measure(
    inputs: Inputs,
    pairs: str | Sequence[str] = (),
    claim_percent: float = CLAIM_PERCENT,
    *,
    budgets: str | Sequence[str] = (),
    for_pages: bool = False,
) -> Report:
    """Measure each model against the reference, and find when each of the budgets holds.

    `for_pages` keeps what the report's pages need: the plots' curves, the ladder, and many dates.
    """
    return measure_plans(inputs, pairs, claim_percent, budgets=budgets, for_pages=for_pages)[0]


def measure_plans(
    inputs: Inputs,
    pairs: str | Sequence[str],
    claim_percent: float,
    *,
    budgets: str | Sequence[str] = (),
    for_pages: bool = False,
    sink: SeriesSink | None = None,
) -> tuple[Report, list[Plan]]:
    """Do as `measure`, and also return each model's plan, for more work on the same dates."""
    if not 0 < claim_percent < math.inf:
        raise InputError(
            f"--claim is {claim_percent}, but it must be a percentage above 0, like 1."
        )
    asked, limits = _parse_pairs_and_budgets(inputs, pairs, budgets)
    plans = _choose_dates(inputs, asked)
    # A budget that covers nothing is refused here, before any model is measured.
    tallies = [[_tally_of(budget, plan) for budget in limits] for plan in plans]
    task = _Task(claim_percent, inputs.progress, for_pages=for_pages, sink=sink)
    results = [
        _measure_model(plan, name, task._replace(tallies=of_model))
        for plan, name, of_model in zip(plans, _distinct_names(inputs.models), tallies, strict=True)
    ]
    reference = inputs.reference
    ephemeris = {"name": reference.name, "identity": reference.identity, "files": reference.files}
    # A file has dates of its own, so a model with regular steps speaks for the span if it can.
    span = next((result.span for result in results if result.span.step_days), results[0].span)
    request = inputs.span.to_dict() | {
        "bodies": inputs.bodies and list(inputs.bodies),
        "pairs": ["-".join(pair) for pair in asked],
    }
    return Report(ephemeris, span, float(claim_percent), request, results), plans


def measure_pairs(inputs: Inputs, claim_percent: float) -> list[PairResult]:
    """Measure the one model's Earth–Mars distance, if it has one, and none of its bodies."""
    (plan,) = _choose_dates(inputs, [])
    result = ModelResult(plan.model.name, plan.model.kind, plan.span)
    task = _Task(claim_percent, inputs.progress)
    for batch, errors in _series_of(plan):
        for pair in batch.pairs:
            _measure_pair(result, errors, pair, plan.describe([batch]), task)
    return list(result.pairs.values())


def every_date(inputs: Inputs, pairs: str | Sequence[str]) -> dict[str, dict[str, Array]]:
    """The one model's signed errors and both sides' km on each date, by body or pair."""
    asked, _ = _parse_pairs_and_budgets(inputs, pairs)
    (plan,) = _choose_dates(inputs, asked)
    found: dict[str, dict[str, Array]] = {}
    for batch, series in _series_of(plan):
        for body in batch.bodies:
            errors = series.of_body(body, partial(inputs.progress, label(body)))
            found[body] = {"jd_tdb": batch.jd.copy(), **errors}
            if plan.model.gives.has_distance:
                found[body]["model_km"], found[body]["reference_km"] = series.positions_km(body)
        for pair in batch.pairs:
            errors, true_km = series.of_pair(pair, partial(inputs.progress, pair_label(pair)))
            both = {"model_km": true_km + errors["error_km"], "reference_km": true_km}
            found["-".join(pair)] = {"jd_tdb": batch.jd.copy(), **errors, **both}
    for subject, columns in found.items():
        if not all(np.isfinite(column).all() for column in columns.values()):
            raise _not_finite(subject, plan.model.name)
    return found


def _parse_pairs_and_budgets(
    inputs: Inputs, pairs: str | Sequence[str], budgets: str | Sequence[str] = ()
) -> tuple[list[Pair], list[Budget]]:
    """Read the pairs and the budgets. A pair that only a budget names is among the pairs too."""
    bodies = [body for model in inputs.models for body in model.bodies]
    limits = parse_budgets(as_list(budgets), bodies)
    texts = with_budgeted(as_list(pairs), limits)
    return list(dict.fromkeys(parse_pair(text, bodies) for text in texts)), limits


def _choose_dates(inputs: Inputs, pairs: list[Pair]) -> list[Plan]:
    """Make each model's plan. Refuse a body or a pair that was asked for and that none has."""
    wanted = [*(inputs.bodies or ()), *(body for pair in pairs for body in pair)]
    require_bodies(wanted, inputs.models)
    plans = [Plan(model, inputs) for model in inputs.models]
    for plan in plans:
        plan.add_pairs(pairs)
    for pair in pairs:
        if not any(pair in plan.pairs for plan in plans):
            raise InputError(
                f"{pair_label(pair)} cannot be measured: the model or {inputs.reference.name} "
                "lacks one of the two, or distances, or dates in common. Leave the pair out, or "
                "give an --ephemeris that has them."
            )
    return plans


def _tally_of(budget: Budget, plan: Plan) -> Tally:
    """Start a budget's tally, on the dates of the bodies and pairs that it covers."""
    limited = budget.limited(plan.metrics(), plan.model.name)
    dates = [batch.jd for batch in plan.batches if limited.keys() & batch.subjects]
    return Tally(budget, limited, dates)


def _series_of(plan: Plan) -> Iterator[tuple[Batch, Series]]:
    sides = Sides(plan.model, plan.reference)
    for batch in plan.batches:
        yield batch, Series(sides, batch.jd, with_earth=plan.has_earth_on(batch.jd))


def _measure_model(plan: Plan, name: str, task: _Task) -> ModelResult:
    model, provenance = plan.model, plan.model.provenance
    result = ModelResult(
        name,
        model.kind,
        plan.span,
        model.convention,
        model.gives,
        dict(provenance.units_taken),
        list(provenance.hints),
        not_compared=plan.not_compared,
        grounds=provenance.grounds.of_bodies(plan.dates),
        linear_only=provenance.linear_only,
        about=provenance.about,
    )
    for batch, errors in _series_of(plan):
        for body in batch.bodies:
            _measure_body(result, errors, body, task)
        for pair in batch.pairs:
            _measure_pair(result, errors, pair, plan.describe([batch]), task)
        result.date_digests |= dict.fromkeys(batch.subjects, digest_of_dates(batch.jd))
        result.gap_days |= dict.fromkeys(batch.subjects, float(np.diff(batch.jd).max(initial=0)))
    result.holds = [_hold_of(tally, result) for tally in task.tallies]
    # Back from the batches' order to that of the plan.
    result.bodies = {body: result.bodies[body] for body in plan.dates}
    result.pairs = {key: result.pairs[key] for key in map("-".join, plan.pairs)}
    result.dates_by_body = {body: len(jd) for body, jd in plan.dates.items()}
    result.notes = list(dict.fromkeys([*plan.notes, *model.stand_in_notes(_looked_from(result))]))
    if task.for_pages and not (provenance.is_built_in and model.name == TABLE_1):
        result.table_1 = table_1_beside(result, plan)
    if model.table:
        with_rows = (body for body in plan.dates if body in model.table.rows)
        result.elements = {body: _recorded_row(model.table, body) for body in with_rows}
    if provenance.is_built_in and model.name == "article" and EARTH_MARS in plan.pairs:
        result.article_date = distance_on(model, plan.reference, *EARTH_MARS, ARTICLE_DATE_JD)
    return result


def _hold_of(tally: Tally, result: ModelResult) -> Hold:
    """Finish a budget's tally, and add whether its dates are too far apart to prove it."""
    hold = tally.result()
    on_sky = any("sky_arcsec" in metrics for metrics in hold.limited.values())
    return replace(hold, coarse_gap_days=result.coarse_gap_days(hold.limited, on_sky=on_sky))


def _recorded_row(table: Table, body: str) -> dict[str, Any]:
    """The body's numbers as a report keeps them, with a digest in place of any periodic terms."""
    row: dict[str, Any] = dict(sorted(table.rows[body].items()))
    if terms := table.elements[body].terms:
        digest = hashlib.sha256(repr([list(term) for term in terms]).encode()).hexdigest()
        row["terms"] = f"{len(terms)} terms, {digest[:8]}"
    return row


def _measure_body(result: ModelResult, series: Series, body: str, task: _Task) -> None:
    errors = series.of_body(body, partial(task.progress, f"{result.name}: {label(body)}"))
    result.bodies[body] = _take_in(result, body, series.jd_tdb, errors, task)
    lead = lead_metric(errors)
    result.windows[body] = windows_of(lead, errors[lead], series.jd_tdb)
    if task.for_pages:
        result.curves[body] = {
            metric: curves.over_time(series.jd_tdb, abs(errors[metric]))
            for metric in errors.keys() & {lead, "sky_arcsec"}
        }
        if body in (*PLANETS, "sun", "moon") or len(result.kept) < MOST_KEPT_BODIES:
            result.kept[body] = Kept(series.jd_tdb, errors).at_most(MOST_KEPT_DATES)
        result.ladder[body] = ladder_of(errors, series.jd_tdb)
        if len(series.jd_tdb) > 1 and "latitude_arcsec" in errors and "range_km" in errors:
            result.split_km[body] = series.split_km(body)


def _measure_pair(
    result: ModelResult, series: Series, pair: Pair, span: Dates, task: _Task
) -> None:
    key, jd = "-".join(pair), series.jd_tdb
    done = partial(task.progress, f"{result.name}: {pair_label(pair)}")
    errors, true_km = series.of_pair(pair, done)
    summaries = _take_in(result, key, jd, errors, task)
    if task.for_pages:
        result.kept[key] = Kept(jd, errors).at_most(MOST_KEPT_DATES)
    percent = errors["error_percent"]
    result.pairs[key] = PairResult(
        pair,
        span,
        summaries["error_km"],
        summaries["error_percent"],
        *judge_claim(percent, jd, task.claim_percent),
        curves.pair_curves(jd, percent, true_km) if task.for_pages else None,
    )


def _take_in(
    result: ModelResult, subject: str, jd: Array, errors: dict[str, Array], task: _Task
) -> dict[str, Summary]:
    """Summarise each metric of a body or a pair, and hand its errors to all that want them."""
    summaries = in_parallel(partial(summarise, jd_tdb=jd), list(errors.values()))
    if not all(math.isfinite(summary.rms) for summary in summaries):
        raise _not_finite(subject, result.name)
    for tally in task.tallies:
        tally.add(subject, jd, errors)
    if task.sink:
        task.sink(result.name, subject, jd, errors)
    return dict(zip(errors, summaries, strict=True))


def _not_finite(subject: str, model: str) -> InputError:
    return InputError(f"The errors of {subject} in {model} are not finite. Check its numbers.")


def _looked_from(result: ModelResult) -> list[str]:
    """The bodies from which distances and sky angles were taken."""
    has_sky = any("sky_arcsec" in errors for b, errors in result.bodies.items() if b != "moon")
    in_pairs = [body for pair in result.pairs.values() for body in pair.pair]
    return ["earth", *in_pairs] if has_sky else in_pairs


def _distinct_names(models: Sequence[Model]) -> list[str]:
    """Number the names that repeat: "e.py:f", "e.py:f (2)"."""
    names = [model.name for model in models]
    return [
        f"{name} ({names[:index].count(name) + 1})" if name in names[:index] else name
        for index, name in enumerate(names)
    ]
