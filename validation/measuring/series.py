"""Every date's errors for one body or pair. Only one body's are held at a time."""

from collections.abc import Callable, Iterable
from functools import cached_property

import numpy as np

from kepler.constants import Array

from ..core.bodies import Pair
from ..core.frames import lengths
from ..core.source import Source
from ..core.span import thinned
from . import metrics
from .chunks import fill_rows

SPLIT_DATES = 10_000


class Series:
    """A model beside the reference on one set of dates."""

    def __init__(self, model: Source, reference: Source, jd_tdb: Array, with_earth: bool) -> None:
        self.jd_tdb = jd_tdb
        self._model, self._reference, self._with_earth = model, reference, with_earth
        self._model_km, self._true_km = model.on(jd_tdb), reference.on(jd_tdb)

    def of_body(self, body: str, done: Callable[[float], None]) -> dict[str, Array]:
        """Signed errors by metric."""
        from_earth = self._with_earth and body not in ("earth", "emb")
        names = metrics.BODY_METRICS if from_earth else metrics.HELIOCENTRIC_METRICS
        earth = self._earth if from_earth else None
        positions = self._positions(body)

        def errors(part: slice) -> Iterable[Array]:
            model, true = positions(part)
            yield from metrics.heliocentric_errors(model, true)
            if earth is not None:
                yield metrics.angle_between_arcsec(
                    model - earth[:3, part].T, true - earth[3:, part].T
                )

        return dict(zip(names, self._fill(len(names), errors, done), strict=True))

    def of_pair(self, pair: Pair, done: Callable[[float], None]) -> tuple[dict[str, Array], Array]:
        """Signed errors by metric, and the true distance."""
        first, second = map(self._positions, pair)

        def errors(part: slice) -> Iterable[Array]:
            model, true = (lengths(a - b) for a, b in zip(first(part), second(part), strict=True))
            return *metrics.distance_errors(model, true), true

        rows = self._fill(3, errors, done)
        return dict(zip(metrics.PAIR_METRICS, rows[:2], strict=True)), rows[2]

    def split_km(self, body: str) -> list[float]:
        """RMS of the radial, along-track and cross-track error, on a sample of the dates."""
        jd, sample = self.jd_tdb, thinned(self.jd_tdb, SPLIT_DATES)
        own = self._reference.own_dates(body)
        if own is None:
            gap = min(1.0, (jd[-1] - jd[0]) / 2)
            nearby = np.where(sample + gap <= jd[-1], sample + gap, sample - gap)
        else:
            after = np.searchsorted(own, sample + 1e-6)
            nearby = own[np.where(after < len(own), after, after - 2)]
        true, true_nearby = (self._reference.positions_km(body, d) for d in (sample, nearby))
        model = self._model.positions_km(body, sample)
        parts = metrics.orbit_frame_errors(model, true, true_nearby)
        return list(np.sqrt(np.mean(parts**2, axis=1)).tolist())

    def _positions(self, body: str) -> Callable[[slice], tuple[Array, Array]]:
        if body == "earth" and self._with_earth:
            earth = self._earth
            return lambda part: (earth[:3, part].T, earth[3:, part].T)
        return lambda part: self._compute(body, part)

    def _compute(self, body: str, part: slice) -> tuple[Array, Array]:
        return self._model_km(self._model.key_of(body) or body, part), self._true_km(body, part)

    @cached_property
    def _earth(self) -> Array:
        """The model's x, y, z and the true x, y, z, which every other body's sky angle needs."""
        return self._fill(
            6, lambda part: (row for km in self._compute("earth", part) for row in km.T)
        )

    def _fill(
        self,
        rows: int,
        compute: Callable[[slice], Iterable[Array]],
        done: Callable[[float], None] = lambda fraction: None,
    ) -> Array:
        return fill_rows(rows, len(self.jd_tdb), compute, self._model.slow, done)
