"""For a doubt in the reading: the error that the program has if it goes by its file's own word."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from kepler import fast
from kepler.columns import RATE, Row, elements_from_row
from kepler.constants import Array

from ...core.bodies import label
from ...core.frames import rms_length
from ...core.grounds import Belief, Doubt
from ...core.wording import figure
from ...published.fields import COLUMNS, period_days, role_of
from ..audit.measuring import Measurement
from ..causes import Account
from ..columns import column_for, column_worth, field_of
from ..explanation import Explanation
from ..published_error import SPEEDS


def doubt_with_errors(explanation: Explanation, doubt: Doubt) -> dict[str, Any]:
    """Its entry in the JSON's `doubts`."""
    errors = _errors_km(explanation, doubt.belief) if doubt.belief else {}
    return doubt.to_dict() | {"rms_km_if_believed": errors}


def on_doubts(explanation: Explanation, doubts: Iterable[dict[str, Any]]) -> list[str]:
    """A remark for each of those entries that has errors, on the body that is worst."""
    remarks = []
    for doubt in (doubt for doubt in doubts if doubt["rms_km_if_believed"]):
        body, km = max(doubt["rms_km_if_believed"].items(), key=lambda item: item[1])
        where = f" at {doubt['file']}:{doubt['line']}:{doubt['column']}" if doubt["line"] else ""
        remarks.append(
            f"If the program believes what its file says{where}, the RMS error of {label(body)} is "
            f"{figure(km)} km. As we read it, it is "
            f"{figure(Measurement(explanation).as_it_is(body).km)} km."
        )
    return remarks


def _errors_km(explanation: Explanation, belief: Belief) -> dict[str, float]:
    subject = explanation.subject
    rows = subject.table.rows if subject.table else {}
    believed: dict[str, Row] = {body: rows[other] for body, other in belief.rows if other in rows}
    for body, field, value in belief.numbers:
        if body in rows:
            believed[body] = _with(believed.get(body, rows[body]), field, value)
    account, errors = Account(explanation.account.convention), {}
    for body, track in subject.measured.items():
        if believed.get(body, track.row) != track.row:
            with suppress(ValueError):  # believed, it is no ellipse
                km = _positions_km(believed[body], track.jd)
                errors[body] = rms_length(km - account.both_km(track)[1])
    return errors


def _positions_km(row: Row, jd: Array) -> Array:
    """A mean anomaly that falls, which our engine refuses, is one that rises as time runs back."""
    try:
        return fast.positions_km(elements_from_row(row), jd)
    except ValueError:
        back = elements_from_row({n: -v if n.endswith(RATE) else v for n, v in row.items()})
        return fast.positions_km(back, 2 * back.epoch_jd - jd)


def _with(row: Row, field: str, value: float) -> Row:
    """The row with this field in place of whichever gives the same element."""
    if field in ("period", "mean_motion"):
        others = {column: number for column, number in row.items() if column not in SPEEDS}
        return {**others, "period_days": value if field == "period" else period_days(value)}
    if field == "epoch":
        return {**row, "epoch_jd": value}
    if field not in COLUMNS:
        return row
    others = {c: number for c, number in row.items() if role_of(field_of(c)) != role_of(field)}
    return {**others, column_for(field, row): value / column_worth(column_for(field, row))}
