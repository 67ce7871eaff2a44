"""From what the user asked for to loaded models, a reference and a span."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace

from kepler.constants import DAYS_PER_YEAR

from ..core.bodies import PLANETS, parse_bodies
from ..core.convention import parse_convention
from ..core.designations import known_as
from ..core.options import Options, Progress, no_progress
from ..core.source import Samples, Source
from ..core.span import DEFAULT_END_JD, Span
from ..models.code.naming import code_in
from ..models.loading import ModelLike, load_model
from ..references.reference import Reference
from .settling import KnownConvention, Settler

# A convention shows plainly within this time.
DETECTION_DAYS = 10 * DAYS_PER_YEAR


@dataclass(frozen=True)
class Inputs:
    """Everything that a measurement starts from."""

    models: tuple[Source, ...]
    reference: Reference
    span: Span
    bodies: tuple[str, ...] | None = None
    progress: Progress = no_progress
    #: Bodies that are measured only if `bodies` names them.
    left_out: frozenset[str] = frozenset()

    def hints(self, model: Source) -> list[str]:
        """A sentence if no convention fits the model, or another would cut its error tenfold."""
        return Settler(self.reference, self.span, self.bodies).hints(model)


def load_inputs(
    models: Sequence[ModelLike],
    options: Options,
    fallback: Span | None = None,
    terms: KnownConvention | None = None,
    *,
    only_compared: bool = False,
    for_one_date: bool = False,
    find_calls: bool = False,
) -> Inputs:
    """Parse the options and open every file.

    `fallback` fills what they leave open of the span, and `terms` is what a baseline recorded.
    With `only_compared`, a catalogue's rows are left unread if nothing could be held against them.
    With `for_one_date`, which is the start, a convention is still detected on many.
    With `find_calls`, a function that is only named is tried with other arguments if need be.
    """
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
        body: _first_date(reference, body, span) for body in (*reference.bodies, *(bodies or ()))
    }
    planets_only = only_compared and trial_dates.keys() <= {*PLANETS, "sun", "moon"}

    def opened(model: ModelLike) -> Source:
        if code := code_in(model):
            from .calls.loading import CodeLoader

            return CodeLoader(code, options, bodies, trial_dates, find_calls).load()
        return load_model(model, options, bodies, trial_dates, planets_only)

    loaded = tuple(map(opened, models))
    in_models = [body for model in loaded for body in model.bodies]
    reference.answer_to(in_models)
    if bodies:
        bodies = tuple(dict.fromkeys(known_as(b, in_models or reference.bodies) for b in bodies))
    terms = replace(
        terms or KnownConvention(),
        declared=parse_convention(options),
        detect=bool(options.get("detect")),
    )

    def settled(model: Source) -> Source:
        if not for_one_date:
            return Settler(reference, span, bodies).settle(model, terms)
        if isinstance(model, Samples):
            return Settler(reference, Span(), None).settle(model, terms)
        return Settler(reference, _many_dates_with(span), bodies).settle(model, terms)

    # Beside a user's model, the options are about that one, and ours stay as they are.
    all_built_in = all(model.is_built_in for model in loaded)
    loaded = tuple(
        settled(model) if all_built_in or not model.is_built_in else model for model in loaded
    )
    return Inputs(loaded, reference, span, bodies, options.get("progress") or no_progress)


def _many_dates_with(span: Span) -> Span:
    """Widen a span of one date to the usual end, and to some years at least, for detection."""
    jd = span.start_jd or DEFAULT_END_JD
    return Span(min(jd, DEFAULT_END_JD - DETECTION_DAYS), max(jd, DEFAULT_END_JD))


def _first_date(reference: Reference, body: str, span: Span) -> float:
    """Pick a date on which the body will be wanted, to try a user's function with."""
    own = reference.own_dates(body) if body in reference.bodies else None
    if own is not None and len(span.clip(own)):
        return float(span.clip(own)[0])
    return Span().with_defaults()[0] if span.start_jd is None else span.start_jd
