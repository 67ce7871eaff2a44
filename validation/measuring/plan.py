"""What can be compared: which bodies and pairs, on which dates."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce

import numpy as np

from kepler.constants import Array

from ..core.bodies import EARTH_MARS, Pair, label, pair_label, unknown_body
from ..core.coverage import Coverage
from ..core.errors import InputError
from ..core.model import Model, at_the_origin
from ..core.span import Span
from ..core.wording import counted, listing
from ..references.reference import Reference
from .inputs import Inputs
from .metrics import PAIR_METRICS, metrics_of
from .report import Dates

NO_DATE = "no date within the span that both sides have"
NEAR_THE_ORIGIN = "too near the origin"


@dataclass
class Batch:
    """The bodies and pairs that have the same dates, and so can share the Sun and the Earth."""

    jd: Array
    #: Whether these are the span's dates, rather than a file's own.
    is_grid: bool
    bodies: list[str] = field(default_factory=list)
    pairs: list[Pair] = field(default_factory=list)

    @property
    def subjects(self) -> list[str]:
        """The keys of its bodies and pairs, such as "mars" and "earth-mars"."""
        return [*self.bodies, *map("-".join, self.pairs)]


class Plan:
    """One model's bodies and pairs with their dates, and what was left out and why."""

    def __init__(self, model: Model, inputs: Inputs) -> None:
        self.model, self.reference, self._inputs = model, inputs.reference, inputs
        self.batches: list[Batch] = []
        self.dates: dict[str, Array] = {}
        self.pairs: list[Pair] = []
        self.not_compared: dict[str, str] = {}
        #: False if the user chose the bodies.
        self.has_every_body = not inputs.bodies
        self._in_reference = frozenset(self.reference.bodies)
        #: By body, how many of a file's dates the ephemeris does not reach.
        self._beyond: dict[str, int] = {}
        for body in inputs.bodies or filter(self._is_usual, model.bodies):
            self._add_body(body)
        if not inputs.bodies:
            self._add_skipped()
        if not self.dates:
            raise self._nothing_left(inputs.bodies or ())
        self.span = self.describe(self.batches)
        self.notes = self._notes()

    def add_pairs(self, asked: Sequence[Pair]) -> None:
        """Add Earth–Mars, if Mars is compared, and the pairs that were asked for."""
        if not self.model.gives.has_distance:
            return
        usual = [EARTH_MARS] if "mars" in self.dates else []
        for pair in dict.fromkeys([*usual, *asked]):
            on_both_sides = all(self.model.has(b) and b in self._in_reference for b in pair)
            own = self._reached(pair, self._file_dates(pair)) if on_both_sides else np.empty(0)
            jd = self._grid if own is None else own
            if len(jd) and (pair in asked or self.has_earth_on(jd)):
                for body in pair:
                    self.reference.require(body, jd)
                self._batch(own).pairs.append(pair)
                self.pairs.append(pair)
            else:
                self.notes.append(f"{pair_label(pair)} is not measured: {self._lack_for(pair)}.")

    def has_earth_on(self, jd: Array) -> bool:
        """Whether both sides know where Earth is on all these dates."""
        if self.model.looks_from_earth:
            return True
        if self.model.earth is None or "earth" not in self._in_reference:
            return False
        sides = (self.model.source.coverage(self.model.earth), self.reference.coverage("earth"))
        return all(coverage.includes(jd).all() for coverage in sides)

    def metrics(self) -> dict[str, tuple[str, ...]]:
        """By body or pair, the metrics that will be measured."""
        found: dict[str, tuple[str, ...]] = {}
        for batch in self.batches:
            with_earth = self.has_earth_on(batch.jd)
            found |= {b: metrics_of(self.model, b, with_earth=with_earth) for b in batch.bodies}
        in_order = {body: found[body] for body in self.dates}
        return in_order | dict.fromkeys(map("-".join, self.pairs), PAIR_METRICS)

    def describe(self, batches: Sequence[Batch]) -> Dates:
        """The span that these batches make up together."""
        span = self._inputs.span
        if span.dates is None and all(batch.is_grid for batch in batches):
            return Dates(*span.with_defaults(), len(self._grid))
        jd = batches[0].jd if len(batches) == 1 else np.unique(np.hstack([b.jd for b in batches]))
        return Dates(float(jd[0]), float(jd[-1]), None, len(jd))

    @cached_property
    def _grid(self) -> Array:
        return self._inputs.span.grid()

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
        return body not in (("earth", "emb") if self.model.looks_from_earth else ("sun",))

    def _is_usual(self, body: str) -> bool:
        """Whether it is compared without being asked for."""
        return body not in self._inputs.left_out and self._is_seen(body)

    def _add_body(self, wanted: str) -> None:
        """Add the body to the batch of its dates, or record why it cannot be compared."""
        body = self.model.key_of(wanted)
        if not self._is_seen(wanted):
            self.not_compared[wanted] = NEAR_THE_ORIGIN
        elif body is None:
            self.not_compared[wanted] = "not in the model"
        elif body not in self._in_reference:
            self.not_compared[body] = f"not in {self.reference.name}"
        elif (own := self._file_dates([body])) is not None and not len(own):
            self.not_compared[body] = NO_DATE
        elif body not in self.dates:
            self._add_dates(body, own)

    def _add_dates(self, body: str, own: Array | None) -> None:
        reached = self._reached([body], own)
        if own is not None and reached is not None and len(reached) < len(own):
            self._beyond[body] = len(own) - len(reached)
            if not len(reached):
                self.not_compared[body] = NO_DATE
                return
        batch = self._batch(reached)
        self.reference.require(body, batch.jd)
        batch.bodies.append(body)
        self.dates[body] = batch.jd

    def _add_skipped(self) -> None:
        """List the bodies that the model names, or was asked for, and that are not compared."""
        model = self.model
        outside = f"not in {self.reference.name}"
        for body in filter(self._is_usual, model.provenance.skipped):
            self.not_compared[body] = "not in the model" if body in self._in_reference else outside
        for body in filter(self._is_seen, model.provenance.left_out):
            self.not_compared[body] = model.provenance.left_out[body]
        if "sun" in model.bodies and not self._is_seen("sun"):
            self.not_compared["sun"] = NEAR_THE_ORIGIN

    def _file_dates(self, bodies: Sequence[str]) -> Array | None:
        return file_dates(self.model, self.reference, bodies, self._inputs.span)

    def _reached(self, bodies: Sequence[str], own: Array | None) -> Array | None:
        """A file's dates, without those beyond the ephemeris unless every date is needed."""
        if own is None or self._inputs.needs_every_date:
            return own
        return within_reach(self.model, self.reference, bodies, own)

    def _notes(self) -> list[str]:
        model, inputs = self.model, self._inputs
        notes = [*model.provenance.notes, *self.reference.notes]
        if self._beyond:
            counts = (f"{counted(n, 'date')} of {label(body)}" for body, n in self._beyond.items())
            notes.append(f"Left out, being beyond {self.reference.kernel.name}: {listing(counts)}.")
        notes += model.stand_in_notes(inputs.bodies or ())
        notes += model.coordinates_notes()
        notes += model.validity_notes(self.span.start_jd, self.span.end_jd)
        if self.span.step_days is None and inputs.span.step_days is not None:
            notes.append(
                "A file of positions, Horizons' too, has its own dates, so --step does not apply."
            )
        return notes

    def _lack_for(self, pair: Pair) -> str:
        """Say why a distance cannot be measured."""
        for body in pair:
            if not self.model.has(body):
                return f"the model has no {label(body)}"
            if body not in self._in_reference:
                return f"the reference has no {label(body)}"
        return "the model and the reference have no date in common for both"

    def _nothing_left(self, asked: Sequence[str]) -> InputError:
        """Word the error for a plan without any body, by its likeliest cause."""
        model, wanted = self.model, asked or self.model.bodies
        if not any(map(self._is_seen, wanted)):
            return at_the_origin(model, wanted[0])
        if asked and not any(map(model.key_of, asked)):
            return unknown_body(asked[0], model.name, model.bodies)
        for body in (body for body, why in self.not_compared.items() if why == NO_DATE):
            sides = ((s.name, s.coverage(body)) for s in (model.source, self.reference))
            has = listing(f"{name} has {own}" for name, own in sides if own.is_limited)
            return InputError(
                f"No date of {label(body)} is left to compare: {has}. Widen --start and --end, "
                "or use files that share their dates; none is interpolated."
            )
        lacking = (body for body in model.bodies if body in self.not_compared)
        return InputError(
            f"Nothing to compare: {self.reference.name} does not have {listing(lacking)}. "
            f"It has {listing(self.reference.bodies)}. For other bodies give a Horizons VECTORS "
            "file with --ephemeris."
        )


def widest_span(span: Span, reference: Reference, bodies: Sequence[str]) -> Span:
    """Fill a span's open ends from the longest time for which the kernel has these bodies.

    Horizons files have dates of their own, so with those alone the span stays as it is.
    """
    known = [body for body in (*bodies, "earth") if body in reference.bodies]
    coverages = [one for one in map(reference.coverage, known) if one.dates is None]
    if not coverages or not (shared := reduce(Coverage.shared_with, coverages).intervals):
        return span
    start, end = max(shared, key=lambda interval: interval[1] - interval[0])
    first_midnight = math.ceil(start - 0.5) + 0.5
    # A given end beyond the kernel is kept within the span, so that it is the date that is refused.
    ends = [min(first_midnight, end), end, *(jd for jd in span.parts[:2] if jd is not None)]
    return span.filled_from(Span(min(ends), max(ends)))


def file_dates(
    model: Model, reference: Reference, bodies: Sequence[str], span: Span
) -> Array | None:
    """Find the dates in the span that the files on both sides have for all of these bodies.

    None if the span decides: neither side is a file, or the span lists its dates itself.
    """
    sides = [*map(model.source.coverage, model.keys_of(bodies)), *map(reference.coverage, bodies)]
    files = [coverage.dates for coverage in sides if coverage.dates is not None]
    if not files or span.dates is not None:
        return None
    jd = span.clip(files[0])
    for other in files[1:]:
        jd = jd[Coverage(dates=other).includes(jd)]
    return jd


def within_reach(model: Model, reference: Reference, bodies: Sequence[str], jd: Array) -> Array:
    """Keep the dates on which the kernel has the bodies, and Earth if they are seen from there."""
    needed = [coverage for coverage in map(reference.coverage, bodies) if coverage.dates is None]
    if model.looks_from_earth or "moon" in bodies:
        needed.append(reference.kernel.coverage("earth"))
    for coverage in needed:
        if not (inside := coverage.includes(jd)).all():
            jd = jd[inside]
    return jd
