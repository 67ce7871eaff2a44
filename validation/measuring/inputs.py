"""From what the user asked for to loaded models, a reference and a span."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass

from ..core.bodies import parse_bodies
from ..core.designations import known_as
from ..core.options import Options, Progress, no_progress
from ..core.source import Source
from ..core.span import Span
from ..models.loading import ModelLike, load_model
from ..references.reference import Reference


@dataclass(frozen=True)
class Inputs:
    """Everything that a measurement starts from."""

    models: tuple[Source, ...]
    reference: Reference
    span: Span
    bodies: tuple[str, ...] | None = None
    progress: Progress = no_progress


def load_inputs(
    models: Sequence[ModelLike], options: Options, fallback: Span | None = None
) -> Inputs:
    """Parse the options and open every file. `fallback` fills what they leave open of the span."""
    if unknown := options.keys() - Options.__annotations__.keys():
        raise TypeError(
            f"unknown option {min(unknown)!r}; use {', '.join(Options.__annotations__)}"
        )
    span = Span.parse(options.get("start"), options.get("end"), options.get("step"))
    if fallback:
        parts = zip(astuple(span), astuple(fallback), strict=True)
        span = Span(*(other if own is None else own for own, other in parts))
    names = options.get("bodies")
    bodies = None if names is None else parse_bodies(names)
    reference = Reference(options.get("ephemeris"))
    trial_dates = {
        body: _first_date(reference, body, span)
        for body in (*reference.bodies, *(bodies or ()))
        if body != "sun"
    }
    loaded = tuple(load_model(model, options, bodies, trial_dates) for model in models)
    in_models = [body for model in loaded for body in model.bodies]
    reference.answer_to(in_models)
    if bodies:
        bodies = tuple(dict.fromkeys(known_as(b, in_models or reference.bodies) for b in bodies))
    return Inputs(loaded, reference, span, bodies, options.get("progress") or no_progress)


def _first_date(reference: Reference, body: str, span: Span) -> float:
    """A date on which the body will be wanted, to try a user's function with."""
    own = reference.own_dates(body) if body in reference.bodies else None
    if own is not None and len(span.clip(own)):
        return float(span.clip(own)[0])
    return Span().with_defaults()[0] if span.start_jd is None else span.start_jd
