"""Every date's errors for one body or pair. Only one body's are held at a time."""

from collections.abc import Callable, Iterable
from functools import cached_property

import numpy as np

from kepler.constants import Array

from ..core.bodies import Pair
from ..core.convention import Origin
from ..core.frames import lengths
from ..core.span import thinned
from . import metrics
from .chunks import fill_rows
from .sides import Sides

SPLIT_DATES = 10_000

Positions = Callable[[slice], tuple[Array, Array]]


class Series:
    """A model beside the reference on one set of dates."""

    def __init__(self, sides: Sides, jd_tdb: Array, with_earth: bool) -> None:
        self.jd_tdb = jd_tdb
        self._sides, self._with_earth = sides, with_earth
        self._both = sides.on(jd_tdb)

    def of_body(self, body: str, done: Callable[[float], None]) -> dict[str, Array]:
        """Signed errors by metric."""
        model = self._sides.model
        from_earth = body == "moon" or model.convention.origin is Origin.EARTH
        sees_it = self._with_earth and body not in ("earth", "emb")
        names = metrics.measurable(model.gives, from_earth, sees_it)
        positions = self._positions(body)
        earth = self._positions("earth") if "sky_arcsec" in names and not from_earth else None

        def errors(part: slice) -> Iterable[Array]:
            model, true = positions(part)
            values = metrics.heliocentric_errors(model, true)
            found = dict(zip(metrics.HELIOCENTRIC_METRICS, values, strict=True))
            if "sky_arcsec" in names:
                if earth:
                    model_earth, true_earth = earth(part)
                    model, true = model - model_earth, true - true_earth
                found["sky_arcsec"] = metrics.angle_between_arcsec(model, true)
            return (found[name] for name in names)

        return dict(zip(names, self._fill(len(names), errors, done), strict=True))

    def of_pair(self, pair: Pair, done: Callable[[float], None]) -> tuple[dict[str, Array], Array]:
        """Signed errors by metric, and the true distance."""
        first, second = map(self._from_origin, pair)

        def errors(part: slice) -> Iterable[Array]:
            model, true = (lengths(a - b) for a, b in zip(first(part), second(part), strict=True))
            return *metrics.distance_errors(model, true), true

        rows = self._fill(3, errors, done)
        return dict(zip(metrics.PAIR_METRICS, rows[:2], strict=True)), rows[2]

    def split_km(self, body: str) -> list[float]:
        """RMS of the radial, along-track and cross-track error, on a sample of the dates."""
        jd, sample = self.jd_tdb, thinned(self.jd_tdb, SPLIT_DATES)
        own = self._sides.reference.own_dates(body)
        if own is None:
            gap = min(1.0, (jd[-1] - jd[0]) / 2)
            nearby = np.where(sample + gap <= jd[-1], sample + gap, sample - gap)
        else:
            after = np.searchsorted(own, sample + 1e-6)
            nearby = own[np.where(after < len(own), after, after - 2)]
        model, true = self._sides.on(sample)(body, slice(None))
        parts = metrics.orbit_frame_errors(model, true, self._sides.true_km(body, nearby))
        return list(np.sqrt(np.mean(parts**2, axis=1)).tolist())

    def _from_origin(self, body: str) -> Positions:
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
        """The model's x, y, z and the true x, y, z, which every other body's sky angle needs."""
        return self._fill(6, lambda part: (row for km in self._both("earth", part) for row in km.T))

    def _fill(
        self,
        rows: int,
        compute: Callable[[slice], Iterable[Array]],
        done: Callable[[float], None] = lambda fraction: None,
    ) -> Array:
        return fill_rows(rows, len(self.jd_tdb), compute, self._sides.model.slow, done)
