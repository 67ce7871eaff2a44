"""A table's rows with their causes corrected, so that they can stand beside the ephemeris."""

import numpy as np

from kepler import J2000_JD
from kepler.columns import RATE, Row, elements_from_row
from kepler.constants import DAYS_PER_CENTURY

from .causes import Account
from .published_error import SPEEDS
from .track import Track


def corrected_row(account: Account, track: Track) -> Row:
    """The row of a table's body, with a wrong clock made good by another epoch and speed."""
    assert track.table
    row = dict(account.row_in(track.table.rows, track.body))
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
