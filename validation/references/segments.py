"""Opening a kernel file through Skyfield's jplephem, and evaluating its segments."""

import struct
from pathlib import Path
from typing import Any

import numpy as np

from kepler.constants import Array

from ..core.errors import InputError
from . import chebyshev

ICRF = 1
CHEBYSHEV_TYPES = (2, 3)
# A file of positions describes each segment by two doubles and six integers.
_SPK_SUMMARY = (2, 6)
_BYTES_A_WORD = 8
_REMEDY = "Download it again, or leave out --ephemeris to use DE440."


class Segment:
    """One body's motion about another over one stretch of time."""

    def __init__(self, spk: Any, path: Path) -> None:
        self.path, self.type = path, int(spk.data_type)
        self.center, self.target, self.frame = int(spk.center), int(spk.target), int(spk.frame)
        self.start_jd, self.end_jd = float(spk.start_jd), float(spk.end_jd)
        self.label: str = spk.source.decode("ascii", "replace")
        self._records = spk.load_array() if self.type in CHEBYSHEV_TYPES else None

    def xyz_km(self, jd_tdb: Array, name: str) -> Array:
        """Positions of shape (3, n) in the ICRF, on dates within it. `name` is for messages."""
        if self._records is None:
            raise InputError(
                f"{self.path} has {name} (NAIF {self.target}) in a segment of type {self.type}, "
                "and only types 2 and 3 are read. Give a Horizons VECTORS file for that body."
            )
        if self.frame != ICRF:
            raise InputError(f"{self.path} is not in the J2000 (ICRF) frame. Use a DE kernel.")
        start_jd, record_days, coefficients = self._records
        xyz = chebyshev.evaluate(start_jd, record_days, coefficients[:3], jd_tdb)
        if not np.isfinite(xyz.sum()):
            raise InputError(f"{self.path} is damaged: some of its records are blank. {_REMEDY}")
        return xyz


def read_segments(path: Path) -> list[Segment]:
    """Read every segment of a kernel, and refuse a file that is truncated or damaged."""
    from jplephem.daf import DAF
    from jplephem.spk import SPK

    try:
        with path.open("rb") as file:  # the coefficients are mapped, and outlive the handle
            daf = DAF(file)
            needed, size = _BYTES_A_WORD * (daf.free - 1), path.stat().st_size
            if size < needed:  # it would open, and fail only at some later date
                raise ValueError(f"it is truncated, with {size:,} of its {needed:,} bytes")
            if (daf.nd, daf.ni) != _SPK_SUMMARY:
                raise ValueError("it holds no positions")
            return [Segment(segment, path) for segment in SPK(daf).segments]
    except (struct.error, IndexError, TypeError, OverflowError, ZeroDivisionError, OSError):
        raise InputError(f"{path} is truncated or damaged. {_REMEDY}") from None
    except ValueError as error:
        raise InputError(f"{path} is not a usable planetary kernel: {error}. {_REMEDY}") from None
