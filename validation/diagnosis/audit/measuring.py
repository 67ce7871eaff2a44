"""The error of the model's own output against the ephemeris, with some of its causes corrected.

A cause is corrected in one of three ways. A convention and its like move the truth to the model's
terms. A table's cause changes its rows. A bug in an engine's code or clock moves the engine's
output, by as much as it moves our prediction of that output.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from kepler.columns import Row
from kepler.constants import Array

from ...core.convention import Origin
from ...core.frames import ARCSEC_PER_RAD, lengths, rms_length
from ...measuring.sides import completed
from ..causes import Account, Cause, Clock, Kind, OutputCause
from ..causes.output.scaled_orbits import ScaledOrbits
from ..columns import row_key
from ..corrected import corrected_row, corrected_rows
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
        self.granted = [cause for cause in explanation.causes if _is_granted(cause)]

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
        supposed = self.explanation.account.causes if is_reproduced else self.explanation.made_good
        return track.remembered(("error", causes, supposed), lambda: self._measure(track, causes))

    def with_row(self, body: str, row: Row) -> float:
        """The error if a table had this row and nothing else were corrected, as after a patch."""
        explanation, table = self.explanation, self.explanation.table_explanation
        if table is None:
            account = explanation.account.with_only(*explanation.made_good, *self.granted)
            track = self.tracks[body]
            return _beside_ephemeris(account).rms_km(track, corrected_row(account, track, row))
        own = next((b for b in explanation.reproduced if self._row_key(b) == body), None)
        if own is None:  # what the code would make of it is not known
            return Measurement(table).with_row(body, row)
        account = table.account.with_only(*table.made_good)
        as_used = corrected_row(account, table.subject.measured[body], row)
        model, true = self._moved(self.tracks[own], explanation.account.with_rows({body: as_used}))
        return rms_length(model - true)

    def changes_a_row(self, cause: Cause) -> bool:
        """Whether it is corrected in the table, and not in an engine's code or by a convention."""
        explanation = self.explanation
        if explanation.of_the_rows is None or _is_granted(cause):
            return False
        return explanation.table_explanation is None or cause not in explanation.account.causes

    def bodies_touched_by(self, cause: Cause) -> list[str]:
        """Those whose error is measured anew when it is corrected.

        Seen from Earth, every body has Earth's mistakes too.
        """
        explanation, bodies = self.explanation, list(self.tracks)
        if self.changes_a_row(cause):
            bodies = [body for body in bodies if self._gets_corrected(body, cause)]
        is_from_earth = explanation.account.convention.origin is Origin.EARTH
        if cause.only is None or (cause.only in ("earth", "emb") and is_from_earth):
            return bodies
        return [body for body in bodies if self._row_key(body) == cause.only]

    def both_km(self, track: Track, corrected: Iterable[Cause]) -> tuple[Array, Array]:
        """The corrected model and the truth, in the model's frame and axes."""
        explanation, supposed = self.explanation, self.explanation.account
        causes = {cause for cause in corrected if track.body in self.bodies_touched_by(cause)}
        if track.table:
            account = supposed.with_only(*explanation.made_good, *causes)
            return _beside_ephemeris(account).both_km(track, corrected_row(account, track))
        if track.body not in explanation.reproduced or all(map(self._moves_the_truth, causes)):
            # Without its elements, only its dates and its terms can be corrected, from outside.
            return supposed.with_only(*causes).from_ephemeris().both_km(track)
        better = supposed.minus(*(cause for cause in causes if not self._moves_the_truth(cause)))
        if table := explanation.table_explanation:
            changes = (*table.made_good, *filter(self.changes_a_row, causes))
            rows = corrected_rows(table.account.with_only(*changes), table.subject)
            better = better.with_rows(rows)
        return self._moved(track, better)

    def _moved(self, track: Track, better: Account) -> tuple[Array, Array]:
        """An engine's output, moved as far as a better account moves its prediction; the truth."""
        supposed = self.explanation.account
        model, predicted = supposed.both_km(track)
        moved = model + better.both_km(track)[1] - predicted
        in_its_terms = supposed.with_only(*filter(self._moves_the_truth, supposed.causes))
        return completed(moved, in_its_terms.both_km(track)[1], track.gives)

    def _moves_the_truth(self, cause: Cause) -> bool:
        """Whether it is corrected by putting the truth in the engine's terms, as a frame is."""
        is_a_wrong_clock = isinstance(cause, Clock) and not _is_granted(cause)
        return isinstance(cause, OutputCause) and not (
            is_a_wrong_clock or self.changes_a_row(cause)
        )

    def _gets_corrected(self, body: str, cause: Cause) -> bool:
        """Whether a change of the table is made, and it is known what that does to this body."""
        explanation = self.explanation
        follows_table = explanation.table_explanation is None or body in explanation.reproduced
        return follows_table and (cause.only or self._row_key(body)) not in explanation.left_alone

    def _row_key(self, body: str) -> str:
        table = self.explanation.table_explanation
        return row_key(body, table.subject.dates) if table else body

    def _measure(self, track: Track, corrected: Iterable[Cause]) -> Error:
        try:
            model, true = self.both_km(track, corrected)
        except (ValueError, ZeroDivisionError):
            return Error(math.inf)
        km = rms_length(model - true)
        if not math.isfinite(km):
            return Error(math.inf)
        return Error(km, None if track.gives.has_distance else _rms_arcsec(model, true))


def _is_granted(cause: Cause) -> bool:
    """Whether it is no fault, so that it is allowed for in the error "before" too."""
    return cause.kind is Kind.CONVENTION or isinstance(cause, ScaledOrbits)


def _beside_ephemeris(account: Account) -> Account:
    """A table's account without what its corrected row already makes good."""
    kept = (cause for cause in account.from_ephemeris().causes if not isinstance(cause, Clock))
    return Account(account.declared, tuple(kept))


def _rms_arcsec(model: Array, true: Array) -> float:
    angles = np.arctan2(lengths(np.cross(model, true)), np.sum(model * true, axis=1))
    return math.sqrt(np.mean(angles**2)) * ARCSEC_PER_RAD
