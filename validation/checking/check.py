"""The gate: measure again, and compare with the baseline and the budgets."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ..core.bodies import parse_pair
from ..core.budgets import parse_budgets, with_budgeted
from ..core.errors import raise_all
from ..core.model import Model, has_only_sun_or_moon
from ..core.outline import Outline
from ..measuring.compare import CLAIM_PERCENT, measure, measure_plans
from ..measuring.inputs import Inputs
from ..measuring.report import Dates, ModelResult, Report
from .baseline import Baseline, baseline_of, write_baseline
from .budgets import compare_budgets
from .coverage import add_coverage, notes_on_gaps
from .dates import require_same_dates, require_whole_span
from .differences import add_changed_errors, add_changed_reading
from .result import CheckResult


@dataclass(frozen=True)
class Candidate:
    """One model as it comes to the gate."""

    inputs: Inputs
    #: The rows of its table that are broken, and that the user did not leave out with --bodies.
    broken: Mapping[str, str]
    #: The text round its numbers, if it is a table in a file and a baseline is in play.
    outline: Outline | None = None

    @property
    def model(self) -> Model:
        """The model itself."""
        return self.inputs.models[0]


def record(
    candidate: Candidate,
    path: Path,
    earlier: Baseline | None,
    budgets: Sequence[str],
    pairs: Sequence[str],
) -> CheckResult:
    """Measure the model, compare it with the budgets, and write its baseline."""
    raise_all(list(candidate.broken.values()))
    limits = parse_budgets(budgets, candidate.model.bodies)
    pairs = with_budgeted(pairs or (earlier.requested_pairs if earlier else ()), limits)
    claim_percent = earlier.claim_percent if earlier else CLAIM_PERCENT
    report = _measure_to_record(candidate.inputs, pairs, claim_percent)

    now = report.models[0]
    result = CheckResult(
        candidate.model.name, now.span, now.dates_by_body, updated=True, linear_only=now.linear_only
    )
    result.notes += now.remarks() + notes_on_gaps(now, now.bodies)
    result.comparisons += compare_budgets(limits, now)
    write_baseline(path, report, candidate.outline)
    return result


def baseline_from(old: Candidate, pairs: Sequence[str]) -> Baseline:
    """Make the baseline that `record` would write, without a file."""
    return baseline_of(_measure_to_record(old.inputs, pairs, CLAIM_PERCENT), old.outline)


def check_budgets(
    candidate: Candidate, budgets: Sequence[str], pairs: Sequence[str]
) -> CheckResult:
    """Measure the model, and compare it with the budgets alone."""
    model = candidate.model
    limits = parse_budgets(budgets, model.bodies)
    named = {budget.subject for budget in limits}
    inputs = _for_named_bodies(candidate.inputs, named)
    report, (plan,) = measure_plans(inputs, with_budgeted(pairs, limits), CLAIM_PERCENT)

    now = report.models[0]
    result = CheckResult(
        model.name, now.span, broken=dict(candidate.broken), linear_only=now.linear_only
    )
    result.comparisons += compare_budgets(limits, now)
    require_whole_span(plan, inputs.span, named | {one.subject for one in result.comparisons})
    if not result.passed and (likelier := model.provenance.likelier):
        result.likelier_convention = likelier.describe(with_unit=model.gives.has_distance)
        result.options = likelier.options(taken_for=model.convention)
    else:
        result.options = list(model.provenance.detected_options)
        result.notes += now.hints
    result.notes += now.notes
    add_coverage(result, inputs, now)
    return result


def check_baseline(
    candidate: Candidate,
    recorded: Baseline,
    budgets: Sequence[str],
    pairs: Sequence[str],
    tolerance: float,
) -> CheckResult:
    """Measure the model, and compare it with the baseline and any budgets.

    `tolerance` is the fraction by which an error may grow. The candidate was loaded with the
    baseline's convention, span and ephemeris, which `terms.require_recorded_terms` has verified.
    """
    model = candidate.model
    limits = parse_budgets(budgets, model.bodies)
    named = {*recorded.bodies, *(budget.subject for budget in limits)}
    inputs = _for_named_bodies(candidate.inputs, named)
    if inputs.bodies == ():  # every recorded body has gone, so there is nothing to measure
        now = ModelResult(model.name, model.kind, Dates(*inputs.span.with_defaults(), dates=0))
    else:
        pairs = with_budgeted([*_pairs_still_there(recorded, model), *pairs], limits)
        now = measure(inputs, pairs, recorded.claim_percent).models[0]
    require_same_dates(recorded, now)

    result = CheckResult(
        model.name, now.span, broken=dict(candidate.broken), linear_only=now.linear_only
    )
    result.against = None if recorded.is_stored else recorded.title
    result.notes += now.hints + now.notes
    add_changed_errors(result, recorded, now, tolerance)
    if now.bodies:
        add_changed_reading(result, recorded, now, candidate.outline)
        result.comparisons += compare_budgets(limits, now)
    add_coverage(result, inputs, now)
    return result


def _measure_to_record(inputs: Inputs, pairs: Sequence[str], claim_percent: float) -> Report:
    report, (plan,) = measure_plans(replace(inputs, needs_every_date=True), pairs, claim_percent)
    require_whole_span(plan, inputs.span, ["all", *report.models[0].summaries()])
    return report


def _for_named_bodies(inputs: Inputs, named: set[str]) -> Inputs:
    """Demand every date, and refuse a function that failed for a body that is named.

    The Sun and the Moon are left out unless they are named, or are all that the model has.
    """
    model = inputs.models[0]
    raise_all([failure for body, failure in model.provenance.failures.items() if body in named])
    optional = frozenset(() if has_only_sun_or_moon(model) else ("sun", "moon"))
    return replace(inputs, left_out=optional - named, needs_every_date=True)


def _pairs_still_there(recorded: Baseline, model: Model) -> list[str]:
    """The baseline's pairs of which the model still has both bodies."""
    return [
        pair
        for pair in recorded.requested_pairs
        if all(model.has(body) for body in parse_pair(pair, model.bodies))
    ]
