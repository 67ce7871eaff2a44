"""Fitting one row of an engine's elements to one body's output."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from kepler import J2000_JD
from kepler.columns import RATE, TABLE_2B, Row
from kepler.constants import DAYS_PER_YEAR, Array

from ...core.convention import Origin
from ..causes import Account
from ..causes.steps.circular_orbits import CircularOrbits
from ..columns import row_key
from ..expected import OTHER_ELEMENTS
from ..row_fit import fit_numbers
from ..track import Track

# Over less, anything smooth can be fitted exactly.
SHORTEST_FIT_DAYS, FEWEST_FIT_DATES = 20 * DAYS_PER_YEAR, 20
# A fit that starts far off takes in so many dates near J2000, in turn.
WIDENING = (6, 20, 80)


@dataclass(frozen=True)
class RowFit:
    """The row of `body`, which is the track's own or, seen from Earth, may be Earth's."""

    track: Track
    account: Account
    body: str

    @property
    def is_possible(self) -> bool:
        """Whether there are dates enough."""
        jd = self.track.jd
        return len(jd) >= FEWEST_FIT_DATES and float(np.ptp(jd)) >= SHORTEST_FIT_DAYS

    @cached_property
    def supposed(self) -> Row:
        """The row that the account has."""
        rows = self.account.rows or {}
        return rows[row_key(self.body, rows)]

    def rms_km(self, row: Row) -> float:
        """What the row leaves of the output unexplained."""
        return self.account.with_rows({self.body: row}).rms_km(self.track)

    def errors_km(self, row: Row) -> Array:
        """The same, date by date."""
        return self.account.with_rows({self.body: row}).errors_km(self.track)

    def shown(self, names: Iterable[str]) -> list[str]:
        """The columns that the output bears on.

        Angles from the Sun say nothing of a size, and a circle nothing of a perihelion.
        """
        is_from_earth = self.account.convention.origin is Origin.EARTH
        has_size = self.track.gives.has_distance or (is_from_earth and self.body != "earth")
        fitted = (name for name in names if name not in (*TABLE_2B, "epoch_jd"))
        if any(isinstance(cause, CircularOrbits) for cause in self.account.causes):
            fitted = (n for n in fitted if n.removesuffix(RATE) != "e" and "perihelion" not in n)
        return [name for name in fitted if has_size or not name.startswith("a_")]

    def fitted(self, start: Row, names: Iterable[str]) -> Row:
        """With these numbers fitted, from a start that is near."""
        return fit_numbers(self.errors_km, start, self.shown(names))

    @cached_property
    def free(self) -> Row:
        """With every number fitted, and every rate, even if the supposed row has none."""
        elements = [name for name in self.shown(self.supposed) if not name.endswith(RATE)]
        start = {**{name + RATE: 0.0 for name in elements}, **self.supposed}
        row = self.fitted(start, start)
        is_near = self.rms_km(row) < OTHER_ELEMENTS * self.track.size_km
        return row if is_near else min(row, self._outwards(start), key=self.rms_km)

    def _outwards(self, start: Row) -> Row:
        """From the dates nearest J2000, where a wrong speed has not yet added up to whole turns."""
        dense = self.track.densest
        order = np.argsort(np.abs(dense.jd - J2000_JD))
        fits = [replace(self, track=dense.on(np.sort(dense.jd[order[:n]]))) for n in WIDENING]
        phase = next(name for name in start if name.startswith("mean") and name.endswith("_deg"))
        turned = ({**start, phase: start[phase] + degrees} for degrees in range(-180, 180, 20))
        row: Row = min(turned, key=fits[0].rms_km)
        if "e" + RATE in row:  # with a rate, e could not pass through 0
            row = {**row, "e" + RATE: 0.0}
        steady = [name for name in start if not name.endswith(RATE) or name.startswith("mean")]
        for fit in fits:
            row = fit.fitted(row, start if fit is fits[-1] else steady)
        return self.fitted(row, start)
