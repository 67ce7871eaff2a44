"""`kepler check`: measure again, and compare with the baseline and the budgets."""

import math
from collections.abc import Collection, Sequence
from dataclasses import astuple, replace
from pathlib import Path
from typing import Unpack

from ..core.bodies import label, parse_pair
from ..core.convention import Convention, parse_convention
from ..core.dates import format_span
from ..core.errors import InputError, raise_all
from ..core.files import PathLike, write_file
from ..core.grounds import Grounds
from ..core.options import Options
from ..core.source import Source, optional_bodies
from ..measuring.compare import CLAIM_PERCENT, measure
from ..measuring.inputs import Inputs, load_inputs
from ..measuring.report import ModelResult
from ..models.loading import ModelLike, name_of
from .baseline import Baseline, read_baseline
from .budgets import Budget, compare_budget, parse_budget
from .coverage import uncovered_bodies
from .regression import compare_elements, compare_errors
from .rereading import compare_reading
from .result import CheckResult


def check(
    model: ModelLike,
    *budgets: str,
    baseline: PathLike | None = None,
    update: bool = False,
    tolerance_percent: float = 1.0,
    pairs: Sequence[str] = (),
    **options: Unpack[Options],
) -> CheckResult:
    """Hold a model to budgets such as "mars=150000km", to a baseline, or to both.

    With `update` the baseline is recorded instead, on its earlier span unless another is given.
    """
    if baseline is None and (update or not budgets):
        raise InputError(
            "There is nothing to check against. Give --baseline FILE (with --update to record "
            "it), or a budget such as --max earth-mars=1%."
        )
    if not 0 <= tolerance_percent < math.inf:
        raise InputError(f"--tolerance is {tolerance_percent}, but it must be 0% or more, like 1%.")
    path = None if baseline is None else Path(baseline)
    if path and update:
        return _record(model, path, budgets, pairs, options)
    recorded = read_baseline(path, name_of(model)) if path else None
    return _compare(model, recorded, budgets, pairs, tolerance_percent / 100, options)


def _record(
    model: ModelLike, path: Path, budgets: Sequence[str], pairs: Sequence[str], options: Options
) -> CheckResult:
    """Measure the model, compare it with the budgets, and write its baseline."""
    if path.exists():
        earlier = read_baseline(path, name_of(model))
        inputs = _as_requested(model, earlier, options)
        pairs, claim_percent = pairs or earlier.requested_pairs, earlier.claim_percent
    else:
        inputs, claim_percent = load_inputs([model], options), CLAIM_PERCENT
    source = inputs.models[0]
    raise_all(list(_broken_rows(source, options).values()))
    limits = [parse_budget(text, source.bodies) for text in budgets]

    report = measure(inputs, _with_budgeted(pairs, limits), claim_percent)
    now = report.models[0]
    result = CheckResult(source.name, notes=now.remarks(), updated=True)
    for budget in limits:
        result.comparisons += compare_budget(budget, now)
    write_file(path, report.to_json(), mark="")  # read_baseline has refused any other file
    return result


def _compare(
    model: ModelLike,
    recorded: Baseline | None,
    budgets: Sequence[str],
    pairs: Sequence[str],
    tolerance: float,
    options: Options,
) -> CheckResult:
    """Measure the model, and compare it with the budgets and any baseline."""
    inputs = _as_recorded(model, recorded, options) if recorded else load_inputs([model], options)
    source = inputs.models[0]
    limits = [parse_budget(text, source.bodies) for text in budgets]
    named = {budget.subject for budget in limits}
    if recorded:
        pairs = [*_pairs_still_there(recorded, source), *pairs]
        named.update(recorded.bodies)
    _require_no_failure(source, named)
    inputs = replace(inputs, left_out=optional_bodies(source) - named)

    result = CheckResult(source.name, broken=_broken_rows(source, options))
    now = None
    if inputs.bodies != ():  # else every recorded body has gone
        claim_percent = recorded.claim_percent if recorded else CLAIM_PERCENT
        now = measure(inputs, _with_budgeted(pairs, limits), claim_percent).models[0]
        result.notes += now.hints + now.notes
        for budget in limits:
            result.comparisons += compare_budget(budget, now)
    if recorded:
        _add_regressions(result, recorded, now, tolerance)
    else:
        result.options = list(source.pinning_options)
    result.not_covered = uncovered_bodies(inputs, now, result.comparisons)
    return result


def _broken_rows(model: Source, options: Options) -> dict[str, str]:
    """The broken rows that matter. With --bodies none do: a named one is refused on loading."""
    return {} if options.get("bodies") else dict(model.broken)


def _with_budgeted(pairs: Sequence[str], budgets: Sequence[Budget]) -> list[str]:
    """Add the pairs that the budgets name."""
    return list(dict.fromkeys([*pairs, *(budget.subject for budget in budgets if budget.is_pair)]))


def _require_no_failure(model: Source, bodies: Collection[str]) -> None:
    """Refuse a function that failed for one of these bodies. Other failures do not matter."""
    raise_all([failure for body, failure in model.failures.items() if body in bodies])


def _as_requested(model: ModelLike, recorded: Baseline, options: Options) -> Inputs:
    """Load the inputs of an update: what the baseline was asked for, unless the options differ."""
    if recorded.model_count > 1:
        raise InputError(
            f"{recorded.path} records several models. Give this one a file of its own."
        )
    has_new_convention = options.get("detect") or parse_convention(options)
    terms = None if has_new_convention else recorded.terms
    inputs = load_inputs([model], options, recorded.requested_span, terms)
    if inputs.bodies:
        return inputs
    return replace(inputs, bodies=_bodies_still_there(recorded, inputs.models[0]) or None)


def _as_recorded(model: ModelLike, recorded: Baseline, options: Options) -> Inputs:
    """Load the inputs of a check: exactly the baseline's convention, dates, bodies and ephemeris.

    Options that ask for anything else are refused.
    """
    inputs = load_inputs([model], options, recorded.span, recorded.terms)
    then = recorded.terms.recorded or Convention()
    if any(getattr(then, name) != value for name, value in parse_convention(options).items()):
        raise InputError(
            f"{recorded.path} was recorded with positions {then.describe()}, and is checked so. "
            "Leave out --origin, --frame, --axes and --light, or record it again with --update."
        )
    span_parts = zip(
        astuple(inputs.span), astuple(recorded.span), astuple(recorded.requested_span), strict=True
    )
    has_other_span = any(now not in (used, asked) for now, used, asked in span_parts)
    recorded_bodies = set(recorded.requested_bodies or recorded.bodies)
    has_other_bodies = inputs.bodies and set(inputs.bodies) != recorded_bodies
    if has_other_span or has_other_bodies:
        raise InputError(
            f"{recorded.path} was recorded on its own span "
            f"({format_span(*recorded.span.with_defaults()[:2])}) "
            "and bodies, and is checked on those. Leave out --start, --end, --step and --bodies, "
            "or record it again with --update."
        )
    reference = inputs.reference
    if (reference.name, reference.identity) != recorded.ephemeris:
        raise InputError(
            f"{recorded.path} was made with another ephemeris ({recorded.ephemeris[0]}) than this "
            f"one ({reference.name}). Give the same --ephemeris files, or record it again "
            "with --update."
        )
    bodies = _bodies_still_there(recorded, inputs.models[0])
    return replace(inputs, span=recorded.span, bodies=bodies)


def _bodies_still_there(recorded: Baseline, model: Source) -> tuple[str, ...] | None:
    """The baseline's --bodies that the model still has; None if it was recorded without any."""
    if recorded.requested_bodies is None:
        return None
    return tuple(body for body in recorded.requested_bodies if model.key_of(body))


def _pairs_still_there(recorded: Baseline, model: Source) -> list[str]:
    """The baseline's pairs of which the model still has both bodies."""
    return [
        pair
        for pair in recorded.requested_pairs
        if all(model.has(body) for body in parse_pair(pair, model.bodies))
    ]


def _add_regressions(
    result: CheckResult, recorded: Baseline, now: ModelResult | None, tolerance: float
) -> None:
    """Add to the result how the errors, elements and reading differ from the baseline's.

    `now` is None if none of the recorded bodies is left to measure.
    """
    if now:
        for body, dates in now.dates_by_body.items():
            if recorded.dates.get(body, dates) != dates:
                raise InputError(
                    f"{recorded.path} has {label(body)} on {recorded.dates[body]:,} dates, and now "
                    f"there are {dates:,}, so the errors cannot be compared. Write positions for "
                    "the same dates, or record the baseline again with --update."
                )
        result.changed_elements += compare_elements(recorded, now)
        result.changed_reading += compare_reading(recorded.grounds, now.grounds)
        if now.grounds.has_guesses and recorded.grounds == Grounds():
            result.notes.append(
                f"{recorded.path} does not record how {now.name} is read, so a change of units or "
                "columns would pass. Record it again with --update."
            )
    result.comparisons = [*compare_errors(recorded, now, tolerance), *result.comparisons]
