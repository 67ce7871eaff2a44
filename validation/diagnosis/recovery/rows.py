"""An engine's rows, body by body: the simplest that reproduce its output."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import chain

import numpy as np

from kepler.columns import FIXED_LAYOUT, RATE, Row, elements_from_row, every_column
from kepler.constants import Array

from ...core.convention import Convention, Origin
from ...core.frames import rms_length
from ..causes import Account
from ..causes.output.scaled_orbits import ScaledOrbits
from ..columns import row_key
from ..copies.comparison import MOST_SLIPS_A_ROW
from ..expected import EXACT, FINEST, NEXT_TO_NOTHING, is_exact, noise_km
from ..published_error import without_rates
from ..row_fit import minimise, small_change
from ..subject import Subject
from .fit import RowFit

# A row may leave this share of its error, if a coarse clock or rounded output may have left that.
A_SMALL_PART = 1 / 3
# One angle cannot tell which number differs, if that costs less than this share of the error.
NEGLIGIBLE_IN_ONE_ANGLE = 1 / 10
# A simpler row does as well if it leaves no more than this many times what a free one does.
AS_WELL = 3.0
# Digits are dropped as long as the error grows by less than this factor.
UNNOTICED = 1.5
# So many of the most likely numbers are tried as the only one that differs.
SINGLE_SUSPECTS = 4


def recovered_rows(subject: Subject, account: Account) -> dict[str, Row]:
    """For the bodies that can be reproduced. Seen from Earth, its row is among them."""
    bodies = [body for body in subject.measured if account.has_row_for(body)]
    rows = {}
    if bodies and account.convention.origin is Origin.EARTH:
        rows["earth"] = _row_of_earth(subject, account, bodies)
    account = account.with_rows(rows)
    found = {body: row for body in bodies if (row := _row_of(subject, account, body))}
    return {**found, **rows} if found else {}


def with_rows_taken(subject: Subject, account: Account, rows: Mapping[str, Row]) -> Account:
    """The account with these rows. A cause that hides their sizes takes those on itself."""
    if not (hiding := [cause for cause in account.causes if isinstance(cause, ScaledOrbits)]):
        return account.with_rows(rows)
    published, resized = account.rows or {}, {}
    for body, row in rows.items():
        sizes = every_column(elements_from_row(published[row_key(body, published)]))
        resized[body] = {n: sizes[n] if n.startswith("a_") else value for n, value in row.items()}
    others = account.with_rows(resized).minus(*hiding)
    tracks = [t for t in subject.planets.searched if row_key(t.body, published) in published]
    return others.plus(*(cause.refitted(tracks, others) for cause in hiding))


def most_telling(subject: Subject, bodies: list[str]) -> str:
    """The body that shows most of an engine's method: a near one on an eccentric orbit."""
    return min(bodies, key=lambda b: (b != "mercury", b != "mars", subject.measured[b].size_km))


def _row_of(subject: Subject, account: Account, body: str) -> Row | None:
    searched, held_out = (RowFit(track, account, body) for track in subject.for_numbers(body))
    if is_exact(held_out.track, account) and _dates_suffice_for(account, subject):
        return searched.supposed
    if not searched.is_possible or not _reproduces(held_out, searched.free):
        return None
    return _simplest(searched)


def _dates_suffice_for(account: Account, subject: Subject) -> bool:
    """On few dates, a fitted clock can make one original pass for another."""
    is_fitted = any(cause.fitted_numbers for cause in account.causes)
    return not is_fitted or not subject.has_few_dates


def _reproduces(fit: RowFit, row: Row) -> bool:
    """Judged against the error that the row is to explain."""
    track, own_km = fit.track, _error_km(fit, row)
    allowed_km = min(noise_km(track, fit.account), A_SMALL_PART * own_km)
    allowed_km = max(allowed_km, NEXT_TO_NOTHING * own_km)
    return fit.rms_km(row) <= max(allowed_km, EXACT * track.size_km) < math.inf


def _error_km(fit: RowFit, row: Row) -> float:
    """How far the row, used rightly, is from the ephemeris."""
    plain, track = replace(fit.account, causes=()).with_rows({fit.body: row}), fit.track
    try:
        true = track.true_km(track.body, track.jd, Convention())
        return rms_length(plain.predicted_km(track, Convention()) - true)
    except ValueError:
        return math.inf


def _simplest(fit: RowFit) -> Row | None:
    """The first that does about as well as the free row: published, nearly so, fixed or free."""
    as_well_km = max(AS_WELL * fit.rms_km(fit.free), FINEST * fit.track.size_km / AS_WELL)
    has_one_angle = fit.track.gives.coordinates == 1
    share = NEGLIGIBLE_IN_ONE_ANGLE if has_one_angle else NEXT_TO_NOTHING
    negligible_km = max(as_well_km, share * _error_km(fit, fit.supposed))
    if fit.rms_km(fit.supposed) <= negligible_km:
        return fit.supposed
    if has_one_angle:  # a whole row of other numbers would fit it as well
        rows, enough_km = _near_copies(fit, 1), negligible_km
    else:
        rows, enough_km = chain(_near_copies(fit, MOST_SLIPS_A_ROW), _free_rows(fit)), as_well_km
    row = next((row for row in rows if fit.rms_km(row) <= enough_km), None)
    return row and _in_fewest_digits(fit, row)


def _near_copies(fit: RowFit, most: int) -> Iterator[Row]:
    """The published row with one other number; then with two, and so on."""
    published, free = fit.supposed, fit.free
    # The numbers whose published values would spoil the fit most are those that differ.
    columns = sorted(fit.shown(published), key=lambda c: -fit.rms_km({**free, c: published[c]}))
    for count in range(1, most + 1):
        choices = [[c] for c in columns[:SINGLE_SUSPECTS]] if count == 1 else [columns[:count]]
        fits = (
            fit.fitted({**published, **{c: free[c] for c in names}}, names) for names in choices
        )
        yield min(fits, key=fit.rms_km)


def _free_rows(fit: RowFit) -> Iterator[Row]:
    """A fixed ellipse with the third law's period, then with its own; then one that drifts."""
    with suppress(ValueError):
        columns = every_column(without_rates(elements_from_row(fit.free)))
        fixed = fit.fitted({name: columns[name] for name in FIXED_LAYOUT}, FIXED_LAYOUT)
        lawful = {name: value for name, value in fixed.items() if name != "period_days"}
        yield from [fit.fitted(lawful, lawful)] if fit.track.gives.has_distance else []
        yield fixed
    yield fit.free


def _in_fewest_digits(fit: RowFit, row: Row) -> Row:
    """Its fitted numbers as they were likely typed. A rate that comes to nothing is left out."""
    enough_km = UNNOTICED * fit.rms_km(row) + 1e-10 * fit.track.size_km
    for name in [name for name in fit.shown(row) if row[name] != fit.supposed.get(name)]:
        rounded = ({**row, name: round(row[name], decimals) + 0.0} for decimals in range(-3, 13))
        row = next((one for one in rounded if fit.rms_km(one) <= enough_km), row)
        if name.endswith(RATE) and not row[name]:
            row = {other: value for other, value in row.items() if other != name}
    return row


def _row_of_earth(subject: Subject, account: Account, bodies: list[str]) -> Row:
    """For an engine that looks from Earth: the published row, unless another does far better."""
    probe = most_telling(subject, bodies)
    planet = RowFit(subject.for_numbers(probe)[0], account, probe)
    earth = replace(planet, body="earth")
    is_published = any(is_exact(subject.for_numbers(body)[0], account) for body in bodies)
    if is_published or not planet.is_possible:
        return earth.supposed
    rows = _fitted_together([(planet, planet.free), (earth, earth.supposed)])
    if account.with_rows(rows).rms_km(planet.track) * AS_WELL > planet.rms_km(planet.free):
        return earth.supposed
    return (
        _simplest(replace(earth, account=account.with_rows({probe: rows[probe]}))) or earth.supposed
    )


def _fitted_together(starts: list[tuple[RowFit, Row]]) -> dict[str, Row]:
    """Several rows that all bear on one track."""
    first = starts[0][0]
    places = [(fit.body, name, row[name]) for fit, row in starts for name in fit.shown(row)]

    def rows_with(numbers: Array) -> dict[str, Row]:
        rows = {fit.body: dict(row) for fit, row in starts}
        for (body, name, _), number in zip(places, numbers.tolist(), strict=True):
            rows[body][name] = number
        return dict(rows)

    def errors_of(numbers: Array) -> Array:
        return first.account.with_rows(rows_with(numbers)).errors_km(first.track).ravel()

    start = np.array([value for _, _, value in places])
    nudges = np.array([small_change(name, value) for _, name, value in places])
    return rows_with(minimise(errors_of, start, nudges))
