"""What can be compared: which bodies and pairs, on which dates."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from kepler.constants import Array

from ..core.bodies import EARTH_MARS, Pair, label, pair_label, unknown_body
from ..core.convention import Origin
from ..core.dates import format_span
from ..core.errors import InputError
from ..core.source import Source, at_the_origin, locate
from ..core.wording import listing
from .inputs import Inputs
from .report import Dates

NO_DATE = "no date within the span that both sides have"


@dataclass
class Batch:
    """The bodies and pairs that have the same dates, and so can share the Sun and the Earth."""

    jd: Array
    #: Whether these are the span's regular steps, rather than a file's own dates.
    is_grid: bool
    bodies: list[str] = field(default_factory=list)
    pairs: list[Pair] = field(default_factory=list)


class Plan:
    """One model's bodies and pairs with their dates, and what was left out and why."""

    def __init__(self, model: Source, inputs: Inputs) -> None:
        self.model, self.reference, self._span = model, inputs.reference, inputs.span
        self.batches: list[Batch] = []
        self.dates: dict[str, Array] = {}
        self.pairs: list[Pair] = []
        self.not_compared: dict[str, str] = {}
        #: False if the user chose the bodies.
        self.has_every_body = not inputs.bodies
        self.notes = [*model.notes, *self.reference.notes]
        self._in_reference = frozenset(self.reference.bodies)
        own = (b for b in (*model.bodies, *model.unknown_bodies) if b not in inputs.left_out)
        for wanted in inputs.bodies or filter(self._is_seen, own):
            self._add_body(wanted)
        if not inputs.bodies:
            self.not_compared |= dict.fromkeys(model.unread_bodies, f"not in {self.reference.name}")
        if not self.dates:
            raise self._nothing_left(inputs.bodies or ())
        self.notes += model.stand_in_notes(inputs.bodies or ())
        self.notes += model.coordinates_notes()
        self.span = self.describe(self.batches)
        self.notes += model.validity_notes(self.span.start_jd, self.span.end_jd)
        if self.span.step_days is None and inputs.span.step_days is not None:
            self.notes.append(
                "A file of positions, Horizons' too, has its own dates, so --step does not apply."
            )

    def add_pairs(self, asked: Sequence[Pair]) -> None:
        """Add Earth–Mars, if Mars is compared, and the pairs that were asked for."""
        if not self.model.gives.has_distance:
            return
        usual = [EARTH_MARS] if "mars" in self.dates else []
        for pair in dict.fromkeys([*usual, *asked]):
            on_both_sides = all(self.model.has(b) and b in self._in_reference for b in pair)
            own = self._own_dates(pair) if on_both_sides else np.empty(0)
            jd = self._grid if own is None else own
            if len(jd) and (pair in asked or self.has_earth_on(jd)):
                for body in pair:
                    self.reference.require(body, jd)
                self._batch(own).pairs.append(pair)
                self.pairs.append(pair)
            else:
                self.notes.append(f"{pair_label(pair)} is not measured: {self._lack_for(pair)}.")

    def _lack_for(self, pair: Pair) -> str:
        """Say why a distance cannot be measured."""
        for body in pair:
            if not self.model.has(body):
                return f"the model has no {label(body)}"
            if body not in self._in_reference:
                return f"the reference has no {label(body)}"
        return "the model and the reference have no date in common for both"

    def has_earth_on(self, jd: Array) -> bool:
        """Whether both sides know where Earth is on all these dates."""
        if self.model.convention.origin is Origin.EARTH:
            return True
        if self.model.earth is None or "earth" not in self._in_reference:
            return False
        owns = (self.model.own_dates(self.model.earth), self.reference.own_dates("earth"))
        try:
            self.reference.require("earth", jd)
        except InputError:
            return False
        return all(own is None or locate(own, jd)[1].all() for own in owns)

    def describe(self, batches: Sequence[Batch]) -> Dates:
        """The span that these batches make up together."""
        if all(batch.is_grid for batch in batches):
            return Dates(*self._span.with_defaults(), len(self._grid))
        jd = batches[0].jd if len(batches) == 1 else np.unique(np.hstack([b.jd for b in batches]))
        return Dates(float(jd[0]), float(jd[-1]), None, len(jd))

    @cached_property
    def _grid(self) -> Array:
        return self._span.grid()

    def _batch(self, own: Array | None) -> Batch:
        """Find or start the batch of a file's own dates or, for None, that of the grid."""
        is_grid = own is None
        jd = self._grid if own is None else own
        for batch in self.batches:
            if batch.is_grid == is_grid and (is_grid or np.array_equal(batch.jd, jd)):
                return batch
        self.batches.append(Batch(jd, is_grid))
        return self.batches[-1]

    def _is_seen(self, body: str) -> bool:
        """Whether it can be seen from the origin: the Sun only from Earth, and Earth not then."""
        from_earth = self.model.convention.origin is Origin.EARTH
        return body not in (("earth", "emb") if from_earth else ("sun",))

    def _add_body(self, wanted: str) -> None:
        """Add the body to the batch of its dates, or record why it cannot be compared."""
        body = None if wanted in self.model.unknown_bodies else self.model.key_of(wanted)
        if not self._is_seen(wanted):
            self.not_compared[wanted] = "too near the origin"
        elif body is None:
            self.not_compared[wanted] = "not in the model"
        elif body not in self._in_reference:
            self.not_compared[body] = f"not in {self.reference.name}"
        elif (own := self._own_dates([body])) is not None and not len(own):
            self.not_compared[body] = NO_DATE
        elif body not in self.dates:
            batch = self._batch(own)
            self.reference.require(body, batch.jd)
            batch.bodies.append(body)
            self.dates[body] = batch.jd

    def _own_dates(self, bodies: Sequence[str]) -> Array | None:
        """Find the dates in the span that all files have for these bodies.

        None if neither the model nor the reference is limited to certain dates.
        """
        owns = [self.model.own_dates(key) for key in self.model.keys_of(bodies)]
        owns += [self.reference.own_dates(body) for body in bodies]
        limits = [own for own in owns if own is not None]
        if not limits:
            return None
        jd = self._span.clip(limits[0])
        for own in limits[1:]:
            jd = jd[locate(own, jd)[1]]
        return jd

    def _nothing_left(self, asked: Sequence[str]) -> InputError:
        """Word the error for a plan without any body, by its likeliest cause."""
        model, wanted = self.model, asked or self.model.bodies
        if not any(map(self._is_seen, wanted)):
            return at_the_origin(model, wanted[0])
        if asked and not any(map(model.key_of, asked)):
            return unknown_body(asked[0], model.name, model.bodies)
        for body in (body for body in model.bodies if body in self._in_reference):
            sides = [(s.name, s.own_dates(body)) for s in (model, self.reference)]
            has = [
                f"{name} has {format_span(jd[0], jd[-1])}" for name, jd in sides if jd is not None
            ]
            if has and (not asked or body in asked):
                return InputError(
                    f"No date of {label(body)} is left to compare: {listing(has)}. Widen --start "
                    "and --end, or use files that share their dates; none is interpolated."
                )
        lacking = (body for body in model.bodies if body in self.not_compared)
        return InputError(
            f"Nothing to compare: {self.reference.name} does not have {listing(lacking)}. "
            f"It has {listing(self.reference.bodies)}. For other bodies give a Horizons VECTORS "
            "file with --ephemeris."
        )
