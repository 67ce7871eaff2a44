"""Remarks: what is no finding, and what is left when the findings are corrected."""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace

from ...core.bodies import PLANETS, in_a_sentence, label
from ...core.convention import Origin
from ...core.dates import format_date
from ...core.wording import counted, figure, listing
from ...reading.meaning.columns import field_label
from ...references.site import LEAST_PARALLAX_KM, MOST_PARALLAX_KM
from ..audit.measuring import Measurement
from ..causes import Cause, Kind
from ..causes.output.barycentric_origin import BarycentricOrigin
from ..causes.table.element import numbers_among
from ..columns import element_label
from ..copies.comparison import Comparison
from ..expected import FAR_WORSE
from ..explanation import Explanation
from ..findings import Remains
from ..leftovers import Leftover, Reason
from ..subject import FEWEST_DATES
from .beside_others import on_other_models
from .error_shape import shape_of_error

MOST_DESCRIBED = 3
NOTICEABLY = 1.01

_LABELS = {
    Reason.EXPECTED: "as expected",
    Reason.SMALL: "small",
    Reason.UNEXPLAINED: "unexplained",
    Reason.NO_PERIOD: "no period",
    Reason.LONG_TERM_MEANS: "long-term means",
    Reason.OSCULATING: "drift from epoch",
}


def remains_of(left: Leftover) -> Remains:
    """The body's entry in the table of what remains. `remarks_on` explains its label."""
    is_over = left.reason is Reason.EXPECTED and left.rms_km > left.expected_km
    reason = f"within {FAR_WORSE:g}× expected" if is_over else _LABELS[left.reason]
    return Remains(reason, None if left.row is None else left.expected_km)


def remarks_on(explanation: Explanation, leftovers: Sequence[Leftover]) -> Iterator[str]:
    """A sentence for each reason why an error remains, and then what may help."""
    for reason in dict.fromkeys(left.reason for left in leftovers):
        group = [left for left in leftovers if left.reason is reason]
        bodies = listing(in_a_sentence(left.body) for left in group)
        yield _on_reason(group, "" if 1 < len(group) == len(leftovers) else f" for {bodies}")
    yield from _on_gaps(explanation)
    if left_alone := listing(label(left.body) for left in leftovers if _is_left_alone(left)):
        yield f"No correction is made for {left_alone}: on these dates it would raise the error."
    far_off = [left for left in leftovers if left.reason is Reason.UNEXPLAINED]
    worst = sorted(far_off, key=lambda left: left.expected_km / left.rms_km)[:MOST_DESCRIBED]
    if explanation.account.convention.origin is not Origin.EARTH:  # from there, a track loops
        yield from (shape_of_error(left) for left in worst if len(left.track.jd) >= FEWEST_DATES)
    if explanation.off_throughout:
        fields = listing(map(field_label, explanation.off_throughout))
        yield (
            f"For most bodies these are not as published: {fields}. That is one bug or a choice, "
            "so no single number is blamed. `kepler tables` shows the numbers."
        )
    yield from _on_missing_period(leftovers)
    yield from _on_barycentre(explanation, leftovers)
    yield from _on_parallax(explanation, leftovers)
    if explanation.subject.has_few_dates:
        yield _on_few_dates(leftovers)
    elif not explanation.has_read_table and (
        not_keplerian := [left for left in leftovers if left.row is None and left.body in PLANETS]
    ):
        yield from on_other_models(not_keplerian)
        bodies = listing(label(left.body) for left in not_keplerian)
        yield (
            f"No Keplerian elements were found that reproduce {bodies}, "
            "so nothing can be said of those numbers, or of bugs in that code."
        )


def on_differences(
    comparison: Comparison, bodies: Collection[str], blamed: Iterable[Cause]
) -> list[str]:
    """Where else a copy differs from its original."""
    told = {(number.body, number.field) for number in numbers_among(blamed)}
    others = [
        f"{label(body)}'s row ({original.title})"
        for body, original in comparison.originals.items()
        if body in bodies and original is not comparison.original
    ]
    others += [
        f"{element_label(body, field)} ({comparison.cells[body][field].text})"
        for body in comparison.originals
        for field in comparison.printed_differences(body)
        if body in bodies and (body, field) not in told
    ]
    opening = f"These differ from {comparison.original.title}, but may be from another source"
    return [f"{opening}: {listing(others)}."] if others else []


def _on_gaps(explanation: Explanation) -> Iterator[str]:
    gaps = [
        f"{label(b)} {figure(km)} km" for b, km in explanation.gaps.items() if math.isfinite(km)
    ]
    if gaps:
        has_corrections = any(cause.kind is not Kind.CONVENTION for cause in explanation.causes)
        caveat = " The corrected figures take this gap to stay as it is." if has_corrections else ""
        beyond = "Beyond the findings, the" if has_corrections else "The"
        yield (
            f"{beyond} code does not compute what its table says. Our engine, run on that table, "
            f"differs from it by (RMS): {listing(gaps, most=len(gaps))}. That lies in the code or "
            f"its clock.{caveat}"
        )


def _is_left_alone(left: Leftover) -> bool:
    """Whether a row goes without a correction that would have changed more than a last digit."""
    explanation, track = left.explanation, left.in_table
    if track is None or track.body not in explanation.left_alone:
        return False
    measurement = Measurement(replace(explanation, left_alone=frozenset()))
    return measurement.corrected(left.body).km > NOTICEABLY * left.rms_km


def _on_reason(group: Sequence[Leftover], for_whom: str) -> str:
    """For bodies that share a reason. `for_whom` is like " for Mars", or empty for all of them."""
    match group[0].reason:
        case Reason.EXPECTED:
            return (
                f"What remains{for_whom} is ordinary for a table with these columns, since no "
                "ellipse follows a body exactly."
            )
        case Reason.SMALL:
            return f"What remains{for_whom} is no more than a simple model's error."
        case Reason.UNEXPLAINED:
            return f"No cause that was tried is proven to explain the large error{for_whom}."
        case Reason.NO_PERIOD:
            return f"The large error{for_whom} comes from having no period."
        case Reason.LONG_TERM_MEANS:
            return (
                f"The numbers{for_whom} are long-term mean elements, as in Meeus's book, which "
                "leave out the slow swings of the outer planets. JPL's Table 1 is made for 1800 "
                "to 2050."
            )
        case Reason.OSCULATING:
            return _on_osculating(group, for_whom)


def _on_osculating(group: Sequence[Leftover], for_whom: str) -> str:
    if group[0].track.table is None:
        return (
            f"What remains{for_whom} grows away from one date, as when elements are a snapshot "
            "(osculating). `kepler fit` makes elements for a long span."
        )
    epochs = sorted(left.osculating_jd or left.track.epoch_jd for left in group)
    dates = " to ".join(dict.fromkeys(map(format_date, (epochs[0], epochs[-1]))))
    return (
        f"The elements{for_whom} are a snapshot (osculating): true around {dates}, and drifting "
        "from there. Fetch fresh ones for your dates, or use `kepler fit` for a long span."
    )


def _on_missing_period(leftovers: Sequence[Leftover]) -> Iterator[str]:
    gains = [
        f"{label(left.body)} {left.track.period_days:.7g} d ({figure(left.with_period_km)} km)"
        for left in leftovers
        if left.wants_period
    ]
    if gains:
        yield (
            "Where a row has no period, Kepler's third law supplies one, which drifts. Adding "
            f"the period would cut the RMS error: {listing(gains)}."
        )


def _on_barycentre(explanation: Explanation, leftovers: Sequence[Leftover]) -> Iterator[str]:
    if explanation.subject.table is None or explanation.account.convention.origin is not Origin.SUN:
        return
    causes = [*explanation.causes, BarycentricOrigin(Origin.BARYCENTRE)]
    nearer = [
        label(left.body)
        for left in leftovers
        if left.body in PLANETS[-3:]
        if Measurement(explanation).error(left.body, causes).km < left.rms_km / 2
    ]
    if nearer:
        yield (
            f"{listing(nearer)}: the elements fit positions from the solar system's barycentre "
            "better than from the Sun, as JPL's do for the outer planets. That is no mistake."
        )


def _on_parallax(explanation: Explanation, leftovers: Sequence[Leftover]) -> Iterator[str]:
    is_from_earth = explanation.account.convention.origin is Origin.EARTH
    near = [
        in_a_sentence(left.body)
        for left in leftovers
        if left.row is None and (is_from_earth or left.body == "moon")
        if LEAST_PARALLAX_KM < left.rms_km < MOST_PARALLAX_KM and left.track.gives.has_angles
    ]
    if near:
        yield (
            f"Parallax could explain what remains for {listing(near)}: the truth is taken from "
            "Earth's centre, and an observer on the ground is up to 6,378 km from there. To test "
            "one such position, use `kepler where BODY DATE --site LAT,LON --mine VALUE`."
        )


def _on_few_dates(leftovers: Sequence[Leftover]) -> str:
    tracks = [left.track for left in leftovers]
    dates = counted(max(len(track.jd) for track in tracks), "date")
    if sum(len(track.jd) * track.gives.coordinates for track in tracks) == 1:
        opening = "One number proves no cause, since many can be made to fit it."
    else:
        opening = (
            f"{dates.capitalize()} can prove a frame, an origin, axes or a unit, but cannot tell a "
            "clock, a wrong number and a bug apart."
        )
    return f"{opening} Give twenty dates over twenty years or more; Mercury and Mars tell most."
