"""The search for one or two wrong numbers in a body's row."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import combinations

import numpy as np

from kepler.columns import TABLE_2B, Row, elements_from_row, every_column, has_rates
from kepler.elements import at_epoch, third_law_period_days

from ..causes import Account
from ..causes.base.digits import FEWEST_DECIMALS
from ..causes.base.slips import Slip, likely_slip
from ..published_error import has_speed, without_rates
from ..row_fit import fit_numbers
from ..track import Track
from .search import RIVAL

# Freeing a number always gains a little, so it must cut the error this many times.
COLLAPSE = 3.0
# Another element is an alternative if it removes this share of what the best one removes.
NEARLY_AS_WELL = 0.9
# Refits whose errors are within this factor cannot be told apart by their errors.
TIE = 1.01
# A suggestion is rounded as far as raises the error by this factor.
UNNOTICED = 1.002


@dataclass(frozen=True)
class Refit:
    """New values for some columns, and the RMS error with them."""

    values: dict[str, float]
    rms_km: float
    #: For each of those columns, the others that would do in its place, with their values.
    alternatives: dict[str, dict[str, float]] = field(default_factory=dict)


class NumberSearch:
    """On one row, under an account whose causes have been undone in it."""

    def __init__(self, track: Track, account: Account, row: Row) -> None:
        self.track, self.account, self.row = track, account, row

    def rms_km(self, values: Mapping[str, float]) -> float:
        """The error with these numbers in the row."""
        return self.account.rms_km(self.track, {**self.row, **values})

    def find(self, columns: list[str], enough_km: float) -> Refit | None:
        """One number if that collapses the error, two if that collapses it much further."""
        before, row, good = self.rms_km({}), self.row, self._good_values
        singles = [
            min(
                (self.refit({name: start}) for start in {row[name], good.get(name, row[name])}),
                key=_rms,
            )
            for name in columns
        ]
        candidates, best = singles, self._likeliest(singles)
        if best.rms_km > enough_km and len(columns) > 1:
            pairs = [
                self.refit({name: good.get(name, row[name]) for name in two})
                for two in combinations(columns, 2)
            ]
            pair = self._likeliest(pairs)
            if pair.rms_km < min(best.rms_km, before) / COLLAPSE:
                candidates, best = pairs, pair
        if not best.rms_km < before / COLLAPSE:
            return None
        others = {name: self._alternatives(best, name, candidates) for name in best.values}
        return replace(best, alternatives=others)

    def refit(self, start: dict[str, float]) -> Refit:
        """The least-squares values of some columns, the others staying as they are."""
        errors = partial(self.account.errors_km, self.track)
        fitted = fit_numbers(errors, {**self.row, **start}, list(start))
        values = {
            name: _in_range_of(self.row[name], fitted[name])
            if name.endswith("_deg")
            else fitted[name]
            for name in start
        }
        return Refit(values, self.rms_km(values))

    def rounded(self, refit: Refit) -> Refit:
        """What was meant, if a slip does as well; else no more digits than make a difference."""
        values = dict(refit.values)
        for name, exact in refit.values.items():
            slip = self._slip_to(name, exact)
            if slip and self.rms_km(values | {name: slip.meant}) < refit.rms_km * TIE:
                values[name] = slip.meant
                continue
            typed = len(repr(self.row[name]).removesuffix(".0").partition(".")[2])
            for decimals in range(min(typed, FEWEST_DECIMALS), 15):
                values[name] = round(exact, decimals)
                if self.rms_km(values) < refit.rms_km * UNNOTICED:
                    break
        return replace(refit, values=values, rms_km=self.rms_km(values))

    def _slip_to(self, name: str, value: float) -> Slip | None:
        return likely_slip(_text(self.row[name]), value, doubt=0.0)

    def _likeliest(self, refits: list[Refit]) -> Refit:
        """The best; of equals (ω and Ω on a flat orbit), the one that slips would explain.

        One that leads away from good elements yields to any that does about as well.
        """

        def unexplained(refit: Refit) -> int:
            return sum(not self._slip_to(name, value) for name, value in refit.values.items())

        least = min(map(_rms, refits))
        refits = [m for m in refits if m.rms_km <= RIVAL * least and not self._strays(m)] or refits
        least = min(map(_rms, refits))
        equals = (refit for refit in refits if refit.rms_km <= least * TIE)
        return min(equals, key=lambda refit: (unexplained(refit), refit.rms_km))

    def _strays(self, refit: Refit) -> bool:
        """Whether it takes an angle further from the published one. Earth's are arbitrary."""
        if self.track.body in ("earth", "emb"):
            return False
        return any(
            abs(math.remainder(refit.values[name] - good, 360))
            > abs(math.remainder(self.row[name] - good, 360))
            for name, good in self._good_values.items()
            if name in refit.values and name.endswith("_deg")
        )

    def _alternatives(self, best: Refit, name: str, candidates: list[Refit]) -> dict[str, float]:
        """The columns that would do nearly as well in place of one of the best refit's."""
        kept = {other: value for other, value in best.values.items() if other != name}
        before = self.rms_km(kept)
        enough = min(before - NEARLY_AS_WELL * (before - best.rms_km), before / COLLAPSE)
        return {
            other: value
            for refit in sorted(candidates, key=_rms)
            if refit.rms_km < enough and kept.keys() <= refit.values.keys()
            for other, value in refit.values.items()
            if other not in best.values
        }

    @cached_property
    def _good_values(self) -> dict[str, float]:
        """Where to start each column from: a period that is far off has countless false minima."""
        row, orbits = self.row, self.track.good_orbits
        epoch_jd = elements_from_row(row).epoch_jd
        try:
            orbit = orbits[1 if row.get("b") and len(orbits) > 1 else 0]
            columns = every_column(
                at_epoch(orbit, epoch_jd) if has_rates(row) else without_rates(orbit, epoch_jd)
            )
        except (IndexError, ValueError):
            return {}
        if not has_speed(row):  # the axis sets the speed too, and the speed matters more
            stretch = (columns["period_days"] / third_law_period_days(columns["a_km"])) ** (2 / 3)
            columns |= {name: columns[name] * stretch for name in ("a_km", "a_au")}
        return {name: value for name, value in columns.items() if name not in TABLE_2B}


def _in_range_of(typed_deg: float, angle_deg: float) -> float:
    """The turn nearest to the typed angle; from 0 to 360 if that is, and they are far apart."""
    change = math.remainder(angle_deg - typed_deg, 360)
    return angle_deg % 360 if 0 <= typed_deg < 360 and abs(change) > 10 else typed_deg + change


def _text(value: float) -> str:
    """As it was likely typed. A last zero does not survive being read."""
    text = str(np.format_float_positional(value, trim="-"))
    return text + "0" if "." in text else text


def _rms(refit: Refit) -> float:
    return refit.rms_km
