"""A table's rows with their causes corrected, so that they can stand beside the ephemeris."""

import numpy as np

from kepler import J2000_JD
from kepler.columns import RATE, Row, elements_from_row
from kepler.constants import DAYS_PER_CENTURY

from .causes import Account, Kind, TableCause
from .published_error import SPEEDS
from .subject import Subject
from .track import Track


def corrected_rows(account: Account, subject: Subject) -> dict[str, Row]:
    """Every row of a table. One that was not measured only gets its right name and unit."""
    assert subject.table
    rows, tracks = subject.table.rows, subject.measured
    plain = account.minus(
        *(c for c in account.causes if isinstance(c, TableCause) and c.kind is not Kind.CONVENTION)
    )
    return {
        body: corrected_row(account, tracks[body]) if body in tracks else plain.row_in(rows, body)
        for body in rows
    }


def corrected_row(account: Account, track: Track, typed: Row | None = None) -> Row:
    """The row of a table's body, with a wrong clock made good by another epoch and speed.

    `typed` is taken in place of the table's own row.
    """
    assert track.table
    rows = {**track.table.rows, track.body: typed} if typed else track.table.rows
    row = dict(account.row_in(rows, track.body))
    if not (clocks := account.output_of(track.body).clocks):
        return row
    # A table's clock can only be shifted, or run at another pace, so two dates tell all of it.
    jd = row.get("epoch_jd", J2000_JD) + np.array([0, DAYS_PER_CENTURY])
    for clock in clocks:
        jd = clock(jd, track)
    pace = round(float(jd[1] - jd[0]) / DAYS_PER_CENTURY, 12)
    if pace != 1 and not any(name in row for name in SPEEDS):
        row["period_days"] = elements_from_row(row).period_days * pace
    rates = {name: value / pace for name, value in row.items() if name.endswith(RATE)}
    return row | rates | {"epoch_jd": float(jd[0])}
