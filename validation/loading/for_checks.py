"""Loading the model of a check: in which convention, on which span, and with which bodies."""

import os
from dataclasses import replace
from pathlib import Path
from typing import cast

from ..checking.baseline import Baseline
from ..checking.check import Candidate
from ..checking.terms import (
    as_recorded,
    bodies_still_there,
    dates_are_needed,
    require_recorded_terms,
)
from ..core.convention import Convention, parse_convention
from ..core.errors import InputError
from ..core.files import SIGNATURE_WITHIN_BYTES, first_bytes, signature
from ..core.model import Model
from ..core.options import Options, ReadingOptions
from ..core.outline import Outline
from ..core.span import Span
from ..fitting.fitted import Fitted
from ..measuring.inputs import Inputs
from ..measuring.plan import Plan
from .inputs import load_inputs, with_hints
from .opening import ModelLike, is_built_in
from .settling import KnownConvention
from .table import table_in

_AT_ITS_WORD = KnownConvention(is_taken_at_its_word=True)


def load_for_budgets(model: ModelLike, options: Options) -> Candidate:
    """Load a model that is held to budgets alone. Only --detect has its convention detected."""
    inputs = load_inputs([model], options, known=_AT_ITS_WORD)
    inputs = with_hints(_on_fitted_span(inputs, inputs.models[0]), is_taken_at_its_word=True)
    return Candidate(inputs, _broken_rows(inputs, options))


def load_for_recording(model: ModelLike, earlier: Baseline | None, options: Options) -> Candidate:
    """Load a model as its earlier baseline was asked for, if any, unless the options differ."""
    if earlier is None:
        inputs = load_inputs([model], options)
        return _with_outline(_on_fitted_span(inputs, inputs.models[0]), options)
    if earlier.model_count > 1:
        raise InputError(
            f"{earlier.title} records several models. Give this one a file of its own."
        )
    if earlier.has_listed_dates and Span.parse(options) == Span():
        raise dates_are_needed(earlier)
    has_new_convention = options.get("detect") or parse_convention(options)
    known = None if has_new_convention else _known_from(earlier)
    inputs = load_inputs(
        [model], options, earlier.requested_span, known, recorded_bodies=earlier.chosen_bodies
    )
    bodies = inputs.bodies or bodies_still_there(earlier, inputs.models[0]) or None
    return _with_outline(replace(inputs, bodies=bodies), options)


def load_as_recorded(model: ModelLike, recorded: Baseline, options: Options) -> Candidate:
    """Load a model with exactly the baseline's convention, dates, bodies and ephemeris."""
    inputs = load_inputs(
        [model],
        options,
        recorded.span,
        _known_from(recorded),
        recorded_bodies=recorded.chosen_bodies,
    )
    require_recorded_terms(inputs, parse_convention(options), recorded)
    return _with_outline(as_recorded(inputs, recorded), options)


def load_old(old: ModelLike, new: ModelLike, options: Options) -> Candidate:
    """Load the model of --against as for recording.

    Without --start and --end, it is on the span that the new model was fitted to, or else itself.
    """
    inputs = load_inputs([old], _options_for(old, new, options))
    if _may_be_fitted(new):
        inputs = _on_fitted_span(inputs, load_inputs([new], options).models[0])
    return _with_outline(_on_fitted_span(inputs, inputs.models[0]), options)


def load_new(new: ModelLike, old: ModelLike, recorded: Baseline, options: Options) -> Candidate:
    """Load the new model on the old one's span, and in its convention unless either is built in."""
    known = _AT_ITS_WORD if is_built_in(new) or is_built_in(old) else _known_from(recorded)
    inputs = load_inputs(
        [new],
        _options_for(new, old, options),
        recorded.span,
        known,
        recorded_bodies=recorded.chosen_bodies,
    )
    return _with_outline(as_recorded(inputs, recorded), options)


def _known_from(baseline: Baseline) -> KnownConvention:
    return KnownConvention(
        recorded=baseline.convention or Convention(),
        has_recorded_unit=baseline.convention is not None,
        recorded_units=baseline.units_taken,
    )


def _with_outline(inputs: Inputs, options: Options) -> Candidate:
    if inputs.bodies == ():  # every recorded body has gone
        return Candidate(inputs, _broken_rows(inputs, options))
    return Candidate(with_hints(inputs), _broken_rows(inputs, options), _outline_of(inputs))


def _outline_of(inputs: Inputs) -> Outline | None:
    """The outline of a table that was read from a file; None for any other model.

    It leaves out the numbers of the bodies that are measured, or that --bodies leaves out.
    """
    model = inputs.models[0]
    if not (table := table_in(model)) or not table.reading:
        return None
    from ..reading.outline import outline_of

    left_out = set(table.bodies) - set(model.keys_of(inputs.bodies))
    return outline_of(table.reading, set(Plan(model, inputs).dates), left_out)


def _broken_rows(inputs: Inputs, options: Options) -> dict[str, str]:
    """The broken rows. With --bodies there are none, since reading refuses one that it names."""
    return dict(inputs.models[0].provenance.broken) if options.get("bodies") is None else {}


def _options_for(model: ModelLike, other: ModelLike, options: Options) -> Options:
    """Beside a user's model, the options for reading are about that one, as in a report."""
    if is_built_in(other) or not is_built_in(model):
        return options
    return cast(
        Options, {n: v for n, v in options.items() if n not in ReadingOptions.__annotations__}
    )


def _may_be_fitted(model: ModelLike) -> bool:
    """Whether it may come from `fit`: it is an object such as that returns, or a table of ours."""
    if not isinstance(model, str | Path) or not os.path.isfile(model):  # noqa: PTH113 (Path's raises on over-long names)
        return isinstance(model, Fitted)
    return signature("table").encode() in first_bytes(Path(model), SIGNATURE_WITHIN_BYTES)


def _on_fitted_span(inputs: Inputs, model: Model) -> Inputs:
    """If `fit` made the model, fill the ends that were left open with those of its own span."""
    table, asked = table_in(model), inputs.span
    if not (table and table.fit and model.valid_jd) or asked.dates is not None:
        return inputs
    start = model.valid_jd[0] if asked.start_jd is None else asked.start_jd
    end = model.valid_jd[1] if asked.end_jd is None else asked.end_jd
    return replace(inputs, span=Span(start, end, asked.step_days)) if start <= end else inputs
