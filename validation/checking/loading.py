"""Loading the model of a check: in which convention, on which span, and with which bodies."""

import os
from dataclasses import astuple, replace
from pathlib import Path
from typing import cast

from ..core.convention import Convention, parse_convention
from ..core.dates import format_span
from ..core.errors import InputError
from ..core.files import SIGNATURE_WITHIN_BYTES, first_bytes, signature
from ..core.options import Options, ReadingOptions
from ..core.source import Source
from ..core.span import Span
from ..measuring.inputs import Inputs, load_inputs
from ..measuring.settling import KnownConvention
from ..models.code.naming import code_in
from ..models.from_earth import table_in
from ..models.loading import ModelLike, is_built_in
from .baseline import Baseline

_AT_ITS_WORD = KnownConvention(is_taken_at_its_word=True)


def load_for_budgets(model: ModelLike, options: Options) -> Inputs:
    """Load a model that is held to budgets alone. Only --detect has its convention detected."""
    inputs = load_inputs([model], options, terms=_AT_ITS_WORD)
    return _on_fitted_span(inputs, inputs.models[0])


def load_for_recording(model: ModelLike, earlier: Baseline | None, options: Options) -> Inputs:
    """Load a model as its earlier baseline was asked for, if any, unless the options differ."""
    if earlier is None:
        inputs = load_inputs([model], options)
        return _on_fitted_span(inputs, inputs.models[0])
    if earlier.model_count > 1:
        raise InputError(
            f"{earlier.title} records several models. Give this one a file of its own."
        )
    has_new_convention = options.get("detect") or parse_convention(options)
    terms = None if has_new_convention else earlier.terms
    inputs = load_inputs([model], options, earlier.requested_span, terms)
    if inputs.bodies:
        return inputs
    return replace(inputs, bodies=_bodies_still_there(earlier, inputs.models[0]) or None)


def load_as_recorded(model: ModelLike, recorded: Baseline, options: Options) -> Inputs:
    """Load a model with exactly the baseline's convention, dates, bodies and ephemeris.

    Options that ask for anything else are refused.
    """
    inputs = load_inputs([model], options, recorded.span, recorded.terms)
    then = recorded.terms.recorded or Convention()
    if any(getattr(then, name) != value for name, value in parse_convention(options).items()):
        raise InputError(
            f"{recorded.title} was recorded with positions {then.describe()}, and is checked so. "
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
            f"{recorded.title} was recorded on its own span "
            f"({format_span(*recorded.span.with_defaults()[:2])}) "
            "and bodies, and is checked on those. Leave out --start, --end, --step and --bodies, "
            "or record it again with --update."
        )
    reference = inputs.reference
    if (reference.name, reference.identity) != recorded.ephemeris:
        raise InputError(
            f"{recorded.title} was made with another ephemeris ({recorded.ephemeris[0]}) than this "
            f"one ({reference.name}). Give the same --ephemeris files, or record it again "
            "with --update."
        )
    return _on_recorded_span(inputs, recorded)


def load_old(old: ModelLike, new: ModelLike, options: Options) -> Inputs:
    """Load the model of --against as for recording.

    Without --start and --end, it is on the span that the new model was fitted to, or else itself.
    """
    inputs = load_inputs([old], _options_for(old, new, options))
    if _may_be_fitted(new):
        inputs = _on_fitted_span(inputs, load_inputs([new], options).models[0])
    return _on_fitted_span(inputs, inputs.models[0])


def load_new(new: ModelLike, old: ModelLike, recorded: Baseline, options: Options) -> Inputs:
    """Load the new model on the old one's span, and in its convention unless either is built in."""
    if code_in(old):
        from ..models.code.importing import forget_neighbours

        forget_neighbours()
    terms = _AT_ITS_WORD if is_built_in(new) or is_built_in(old) else recorded.terms
    inputs = load_inputs([new], _options_for(new, old, options), recorded.span, terms)
    return _on_recorded_span(inputs, recorded)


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
        return isinstance(model, Source)
    return signature("table").encode() in first_bytes(Path(model), SIGNATURE_WITHIN_BYTES)


def _on_fitted_span(inputs: Inputs, model: Source) -> Inputs:
    """If `fit` made the model, fill the ends that were left open with those of its own span."""
    table, asked = table_in(model), inputs.span
    if not (table and table.fit and table.valid_jd):
        return inputs
    start = table.valid_jd[0] if asked.start_jd is None else asked.start_jd
    end = table.valid_jd[1] if asked.end_jd is None else asked.end_jd
    return replace(inputs, span=Span(start, end, asked.step_days)) if start <= end else inputs


def _on_recorded_span(inputs: Inputs, recorded: Baseline) -> Inputs:
    bodies = _bodies_still_there(recorded, inputs.models[0])
    return replace(inputs, span=recorded.span, bodies=bodies)


def _bodies_still_there(recorded: Baseline, model: Source) -> tuple[str, ...] | None:
    """The baseline's --bodies that the model still has; None if it was recorded without any."""
    if recorded.requested_bodies is None:
        return None
    return tuple(body for body in recorded.requested_bodies if model.key_of(body))
