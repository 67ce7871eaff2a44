"""`kepler check`: measure again, and compare with the baseline and the budgets."""

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Unpack

from ..core.bodies import parse_pair
from ..core.errors import InputError, raise_all
from ..core.files import PathLike
from ..core.options import Options
from ..core.source import Source, optional_bodies
from ..measuring.compare import CLAIM_PERCENT, measure, measure_plans
from ..measuring.inputs import Inputs
from ..measuring.report import Dates, ModelResult, Report
from ..measuring.settling import Settler
from ..models.loading import ModelLike, name_of
from .baseline import Baseline, baseline_of, read_baseline, write_baseline
from .budgets import Budget, compare_budgets, parse_budget
from .coverage import add_coverage, notes_on_gaps
from .dates import require_same_dates, require_whole_span
from .differences import add_changed_errors, add_changed_reading
from .loading import load_as_recorded, load_for_budgets, load_for_recording, load_new, load_old
from .result import CheckResult
from .text import outline_of_model


def check(
    model: ModelLike,
    *budgets: str,
    baseline: PathLike | None = None,
    update: bool = False,
    against: ModelLike | None = None,
    tolerance_percent: float = 1.0,
    pairs: Sequence[str] = (),
    **options: Unpack[Options],
) -> CheckResult:
    """Hold a model to budgets such as "mars=150000km", to a baseline, or to both.

    With `update` the baseline is recorded instead, on its earlier span unless another is given.
    `against` is a model that stands in for the baseline. The result is true if the check passed.
    """
    if against is not None and (baseline is not None or update):
        raise InputError(
            "--against takes the place of a baseline. Leave out --baseline and --update."
        )
    if baseline is None and against is None and (update or not budgets):
        raise InputError(
            "There is nothing to check against. Give --baseline FILE (with --update to record "
            "it), --against MODEL, or a budget such as --max earth-mars=1%."
        )
    if not 0 <= tolerance_percent < math.inf:
        raise InputError(f"--tolerance is {tolerance_percent}, but it must be 0% or more, like 1%.")
    if baseline is not None and update:
        return _record(model, Path(baseline), budgets, pairs, options)
    if baseline is not None:
        recorded = read_baseline(Path(baseline), name_of(model))
        inputs = load_as_recorded(model, recorded, options)
    elif against is not None:
        recorded = _baseline_from(load_old(against, model, options), pairs)
        inputs = load_new(model, against, recorded, options)
    else:
        return _check_budgets(load_for_budgets(model, options), budgets, pairs, options)
    result = _check_baseline(inputs, recorded, budgets, pairs, tolerance_percent / 100)
    result.broken = _broken_rows(inputs.models[0], options)
    result.against = None if recorded.is_stored else recorded.title
    return result


def _record(
    model: ModelLike, path: Path, budgets: Sequence[str], pairs: Sequence[str], options: Options
) -> CheckResult:
    """Measure the model, compare it with the budgets, and write its baseline."""
    earlier = read_baseline(path, name_of(model)) if path.exists() else None
    inputs = load_for_recording(model, earlier, options)
    source = inputs.models[0]
    raise_all(list(_broken_rows(source, options).values()))
    limits = _parse_budgets(budgets, source)
    pairs = _with_budgeted(pairs or (earlier.requested_pairs if earlier else ()), limits)
    report = _measure_to_record(inputs, pairs, earlier.claim_percent if earlier else CLAIM_PERCENT)

    now = report.models[0]
    result = CheckResult(source.name, now.span, now.dates_by_body, updated=True)
    result.notes += now.remarks() + notes_on_gaps(now, now.bodies)
    result.comparisons += compare_budgets(limits, now)
    write_baseline(path, report, outline_of_model(inputs, now))
    return result


def _baseline_from(old: Inputs, pairs: Sequence[str]) -> Baseline:
    """Make the baseline that --update would record of a model, without a file."""
    report = _measure_to_record(old, pairs, CLAIM_PERCENT)
    return baseline_of(report, outline_of_model(old, report.models[0]))


def _measure_to_record(inputs: Inputs, pairs: Sequence[str], claim_percent: float) -> Report:
    report, (plan,) = measure_plans(inputs, pairs, claim_percent)
    require_whole_span(plan, inputs.span, ["all", *report.models[0].summaries()])
    return report


def _check_budgets(
    inputs: Inputs, budgets: Sequence[str], pairs: Sequence[str], options: Options
) -> CheckResult:
    """Measure the model, and compare it with the budgets alone."""
    source = inputs.models[0]
    limits = _parse_budgets(budgets, source)
    named = {budget.subject for budget in limits}
    inputs = _for_named_bodies(inputs, named)
    report, (plan,) = measure_plans(inputs, _with_budgeted(pairs, limits), CLAIM_PERCENT)

    now = report.models[0]
    result = CheckResult(source.name, now.span, broken=_broken_rows(source, options))
    result.comparisons += compare_budgets(limits, now)
    require_whole_span(plan, inputs.span, named | {one.subject for one in result.comparisons})
    settler = Settler(inputs.reference, inputs.span, inputs.bodies)
    if not result.passed and (likelier := settler.likelier_convention(source)):
        result.likelier_convention = likelier.describe(with_unit=source.gives.has_distance)
        result.options = likelier.options(taken_for=source.convention)
    else:
        result.options = list(source.pinning_options)
        result.notes += now.hints
    result.notes += now.notes
    add_coverage(result, inputs, now)
    return result


def _check_baseline(
    inputs: Inputs,
    recorded: Baseline,
    budgets: Sequence[str],
    pairs: Sequence[str],
    tolerance: float,
) -> CheckResult:
    """Measure the model, and compare it with the baseline and any budgets."""
    source = inputs.models[0]
    limits = _parse_budgets(budgets, source)
    inputs = _for_named_bodies(inputs, {*recorded.bodies, *(budget.subject for budget in limits)})
    if inputs.bodies == ():  # every recorded body has gone, so there is nothing to measure
        no_dates = Dates(*inputs.span.with_defaults(), dates=0)
        now = ModelResult(source.name, source.kind, no_dates)
    else:
        pairs = _with_budgeted([*_pairs_still_there(recorded, source), *pairs], limits)
        now = measure(inputs, pairs, recorded.claim_percent).models[0]
    require_same_dates(recorded, now)

    result = CheckResult(source.name, now.span)
    result.notes += now.hints + now.notes
    add_changed_errors(result, recorded, now, tolerance)
    if now.bodies:
        add_changed_reading(result, recorded, now, outline_of_model(inputs, now))
        result.comparisons += compare_budgets(limits, now)
    add_coverage(result, inputs, now)
    return result


def _parse_budgets(texts: Sequence[str], model: Source) -> list[Budget]:
    return [parse_budget(text, model.bodies) for text in dict.fromkeys(texts)]


def _broken_rows(model: Source, options: Options) -> dict[str, str]:
    """The broken rows. With --bodies there are none, since loading refuses one that it names."""
    return {} if options.get("bodies") else dict(model.broken)


def _with_budgeted(pairs: Sequence[str], budgets: Sequence[Budget]) -> list[str]:
    """Add the pairs that the budgets name."""
    return list(dict.fromkeys([*pairs, *(budget.subject for budget in budgets if budget.is_pair)]))


def _for_named_bodies(inputs: Inputs, named: set[str]) -> Inputs:
    """Leave out the Sun and the Moon unless named, and refuse a function that fails for a name."""
    model = inputs.models[0]
    raise_all([failure for body, failure in model.failures.items() if body in named])
    return replace(inputs, left_out=optional_bodies(model) - named)


def _pairs_still_there(recorded: Baseline, model: Source) -> list[str]:
    """The baseline's pairs of which the model still has both bodies."""
    return [
        pair
        for pair in recorded.requested_pairs
        if all(model.has(body) for body in parse_pair(pair, model.bodies))
    ]
