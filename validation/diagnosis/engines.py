"""Recovering the elements and the method that an engine really uses, from its output alone.

Under its own method, bugs included, a Keplerian engine's output is reproduced to next to nothing.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from kepler import J2000_JD
from kepler.columns import (
    FIXED_LAYOUT,
    JPL_LAYOUT,
    RATE,
    TABLE_2B,
    Row,
    elements_from_row,
    every_column,
)
from kepler.constants import DAYS_PER_YEAR, Array

from ..core.convention import Frame, Gives, Origin
from ..core.frames import rms_length
from ..published.sets import Published, published_sets
from .causes import IN_AN_ENGINE, IN_ANY_MODEL, Account, Cause, clocks, methods
from .causes.conventions import in_frame
from .evidence import Evidence
from .least_squares import fit_numbers
from .limits import without_rates
from .rules import (
    COLLAPSE,
    EXACT_FIT,
    MOST_SLIPS_A_ROW,
    Verdict,
    is_exact_fit,
    is_reproduced,
    judge,
)
from .search import Search, is_scarce

# Over less, anything smooth can be fitted exactly.
SHORTEST_FIT_DAYS, FEWEST_FIT_DATES = 20 * DAYS_PER_YEAR, 20
# These cannot be told from other elements by their size alone, so each is tried in a fit.
_SUBTLE: tuple[type[Cause], ...] = (
    methods.KeplerEquation,
    methods.MeanAsTrueAnomaly,
    clocks.SinglePrecision,
    clocks.TimeScale,
)


@dataclass(frozen=True)
class Recovery:
    """What an engine does, and with which numbers."""

    verdict: Verdict
    #: For the bodies that were reproduced exactly.
    rows: dict[str, Row]
    original: Published | None

    @property
    def is_of_date(self) -> bool:
        """Whether the elements themselves follow precession."""
        return self.original is not None and self.original.is_of_date


def recover(bodies: Sequence[Evidence], start: Account) -> Recovery | None:
    """None for an engine that is not Keplerian, or of which too little is known to tell."""
    bodies = [body for body in bodies if body.body in ("sun", *published_sets()["jpl-1992"].values)]
    planets = [body for body in bodies if body.body != "sun"]
    if not planets:
        return None
    original, search = _likeliest_original(bodies, start)
    verdict = judge(search, lambda body, _, rms_km: is_reproduced(body, rms_km))
    best = search.trial(verdict.account.plus(*(c for c, _ in verdict.possible[:1])))
    if is_scarce(bodies) and any(cause.fitted_numbers for cause in best.causes):
        return None  # a fitted clock can make one set pass for another
    if is_exact_fit(search.bodies, best.rms_km):
        rows = {body.body: _row_of_copy(body, best.account) for body in planets}
        return Recovery(verdict, {body: row for body, row in rows.items() if row}, original)
    if all(map(_can_be_fitted, bodies)) and not _gives_one_angle(bodies[0]):
        return _recover_freely(planets, search)
    return None


def _originals() -> Iterator[tuple[Published, dict[str, Row]]]:
    """Each published set; JPL's two also with each fault of Table 2b."""
    sets = published_sets()
    for original in sets.values():
        yield original, dict[str, Row](original.table.rows)
    first, second = sets["jpl-1800-2050"], sets["jpl-3000bc-3000ad"]
    terms = {
        body: {name: row[name] for name in TABLE_2B} for body, row in second.table.rows.items()
    }
    yield first, {body: row | terms[body] for body, row in first.table.rows.items()}
    yield second, {body: {n: row[n] for n in JPL_LAYOUT} for body, row in second.table.rows.items()}
    yield second, {b: row | {"f": math.degrees(row["f"])} for b, row in second.table.rows.items()}


def _likeliest_original(bodies: Sequence[Evidence], start: Account) -> tuple[Published, Search]:
    """The sets are so alike that any shows the gross causes; then the likest shows the rest."""

    def search_from(rows: dict[str, Row]) -> Search:
        known = [body for body in bodies if body.body in (*rows, "earth", "sun")] or bodies
        kinds = (*IN_ANY_MODEL, *IN_AN_ENGINE)
        return Search(known, replace(start, rows=rows), kinds, exact=EXACT_FIT / COLLAPSE)

    def error(accounts: list[Account], rows: dict[str, Row]) -> float:
        """Relative to the sizes, since not every set has Pluto."""
        other = search_from(rows)
        size = np.exp(np.mean(np.log([body.size_km for body in other.bodies])))
        return float(min(other.trial(replace(one, rows=rows)).error for one in accounts) / size)

    originals = list(_originals())
    original, rows = min(originals, key=lambda one: error([start], one[1]))
    search = search_from(rows)
    best = search.run()
    found = best.account
    plain = found.minus(*(cause for cause in found.causes if cause.slot in ("frame", "rate")))
    accounts = [found, *(found.minus(cause) for cause in found.causes), plain]
    if (frame := start.declared.frame).equinox == "of-date":  # the elements may bring that along
        accounts.append(in_frame(plain, Frame(frame.removesuffix("-of-date"))))
    likest = min(originals, key=lambda one: error(accounts, one[1]))
    if error(accounts, likest[1]) < error(accounts, rows):
        original, search = likest[0], search_from(likest[1])
        for account in accounts:
            search.trial(replace(account, rows=likest[1]))
    return original, search


def _can_be_fitted(body: Evidence) -> bool:
    return len(body.jd) >= FEWEST_FIT_DATES and float(np.ptp(body.jd)) >= SHORTEST_FIT_DAYS


def _gives_one_angle(body: Evidence) -> bool:
    """Then a whole row of other numbers would fit as well, though one slip can still be found."""
    return body.gives in (Gives.LONGITUDE, Gives.LATITUDE)


def _shown(body: Evidence, account: Account, names: Iterable[str]) -> list[str]:
    """The columns that the output bears on. Angles from the Sun say nothing of an orbit's size."""
    has_size = body.gives.has_distance or account.convention.origin is Origin.EARTH
    fitted = (name for name in names if name not in (*TABLE_2B, "epoch_jd"))
    return [name for name in fitted if has_size or not name.startswith("a_")]


def _row_key(body: Evidence) -> str:
    """The published sets have the barycentre for Earth."""
    return "emb" if body.body == "earth" else body.body


def _errors(body: Evidence, account: Account, row: Row) -> Array:
    return body.errors_km(replace(account, rows={**(account.rows or {}), _row_key(body): row}))


def _rms_km(body: Evidence, account: Account, row: Row) -> float:
    try:
        return rms_length(_errors(body, account, row))
    except ValueError:
        return np.inf


def _fits(body: Evidence, account: Account, row: Row) -> bool:
    return is_reproduced(body, _rms_km(body, account, row))


def _published_row(body: Evidence, account: Account) -> Row | None:
    return (account.rows or {}).get(_row_key(body))


def _row_of_copy(body: Evidence, account: Account) -> Row | None:
    """The published row, with as few other numbers as reproduce the body."""
    published = _published_row(body, account)
    if published is None or _fits(body, account, published):
        return published
    if not _can_be_fitted(body):
        return None
    columns = _shown(body, account, published)
    free = _fit_outwards(body, account, published, columns)
    if not _fits(body, account, free):
        return None
    # The numbers whose published values would spoil the fit most are those that differ.
    columns.sort(key=lambda name: -_rms_km(body, account, free | {name: published[name]}))
    for count in range(1, MOST_SLIPS_A_ROW + 1):
        choices = [[name] for name in columns[:4]] if count == 1 else [columns[:count]]
        fits = [
            fit_numbers(
                partial(_errors, body, account), {**published, **{n: free[n] for n in names}}, names
            )
            for names in choices
        ]
        row = min(fits, key=partial(_rms_km, body, account))
        if _fits(body, account, row):
            return _in_fewest_digits(body, account, row, [n for n in row if row[n] != published[n]])
    return None if _gives_one_angle(body) else free


def _fit_outwards(
    body: Evidence, account: Account, start: Row, names: list[str]
) -> dict[str, float]:
    """From the dates nearest J2000, where a wrong speed has not yet added up to whole turns."""
    row = fit_numbers(partial(_errors, body, account), start, names)
    if _fits(body, account, row) or _rms_km(body, account, row) < 0.01 * body.size_km:
        return row
    dense = body.densest
    order = np.argsort(np.abs(dense.jd - J2000_JD))
    phase = next(name for name in start if name.startswith("mean") and name.endswith("_deg"))
    turned = ({**start, phase: start[phase] + degrees} for degrees in range(-180, 180, 20))
    row = min(turned, key=partial(_rms_km, body.on(np.sort(dense.jd[order[:6]])), account))
    for count in (6, 20, 80):
        near = body.on(np.sort(dense.jd[order[:count]]))
        steady = [n for n in names if count > 20 or not n.endswith(RATE) or n.startswith("mean")]
        row = fit_numbers(partial(_errors, near, account), row, steady)
    return fit_numbers(partial(_errors, body, account), row, names)


def _in_fewest_digits(body: Evidence, account: Account, row: Row, names: list[str]) -> Row:
    enough = 1.5 * _rms_km(body, account, row) + 1e-10 * body.size_km
    for name in names:
        rounded = ({**row, name: round(row[name], decimals)} for decimals in range(-3, 13))
        row = next((one for one in rounded if _rms_km(body, account, one) <= enough), row)
    return row


def _recover_freely(bodies: Sequence[Evidence], search: Search) -> Recovery | None:
    """For an engine that copies no set. Only gross causes are kept from the comparison with one."""
    table_1 = published_sets()["jpl-1800-2050"].table.rows
    if search.start.rows != table_1:
        search = Search(bodies, replace(search.start, rows=table_1), search.kinds)
    verdict = judge(search, _is_roughly_right)
    if not bodies:
        return None
    probe = min(
        bodies, key=lambda body: (body.body != "mercury", body.body != "mars", body.size_km)
    )
    account = _with_subtle_cause(probe, verdict.account)
    if account is None:
        return None
    rows = {body.body: row for body in bodies if (row := _free_row(body, account))}
    return Recovery(Verdict(account), rows, None) if 2 * len(rows) > len(bodies) else None


def _is_roughly_right(body: Evidence, account: Account, rms_km: float) -> bool:
    """Other people's elements lie this near to JPL's, even after drifting for centuries."""
    return rms_km <= max(COLLAPSE * body.limit_km, 0.01 * body.size_km)


def _with_subtle_cause(probe: Evidence, account: Account) -> Account | None:
    """The account under which the most telling body fits exactly, with one more cause at most."""
    if _free_row(probe, account):
        return account
    start = _published_row(probe, account) or {}
    names = _shown(probe, account, JPL_LAYOUT)
    near = _fit_outwards(probe, account, start, names)
    plain = account.minus(*(cause for cause in account.causes if isinstance(cause, _SUBTLE)))
    errors = {}
    for cause in (cause for kind in _SUBTLE for cause in kind.forms([probe], plain)):
        row = fit_numbers(partial(_errors, probe, plain.plus(cause)), near, names)
        errors[cause] = _rms_km(probe, plain.plus(cause), row)
    best, second = sorted(errors, key=errors.__getitem__)[:2]
    is_clear = errors[second] > COLLAPSE * errors[best] or second.name == best.name
    return plain.plus(best) if is_reproduced(probe, errors[best]) and is_clear else None


def _free_row(body: Evidence, account: Account) -> Row | None:
    """A fixed ellipse if that reproduces the body, and else JPL's twelve numbers."""
    published = _published_row(body, account)
    if published is None:
        return None
    row = _fit_outwards(body, account, published, _shown(body, account, JPL_LAYOUT))
    if not _fits(body, account, row):
        return None
    try:
        columns = every_column(without_rates(elements_from_row(row)))
    except ValueError:
        return row
    fixed = {name: columns[name] for name in FIXED_LAYOUT}
    fixed = fit_numbers(partial(_errors, body, account), fixed, _shown(body, account, FIXED_LAYOUT))
    row = fixed if _fits(body, account, fixed) else row
    return _in_fewest_digits(body, account, row, _shown(body, account, row))
