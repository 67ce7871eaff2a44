"""Series of numbers, packed small enough to travel inside a page. web/unpack.js undoes this."""

import base64
import zlib

import numpy as np
from numpy.typing import NDArray

from kepler.constants import SECONDS_PER_DAY, Array

#: A larger error is kept as this one, so that JavaScript can hold its code exactly.
LARGEST = 1e14
MOST_DECIMALS = 18
# There are so many numbers of three digits from one power of ten to the next.
_A_DECADE = 900
_POWERS = 10.0 ** np.arange(MOST_DECIMALS + 1)


def pack_errors(errors: Array) -> str:
    """Pack errors with the digits that `figure` prints: whole numbers, or else three digits.

    The numbers that can be written so are counted off in order, and an error becomes its place in
    that order. So a smooth curve gives smooth codes, and the page shows what a command prints.
    Each decade below 100 has 900 such numbers: 9.99, 10.0 and 10.1 get consecutive codes, as do
    99.9, 100 and 101. A negative error gets the negative of its size's code.
    """
    size = np.clip(np.abs(errors), 1e-300, LARGEST)
    decimals = np.clip(2 - np.floor(np.log10(size)), 0, MOST_DECIMALS).astype(np.intp)
    codes = np.rint(size * _POWERS[decimals]) + _A_DECADE * (MOST_DECIMALS - decimals)
    return _packed(np.copysign(codes, errors).astype(np.int64))


def pack_dates(jd: Array) -> dict[str, float | str]:
    """Pack dates as the first one, and the milliseconds from it to each."""
    milliseconds = np.rint((jd - jd[0]) * 1000 * SECONDS_PER_DAY).astype(np.int64)
    return {"first": float(jd[0]), "count": len(jd), "milliseconds": _packed(milliseconds)}


def _packed(codes: NDArray[np.int64]) -> str:
    """Deflate the second differences of whole numbers, which are small if those change smoothly."""
    differences = np.diff(codes, 2, prepend=[0, 0])
    unsigned = (differences << 1) ^ (differences >> 63)  # 0, -1, 1, -2 become 0, 1, 2, 3
    width = (int(unsigned.max()).bit_length() + 7) // 8
    # First every number's lowest byte, then every number's next one, which is mostly 0.
    by_byte = unsigned.astype("<i8", copy=False).view(np.uint8).reshape(-1, 8)[:, :width].T
    return base64.b64encode(zlib.compress(by_byte.tobytes(), level=1)).decode()
