"""Every date's errors for one body or pair. Only one body's are held at a time."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from kepler.constants import Array

from ..core.bodies import Pair
from ..core.frames import lengths
from ..core.span import thinned
from . import metrics
from .chunks import Done, fill_rows, ignore_progress
from .metrics import angle_between_arcsec
from .sides import Sides

#: An error is split into its three directions on so many dates at most.
SPLIT_DATES = 2_000
# Steps past a file's own entry for a date, however that was rounded.
JUST_AFTER_DAYS = 1e-6

#: One body's positions in the model and in truth, for a slice of the dates.
Positions = Callable[[slice], tuple[Array, Array]]


class _Worst(NamedTuple):
    """The largest error among some dates, and the true position that it was measured from."""

    error: float
    jd: float
    true_km: Array


class Series:
    """A model beside the reference on one set of dates.

    `with_earth` says that both know where Earth is on all of them, as angles on the sky need.
    """

    def __init__(self, sides: Sides, jd_tdb: Array, *, with_earth: bool) -> None:
        self.jd_tdb = jd_tdb
        self._sides, self._with_earth = sides, with_earth
        self._both = sides.on(jd_tdb)

    def of_body(self, body: str, done: Done = ignore_progress) -> dict[str, Array]:
        """Compute a body's signed errors, by metric. Skyfield confirms the worst date's truth."""
        model = self._sides.model
        from_earth = body == "moon" or model.looks_from_earth
        names = metrics.metrics_of(model, body, with_earth=self._with_earth)
        positions = self._positions(body)
        earth = self._positions("earth") if "sky_arcsec" in names and not from_earth else None
        worst_of_slices: list[_Worst] = []

        def errors(part: slice) -> Iterable[Array]:
            model, true = positions(part)
            values = metrics.heliocentric_errors(model, true)
            found = dict(zip(metrics.HELIOCENTRIC_METRICS, values, strict=True))
            if earth:
                model_earth, true_earth = earth(part)
                found["sky_arcsec"] = angle_between_arcsec(model - model_earth, true - true_earth)
            elif from_earth:
                found["sky_arcsec"] = angle_between_arcsec(model, true)
            size = np.abs(found[metrics.lead_metric(names)])
            at = int(size.argmax())
            worst_of_slices.append(_Worst(size[at], self.jd_tdb[part][at], true[at].copy()))
            return (found[name] for name in names)

        rows = self._fill(len(names), errors, done)
        worst = max(worst_of_slices, key=lambda one: (one.error, -one.jd))
        self._sides.recheck(body, worst.jd, worst.true_km)
        return dict(zip(names, rows, strict=True))

    def positions_km(self, body: str) -> tuple[Array, Array]:
        """The model's positions and the true ones, each of shape (n, 3)."""
        rows = self._rows_of(body)
        return rows[:3].T, rows[3:].T

    def of_pair(self, pair: Pair, done: Done) -> tuple[dict[str, Array], Array]:
        """Compute the signed errors of a pair's distance, by metric, and the true distance."""
        first, second = map(self._from_origin, pair)

        def errors(part: slice) -> Iterable[Array]:
            model, true = (lengths(a - b) for a, b in zip(first(part), second(part), strict=True))
            return *metrics.distance_errors(model, true), true

        *rows, true_km = self._fill(len(metrics.PAIR_METRICS) + 1, errors, done)
        return dict(zip(metrics.PAIR_METRICS, rows, strict=True)), true_km

    def split_km(self, body: str) -> list[float]:
        """Compute the RMS radial, along-track and cross-track error, on a sample of the dates."""
        sample = thinned(self.jd_tdb, SPLIT_DATES)
        model, true = self._sides.on(sample)(body, slice(None))
        true_nearby = self._sides.true_km(body, self._dates_near(body, sample))
        parts = metrics.orbit_frame_errors(model, true, true_nearby)
        return list(np.sqrt(np.mean(parts**2, axis=1)).tolist())

    def _dates_near(self, body: str, jd: Array) -> Array:
        """For each date, pick a later one that the reference has; at the end, an earlier one."""
        own = self._sides.reference.own_dates(body)
        if own is None:
            first, last = self.jd_tdb[0], self.jd_tdb[-1]
            gap_days = min(1.0, (last - first) / 2)
            return np.where(jd + gap_days <= last, jd + gap_days, jd - gap_days)
        after = np.searchsorted(own, jd + JUST_AFTER_DAYS)
        before = after - 2  # the date itself lies between them
        return own[np.where(after < len(own), after, before)]

    def _from_origin(self, body: str) -> Positions:
        """Like `_positions`, but the Moon too is from the model's origin, and not from Earth."""
        if body != "moon":
            return self._positions(body)
        moon, earth = self._positions("moon"), self._positions("earth")
        return lambda part: (moon(part)[0] + earth(part)[0], moon(part)[1] + earth(part)[1])

    def _positions(self, body: str) -> Positions:
        if body == "earth" and self._with_earth:
            earth = self._earth
            return lambda part: (earth[:3, part].T, earth[3:, part].T)
        return lambda part: self._both(body, part)

    @cached_property
    def _earth(self) -> Array:
        """Earth's rows are kept, since every other body's sky angle needs them."""
        return self._rows_of("earth")

    def _rows_of(self, body: str) -> Array:
        """Six rows: the model's x, y and z, and the true x, y and z."""
        return self._fill(6, lambda part: (row for km in self._both(body, part) for row in km.T))

    def _fill(
        self,
        rows: int,
        compute: Callable[[slice], Iterable[Array]],
        done: Done = ignore_progress,
    ) -> Array:
        at_once = self._sides.model.dates_at_once
        return fill_rows(rows, len(self.jd_tdb), compute, at_once=at_once, done=done)
