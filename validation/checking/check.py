"""`kepler check`: measure again, and compare with the baseline and the budgets."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Unpack

from ..core.bodies import parse_pair
from ..core.errors import InputError, raise_all
from ..core.files import PathLike
from ..core.grounds import Grounds
from ..core.options import Options
from ..core.outline import CODE, Outline
from ..core.source import Source, optional_bodies
from ..measuring.compare import CLAIM_PERCENT, measure_plans
from ..measuring.inputs import Inputs
from ..measuring.report import Dates, ModelResult
from ..measuring.settling import Settler
from ..models.code.naming import code_in
from ..models.loading import ModelLike, name_of
from .baseline import Baseline, baseline_of, read_baseline, write_baseline
from .budgets import Budget, compare_budget, parse_budget
from .coverage import covered_bodies, notes_on_gaps, uncovered_bodies
from .dates import require_same_dates, require_whole_span
from .eras import changed_eras, compare_windows
from .loading import load_as_recorded, load_for_budgets, load_for_recording, load_new, load_old
from .regression import compare_elements, compare_errors
from .rereading import compare_reading, new_doubts
from .result import CheckResult
from .text import compare_text, outline_of_model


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
        recorded = _measure_old(against, model, pairs, options)
        inputs = load_new(model, against, recorded, options)
    else:
        recorded, inputs = None, load_for_budgets(model, options)
    return _compare(inputs, recorded, budgets, pairs, tolerance_percent / 100, options)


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
    claim_percent = earlier.claim_percent if earlier else CLAIM_PERCENT

    report, (plan,) = measure_plans(inputs, pairs, claim_percent)
    now = report.models[0]
    require_whole_span(plan, inputs.span, ["all", *now.summaries()])
    result = CheckResult(source.name, now.span, now.dates_by_body, updated=True)
    result.notes += now.remarks() + notes_on_gaps(now, now.bodies)
    result.comparisons += [one for budget in limits for one in compare_budget(budget, now)]
    write_baseline(path, report, outline_of_model(inputs, now))
    return result


def _measure_old(
    old: ModelLike, new: ModelLike, pairs: Sequence[str], options: Options
) -> Baseline:
    """Make the baseline that --update would record of the old model, without a file."""
    inputs = load_old(old, new, options)
    report, (plan,) = measure_plans(inputs, pairs, CLAIM_PERCENT)
    require_whole_span(plan, inputs.span, ["all", *report.models[0].summaries()])
    if code_in(old):
        from ..models.code.importing import forget_neighbours

        forget_neighbours()
    return baseline_of(report, outline_of_model(inputs, report.models[0]))


def _compare(
    inputs: Inputs,
    recorded: Baseline | None,
    budgets: Sequence[str],
    pairs: Sequence[str],
    tolerance: float,
    options: Options,
) -> CheckResult:
    """Measure the model, and compare it with the budgets and any baseline."""
    source = inputs.models[0]
    limits = _parse_budgets(budgets, source)
    named = {budget.subject for budget in limits}
    if recorded:
        pairs = [*_pairs_still_there(recorded, source), *pairs]
        named.update(recorded.bodies)
    _require_no_failure(source, named)
    inputs = replace(inputs, left_out=optional_bodies(source) - named)

    no_dates = Dates(*inputs.span.with_defaults(), 0) if inputs.bodies == () else None
    now = None
    if no_dates:  # every recorded body has gone
        result = CheckResult(source.name, no_dates)
    else:
        claim_percent = recorded.claim_percent if recorded else CLAIM_PERCENT
        report, (plan,) = measure_plans(inputs, _with_budgeted(pairs, limits), claim_percent)
        now = report.models[0]
        result = CheckResult(source.name, now.span, notes=now.hints + now.notes)
        if recorded:
            require_same_dates(recorded, now)
        result.comparisons += [one for budget in limits for one in compare_budget(budget, now)]
        if not recorded:
            require_whole_span(plan, inputs.span, named | {c.subject for c in result.comparisons})
    result.broken = _broken_rows(source, options)
    if recorded:
        _add_regressions(result, recorded, now, tolerance)
        if now:
            _add_rereading(result, recorded, now, outline_of_model(inputs, now))
    else:
        _add_options_to_paste(result, inputs)
    if now:
        result.dates_by_body = covered_bodies(source, now, result.comparisons)
        result.notes += notes_on_gaps(now, result.dates_by_body)
    result.not_covered = uncovered_bodies(inputs, now, result.dates_by_body)
    return result


def _parse_budgets(texts: Sequence[str], model: Source) -> list[Budget]:
    return [parse_budget(text, model.bodies) for text in dict.fromkeys(texts)]


def _broken_rows(model: Source, options: Options) -> dict[str, str]:
    """The broken rows that matter. With --bodies none do: a named one is refused on loading."""
    return {} if options.get("bodies") else dict(model.broken)


def _with_budgeted(pairs: Sequence[str], budgets: Sequence[Budget]) -> list[str]:
    """Add the pairs that the budgets name."""
    return list(dict.fromkeys([*pairs, *(budget.subject for budget in budgets if budget.is_pair)]))


def _require_no_failure(model: Source, bodies: Collection[str]) -> None:
    """Refuse a function that failed for one of these bodies. Other failures do not matter."""
    raise_all([failure for body, failure in model.failures.items() if body in bodies])


def _pairs_still_there(recorded: Baseline, model: Source) -> list[str]:
    """The baseline's pairs of which the model still has both bodies."""
    return [
        pair
        for pair in recorded.requested_pairs
        if all(model.has(body) for body in parse_pair(pair, model.bodies))
    ]


def _add_options_to_paste(result: CheckResult, inputs: Inputs) -> None:
    """Add the options of a convention that may explain a failure, or else those to pin a guess."""
    model, settler = inputs.models[0], Settler(inputs.reference, inputs.span, inputs.bodies)
    if not result.passed and (likelier := settler.likelier_convention(model)):
        result.likelier_convention = likelier.describe(with_unit=model.gives.has_distance)
        result.options = likelier.options(taken_for=model.convention)
        result.notes = [note for note in result.notes if note not in settler.hints(model)]
    else:
        result.options = list(model.pinning_options)


def _add_regressions(
    result: CheckResult, recorded: Baseline, now: ModelResult | None, tolerance: float
) -> None:
    """Add to the result how the errors and the elements differ from the baseline's.

    `now` is None if none of the recorded bodies is left to measure.
    """
    result.against = None if recorded.is_stored else recorded.title
    comparisons = list(compare_errors(recorded, now, tolerance))
    result.lacks_windows = not recorded.windows and any(c.status == "better" for c in comparisons)
    for body, windows in now.windows.items() if now else ():
        if (then := recorded.windows.get(body)) and then.metric == windows.metric:
            comparisons.append(worst := compare_windows(body, then, windows, tolerance))
            result.eras += [] if worst.passed else changed_eras(body, then, windows, tolerance)
    result.comparisons[:0] = comparisons
    if now:
        result.changed_elements += compare_elements(recorded, now)


def _add_rereading(
    result: CheckResult, recorded: Baseline, now: ModelResult, outline: Outline | None
) -> None:
    """Add to the result how the reading, the doubts and the text differ from the baseline's."""
    then = recorded.outline
    is_code_held = bool(then and outline and then.format == outline.format == CODE)
    result.changed_reading += compare_reading(recorded.grounds, now.grounds, is_code_held)
    result.new_doubts += new_doubts(recorded.doubts, now.grounds.doubts)
    # A table may move to a file of another format. In its own file, it has to keep its text.
    if then and outline and (then.format == outline.format or recorded.model_name == now.name):
        result.changed_text += compare_text(then, outline, now.name)
    elif recorded.is_stored and now.grounds.has_guesses and recorded.grounds == Grounds():
        result.notes.append(
            f"{recorded.title} does not record how {now.name} is read, so a change of units or "
            "columns would pass. Record it again with --update."
        )
    elif recorded.is_stored and outline and outline.parts:
        result.notes.append(
            f"{recorded.title} does not hold the text round the numbers of {now.name}, so a change "
            "there would pass. Record it again with --update."
        )
