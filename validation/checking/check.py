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
from .budgets import compare_budget, parse_budget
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
    recorded = (
        None
        if path is None or (update and not path.exists())
        else read_baseline(path, name_of(model))
    )
    if recorded and update:
        inputs, pairs = _as_requested(model, recorded, options), pairs or recorded.requested_pairs
    elif recorded:
        inputs = _as_recorded(model, recorded, options)
        loaded = inputs.models[0]
        kept = [
            p
            for p in recorded.requested_pairs
            if all(map(loaded.has, parse_pair(p, loaded.bodies)))
        ]
        pairs = [*kept, *pairs]
    else:
        inputs = load_inputs([model], options)

    result = CheckResult(inputs.models[0].name)
    if not options.get("bodies"):  # a planet that is named cannot be broken, or it would be refused
        result.broken = dict(inputs.models[0].broken)
    if update:
        raise_all(list(result.broken.values()))
    limits = [parse_budget(text, inputs.models[0].bodies) for text in budgets]
    pairs = list(dict.fromkeys([*pairs, *(budget.subject for budget in limits if budget.is_pair)]))
    if not update:
        named = {*(recorded.bodies if recorded else ()), *(budget.subject for budget in limits)}
        _require_no_failure(inputs.models[0], named)
        inputs = replace(inputs, left_out=optional_bodies(inputs.models[0]) - named)
    now = None
    if inputs.bodies != ():  # else every recorded body has gone
        report = measure(inputs, pairs, recorded.claim_percent if recorded else CLAIM_PERCENT)
        now = report.models[0]
        result.notes += now.remarks() if update else now.hints + now.notes
        result.comparisons += [c for budget in limits for c in compare_budget(budget, now)]
        if path and update:
            write_file(path, report.to_json(), mark="")  # read_baseline has vouched for it
            result.updated = True
    if recorded and not update:
        _add_regressions(result, recorded, now, tolerance_percent / 100)
    if not update:
        result.not_covered = uncovered_bodies(inputs, now, result.comparisons)
    if path is None:
        result.options = list(inputs.models[0].pinning_options)
    return result


def _require_no_failure(model: Source, bodies: Collection[str]) -> None:
    """A function may fail for the Moon unnoticed, but not if the check is about the Moon."""
    raise_all([failure for body, failure in model.failures.items() if body in bodies])


def _as_requested(model: ModelLike, recorded: Baseline, options: Options) -> Inputs:
    """For an update: what the baseline was asked for, unless the options say otherwise."""
    if recorded.models > 1:
        raise InputError(
            f"{recorded.path} records several models. Give this one a file of its own."
        )
    is_new = options.get("detect") or parse_convention(options)
    inputs = load_inputs(
        [model], options, recorded.requested_span, None if is_new else recorded.terms
    )
    return (
        inputs if inputs.bodies else replace(inputs, bodies=_still_there(recorded, inputs) or None)
    )


def _as_recorded(model: ModelLike, recorded: Baseline, options: Options) -> Inputs:
    """For a check: exactly the baseline's dates, bodies and ephemeris."""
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
    other_bodies = inputs.bodies and set(inputs.bodies) != set(
        recorded.requested_bodies or recorded.bodies
    )
    if other_bodies or any(now not in (used, asked) for now, used, asked in span_parts):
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
    return replace(inputs, span=recorded.span, bodies=_still_there(recorded, inputs))


def _still_there(recorded: Baseline, inputs: Inputs) -> tuple[str, ...] | None:
    if recorded.requested_bodies is None:
        return None
    return tuple(b for b in recorded.requested_bodies if inputs.models[0].key_of(b))


def _add_regressions(
    result: CheckResult, recorded: Baseline, now: ModelResult | None, tolerance: float
) -> None:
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
    result.comparisons[:0] = compare_errors(recorded, now, tolerance)
