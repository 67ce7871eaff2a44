"""The answer to --mine, in sentences that claim no more than one value can show."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..core.bodies import in_a_sentence
from ..core.convention import Frame, Gives
from ..core.frames import ARCSEC_PER_RAD, degrees_of
from ..core.wording import angle_up_to, figure, listing
from ..reading.meaning.coordinates import HOURS
from ..reading.pasted.values import Role
from ..references.site import LEAST_PARALLAX_KM, MOST_PARALLAX_KM
from .clocks import OtherMoment
from .judging import WIDE, limit_for, rivals_of
from .matches import (
    FINER_POINTS,
    coordinate,
    describe,
    match_of,
    possible_clock,
    quantity,
    spelled_like,
)
from .readings import Reading, plane_of
from .sky import Horizon, Sky

MOST_QUANTITIES_NAMED = 3
# Less than this is as likely a library's own error.
LEAST_PARALLAX = 2 / ARCSEC_PER_RAD


def on_near(
    best: Reading, readings: Sequence[Reading], moment: OtherMoment | None, sky: Sky
) -> str:
    """Say what the value is, as far as all the readings that fit about as well agree."""
    by_quantity: dict[tuple[str, str], list[Reading]] = {}
    for reading in (best, *rivals_of(best, readings), *([moment.reading] if moment else [])):
        by_quantity.setdefault(quantity(reading), []).append(reading)
    alike, *others = by_quantity.values()
    claim = f"{_owner(sky)} {describe(alike)}, to {match_of(best, sky).error_text}"
    if others:
        rest = "; or its ".join(map(describe, others[: MOST_QUANTITIES_NAMED - 1]))
        return f"That could be {claim}. But it could also be its {rest}."
    return f"That is {claim}{_in_the_other_plane(best, sky)}.{_left_open(alike)}"


def on_far(likeliest: Reading, sky: Sky) -> str:
    """Say that no reading is near, and give the true value in the likeliest one."""
    value, match = likeliest.value, match_of(likeliest, sky)
    terms = f"{_owner(sky)} {match.description}"
    truth = f"The true value is {spelled_like(value, match.true_value)}."
    if likeliest.fits_to_last_digit:
        return (
            f"That has too few digits to tell. As far as they go, it agrees with {terms}. {truth}"
        )
    share = f" ({figure(100 * likeliest.error)}%)" if value.length_unit else ""
    return (
        f"Nothing is near that. At a guess, it was meant as {terms}. {truth} Yours, read as "
        f"{spelled_like(value, value.sizes)}, is {match.error_text}{share} off."
    )


def on_clock(moment: OtherMoment) -> str:
    """Say that the value fits on another moment: "possibly", as one value proves no clock."""
    alike = [r for r in (moment.reading, *moment.rivals) if quantity(r) == quantity(moment.reading)]
    error = possible_clock(moment).error_text
    way = "later" if moment.seconds > 0 else "earlier"
    fits = f"it is {_owner(moment.sky)} {describe(alike)}, to {error}"
    if moment.hours:
        return f"Possibly a time zone is missed: {abs(moment.hours):g} h {way}, {fits}."
    return f"Possibly UTC and TDB are mixed up: {abs(moment.seconds):.0f} s {way}, {fits}."


def on_site(best: Reading, readings: Sequence[Reading]) -> Iterator[str]:
    """Suggest --site, if the value is angles that an observer's place could explain."""
    value = best.value
    if value.length_unit or best.error <= max(best.rounding, LEAST_PARALLAX):
        return
    from_earth_km = [
        reading.error * reading.distance_km
        for reading in readings
        if reading.view.is_from_earth and not reading.oddities and not reading.value.length_unit
    ]
    is_within_parallax = min(from_earth_km, default=math.inf) < MOST_PARALLAX_KM
    is_equatorial = any(number.unit == HOURS for number in value.numbers)
    if is_within_parallax and best.error * best.distance_km > LEAST_PARALLAX_KM:
        yield "Parallax could explain what is left: if it is seen from the ground, add --site."
    elif best.error > WIDE and not value.named_plane and not is_equatorial:
        yield "If it is an azimuth or an altitude, add --site."


def on_limit(best: Reading, may_be_chance: bool) -> str:
    """Say how near a reading must be to count as near."""
    limit = limit_for(best)
    within = angle_up_to(limit * ARCSEC_PER_RAD)
    if best.value.length_unit:
        within = f"{figure(100 * limit, 2)}% of the distance"
    caution = " One value can fit by chance, so try a second date." if may_be_chance else ""
    return f"Near means within {within}.{caution}"


def _owner(sky: Sky) -> str:
    return f"{in_a_sentence(sky.body)}'s"


def _left_open(alike: Sequence[Reading]) -> str:
    """A sentence on the light, equinox or origin in which these readings differ, if they do."""
    choices = (list(dict.fromkeys(map(point, alike))) for point in FINER_POINTS)
    open_points = [listing(words, "or") for words in choices if len(words) > 1]
    return f" Left open: {'; '.join(open_points)}." if open_points else ""


def _in_the_other_plane(best: Reading, sky: Sky) -> str:
    """Give the longitude beside a right ascension, and so on, if the user may have meant that."""
    value, frame = best.value, best.view.frame
    is_misnamed = value.named_plane not in (None, best.plane)
    is_lone_angle = value.gives in (Gives.LONGITUDE, Gives.LATITUDE) and not value.named_plane
    if isinstance(frame, Horizon) or not (is_misnamed or is_lone_angle):
        return ""
    other_frame = next(f for f in Frame if f.equinox == frame.equinox and f is not frame)
    other = replace(best.view, frame=other_frame)
    degrees = dict(zip((Role.ALONG, Role.ACROSS), degrees_of(sky.km_in(other)), strict=True))
    return "; " + listing(
        f"its {coordinate(role, plane_of(other)).replace('_', ' ')} is {degrees[role]:z.4f}°"
        for role in value.roles
        if role in degrees
    )
