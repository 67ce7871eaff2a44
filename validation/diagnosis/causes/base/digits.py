"""Which digits should stand in a cell: no more than are known, and no fewer than it had."""

import math
from decimal import Decimal

from ....reading.meaning.numeral import last_digit
from ....reading.meaning.typed import MOST_DIGITS, Typed
from .slips import slips_of

# With fewer digits and decimals than this, a number is a rough one rather than a rounded copy.
FEWEST_DIGITS_OF_A_COPY = 3
# A fitted number is good to at least this many digits, however round it came out.
FEWEST_FITTED_DIGITS = 6
# A fitted number keeps this many decimals, if the typed one has them.
FEWEST_DECIMALS = 3


def published_digits(cell: Typed, right: float, rounding: float) -> Decimal:
    """A published value in the cell's unit. `rounding` is a step in its last printed digit, or 0.

    Where undoing a slip gives that value, it is what stood there: 0.0394 becomes 0.0934, in a copy
    that was rounded so. Otherwise it has the digits that were printed.
    """
    if (meant := slip_undone(cell, right, rounding)) is not None:
        return meant
    step = rounding / abs(cell.worth)
    # Beside a step of 0.01 less a float's noise, the third decimal is not known.
    decimals = math.ceil(-math.log10(step) - 1e-3) if step else cell.decimals
    return _to_decimals(right / cell.worth, decimals)


def slip_undone(cell: Typed, right: float, rounding: float) -> Decimal | None:
    """The cell with one slip undone, if that is the right value at the coarser precision."""
    wanted, agreeing = right / cell.worth, {}
    if abs(cell.value - right) <= cell.number.rounding / 2:  # it is only rounded
        return None
    for slip in slips_of(cell.digits):
        is_rough = max(len(slip.exact.as_tuple().digits), cell.decimals) < FEWEST_DIGITS_OF_A_COPY
        miss, own = abs(slip.meant - wanted), 0.0 if is_rough else last_digit(slip.exact)
        if miss <= max(0.9999 * own, rounding / abs(cell.worth) / 2, 1e-13 * abs(wanted)):
            agreeing[slip.exact] = miss
    return min(agreeing, key=agreeing.__getitem__, default=None)


def fitted_digits(cell: Typed, right: float, fitted: float) -> Decimal:
    """A fitted value in the cell's unit, with as many digits as the fit gave it.

    `right` and `fitted` are that one value: in the unit of `cell.value`, and as the fit rounded it.
    """
    digits = max(len(Decimal(f"{fitted:.13g}").as_tuple().digits), FEWEST_FITTED_DIGITS)
    number = Decimal(f"{right / cell.worth:.{digits + 1}g}")
    # Zeros after a fitted number would claim digits that are not known, so only a few are kept.
    decimals = -int(number.as_tuple().exponent)
    return _to_decimals(float(number), max(decimals, min(cell.decimals, FEWEST_DECIMALS)))


def _to_decimals(value: float, decimals: int) -> Decimal:
    """Rounded there, or sooner where the digits would be a float's tail."""
    number = Decimal(repr(value))
    decimals = min(decimals, MOST_DIGITS - number.adjusted())
    return number.quantize(Decimal(1).scaleb(-decimals))
