"""What every cause is, and an account: a set of causes, with the output that it predicts."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, StrEnum, auto
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from kepler import fast
from kepler.columns import Row, elements_from_row
from kepler.constants import Array

from ....core.bodies import label
from ....core.convention import Convention, Frame
from ....core.errors import NotCoveredError
from ....core.frames import rms_length
from ....core.rotations import Turn
from ....measuring.sides import completed
from ...columns import row_key
from ...track import Track
from .method import Method

# Below a metre, differences are rounding.
FLOOR_KM = 1e-3
NUDGE_DAYS = 1e-3
# A search runs the same few dates under one convention after another.
MOST_REMEMBERED_DATES = 50

#: The places that a cause can take in an account, in the order in which causes act. Wrong numbers
#: have a slot for each field, and act last.
SLOTS = (
    *("origin", "frame", "frame of some", "axes", "km_per_unit", "rows", "earth"),
    *("columns", "angle unit", "perihelion", "phase"),
    *("light", "precision", "rate", "shift", "step"),
    *("speed", "table 2b", "orientation", "place", "solve", "turn"),
)


class Kind(StrEnum):
    """What a finding amounts to."""

    MISTAKE = "mistake"
    ROUNDING = "rounding"
    HARMLESS = "harmless"
    CONVENTION = "convention"
    SIMPLIFICATION = "simplification"


class Site(Enum):
    """Where in a model a cause lies, which decides how it is corrected."""

    #: In how the output is to be taken, as with a frame. It is corrected by taking it so.
    MEANING = auto()
    #: Before or after the orbit is worked out, as with a clock. Any model can have it.
    OUTPUT = auto()
    #: In the elements or in the code that uses them, so they must be known.
    ELEMENTS = auto()


@dataclass(frozen=True)
class Cause:
    """A supposed reason for an error. It is tested by predicting the output with it.

    A cause overrides the step in which it acts, lists its variants, and says its sentence. The
    audit, the verdict and the words know it only by the traits that are declared here.

    A test has two sides. Take "L is used as M". A table's rows are at hand, so the model's side
    runs them with ϖ taken off again (`undone`), and is held against the ephemeris. An engine's
    output is all that there is, so the prediction runs good rows with ϖ added (`as_used`), and is
    held against that output.
    """

    #: Its `cause` in the JSON.
    name: ClassVar[str]
    #: One of `SLOTS`. Causes of one slot exclude each other.
    slot: ClassVar[str]
    site: ClassVar[Site]
    #: What it is if it matters; the audit decides whether it does.
    kind: ClassVar[Kind] = Kind.MISTAKE
    #: How many numbers were fitted to make it work.
    fitted_numbers: ClassVar[int] = 0
    #: So many bodies must bear it out. One body's own number can pass for some causes.
    fewest_bodies: ClassVar[int] = 1
    #: The bodies' gains, multiplied together, must come to this, or it may be chance.
    gain_needed: ClassVar[float] = 100.0
    #: Whether it can be seen in the model itself, so that no gain is needed to show it.
    is_seen: ClassVar[bool] = False
    #: Whether we may have misread the model there ourselves.
    is_doubted: ClassVar[bool] = False
    #: Whether it is worth a word when it takes much of an error away, but not all.
    may_be_partial: ClassVar[bool] = False
    #: Whether it leaves nothing to be said of an orbit's size.
    hides_size: ClassVar[bool] = False
    #: Whether it does no harm at midnight, so that it must be measured at other hours.
    needs_odd_hours: ClassVar[bool] = False

    #: The one body that has it, or None if all share it.
    only: str | None = field(default=None, kw_only=True)

    @classmethod
    def variants(cls, tracks: Sequence[Track], account: "Account") -> Iterable[Self]:
        """The variants that are worth trying on top of the account."""
        return [cls()]

    def refitted(self, tracks: Sequence[Track], others: "Account") -> Self:
        """With its numbers fitted again, beside other causes."""
        return self

    def is_like(self, other: "Cause") -> bool:
        """Whether the two would be the same news to the user, so that they are no rivals."""
        return self.name == other.name

    def sentence(self) -> str:
        """What the model does, and the remedy. It follows "The model's" or "Mars's"."""
        raise NotImplementedError

    def statement(self) -> str:
        """The whole sentence."""
        return f"{label(self.only) if self.only else 'The model'}'s {self.sentence()}"

    def details(self) -> dict[str, Any]:
        """Its further JSON keys."""
        return {}

    # The steps on the model's side.

    def source(self, body: str) -> str:
        """The name under which the model has this body, where it has them all but mixed up."""
        return body

    def scale(self, body: str) -> float:
        """By how much the model has blown this body's orbit up."""
        return 1.0

    def undone(self, body: str, row: Row) -> Row:
        """A table's row as it should have been."""
        return row

    # The steps of the prediction.

    def convention(self, convention: Convention, body: str | None) -> Convention:
        """How the model speaks of a body; for None, of most."""
        return convention

    def clock(self, jd: Array, track: Track) -> Array:
        """The dates for which the model really computes."""
        return jd

    def computed(self, body: str) -> str:
        """The body that the model computes under this name, where it has no other."""
        return body

    def as_used(self, row: Row) -> Row:
        """What an engine makes of its numbers."""
        return row

    def method(self, method: Method) -> Method:
        """An engine's steps."""
        return method

    def moved(self, km: Array, track: Track) -> Array:
        """What else happens to its positions."""
        return km

    # The remedy.

    def corrected(self, row: Row) -> Row | None:
        """The row to hand back to the user, given one that has been `undone`.

        That is enough for a mix-up. A clock's remedy goes in here, as a new epoch or speed. None
        if no change of a table's numbers corrects it.
        """
        return row if self.site is Site.ELEMENTS else None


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

    def plus(self, *causes: Cause) -> "Account":
        """With these causes, in place of any in their slots. Shared ones act first."""
        by_place = {_place_of(cause): cause for cause in (*self.causes, *causes)}
        return replace(self, causes=tuple(by_place[place] for place in sorted(by_place)))

    def minus(self, *causes: Cause) -> "Account":
        """Without these causes."""
        return replace(self, causes=tuple(cause for cause in self.causes if cause not in causes))

    def has_room_for(self, cause: Cause | type[Cause]) -> bool:
        """Whether the slot is free, for every body."""
        return all(own.slot != cause.slot for own in self.causes)

    def excludes(self, cause: Cause) -> bool:
        """Whether one of its causes has this one's place, for the same body or bodies."""
        return _place_of(cause) in map(_place_of, self.causes)

    def from_ephemeris(self) -> "Account":
        """An engine's account without its elements, and without the causes that need them."""
        return Account(self.declared, tuple(c for c in self.causes if c.site is not Site.ELEMENTS))

    def of_body(self, body: str) -> "Account":
        """Without the causes that only other bodies have."""
        return replace(self, causes=self.causes_of(body))

    def with_rows(self, rows: Mapping[str, Row]) -> "Account":
        """An engine's account, with these in place of some of its elements."""
        return replace(self, rows={**(self.rows or {}), **rows})

    def has_row_for(self, body: str) -> bool:
        """In an engine's account. Every original has a row for Earth; not all have Pluto."""
        return body == "earth" or body in (self.rows or ())

    def causes_of(self, body: str) -> tuple[Cause, ...]:
        """Those that all share, and the body's own."""
        return tuple(cause for cause in self.causes if cause.only in (None, body))

    @cached_property
    def convention(self) -> Convention:
        """The declared one, as the causes change it."""
        return self.convention_of(None)

    def convention_of(self, body: str | None) -> Convention:
        """The convention of one body; for None, of most."""
        convention = self.declared
        for cause in self.causes:
            convention = cause.convention(convention, body)
        return convention

    # The model's side.

    def source(self, body: str) -> str:
        """The name under which the model has this body."""
        for cause in self.causes:
            body = cause.source(body)
        return body

    def row_in(self, rows: Mapping[str, Row], body: str) -> Row:
        """A body's row of a table, with the causes undone."""
        row = rows[self.source(body)]
        for cause in self.causes_of(body):
            row = cause.undone(body, row)
        return row

    def row(self, track: Track) -> Row | None:
        """A track's row with the causes undone; None for an engine's."""
        return self.row_in(track.table.rows, track.body) if track.table else None

    def corrected_row(self, track: Track) -> Row | None:
        """A track's row with its clock put right too, so that it can stand beside the ephemeris."""
        row = self.row(track)
        for cause in (cause for cause in self.causes if cause.site is Site.OUTPUT):
            row = row and (cause.corrected(row) or row)
        return row

    def output(self, track: Track, row: Row | None = None) -> Array:
        """The model's side in its own unit. `row` is tried in place of a table's own."""
        if track.table is None:
            source = self.source(track.body)
            output = track.output if source == track.body else track.output_of(source)
            return output / math.prod(cause.scale(track.body) for cause in self.causes)
        row = row or self.row_in(track.table.rows, track.body)
        if row == track.row:
            return track.output
        terms = track.table.elements[self.source(track.body)].terms
        return fast.positions_km(elements_from_row(row, terms), track.jd)

    # The prediction. Where the account is impossible, these raise ValueError.

    def predicted_km(self, track: Track, seen_so: Convention, later_days: float = 0.0) -> Array:
        """In the J2000 ecliptic, from the origin and in the light of `seen_so`."""
        body, jd = track.body, self._dates(track) + later_days
        for cause in self.causes:
            body = cause.computed(body)
        if self.rows is None:
            km = track.true_km(body, jd, seen_so)
        else:
            km = track.seen_km(lambda b, dates: self._engine_km(track, b, dates), jd, seen_so)
            if self.rows_frame is not Frame.ECLIPTIC:
                km = self._turn(track, Convention(frame=self.rows_frame)).to_ours(km)
        for cause in self.causes:
            km = cause.moved(km, track)
        return km

    def both_km(self, track: Track, row: Row | None = None) -> tuple[Array, Array]:
        """The model and the prediction, in the model's frame and axes."""
        convention = self.convention_of(track.body)
        predicted = self._turn(track, convention).to_own(self.predicted_km(track, convention))
        return completed(self.output(track, row) * convention.km_per_unit, predicted, track.gives)

    def both_in_ecliptic(self, track: Track) -> tuple[Array, Array]:
        """The model and the prediction, in the J2000 ecliptic."""
        turn = self._turn(track, self.convention_of(track.body))
        model, predicted = self.both_km(track)
        return turn.to_ours(model), turn.to_ours(predicted)

    def velocity(self, track: Track) -> Array:
        """That of the prediction, in km a day in the model's frame and axes."""
        convention = self.convention_of(track.body)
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

    def _dates(self, track: Track) -> Array:
        clocks = tuple(cause for cause in self.causes if cause.site is not Site.ELEMENTS)

        def run() -> Array:
            jd = track.jd
            for cause in clocks:
                jd = cause.clock(jd, track)
            return jd

        return track.remembered(("dates", clocks), run) if clocks else track.jd

    def _engine_km(self, track: Track, body: str, jd: Array) -> Array:
        if body == "sun":
            return np.zeros((len(jd), 3))
        rows, method = self.rows or {}, Method()
        if (row := rows.get(row_key(body, rows))) is None:
            raise NotCoveredError
        inside = tuple(cause for cause in self.causes if cause.site is Site.ELEMENTS)
        for cause in inside:
            method = cause.method(method)

        def run(row: Row = row) -> Array:
            for cause in reversed(inside):
                row = cause.as_used(row)
            return method.positions_km(row, jd)

        if len(jd) > MOST_REMEMBERED_DATES:
            return run()
        return track.remembered((inside, tuple(row.items()), jd.tobytes()), run)


def _place_of(cause: Cause) -> tuple[str, int, str]:
    """Whose it is and its slot, as a key that sorts as causes act."""
    rank = SLOTS.index(cause.slot) if cause.slot in SLOTS else len(SLOTS)
    return cause.only or "", rank, cause.slot
