"""The model under diagnosis, and the dates on which each question is asked of it."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from kepler import J2000_JD
from kepler.columns import has_rates
from kepler.constants import DAYS_PER_YEAR, Array

from ..core.bodies import PLANETS
from ..core.convention import Origin
from ..core.frames import rms_length
from ..core.model import Model
from ..core.span import Span, spread
from ..loading.adapters import about_the_sun
from ..loading.table import RECOVERED, table_in
from ..measuring.plan import Plan
from ..reading.cells import Place
from ..reading.meaning.typed import TypedCells
from ..references.reference import Reference
from .columns import cells_of_row, row_key
from .track import NEAR_EPOCH_DAYS, Track

SEARCH_DATES, NUMBER_DATES = 40, 300
MEASURED_DATES, MEASURED_DATES_IF_SLOW = 100_000, 3000
MOST_SEARCHED_BODIES = 12
FEWEST_DATES = 4
FLOAT32_STEP_DAYS, GOLDEN_RATIO = 0.25, (1 + math.sqrt(5)) / 2
# With fewer dates than twice this, none are kept back to confirm a cause.
FEWEST_TO_SEARCH = 20
# A body this many times nearer than the planets is where the model looks from.
AT_THE_ORIGIN = 0.1
# On a shorter span, one of a planet's numbers can pass for another.
WIDE_DAYS = 100 * DAYS_PER_YEAR
# A small body's elements are judged within this time of their epoch, before they drift.
FRESH_DAYS = 3 * DAYS_PER_YEAR
# So many of an engine's dates are "near J2000", if they lie within this time of it.
DATES_NEAR_J2000, NEAR_J2000_DAYS = 16, 15 * DAYS_PER_YEAR


class Split(NamedTuple):
    """The same bodies on the dates that a search may use, and on others that it has not seen."""

    searched: list[Track]
    held_out: list[Track]


class Subject:
    """A model's bodies, each with the dates that the user asked for."""

    def __init__(self, model: Model, reference: Reference, dates: Mapping[str, Array]) -> None:
        self.model, self.reference, self.dates = model, reference, dates
        self.table, self.loaded = model.table, table_in(model)
        self.reading = self.loaded.reading if self.loaded else None
        self.is_recovered = self.loaded is not None and self.loaded.format_name == RECOVERED
        self.states_epoch = self.loaded is not None and self.loaded.states_epoch
        self.most_dates = MEASURED_DATES_IF_SLOW if model.is_slow else MEASURED_DATES
        self._glances: dict[str, Track] = {}
        self._splits: dict[str, Split] = {}

    @classmethod
    def of(cls, plan: Plan) -> "Subject":
        """The model of a plan. A table is diagnosed about the Sun, wherever it looks from."""
        model, dates = about_the_sun(plan.model), dict(plan.dates)
        first = next(iter(dates.values()))
        if model is not plan.model and model.earth:
            dates = {body: jd for body, jd in dates.items() if body != "sun"} | {model.earth: first}
        elif "sun" in model.bodies and plan.has_every_body and "sun" not in dates:
            # A model that looks from Earth without saying so has the Sun as a body.
            own = model.own_dates("sun")
            jd = first if own is None else first[np.isin(first, own)]
            dates |= {"sun": jd} if len(jd) and plan.reference.own_dates("sun") is None else {}
        return cls(model, plan.reference, dates)

    def of_its_table(self, model: Model) -> "Subject":
        """An engine's table, on the engine's dates. Seen from Earth, every body needs its row."""
        dates = {row_key(body, model.bodies): track.jd for body, track in self.measured.items()}
        if self.model.convention.origin is Origin.EARTH or "earth" not in self.measured:
            dates.setdefault(row_key("earth", model.bodies), next(iter(dates.values())))
        return Subject(model, self.reference, {b: dates[b] for b in model.bodies if b in dates})

    def with_every_planet(self) -> "Subject":
        """A table with its other planets too. What all rows share shows best in all of them."""
        first, others = next(iter(self.dates.values())), {}
        for body in self.model.bodies:
            if body in PLANETS and body not in self.dates and self._can_measure(body, first):
                others[body] = first
        if not others or not self.dates.keys() & PLANETS:
            return self
        return Subject(self.model, self.reference, {**self.dates, **others})

    def at_odd_hours(self) -> "Subject":
        """The same with each date moved to another time of day, if they are all whole."""
        dates = {body: self._odd_hours(body, jd) for body, jd in self.dates.items()}
        return Subject(self.model, self.reference, dates)

    @cached_property
    def measured(self) -> dict[str, Track]:
        """On the user's dates, from which every figure comes. The origin itself is no body."""
        tracks = {
            body: Track(self.model, self.reference, body, spread(jd, self.most_dates), jd)
            for body, jd in self.dates.items()
        }
        sizes = {body: rms_length(track.output) for body, track in tracks.items()}
        origins = ("earth", "emb", "sun") if self.table is None else ()
        others = [size for body, size in sizes.items() if body not in (*origins, "moon")]
        least = AT_THE_ORIGIN * min(others, default=0.0)
        return {b: track for b, track in tracks.items() if b not in origins or sizes[b] >= least}

    @cached_property
    def has_few_dates(self) -> bool:
        """Whether an engine's fastest body is not even seen round half of its orbit."""
        tracks = [track for body, track in self.measured.items() if body in PLANETS]
        fastest = min(tracks or self.measured.values(), key=lambda track: track.period_days)
        is_short = len(fastest.jd) < FEWEST_DATES or np.ptp(fastest.jd) < fastest.period_days / 2
        return self.table is None and bool(is_short)

    def glanced(self, body: str) -> Track:
        """A body on a few hundred of those dates, for a quick look."""
        if body not in self._glances:
            every = self.dates[body]
            self._glances[body] = self._track(body, spread(every, NUMBER_DATES), every)
        return self._glances[body]

    @cached_property
    def planets(self) -> Split:
        """For the causes that all bodies share. Without planets, the other bodies serve."""
        bodies = [body for body in self.measured if body in PLANETS] or list(self.measured)
        return self.split(bodies[:MOST_SEARCHED_BODIES], SEARCH_DATES)

    @cached_property
    def near_epoch(self) -> Split | None:
        """The same where a wrong speed has not yet added up, if there are such dates."""
        tracks = self.planets.searched
        if self.table:
            near = [track.near_epoch for track in tracks if track.near_epoch]
            between = np.diff(NEAR_EPOCH_DAYS)[0] / 2
            return Split(near, [t.on(t.jd[:-1] + between) for t in near]) if near else None
        split = Split([], [])
        for track in tracks:
            every = spread(self.dates[track.body], NUMBER_DATES)
            jd = np.sort(every[np.argsort(np.abs(every - J2000_JD))[:DATES_NEAR_J2000]])
            if len(every) < 2 * len(jd) or np.abs(jd - J2000_JD).max() > NEAR_J2000_DAYS:
                return None
            split.searched.append(self._track(track.body, jd[::2], every))
            split.held_out.append(self._track(track.body, jd[1::2], every))
        return split

    def for_numbers(self, body: str) -> tuple[Track, Track]:
        """One body on enough dates to tell its numbers apart: to search on, and held out."""
        if body not in self._splits:
            self._splits[body] = self.split([body], NUMBER_DATES)
        return self._splits[body].searched[0], self._splits[body].held_out[0]

    def split(self, bodies: Sequence[str], most: int) -> Split:
        """Every second date is held out, unless there are too few."""
        split = Split([], [])
        for body in bodies:
            every = self._wide(body)
            jd = spread(every, 2 * most)
            halves = (jd[::2], jd[1::2]) if len(jd) >= 2 * FEWEST_TO_SEARCH else (jd, jd)
            for tracks, half in zip(split, halves, strict=True):
                tracks.append(self._track(body, half, every))
        return split

    @cached_property
    def cells(self) -> TypedCells:
        """A table's numbers as they were typed, by body and field."""
        if self.reading:
            return self.reading.cells
        return {b: cells_of_row(row) for b, row in self.table.rows.items()} if self.table else {}

    @property
    def unread(self) -> list[Place]:
        """Where numbers stand beside a table that may bear on it, and that were not read."""
        return self.loaded.unread_places if self.loaded else []

    def _can_measure(self, body: str, jd: Array) -> bool:
        """Whether the reference covers these dates, and a table's row is an ellipse on them."""
        try:
            self.reference.require(body, jd)
            self.model.positions_km(body, jd[[0, -1]])
        except (ValueError, KeyError):
            return False
        return self.reference.own_dates(body) is None

    def _wide(self, body: str) -> Array:
        """A table can be run on any dates, so a short span need not leave its diagnosis open."""
        jd, model = self.dates[body], self.model
        if self.table is None:
            return jd
        if body not in PLANETS:
            away = np.abs(jd - self.table.elements[body].epoch_jd)
            return jd if has_rates(self.table.rows[body]) else jd[away <= away.min() + FRESH_DAYS]
        is_wide = np.ptp(jd) >= WIDE_DAYS and len(jd) >= 2 * SEARCH_DATES
        if is_wide or self.reference.own_dates(body) is not None:
            return jd
        start, end, _ = Span().with_defaults()
        first, last = model.valid_jd or (start, end)
        wide = np.linspace(max(start, first), min(end, last), 10 * NUMBER_DATES)
        return wide if wide[0] < wide[-1] and self._can_measure(body, wide) else jd

    def _track(self, body: str, jd: Array, every_jd: Array) -> Track:
        return Track(self.model, self.reference, body, self._odd_hours(body, jd), every_jd)

    def _odd_hours(self, body: str, jd: Array) -> Array:
        """A function's dates, each moved to another time of day if they are all round.

        A 32-bit float holds a Julian date exactly at 0, 6, 12 and 18 h, and would go unnoticed.
        """
        is_free = self.model.is_run and self.reference.own_dates(body) is None
        are_round = not np.any(jd % FLOAT32_STEP_DAYS)
        if not is_free or len(jd) < 2 or not are_round:
            return jd
        shares = np.arange(len(jd)) * GOLDEN_RATIO % 1  # these spread evenly, and never repeat
        moved = jd + shares * min(1.0, np.diff(jd).min())
        return np.asarray(np.minimum(moved, self.dates[body][-1]))
