"""From what the user asked for to settled models, a reference and a span."""

from collections.abc import Sequence
from dataclasses import replace
from typing import cast

from kepler.constants import DAYS_PER_YEAR

from ..core.bodies import PLANETS, parse_bodies
from ..core.convention import Light, parse_convention
from ..core.dates import DateLike, parse_date
from ..core.designations import known_as
from ..core.model import Model
from ..core.options import Options, ReadingOptions, no_progress, require_known
from ..core.span import DEFAULT_END_JD, Span
from ..measuring.inputs import Inputs
from ..measuring.plan import widest_span
from ..references.reference import Reference
from .opening import ModelLike, open_model
from .reference import load_reference
from .settling import KnownConvention, Settler

# A convention shows plainly within this time.
DETECTION_DAYS = 10 * DAYS_PER_YEAR


def load_inputs(
    models: Sequence[ModelLike],
    options: Options,
    fallback: Span | None = None,
    known: KnownConvention | None = None,
    *,
    only_compared: bool = False,
    for_one_date: bool = False,
    find_calls: bool = False,
    recorded_bodies: Sequence[str] = (),
    whole_reference: bool = False,
) -> Inputs:
    """Parse the options, open every file, and settle each model's convention.

    `fallback` fills what the options leave open of the span, and `known` is what a check knows.
    With `only_compared`, a catalogue's rows are left unread if nothing could be held against them.
    With `for_one_date`, which is the start, a convention is still detected on many.
    With `find_calls`, a function that is only named is tried with other arguments if need be.
    `recorded_bodies`, from a baseline, tell whose a position without a name is.
    With `whole_reference`, an end of the span that was left open is the reference's own.
    """
    require_known(options)
    span = Span.parse(options).filled_from(fallback or Span())
    bodies = None if (names := options.get("bodies")) is None else parse_bodies(names)
    reference = load_reference(options.get("ephemeris"))
    trial_dates = {
        body: _first_date(reference, body, span) for body in (*reference.bodies, *(bodies or ()))
    }
    planets_only = only_compared and trial_dates.keys() <= {*PLANETS, "sun", "moon"}
    opened = [
        open_model(
            m,
            options,
            bodies,
            trial_dates,
            planets_only=planets_only,
            find_calls=find_calls,
            recorded_bodies=recorded_bodies,
        )
        for m in models
    ]

    in_models = [body for readings in opened for body in readings[0].bodies]
    reference = reference.answering_to(in_models)
    if bodies:
        bodies = tuple(dict.fromkeys(known_as(b, in_models or reference.bodies) for b in bodies))
    if whole_reference and any(readings[0].kind != "positions" for readings in opened):
        span = widest_span(span, reference, bodies or in_models)
    declared, detect = parse_convention(options), bool(options.get("detect"))
    known = replace(known or KnownConvention(), declared=declared, detect=detect)
    all_built_in = all(readings[0].provenance.is_built_in for readings in opened)

    def settled(readings: Sequence[Model]) -> Model:
        if readings[0].provenance.is_built_in and not all_built_in:
            return readings[0]  # beside a user's model, the options are about that one
        if not for_one_date:
            return Settler(reference, span, bodies).settle(readings, known)
        if readings[0].kind == "positions":
            return Settler(reference, Span(), None).settle(readings, known)
        return Settler(reference, _many_dates_with(span), bodies).settle(readings, known)

    progress = options.get("progress") or no_progress
    return Inputs(tuple(map(settled, opened)), reference, span, bodies, progress)


def load_for_report(
    models: Sequence[ModelLike], options: Options, *, whole_reference: bool = False
) -> Inputs:
    """Load models whose errors are to be reported, each with any hint on its convention."""
    inputs = load_inputs(
        models, options, only_compared=True, find_calls=True, whole_reference=whole_reference
    )
    start = inputs.span.start_jd
    is_references_start = whole_reference and options.get("start") is None
    has_light_time = any(model.convention.light is not Light.NONE for model in inputs.models)
    if start is not None and is_references_start and has_light_time:
        # The light that arrives on the reference's first date left before that date.
        inputs = replace(inputs, span=replace(inputs.span, start_jd=start + 1))
    return with_hints(inputs)


def load_for_date(
    model: ModelLike, bodies: str | Sequence[str] | None, date: DateLike, options: ReadingOptions
) -> tuple[Inputs, float]:
    """Load the inputs of a command that looks at one date. Return them, and its Julian date."""
    on_date = cast(Options, {**options, "bodies": bodies, "start": date, "end": None})
    return load_inputs([model], on_date, for_one_date=True), parse_date(date)


def with_hints(inputs: Inputs, *, is_taken_at_its_word: bool = False) -> Inputs:
    """Add to each model whether another convention would suit it better, as `Settler` says."""
    settler = Settler(inputs.reference, inputs.span, inputs.bodies)
    return replace(
        inputs, models=tuple(settler.with_hint(m, is_taken_at_its_word) for m in inputs.models)
    )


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
