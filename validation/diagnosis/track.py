"""What a model gives for one body on some dates, and the truth to hold that against."""

import math
from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from kepler import J2000_JD, Elements, fast
from kepler.columns import Row, has_rates
from kepler.constants import DAYS_PER_YEAR, Array
from kepler.elements import third_law_period_days

from ..core.bodies import MOON_PERIOD_DAYS
from ..core.convention import Convention, Light, Origin
from ..core.errors import NotCoveredError
from ..core.frames import angles_of, lengths, rms_length
from ..core.model import Model
from ..core.rotations import Turn
from ..core.span import spread
from ..measuring.sides import Sides, completed, true_km
from ..references.observing import LIGHT_KM_PER_DAY, origin_km
from ..references.reference import Reference
from .published_error import good_orbits, has_long_term_means, published_error_km, without_rates

NEAR_EPOCH_DAYS = DAYS_PER_YEAR * np.linspace(-0.5, 0.5, 7)
DENSEST, EXPECTED_DATES = 1500, 300
# Dates within this share of an orbit of each other say little more than one of them.
ONE_PLACE = 1 / 8
# With fewer values, all may be round by chance.
FEWEST_ROUND_VALUES = 6
_ANGLE_STEPS_DEG = (1, 0.25, 0.1, 1 / 60, 0.01, 1 / 240, 1e-3, 1 / 3600, 1e-4)

Kept = TypeVar("Kept")


class Track:
    """One body of a model. `every_jd` has the dates of which `jd` is a sample."""

    def __init__(
        self,
        model: Model,
        reference: Reference,
        body: str,
        jd: Array,
        every_jd: Array | None = None,
    ) -> None:
        self.model, self.reference, self.body, self.jd = model, reference, body, jd
        self.gives = model.gives
        #: None for an engine, which is any model that is no table.
        self.table = model.table
        self.row: Row | None = self.table.rows[body] if self.table else None
        self.epoch_jd = self.row.get("epoch_jd", J2000_JD) if self.row else J2000_JD
        self.takes_any_date = model.own_dates(body) is None and reference.own_dates(body) is None
        self._every_jd = jd if every_jd is None else every_jd
        self._memory: dict[Hashable, Any] = {}
        #: In the model's own unit, frame and axes.
        self.output = self.output_of(body)

    def on(self, jd: Array) -> "Track":
        """The same on other dates."""
        return Track(self.model, self.reference, self.body, jd)

    def remembered(self, key: Hashable, compute: Callable[[], Kept]) -> Kept:
        """The result of `compute`, worked out once a key. A search asks the same many times."""
        if key not in self._memory:
            self._memory[key] = compute()
        kept: Kept = self._memory[key]
        return kept

    def output_of(self, body: str) -> Array:
        """What the model gives for any of its bodies on these dates."""
        km_per_unit = self.model.convention.km_per_unit
        return self.remembered(
            ("output", body), lambda: self.model.positions_km(body, self.jd) / km_per_unit
        )

    def true_km(self, body: str, jd: Array, seen_so: Convention) -> Array:
        """The ephemeris in the J2000 ecliptic, from the origin and in the light of `seen_so`."""

        def look_up() -> Array:
            if body not in self.reference.bodies:
                raise NotCoveredError
            if self.reference.own_dates(body) is None:
                return true_km(self.reference, body, jd, seen_so)
            return self.seen_km(self._between_dates_km, jd, seen_so)

        return self.remembered((body, seen_so.origin, seen_so.light, jd.tobytes()), look_up)

    def recheck(self) -> None:
        """Have Skyfield confirm the truth on the date on which the model is furthest from it."""
        # `Sides.both` would run the model again, and a user's engine may be slow.
        convention = self.model.convention
        true = self.true_km(self.body, self.jd, convention)
        true_as_given = self.turn(convention, self.jd).to_own(true)
        both = completed(self.output * convention.km_per_unit, true_as_given, self.gives)
        worst = lengths(both[0] - both[1]).argmax()
        Sides(self.model, self.reference).recheck(self.body, self.jd[worst], true[worst])

    def seen_km(
        self, km_of: Callable[[str, Array], Array], jd: Array, seen_so: Convention
    ) -> Array:
        """The same for any positions from the Sun. Light time and aberration are to first order."""

        def observer_km(dates: Array) -> Array:
            if seen_so.origin is Origin.EARTH:
                return km_of("earth", dates)
            return origin_km(self.reference, seen_so.origin, dates)

        observer = observer_km(jd)
        km = km_of(self.body, jd) - observer
        if seen_so.light is Light.NONE:
            return km
        then = jd - lengths(km) / LIGHT_KM_PER_DAY
        if seen_so.light is Light.APPARENT:
            observer = observer_km(then)
        return km_of(self.body, then) - observer

    def turn(self, convention: Convention, jd: Array) -> Turn:
        """The rotation between our frame and a convention's."""
        dates = jd.tobytes() if convention.frame.equinox == "of-date" else None
        key = (convention.frame, convention.axes, convention.light is Light.APPARENT, dates)
        return self.remembered(key, lambda: Turn(convention, jd))

    def expected_km(self, row: Row | None, body: str | None = None) -> float:
        """The RMS error that a row with these columns has on these dates through no mistake."""
        body = body or self.body
        columns = row and tuple(
            name for name, value in row.items() if value or "century" not in name
        )
        epoch_jd = row and row.get("epoch_jd")
        key = ("expected", body, columns, epoch_jd, row and has_long_term_means(body, row))
        jd = spread(self.jd, EXPECTED_DATES)
        return self.remembered(key, lambda: published_error_km(self.reference, body, jd, row))

    @cached_property
    def rounding_km(self) -> float:
        """The RMS error that comes of rounding the output, in its declared unit; or 0."""
        if self.table or len(self.jd) < FEWEST_ROUND_VALUES:
            return 0.0
        if self.gives.has_angles:
            step = _common_step(np.degrees(angles_of(self.output)), _ANGLE_STEPS_DEG)
            distance = rms_length(self.true_km(self.body, self.jd, self.model.convention))
            return math.radians(step) * distance / math.sqrt(6)
        steps = tuple(10.0**power for power in range(6, -7, -1))
        return _common_step(self.output, steps) * self.model.convention.km_per_unit / 2

    @cached_property
    def independent_numbers(self) -> float:
        """How many things the output says, if dates that lie close together count as one."""
        places = min(len(self.jd), 1 + float(np.ptp(self.jd)) / self.period_days / ONE_PLACE)
        return places * self.gives.coordinates

    @cached_property
    def near_epoch(self) -> "Track | None":
        """For a row without rates, which is at its best there and may drift far elsewhere."""
        if self.row is None or has_rates(self.row) or not self.takes_any_date:
            return None
        try:
            self.reference.require(self.body, self.epoch_jd + NEAR_EPOCH_DAYS)
        except NotCoveredError:
            return None
        near = self.on(self.epoch_jd + NEAR_EPOCH_DAYS)
        near.near_epoch = None
        return near

    @cached_property
    def densest(self) -> "Track":
        """The same on as many dates as are cheap to have."""
        return self.on(spread(self._every_jd, DENSEST))

    @cached_property
    def good_orbits(self) -> list[Elements]:
        """Elements that are known to be about right."""
        return good_orbits(self.reference, self.body)

    @cached_property
    def size_km(self) -> float:
        """The size of the body's true orbit."""
        if self.good_orbits:
            return self.good_orbits[0].a_km
        return rms_length(self.true_km(self.body, self.jd, Convention()))

    @cached_property
    def period_days(self) -> float:
        """Its true sidereal period."""
        if self.good_orbits:
            return without_rates(self.good_orbits[0]).period_days
        return MOON_PERIOD_DAYS if self.body == "moon" else third_law_period_days(self.size_km)

    def _between_dates_km(self, body: str, jd: Array) -> Array:
        """Horizons has only its own dates, so a good ellipse supplies the motion from them."""
        if body != self.body:
            return self.reference.kernel.positions_km(body, jd)
        km = self.reference.positions_km(body, self.jd)
        if np.array_equal(jd, self.jd):
            return km
        if not self.good_orbits:
            raise NotCoveredError
        then, now = (fast.positions_km(self.good_orbits[0], dates) for dates in (jd, self.jd))
        return km + then - now


def _common_step(values: Array, steps: tuple[float, ...]) -> float:
    """The first step of which every value is a multiple, or 0."""
    for step in steps:
        multiples = values / step
        if np.abs(multiples).max() >= 1 and np.abs(multiples - np.rint(multiples)).max() < 1e-4:
            return step
    return 0.0
