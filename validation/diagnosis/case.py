"""The dates on which a model is examined: a few to search on, and many for the figures."""

import math
from collections.abc import Mapping
from functools import cached_property

import numpy as np

from kepler.columns import has_rates
from kepler.constants import DAYS_PER_YEAR, Array

from ..core.bodies import PLANETS
from ..core.convention import Convention
from ..core.frames import rms_length
from ..core.source import Source
from ..core.span import Span, spread
from ..models.table import TableModel
from ..references.reference import Reference
from .causes import Account
from .evidence import Evidence

SEARCH_DATES, NUMBER_DATES = 40, 300
MEASURED_DATES, MEASURED_DATES_IF_SLOW = 100_000, 3000
MOST_SEARCHED_BODIES = 12
# An Earth this many times nearer than any other body is where the model looks from.
AT_THE_ORIGIN = 1e-3
# On a shorter span, one of a planet's numbers can pass for another.
WIDE_DAYS = 100 * DAYS_PER_YEAR
# A small body's elements are judged within this time of their epoch, before they drift.
FRESH_DAYS = 3 * DAYS_PER_YEAR


class Case:
    """One model's bodies."""

    def __init__(self, model: Source, reference: Reference, dates: Mapping[str, Array]) -> None:
        self.model, self.reference, self.dates = model, reference, dates
        self.most_dates = MEASURED_DATES_IF_SLOW if model.slow else MEASURED_DATES

    @cached_property
    def measured(self) -> dict[str, Evidence]:
        """On the user's dates. A model that looks from Earth has none of its own to examine."""
        bodies = {
            body: self._evidence(body, jd, self.most_dates) for body, jd in self.dates.items()
        }
        sizes = {
            name: rms_length(body.as_given(Account(Convention()))) for name, body in bodies.items()
        }
        others = [size for name, size in sizes.items() if name not in ("earth", "emb")]
        least = AT_THE_ORIGIN * min(others, default=0.0)
        return {name: body for name, body in bodies.items() if sizes[name] >= least}

    @cached_property
    def sampled(self) -> list[Evidence]:
        """For a quick look."""
        return [
            self._evidence(body, jd, NUMBER_DATES)
            for body, jd in self.dates.items()
            if body in PLANETS
        ]

    @cached_property
    def searched(self) -> list[Evidence]:
        """For the causes that all share: the planets, if there are any."""
        names = [body for body in self.measured if body in PLANETS] or list(self.measured)
        return [
            self._evidence(body, self._wide(body), SEARCH_DATES)
            for body in names[:MOST_SEARCHED_BODIES]
        ]

    def for_numbers(self, body: str) -> tuple[Evidence, Evidence]:
        """On the dates that tell a row's numbers apart, and on the user's."""
        wide, asked = (
            self._evidence(body, jd, NUMBER_DATES) for jd in (self._wide(body), self.dates[body])
        )
        return wide, asked

    def for_table(self, table: TableModel) -> "Case":
        """The same dates, for the table that was recovered from an engine."""
        dates = {body: self.measured[body].jd for body in table.bodies}
        return Case(table, self.reference, dates)

    def _wide(self, body: str) -> Array:
        """A table can be run on any dates, so a short span need not leave its diagnosis open."""
        jd, model = self.dates[body], self.model
        if not isinstance(model, TableModel):
            return jd
        if body not in PLANETS:
            away = np.abs(jd - model.table.elements[body].epoch_jd)
            is_fixed = not has_rates(model.table.rows[body])
            return jd[away <= away.min() + FRESH_DAYS] if is_fixed else jd
        is_wide = np.ptp(jd) >= WIDE_DAYS and len(jd) >= SEARCH_DATES
        if is_wide or self.reference.own_dates(body) is not None:
            return jd
        start, end, _ = Span().with_defaults()
        first, last = model.valid_jd or (start, end)
        wide = np.linspace(max(start, first), min(end, last), 10 * NUMBER_DATES)
        try:
            self.reference.require(body, wide)
            model.positions_km(body, wide[[0, -1]])
        except ValueError:
            return jd
        return wide if wide[0] < wide[-1] else jd

    def _evidence(self, body: str, every_jd: Array, most: int) -> Evidence:
        jd = spread(every_jd, most)
        if self.model.kind == "function" and self.reference.own_dates(body) is None and len(jd) > 1:
            # Whole days would hide a date that is held in single precision.
            hours = np.arange(len(jd)) * (math.sqrt(5) - 1) / 2 % 1 * min(1.0, np.diff(jd).min())
            jd = np.minimum(jd + hours, every_jd[-1])
        return Evidence(self.model, self.reference, body, jd, every_jd)
