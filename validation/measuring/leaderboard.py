"""Every built-in table and peer library, measured on one span."""

import math
from dataclasses import dataclass, replace
from typing import Unpack

from kepler import BUILTIN_NAMES, builtin
from kepler.periodic import Term

from ..core.dates import format_span
from ..core.errors import InputError
from ..core.notebook import html_table
from ..core.options import Options
from ..core.wording import listing
from ..models.peers import PEER_NAMES, load_peer
from ..models.table import TableModel
from .compare import measure
from .inputs import Inputs, load_inputs
from .report import ModelResult, maxima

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


def leaderboard(**options: Unpack[Options]) -> Leaderboard:
    """Measure every built-in table and peer. The options are those of `compare`."""
    return measure_leaderboard(load_inputs([], options))


def measure_leaderboard(inputs: Inputs) -> Leaderboard:
    """Measure them on the span, bodies and reference of `inputs`, whatever its models are."""
    board = Leaderboard([], {}, [])
    unrelated = []
    for name in (*BUILTIN_NAMES, *PEER_NAMES):
        try:
            model = TableModel(builtin(name)) if name in BUILTIN_NAMES else load_peer(name)
            if not set(model.bodies) & set(inputs.reference.bodies):
                unrelated.append(name)
                continue
            step = max(inputs.span.with_defaults()[2], SLOW_PEER_STEP_DAYS if model.slow else 0.0)
            bodies = inputs.bodies and tuple(
                b for b in inputs.bodies if b in (*model.bodies, "earth")
            )
            alone = replace(
                inputs,
                models=(model,),
                span=replace(inputs.span, step_days=step),
                bodies=bodies or None,
                left_out=frozenset({"moon"}),
            )
            board.results.append(measure(alone).models[0])
        except InputError as reason:
            board.notes.append(f"{name} is left out. {reason}")
            continue
        span, fitted_to = board.results[-1].span, model.valid_jd
        if name.startswith("fitted") and fitted_to:
            is_inside = fitted_to[0] <= span.start_jd and span.end_jd <= fitted_to[1]
            board.notes.append(
                f"{name} was fitted to DE440 on {format_span(*fitted_to)}, and is measured "
                + ("within that span, which favours it." if is_inside else "beyond that span too.")
            )
        if isinstance(model, TableModel):
            board.numbers_a_body[name] = max(
                len(row) + len(Term._fields) * len(model.table.elements[body].terms)
                for body, row in model.table.rows.items()
            )
    if unrelated:
        board.notes.append(f"Left out, with no body in the reference: {listing(unrelated)}.")
    board.results.sort(key=lambda result: board.numbers_a_body.get(result.name, math.inf))
    return board
