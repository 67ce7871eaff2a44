"""Many models measured on one span, side by side."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from kepler.periodic import Term

from ..core.dates import format_span
from ..core.errors import InputError
from ..core.model import Model
from ..core.notebook import html_table
from ..core.wording import listing
from .compare import measure
from .inputs import Inputs
from .report import Dates, ModelResult, maxima

# A prime number of days, so that the dates keep step with no orbit.
SLOW_PEER_STEP_DAYS = 37.0


@dataclass(frozen=True)
class Leaderboard:
    """Results with the simplest model first."""

    results: list[ModelResult]
    #: For tables, the most numbers that any body has.
    numbers_a_body: dict[str, int]
    notes: list[str]

    @property
    def earth_mars_percent(self) -> dict[str, float]:
        """The largest error in that distance, for each model that has it."""
        pairs = {model.name: model.pairs.get("earth-mars") for model in self.results}
        return {name: pair.error_percent.max for name, pair in pairs.items() if pair}

    def _repr_html_(self) -> str:
        return html_table(" ".join(["Largest errors.", *self.notes]), *maxima(self.results))


def rank(inputs: Inputs, notes: Sequence[str]) -> Leaderboard:
    """Measure each model by itself. One that cannot be measured is left out, with a note."""
    board, unrelated = Leaderboard([], {}, []), []
    for model in inputs.models:
        if not set(model.bodies) & set(inputs.reference.bodies):
            unrelated.append(model.name)
            continue
        try:
            result = measure(_for_one(model, inputs)).models[0]
        except InputError as reason:
            board.notes.append(f"{model.name} is left out. {reason}")
            continue
        board.results.append(result)
        board.notes.extend(_notes_on_fit(model, result.span))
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
    """The inputs for one model: those of the bodies that it has, and fewer dates if it is slow."""
    span = inputs.span
    if span.dates is None:
        least_days = SLOW_PEER_STEP_DAYS if model.is_slow else 0.0
        span = replace(span, step_days=max(span.with_defaults()[2], least_days))
    bodies = tuple(body for body in inputs.bodies or () if body in (*model.bodies, "earth"))
    wanted = bodies or inputs.bodies  # if it has none of them, measuring says so
    return replace(inputs, models=(model,), span=span, bodies=wanted, left_out=frozenset({"moon"}))


def _notes_on_fit(model: Model, span: Dates) -> list[str]:
    """A note for the built-in tables that were fitted to DE440, which also judges them."""
    if not model.name.startswith("fitted") or not model.valid_jd:
        return []
    is_inside = model.valid_jd[0] <= span.start_jd and span.end_jd <= model.valid_jd[1]
    return [
        f"{model.name} was fitted to DE440 on {format_span(*model.valid_jd)}, and is measured "
        + ("within that span, which favours it." if is_inside else "beyond that span too.")
    ]
