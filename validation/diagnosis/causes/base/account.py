"""An account: a set of causes, with the output that it predicts.

A test has two sides. The model's side is its output; for a table, that is worked out from the rows
as the table causes correct them. The other side is the prediction: the ephemeris or, for an engine,
its elements run through the faulty steps, and then seen as the output causes say.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from kepler import fast
from kepler.columns import Row, elements_from_row
from kepler.constants import Array

from ....core.convention import Convention, Frame
from ....core.errors import NotCoveredError
from ....core.frames import rms_length
from ....core.rotations import Turn
from ....measuring.sides import completed
from ...columns import row_key
from ...track import Track
from .cause import Cause, Output, OutputCause, StepCause, TableCause
from .method import Method

# Below a metre, differences are rounding.
FLOOR_KM = 1e-3
NUDGE_DAYS = 1e-3
# A search runs the same few dates under one convention after another.
MOST_REMEMBERED_DATES = 50

#: The order in which causes act, by their slots. Any other slot, such as a wrong number's, is last.
_ORDER = (
    *("origin", "frame", "frame of some", "axes", "km_per_unit", "rows", "earth"),
    *("columns", "angle unit", "perihelion", "phase"),
    *("light", "precision", "rate", "shift", "step"),
    *("speed", "rates", "table 2b", "orientation", "place", "solve", "turn"),
)


@dataclass(frozen=True)
class Account:
    """How a model's output is supposed to come about.

    The prediction starts from the ephemeris. For an engine it may start from `rows`, the elements
    that it is supposed to use; then the right account leaves next to nothing.
    """

    declared: Convention
    causes: tuple[Cause, ...] = ()
    rows: Mapping[str, Row] | None = None
    #: The frame of those elements.
    rows_frame: Frame = Frame.ECLIPTIC
    #: Whether they were read from its own file, so that they are not in doubt.
    are_rows_its_own: bool = False

    def plus(self, *causes: Cause) -> "Account":
        """With these causes, in place of any in their slots. Shared ones act first."""
        by_place = {_place_of(cause): cause for cause in (*self.causes, *causes)}
        return replace(self, causes=tuple(by_place[place] for place in sorted(by_place)))

    def minus(self, *causes: Cause) -> "Account":
        """Without these causes."""
        return replace(self, causes=tuple(cause for cause in self.causes if cause not in causes))

    def with_only(self, *causes: Cause) -> "Account":
        """Beside the ephemeris, with the declared convention and these causes alone."""
        return Account(self.declared).plus(*causes)

    def has_room_for(self, cause: Cause | type[Cause]) -> bool:
        """Whether the slot is free, for every body."""
        return all(own.slot != cause.slot for own in self.causes)

    def excludes(self, cause: Cause) -> bool:
        """Whether one of its causes has this one's place, for the same body or bodies."""
        return _place_of(cause) in map(_place_of, self.causes)

    def from_ephemeris(self) -> "Account":
        """An engine's account without its elements, and without the causes that need them."""
        return Account(self.declared, self._output_causes)

    def of_body(self, body: str) -> "Account":
        """Without the causes that only other bodies have."""
        return replace(self, causes=self.causes_of(body))

    def with_rows(self, rows: Mapping[str, Row]) -> "Account":
        """An engine's account, with these in place of some of its elements."""
        return replace(self, rows={**(self.rows or {}), **rows})

    def has_row_for(self, body: str) -> bool:
        """Whether an engine's account has elements for this body."""
        return row_key(body, self.rows or {}) in (self.rows or {})

    def causes_of(self, body: str) -> tuple[Cause, ...]:
        """Those that all share, and the body's own."""
        return tuple(cause for cause in self.causes if cause.only in (None, body))

    @cached_property
    def convention(self) -> Convention:
        """That of most bodies: the declared one, as the causes change it."""
        return self.output_of("").convention

    def output_of(self, body: str) -> Output:
        """What the model's output for a body really is."""
        if body not in self._outputs:
            output = Output(body, self.declared, source=body, computed=body)
            for cause in self._output_causes:
                output = cause.output(output)
            self._outputs[body] = output
        return self._outputs[body]

    # The model's side.

    def row_in(self, rows: Mapping[str, Row], body: str) -> Row:
        """A body's row of a table, as the table causes correct it."""
        row = rows[self.output_of(body).source]
        for cause in self.causes_of(body):
            row = cause.corrected(body, row) if isinstance(cause, TableCause) else row
        return row

    def row(self, track: Track) -> Row | None:
        """A track's row as the table causes correct it; None for an engine's."""
        return self.row_in(track.table.rows, track.body) if track.table else None

    def given(self, track: Track, row: Row | None = None) -> Array:
        """The model's side in its own unit. `row` is tried in place of a table's own."""
        output = self.output_of(track.body)
        if track.table is None:
            return track.output_of(output.source) / output.scale
        row = row or self.row_in(track.table.rows, track.body)
        if row == track.row:
            return track.output
        terms = track.table.elements[output.source].terms
        return fast.positions_km(elements_from_row(row, terms), track.jd)

    # The prediction. Where the account is impossible, these raise ValueError.

    def predicted_km(self, track: Track, seen_so: Convention, later_days: float = 0.0) -> Array:
        """In the J2000 ecliptic, from the origin and in the light of `seen_so`."""
        output, jd = self.output_of(track.body), self._dates(track) + later_days
        if self.rows is None:
            km = track.true_km(output.computed, jd, seen_so)
        else:
            km = track.seen_km(lambda b, dates: self._engine_km(track, b, dates), jd, seen_so)
            if self.rows_frame is not Frame.ECLIPTIC:
                km = self._turn(track, Convention(frame=self.rows_frame)).to_ours(km)
        for move in output.moves:
            km = move(km, track)
        return km

    def both_km(self, track: Track, row: Row | None = None) -> tuple[Array, Array]:
        """The model and the prediction, in the model's frame and axes."""
        convention = self.output_of(track.body).convention
        predicted = self._turn(track, convention).to_own(self.predicted_km(track, convention))
        return completed(self.given(track, row) * convention.km_per_unit, predicted, track.gives)

    def both_in_ecliptic(self, track: Track) -> tuple[Array, Array]:
        """The model and the prediction, in the J2000 ecliptic."""
        turn = self._turn(track, self.output_of(track.body).convention)
        model, predicted = self.both_km(track)
        return turn.to_ours(model), turn.to_ours(predicted)

    def velocity(self, track: Track) -> Array:
        """That of the prediction, in km a day in the model's frame and axes."""
        convention = self.output_of(track.body).convention
        now, then = (self.predicted_km(track, convention, days) for days in (0.0, NUDGE_DAYS))
        return self._turn(track, convention).to_own(then - now) / NUDGE_DAYS

    def errors_km(self, track: Track, row: Row | None = None) -> Array:
        """The model minus the prediction."""
        model, predicted = self.both_km(track, row)
        if self.rows is None or track.gives.has_distance:
            return model - predicted
        # The model's angles are put at the predicted distance, so a tiny orbit would fit anything.
        true = track.true_km(track.body, track.jd, Convention(self.convention.origin))
        return (model - predicted) * (rms_length(true) / rms_length(predicted))

    def rms_km(self, track: Track, row: Row | None = None) -> float:
        """What the account leaves unexplained; infinite if it is impossible."""
        try:
            km = rms_length(self.errors_km(track, row))
        except (ValueError, ZeroDivisionError):
            return math.inf
        return max(km, FLOOR_KM) if math.isfinite(km) else math.inf

    def _turn(self, track: Track, convention: Convention) -> Turn:
        """A frame of date goes by the model's own clock."""
        return track.turn(convention, self._dates(track))

    @cached_property
    def _output_causes(self) -> tuple[OutputCause, ...]:
        return tuple(cause for cause in self.causes if isinstance(cause, OutputCause))

    @cached_property
    def _outputs(self) -> dict[str, Output]:
        return {}

    def _dates(self, track: Track) -> Array:
        """The dates for which the model really computes."""
        clocks = self.output_of(track.body).clocks

        def run() -> Array:
            jd = track.jd
            for clock in clocks:
                jd = clock(jd, track)
            return jd

        return track.remembered(("dates", self._output_causes), run) if clocks else track.jd

    def _engine_km(self, track: Track, body: str, jd: Array) -> Array:
        if body == "sun":
            return np.zeros((len(jd), 3))
        rows, method = self.rows or {}, Method()
        if (row := rows.get(row_key(body, rows))) is None:
            raise NotCoveredError
        bugs = tuple(cause for cause in self.causes if isinstance(cause, StepCause))
        for bug in bugs:
            method = bug.steps(method)
        if len(jd) > MOST_REMEMBERED_DATES:
            return method.positions_km(row, jd)
        key = (bugs, tuple(row.items()), jd.tobytes())
        return track.remembered(key, lambda: method.positions_km(row, jd))


def _place_of(cause: Cause) -> tuple[str, int, str]:
    """Whose it is and its slot, as a key that sorts as causes act."""
    rank = _ORDER.index(cause.slot) if cause.slot in _ORDER else len(_ORDER)
    return cause.only or "", rank, cause.slot
