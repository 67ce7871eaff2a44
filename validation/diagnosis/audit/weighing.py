"""What each cause amounts to, by what correcting it does to the measured error."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from kepler import fast
from kepler.columns import FIXED_LAYOUT, JPL_LAYOUT, elements_from_row, every_column

from ...core.frames import rms_length
from ...core.span import Span
from ...references.reference import Reference
from ..causes import Cause, Kind
from ..causes.table.element import WrongNumber
from ..columns import column_for, column_worth, field_of
from ..expected import error_km
from ..explanation import Explanation
from ..proposal import Proposal
from ..published_error import WIDE_DATES, published_orbits, without_rates
from .measuring import Measurement
from .proof import proven

# A cause matters if correcting it leaves some body this share of its error, or less.
MATTERS = 0.9
# Its figures are for the bodies whose error it brings down to this share, if there are such.
HELPS = 0.5


class Weighed(NamedTuple):
    """A cause, with the RMS errors of `bodies` before and after. None where none was measured."""

    cause: Cause
    kind: Kind
    before_km: float | None = None
    after_km: float | None = None
    bodies: tuple[str, ...] = ()
    #: Whether other causes are corrected between the two figures as well.
    is_joint: bool = False


class Weights(NamedTuple):
    """An explanation, with what each of its causes amounts to."""

    explanation: Explanation
    confirmed: list[Weighed]
    possible: list[tuple[Proposal, Weighed]]
    #: Confirmed, but worth only a remark.
    slight: list[Weighed]

    @property
    def open_proposals(self) -> list[Proposal]:
        """Those of the possible causes."""
        return [proposal for proposal, _ in self.possible]


def weigh(explanation: Explanation) -> Weights:
    """Everything that the inquiry has left standing."""
    slight = _too_slight(proven(explanation))
    explanation = proven(replace(explanation, slight=frozenset(one.cause for one in slight)))
    possible = [(one, _weigh_possible(explanation, one)) for one in _still_open(explanation)]
    return Weights(explanation, list(_weigh_confirmed(explanation)), possible, slight)


def weigh_without_positions(number: WrongNumber) -> Weighed:
    """For a table that lacks elements: by what the same slip does to a published orbit."""
    column = column_for(number.field, None)
    slip = number.typed_cell.value - number.right_value
    jd = Span().sample(WIDE_DATES)
    for orbit in published_orbits(number.body)[:1]:
        layout = JPL_LAYOUT if field_of(column) in map(field_of, JPL_LAYOUT) else FIXED_LAYOUT
        every = every_column(orbit if layout is JPL_LAYOUT else without_rates(orbit))
        good = {name: every[name] for name in layout}
        with suppress(KeyError, ValueError):  # in neither layout, or no ellipse: a mistake
            column = column_for(number.field, good)
            bad = {**good, column: good[column] + slip / column_worth(column)}
            true = Reference().positions_km(number.body, jd)
            before, after = (
                rms_length(fast.positions_km(elements_from_row(row), jd) - true)
                for row in (bad, good)
            )
            return Weighed(number, number.kind if after <= MATTERS * before else Kind.HARMLESS)
    return Weighed(number, number.kind)


def _too_slight(explanation: Explanation) -> list[Weighed]:
    """The harmless causes, except slips in what the user typed, which are findings anyway."""
    numbers = explanation.of_the_rows
    typed = numbers.causes if numbers and not numbers.subject.is_recovered else ()
    return [
        weighed
        for weighed in _weigh_confirmed(explanation)
        if weighed.kind is Kind.HARMLESS and not (weighed.cause in typed and weighed.cause.is_seen)
    ]


def _weigh_confirmed(explanation: Explanation) -> Iterator[Weighed]:
    """Each confirmed cause, in the order in which a user would correct them.

    That is the convention, then all that the bodies share, and then each row. Causes of one stage
    may only work together, so they share their figures.
    """
    measurement, causes = Measurement(explanation), explanation.causes
    granted = measurement.granted
    shared = [cause for cause in causes if cause.only is None or cause in granted]
    for cause in causes:
        others = [other for other in causes if other != cause]
        row = [other for other in causes if other.only == cause.only]
        if isinstance(cause, WrongNumber) and cause.is_impossible:
            after = _weighed(measurement, cause, before=causes, after=causes)
            yield after._replace(kind=Kind.MISTAKE, before_km=None)
        elif cause in granted:  # a bug may hide what it gains, so the shared causes come along
            yield _weighed(measurement, cause, before=[], after=shared)
        elif not _matters(explanation, cause):
            harmless = _weighed(measurement, cause, before=others, after=causes)
            yield harmless._replace(kind=Kind.HARMLESS)
        elif cause in shared:
            yield _weighed(measurement, cause, before=granted, after=shared)
        else:
            yield _weighed(measurement, cause, before=shared, after=[*shared, *row])


def _weigh_possible(explanation: Explanation, proposal: Proposal) -> Weighed:
    """An open proposal, on top of all that is confirmed."""
    supposed, cause = explanation.supposing(proposal), proposal.cause
    weighed = _weighed(Measurement(supposed), cause, explanation.causes, supposed.causes)
    before, after = weighed.before_km or 0.0, weighed.after_km or math.inf
    # Where the correction cannot be measured, or other errors hide it, a figure would say nothing.
    return weighed if after <= MATTERS * before else Weighed(cause, cause.kind)


def _still_open(explanation: Explanation) -> list[Proposal]:
    """The possible causes, without those that later findings have left nothing to explain."""
    parts = [
        explanation,
        *([explanation.table_explanation] if explanation.table_explanation else []),
    ]
    return [
        proposal for part in parts for proposal in part.possible if _still_helps(part, proposal)
    ]


def _matters(explanation: Explanation, cause: Cause) -> bool:
    """Whether correcting the cause cuts some body's error noticeably.

    It is tried with the other causes corrected, since a larger mistake may hide it, and without,
    since two slips may cancel. An engine's own table is judged alone, for the same reason.
    """
    if explanation.has_read_table and cause not in explanation.account.causes:
        explanation = explanation.table_explanation or explanation
    measurement = Measurement(explanation)
    others = [other for other in explanation.causes if other != cause]
    return any(
        measurement.error(body, [*corrected, cause]).km
        <= MATTERS * measurement.error(body, corrected).km
        for corrected in (others, measurement.granted)
        for body in measurement.bodies_touched_by(cause)
    )


def _weighed(
    measurement: Measurement,
    cause: Cause,
    before: Sequence[Cause],
    after: Sequence[Cause],
) -> Weighed:
    errors = {
        body: (measurement.error(body, before).km, measurement.error(body, after).km)
        for body in measurement.bodies_touched_by(cause)
    }
    errors = {body: pair for body, pair in errors.items() if math.inf not in pair}
    changed = [body for body, (was, now) in errors.items() if now != was]
    helped = [body for body, (was, now) in errors.items() if now <= HELPS * was]
    if not (bodies := helped or changed or list(errors)):
        return Weighed(cause, cause.kind)
    was_km, now_km = (
        math.sqrt(sum(errors[body][side] ** 2 for body in bodies) / len(bodies)) for side in (0, 1)
    )
    is_joint = len(set(after) - set(before)) > 1
    return Weighed(cause, cause.kind, was_km, now_km, tuple(bodies), is_joint)


def _still_helps(explanation: Explanation, proposal: Proposal) -> bool:
    supposed = explanation.supposing(proposal).account
    confirmed = replace(supposed, causes=explanation.account.causes)
    return (
        not proposal.tracks
        or proposal.cause.is_seen
        or any(
            error_km(track, supposed) <= MATTERS * error_km(track, confirmed)
            for track in proposal.tracks
        )
    )
