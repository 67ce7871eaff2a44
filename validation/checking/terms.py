"""A baseline is checked as it was recorded: in its convention, span, bodies and ephemeris."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..core.convention import Convention
from ..core.dates import format_span
from ..core.errors import InputError
from ..core.model import Model
from ..measuring.inputs import Inputs
from .baseline import Baseline


def require_recorded_terms(inputs: Inputs, declared: Mapping[str, Any], recorded: Baseline) -> None:
    """Refuse options that ask for anything else. `declared` has those of the convention."""
    then = recorded.convention or Convention()
    if any(getattr(then, name) != value for name, value in declared.items()):
        raise InputError(
            f"{recorded.title} was recorded with positions {then.describe()}, and is checked so. "
            "Leave out --origin, --frame, --axes and --light, or record it again with --update."
        )
    if recorded.has_listed_dates and inputs.span.dates is None:
        raise dates_are_needed(recorded)
    parts = zip(inputs.span.parts, recorded.span.parts, recorded.requested_span.parts, strict=True)
    has_other_span = any(now not in (used, asked) for now, used, asked in parts)
    has_new_list = inputs.span.dates is not None and not recorded.has_listed_dates
    recorded_bodies = set(recorded.chosen_bodies)
    if has_other_span or has_new_list or (inputs.bodies and set(inputs.bodies) != recorded_bodies):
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


def dates_are_needed(recorded: Baseline) -> InputError:
    """The error for a baseline whose listed dates were not given again."""
    return InputError(
        f"{recorded.title} was recorded in Python with dates=, and does not store them. Give the "
        "same dates= again, or record it on a span with --update, --start and --end."
    )


def as_recorded(inputs: Inputs, recorded: Baseline) -> Inputs:
    """The inputs on the baseline's span, with those of its bodies that the model still has."""
    span = inputs.span if recorded.has_listed_dates else recorded.span
    return replace(inputs, span=span, bodies=bodies_still_there(recorded, inputs.models[0]))


def bodies_still_there(recorded: Baseline, model: Model) -> tuple[str, ...] | None:
    """The baseline's --bodies that the model still has; None if it was recorded without any."""
    if recorded.requested_bodies is None:
        return None
    return tuple(body for body in recorded.requested_bodies if model.key_of(body))
