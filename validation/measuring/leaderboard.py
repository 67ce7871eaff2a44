"""Many models measured on one span, side by side."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from kepler.periodic import Term

from ..core.dates import format_span
from ..core.errors import InputError
from ..core.model import Model
from ..core.notebook import html_table
from ..core.span import Span
from ..core.wording import listing
from .compare import measure
from .inputs import Inputs
from .plan import widest_span
from .report import Dates, ModelResult, maxima

MOST_LADDER_DATES = 1_000_000


@dataclass(frozen=True)
class Leaderboard:
    """Results with the simplest model first."""

    results: list[ModelResult]
    #: For tables, the most numbers that any body has.
    numbers_a_body: dict[str, int]
    notes: list[str]
    #: The published tables again, on all that the reference covers, for their ladders.
    ladders: list[ModelResult]

    @property
    def earth_mars_percent(self) -> dict[str, float]:
        """The largest error in that distance, for each model that has it."""
        pairs = {model.name: model.pairs.get("earth-mars") for model in self.results}
        return {name: pair.error_percent.max for name, pair in pairs.items() if pair}

    def _repr_html_(self) -> str:
        return html_table(" ".join(["Largest errors.", *self.notes]), *maxima(self.results))


def rank(inputs: Inputs, published: Collection[str], notes: Sequence[str]) -> Leaderboard:
    """Measure each model on the same dates, and the published ones on all of the reference too.

    One that cannot be measured is left out, with a note. Slow peers get no fewer dates than the
    rest: PyEphem's worst Earth lasts a week, and any sample would flatter it.
    """
    board, unrelated = Leaderboard([], {}, [], []), []
    for model in inputs.models:
        if not set(model.bodies) & set(inputs.reference.bodies):
            unrelated.append(model.name)
            continue
        own = _for_one(model, inputs)
        try:
            result = measure(own).models[0]
        except InputError as reason:
            board.notes.append(f"{model.name} is left out. {reason}")
            continue
        board.results.append(result)
        board.notes.extend(_notes_on_fit(model, result.span))
        if model.name in published:
            _add_ladder(board, own)
        if table := model.table:
            board.numbers_a_body[model.name] = max(
                len(row) + len(Term._fields) * len(table.elements[body].terms)
                for body, row in table.rows.items()
            )
    board.notes.extend(notes)
    if unrelated:
        board.notes.append(f"Left out, with no body in the reference: {listing(unrelated)}.")
    board.results.sort(key=lambda result: board.numbers_a_body.get(result.name, math.inf))
    return board


def _for_one(model: Model, inputs: Inputs) -> Inputs:
    """The inputs for one model, with those of the bodies that it has and that the board shows."""
    bodies = tuple(body for body in inputs.bodies or () if body in (*model.bodies, "earth"))
    wanted = bodies or inputs.bodies  # if it has none of them, measuring says so
    left_out = frozenset({"moon", "emb"} if model.earth == "earth" else {"moon"})
    return replace(inputs, models=(model,), bodies=wanted, left_out=left_out)


def _add_ladder(board: Leaderboard, inputs: Inputs) -> None:
    """Measure the one model on all of the reference, or note why that cannot be done.

    The dates are daily, unless the step is longer or the kernel huge.
    """
    span = widest_span(Span(), inputs.reference, inputs.bodies or inputs.models[0].bodies)
    start, end, _ = span.with_defaults()
    step_days = max(inputs.span.step_days or 1, math.ceil((end - start) / MOST_LADDER_DATES), 1)
    whole = replace(inputs, span=replace(span, step_days=float(step_days)))
    try:
        board.ladders.append(replace(measure(whole, for_pages=True).models[0], kept={}))
    except InputError as reason:  # over millennia, a table's rates may leave no ellipse
        board.notes.append(f"{inputs.models[0].name} has no ladder. {reason}")


def _notes_on_fit(model: Model, span: Dates) -> list[str]:
    """A note for the built-in tables that were fitted to DE440, which also judges them."""
    if not model.name.startswith("fitted") or not model.valid_jd:
        return []
    is_inside = model.valid_jd[0] <= span.start_jd and span.end_jd <= model.valid_jd[1]
    return [
        f"{model.name} was fitted to DE440 on {format_span(*model.valid_jd)}, and is measured "
        + ("within that span, which favours it." if is_inside else "beyond that span too.")
    ]
