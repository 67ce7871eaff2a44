"""A row has no speed, so Kepler's third law supplies one. This is a remark, and never a finding.

Example: a table of just a, e, i, Ω, ω and M.
Effect: the planets' masses and pulls change their periods by up to 0.1%, which adds up.
Test: the true speed is put in. Other numbers are judged so too, or the drift would hide them.
"""

from dataclasses import dataclass

from kepler.columns import Row, has_rates
from kepler.constants import DAYS_PER_CENTURY

from ....core.bodies import PLANETS
from ...published_error import SPEEDS, has_speed
from ...track import Track
from ..base.account import Account
from ..base.cause import Kind, TableCause


@dataclass(frozen=True)
class MissingPeriod(TableCause):
    name, slot = "missing-period", "speed"
    kind = Kind.SIMPLIFICATION
    period_days: float

    def corrected(self, body: str, row: Row) -> Row:
        if has_rates(row):  # beside a moving perihelion, a period would be the mean anomaly's
            others = {name: value for name, value in row.items() if name not in SPEEDS}
            return {**others, SPEEDS[0]: 360 * DAYS_PER_CENTURY / self.period_days}
        return {**row, "period_days": self.period_days}

    def sentence(self) -> str:
        return f"row has no period. Add {self.period_days:.7g} days."


def with_true_speed(account: Account, track: Track) -> Account:
    """The account with a period for a planet's row that has no speed; else the same account."""
    if track.row is None or has_speed(track.row) or track.body not in PLANETS:
        return account
    return account.plus(MissingPeriod(track.period_days, only=track.body))
