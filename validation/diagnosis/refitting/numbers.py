"""Wrong numbers that only a fit shows, each told in the field and unit in which it was typed."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from kepler import steps
from kepler.columns import TABLE_2B, Row, elements_from_row, every_column, has_rates

from ...core.bodies import label
from ...core.dates import format_date
from ...published.fields import by_field, gap
from ...published.tables import published_tables
from ...reading.meaning.typed import Typed
from ..causes import Account, Clock, TableCause
from ..causes.base.digits import FEWEST_DECIMALS
from ..causes.table.element import WrongNumber, numbers_among
from ..causes.table.missing_period import with_true_speed
from ..causes.table.table_2b import published_terms
from ..causes.table.third_law import LawlessPeriod, breaks_third_law
from ..columns import column_worth, field_of
from ..corrected import corrected_row
from ..expected import expected_km
from ..proposal import Proposal, numbers_together
from ..subject import Subject
from ..track import Track
from .number_search import NumberSearch, Refit

# All that a copy without rates has from elsewhere is its speed, or what it worked out.
_NOT_COPIED = ("period_days", "arg_perihelion_deg", "mean_anomaly_deg")
# Where a row's column was not typed itself, it was worked out from one of these.
_SOURCES = {
    "a": ("q",),
    "period": ("mean_motion",),
    "mean_anomaly": ("true_anomaly",),
    "mean_longitude_rate": ("period", "mean_motion"),
}


def fitted_numbers(
    subject: Subject, account: Account, body: str, is_copied: bool
) -> list[Proposal]:
    """One or two in the body's row. A row that `is_copied` is a published one, but for slips."""
    searched, held_out = subject.for_numbers(body)
    timed = with_true_speed(account.of_body(body), searched)
    own, row = account.row(searched), timed.row(searched)
    assert own is not None and row is not None
    search, enough_km = NumberSearch(searched, timed, row), expected_km(searched, timed)
    columns = _open_columns(own, account, body, is_copied)
    if search.rms_km({}) <= enough_km:
        return []
    cells = subject.cells.get(account.output_of(body).source, {})
    while columns and (refit := search.find(columns, enough_km)):
        sound = [c for c, value in refit.values.items() if _is_published(body, cells, c, value)]
        if not sound:
            break
        columns = [column for column in columns if column not in sound]
    else:
        return []
    exact = NumberSearch(searched.densest, timed, row)
    refit = replace(exact.rounded(exact.refit(refit.values)), alternatives=refit.alternatives)
    numbers = [
        _as_typed(subject, account, body, own, refit, column)
        for column in sorted(refit.values, key=lambda c: search.rms_km({c: refit.values[c]}))
    ]
    # Without its period, the row may drift so far that the refit gains nothing as it stands.
    is_idle = not account.plus(*numbers).rms_km(searched) < account.rms_km(searched)
    return numbers_together(numbers, timed, [held_out], is_doubted=is_idle)


def _is_published(body: str, cells: Mapping[str, Typed], column: str, fitted: float) -> bool:
    """Whether a number is a published one, rounded or cut short, that a fit would make another.

    To give it more digits is not to make it another.
    """
    field = field_of(column)
    if (cell := cells.get(field)) is None or not cell.value:
        return False
    rounding = cell.number.rounding
    originals = (t for t in published_tables().values() if body in t.values and not t.is_of_date)
    is_rounded = any(
        abs(gap(field, cell.value, t.values[body][field])) <= rounding for t in originals
    )
    return is_rounded and abs(gap(field, cell.value, fitted * column_worth(column))) > rounding


def _open_columns(row: Row, account: Account, body: str, is_copied: bool) -> list[str]:
    """Those that may be wrong, and have not been corrected."""
    if is_copied:
        columns = [] if has_rates(row) else [column for column in row if column in _NOT_COPIED]
    else:
        terms = published_terms(body)
        sound = [name for name in TABLE_2B if row.get(name, 0.0) in (0.0, terms[name])]
        columns = [column for column in row if column not in ("epoch_jd", *sound)]
    corrected = {number.column for number in numbers_among(account.causes_of(body))}
    return [column for column in columns if column not in corrected]


def _as_typed(
    subject: Subject, account: Account, body: str, row: Row, refit: Refit, column: str
) -> WrongNumber:
    cells, suggested = subject.cells.get(account.output_of(body).source, {}), refit.values[column]
    field, right_value = _typed_field(row, cells, column, suggested)
    is_lawless = column == "period_days" and breaks_third_law(row, {**row, **refit.values})
    is_a_date = field not in cells and column == "mean_anomaly_deg" and row[column] == 0
    return (LawlessPeriod if is_lawless else WrongNumber)(
        only=body,
        column=column,
        value=row[column],
        suggested=suggested,
        field=field,
        right_value=right_value,
        cell=cells.get(field),
        was_typed=not subject.is_recovered,
        alternatives=tuple(refit.alternatives[column].items()),
        needs=tuple(_causes_bearing_on(account, subject.measured[body], column)),
        retold=_as_date_of_perihelion(body, row, suggested) if is_a_date else "",
    )


def _typed_field(
    row: Row, cells: Mapping[str, Typed], column: str, suggested: float
) -> tuple[str, float]:
    """The field from which the column came, and its right value."""
    field = field_of(column)
    source = next((other for other in _SOURCES.get(field, ()) if other in cells), None)
    if field in cells or source is None:
        return field, suggested * column_worth(column)
    if source == "true_anomaly":
        eccentric = steps.eccentric_anomaly_rad(np.radians(suggested), row["e"])
        true_deg = float(np.degrees(steps.true_anomaly_rad(eccentric, row["e"])))
        return source, round(true_deg % 360, FEWEST_DECIMALS)
    return source, by_field(every_column(elements_from_row({**row, column: suggested})))[source]


def _causes_bearing_on(account: Account, track: Track, column: str) -> Iterator[str]:
    """Those whose correcting changes the column too, as a wrong year changes every period."""
    right = corrected_row(account, track).get(column)
    for cause in account.causes_of(track.body):
        is_in_the_row = isinstance(cause, TableCause | Clock)
        if is_in_the_row and corrected_row(account.minus(cause), track).get(column) != right:
            yield cause.name


def _as_date_of_perihelion(body: str, row: Row, mean_anomaly_deg: float) -> str:
    orbit = elements_from_row(row)
    dates = (orbit.epoch_jd, orbit.epoch_jd - mean_anomaly_deg / 360 * orbit.period_days)
    given, better = (format_date(jd).partition("T")[0] for jd in dates)
    return f"{label(body)}'s perihelion is given as {given}; {better} fits better."
