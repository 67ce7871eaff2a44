"""One body of a model on a sample of dates, to be held against any account of it."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from kepler import J2000_JD, Elements, fast
from kepler.columns import Row, elements_from_row, has_rates
from kepler.constants import DAYS_PER_YEAR, Array
from kepler.elements import third_law_period_days

from ..core.convention import Convention, Light, Origin
from ..core.errors import NotCoveredError
from ..core.frames import lengths, rms_length
from ..core.rotations import Turn
from ..core.source import Source
from ..core.span import spread
from ..measuring.sides import Sides, completed, true_km
from ..models.table import TableModel
from ..references.observing import LIGHT_KM_PER_DAY, origin_km
from ..references.reference import Reference
from .causes import Account, Cause
from .limits import form_limit_km, good_orbits, without_rates

# Below a metre, differences are rounding.
FLOOR_KM = 1e-3
NUDGE_DAYS = 1e-3
NEAR_EPOCH_DAYS = DAYS_PER_YEAR * np.linspace(-0.5, 0.5, 7)
DENSEST = 1500
# A search asks for the same few dates under one convention after another.
MOST_REMEMBERED_DATES = 50


class Evidence:
    """Methods that are given an impossible account raise ValueError."""

    def __init__(
        self,
        model: Source,
        reference: Reference,
        body: str,
        jd: Array,
        every_jd: Array | None = None,
    ) -> None:
        self.model, self.reference, self.body, self.jd = model, reference, body, jd
        self.gives = model.gives
        self.row: Row | None = model.table.rows[body] if isinstance(model, TableModel) else None
        self.terms = model.table.elements[body].terms if isinstance(model, TableModel) else ()
        self.epoch_jd = self.row.get("epoch_jd", J2000_JD) if self.row else J2000_JD
        self.takes_any_date = model.own_dates(body) is None and reference.own_dates(body) is None
        self._every_jd = jd if every_jd is None else every_jd
        self._as_given = Sides(model, reference).as_given(body, jd) / model.convention.km_per_unit
        self._truths: dict[object, Array] = {}
        self._engine_runs: dict[object, Array] = {}
        self._turns: dict[object, Turn] = {}
        self._clocks: dict[tuple[Cause, ...], Array] = {}

    def on(self, jd: Array) -> "Evidence":
        """The same on other dates."""
        return Evidence(self.model, self.reference, self.body, jd)

    def rms_km(self, account: Account, row: Row | None = None) -> float:
        """What the account leaves unexplained; infinite if it is impossible."""
        try:
            return max(FLOOR_KM, rms_length(self.errors_km(account, row)))
        except ValueError:
            return math.inf

    def errors_km(self, account: Account, row: Row | None = None) -> Array:
        """The model minus the prediction. `row` is tried in place of a table's own."""
        model, predicted = self.both_km(account, row)
        if account.rows is None or self.gives.has_distance:
            return model - predicted
        # The model's angles are put at the predicted distance, so a tiny orbit would fit anything.
        return (model - predicted) * (self._seen_size_km(account) / rms_length(predicted))

    def both_km(self, account: Account, row: Row | None = None) -> tuple[Array, Array]:
        """The model and the prediction, in the model's frame and axes."""
        convention = account.convention
        predicted = self._turn(convention).to_own(self.predicted_km(account, convention))
        return completed(
            self.as_given(account, row) * convention.km_per_unit, predicted, self.gives
        )

    def both_in_ecliptic(self, account: Account) -> tuple[Array, Array]:
        """The same in ours."""
        model, predicted = map(self._turn(account.convention).to_ours, self.both_km(account))
        return model, predicted

    def as_given(self, account: Account, row: Row | None = None) -> Array:
        """In the model's own unit; a table's with its mix-ups undone."""
        if self.row is None:
            return self._as_given
        row = row or account.undone(self.body, self.row)
        if row == self.row:
            return self._as_given
        return fast.positions_km(elements_from_row(row, self.terms), self.jd)

    def predicted_km(self, account: Account, seen_so: Convention, later: float = 0.0) -> Array:
        """In the J2000 ecliptic, from the origin and in the light of `seen_so`."""
        body, jd = self.body, self._clock(account.causes) + later
        for cause in account.causes:
            body = cause.body(body)
        if account.rows is None:
            key = (body, seen_so.origin, seen_so.light, jd.tobytes())
            if key not in self._truths:
                self._truths[key] = self._true_km(body, jd, seen_so)
            km = self._truths[key]
        else:
            km = self._seen(lambda b, dates: self._engine_km(account, b, dates), jd, seen_so)
        for cause in account.causes:
            km = cause.moved(km, self)
        return km

    def effect_km(self, account: Account, cause: Cause) -> float:
        """How far one of the account's causes moves the body."""
        return rms_length(self.both_km(account)[1] - self.both_km(account.minus(cause))[1])

    def velocity(self, account: Account) -> Array:
        """That of the prediction, in km a day in the model's frame and axes."""
        convention = account.convention
        now, then = (self.predicted_km(account, convention, later) for later in (0.0, NUDGE_DAYS))
        return self._turn(convention).to_own(then - now) / NUDGE_DAYS

    def lag_rad(self, account: Account) -> float:
        """How far ahead of the prediction the model is in longitude, on average."""
        model, predicted = (km[:, 0] + 1j * km[:, 1] for km in self.both_in_ecliptic(account))
        return float(np.angle(np.exp(1j * (np.angle(model) - np.angle(predicted))).sum()))

    @cached_property
    def near_epoch(self) -> "Evidence | None":
        """For a table without rates, which is at its best there and may drift far elsewhere."""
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
    def good_orbits(self) -> list[Elements]:
        """Elements that are known to be about right."""
        return good_orbits(self.reference, self.body)

    @cached_property
    def limit_km(self) -> float:
        """The RMS error that the model's form alone would cause."""
        return form_limit_km(self.reference, self.body, self.jd, self.row)

    @cached_property
    def size_km(self) -> float:
        """The size of the body's orbit."""
        if self.good_orbits:
            return self.good_orbits[0].a_km
        return rms_length(self._true_km(self.body, self.jd, Convention()))

    @cached_property
    def period_days(self) -> float:
        """The sidereal one."""
        if self.good_orbits:
            return without_rates(self.good_orbits[0]).period_days
        return 27.32 if self.body == "moon" else third_law_period_days(self.size_km)

    @cached_property
    def distance_from_earth_km(self) -> Array:
        """The true one."""
        return lengths(self._true_km(self.body, self.jd, Convention(Origin.EARTH)))

    @cached_property
    def densest(self) -> "Evidence":
        """The same on as many dates as are cheap to have."""
        return self.on(spread(self._every_jd, DENSEST))

    def _seen_size_km(self, account: Account) -> float:
        """The body's true RMS distance from the account's origin."""
        seen_so = Convention(account.convention.origin)
        return rms_length(self.predicted_km(Account(seen_so), seen_so)) or self.size_km

    def _clock(self, causes: tuple[Cause, ...]) -> Array:
        clocks = tuple(cause for cause in causes if type(cause).clock is not Cause.clock)
        if clocks not in self._clocks:
            jd = self.jd
            for cause in clocks:
                jd = cause.clock(jd, self)
            self._clocks[clocks] = jd
        return self._clocks[clocks]

    def _turn(self, convention: Convention) -> Turn:
        key = (convention.frame, convention.axes, convention.light is Light.APPARENT)
        if key not in self._turns:
            self._turns[key] = Turn(convention, self.jd)
        return self._turns[key]

    def _true_km(self, body: str, jd: Array, seen_so: Convention) -> Array:
        if body not in self.reference.bodies:
            raise NotCoveredError
        if self.reference.own_dates(body) is None:
            return true_km(self.reference, body, jd, seen_so)
        return self._seen(self._between_dates_km, jd, seen_so)

    def _between_dates_km(self, body: str, jd: Array) -> Array:
        """Horizons has only its own dates, so a good ellipse supplies the motion from them."""
        if body != self.body:
            return self.reference.any_kernel.positions_km(body, jd)
        km = self.reference.positions_km(body, self.jd)
        if np.array_equal(jd, self.jd):
            return km
        if not self.good_orbits:
            raise NotCoveredError
        then, now = (fast.positions_km(self.good_orbits[0], dates) for dates in (jd, self.jd))
        return km + then - now

    def _engine_km(self, account: Account, body: str, jd: Array) -> Array:
        rows = account.rows or {}
        if body == "sun":
            return np.zeros((len(jd), 3))
        key = "emb" if body == "earth" and body not in rows else body
        if key not in rows:
            raise NotCoveredError
        method, row = account.method, account.as_used(body, rows[key])
        if len(jd) > MOST_REMEMBERED_DATES:
            return method.positions_km(row, jd)
        run = (method, tuple(row.items()), jd.tobytes())
        if run not in self._engine_runs:
            self._engine_runs[run] = method.positions_km(row, jd)
        return self._engine_runs[run]

    def _seen(self, km_of: Callable[[str, Array], Array], jd: Array, seen_so: Convention) -> Array:
        """Light time and aberration to first order, for positions that are not the kernel's."""

        def observer_km(dates: Array) -> Array:
            if seen_so.origin is Origin.EARTH:
                return km_of("earth", dates)
            return origin_km(self.reference, seen_so.origin, dates)

        observer = observer_km(jd)
        km = km_of(self.body, jd) - observer
        if seen_so.light is Light.NONE:
            return km
        then = jd - lengths(km) / LIGHT_KM_PER_DAY
        return km_of(self.body, then) - (
            observer_km(then) if seen_so.light is Light.APPARENT else observer
        )
