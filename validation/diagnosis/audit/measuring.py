"""The error of the model's own output against the ephemeris, with some of its causes corrected."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kepler.constants import Array

from ...core.convention import Origin
from ...core.frames import ARCSEC_PER_RAD, lengths, rms_length
from ...measuring.sides import completed
from ..causes import Account, Cause, Clock, Kind, OutputCause
from ..causes.output.scaled_orbits import ScaledOrbits
from ..corrected import corrected_row
from ..explanation import Explanation
from ..track import Track


class Error(NamedTuple):
    """A body's RMS error. A model of angles has it in km at the true distance, and in arcsec."""

    km: float
    arcsec: float | None = None


class Measurement:
    """On the user's dates. Every figure of a diagnosis comes from here."""

    def __init__(self, explanation: Explanation) -> None:
        self.explanation, self.tracks = explanation, explanation.subject.measured
        #: What is always allowed for, so that errors are in real km and never in a scene's units.
        self.granted = [c for c in explanation.causes if _is_granted(c)]

    def as_it_is(self, body: str) -> Error:
        """In its own convention, with nothing corrected."""
        return self.error(body, self.granted)

    def corrected(self, body: str) -> Error:
        """With every confirmed cause corrected."""
        return self.error(body, self.explanation.causes)

    def error(self, body: str, corrected: Iterable[Cause]) -> Error:
        """Infinite if the model has no positions then."""
        track = self.tracks[body]
        causes = frozenset(cause for cause in corrected if body in self.bodies_touched_by(cause))
        is_reproduced = body in self.explanation.reproduced
        supposed = self.explanation.account.causes if is_reproduced else None
        return track.remembered(("error", causes, supposed), lambda: self._measure(track, causes))

    def bodies_touched_by(self, cause: Cause) -> list[str]:
        """Seen from Earth, every body has Earth's mistakes too."""
        is_from_earth = self.explanation.account.convention.origin is Origin.EARTH
        if cause.only is None or (cause.only == "earth" and is_from_earth):
            return list(self.tracks)
        return [cause.only] if cause.only in self.tracks else []

    def both_km(self, track: Track, corrected: Iterable[Cause]) -> tuple[Array, Array]:
        """The corrected model and the truth, in the model's frame and axes."""
        causes = {cause for cause in corrected if track.body in self.bodies_touched_by(cause)}
        account = Account(self.explanation.account.declared).plus(*causes)
        if track.table:
            return _as_meant(account).both_km(track, corrected_row(account, track))
        if track.body in self.explanation.reproduced and account != _as_meant(account):
            return self._engine_corrected(track, causes)
        # Without its elements, only its dates and its terms can be corrected, from outside.
        return account.from_ephemeris().both_km(track)

    def _measure(self, track: Track, corrected: Iterable[Cause]) -> Error:
        try:
            model, true = self.both_km(track, corrected)
        except (ValueError, ZeroDivisionError):
            return Error(math.inf)
        km = rms_length(model - true)
        if not math.isfinite(km):
            return Error(math.inf)
        return Error(km, None if track.gives.has_distance else _rms_arcsec(model, true))

    def _engine_corrected(self, track: Track, corrected: set[Cause]) -> tuple[Array, Array]:
        """Its own output, moved by as much as the corrections move the prediction of it."""
        supposed, table = self.explanation.account, self.explanation.recovered
        better = supposed.minus(*(cause for cause in corrected if not _is_a_meaning(cause)))
        if table and table.subject.table:
            numbers = replace(table.account, causes=()).plus(*(corrected - set(supposed.causes)))
            rows = table.subject.table.rows
            better = better.with_rows({body: numbers.row_in(rows, body) for body in rows})
        model, predicted = supposed.both_km(track)
        moved = model + better.both_km(track)[1] - predicted
        return completed(moved, _as_meant(supposed).both_km(track)[1], track.gives)


def _is_granted(cause: Cause) -> bool:
    return cause.kind is Kind.CONVENTION or isinstance(cause, ScaledOrbits)


def _is_a_meaning(cause: Cause) -> bool:
    """Whether it is corrected by taking the output as it is meant, and not by changing it."""
    is_a_wrong_clock = isinstance(cause, Clock) and not _is_granted(cause)
    return isinstance(cause, OutputCause) and not is_a_wrong_clock


def _as_meant(account: Account) -> Account:
    """Beside the ephemeris, with only the causes that say how the output is to be taken."""
    return Account(account.declared, tuple(c for c in account.causes if _is_a_meaning(c)))


def _rms_arcsec(model: Array, true: Array) -> float:
    angles = np.arctan2(lengths(np.cross(model, true)), np.sum(model * true, axis=1))
    return math.sqrt(np.mean(angles**2)) * ARCSEC_PER_RAD
