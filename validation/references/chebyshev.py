"""The one shortcut past Skyfield: Chebyshev sums straight from a segment's coefficients.

They are many times faster than Skyfield's `.at()`. In every run, `observing.recheck` compares one
date of each body, its worst, with Skyfield's own answer.
"""

from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from kepler.constants import J2000_JD, SECONDS_PER_DAY, Array

from ..core.errors import InputError

DOWNLOAD_AGAIN = "Download it again, or leave out --ephemeris to use DE440."
# In SPICE's numbering of frames, and of types of segment.
ICRF, CHEBYSHEV_TYPES = 1, (2, 3)


class Segment:
    """One body's motion about another over one stretch of time. `spk` is jplephem's segment."""

    def __init__(self, spk: Any, path: Path) -> None:
        self.spk, self.path = spk, path
        self.is_chebyshev = spk.data_type in CHEBYSHEV_TYPES
        if self.is_chebyshev:
            # Days from J2000, since a Julian date would round the start of a record by metres.
            seconds = spk.daf.read_array(spk.end_i - 3, spk.end_i - 2)
            self._start_days, self._record_days = seconds / SECONDS_PER_DAY
            #: Shape (xyz, record, degree).
            self._coefficients = spk.load_array()[2][:3]

    def xyz_km(self, jd_tdb: Array, name: str) -> Array:
        """Positions of shape (3, n) in the ICRF, on dates within it. `name` is for messages."""
        if not self.is_chebyshev:
            raise InputError(
                f"{self.path} has {name} (NAIF {self.spk.target}) in a segment of type "
                f"{self.spk.data_type}, and only types 2 and 3 are read. Give a Horizons VECTORS "
                "file for that body."
            )
        if self.spk.frame != ICRF:
            raise InputError(f"{self.path} is not in the J2000 (ICRF) frame. Use a DE kernel.")
        xyz = self._sum(jd_tdb)
        if not np.isfinite(xyz.sum()):
            raise InputError(f"{self.path} is damaged: some records are blank. {DOWNLOAD_AGAIN}")
        return xyz

    def _sum(self, jd_tdb: Array) -> Array:
        """Sum each date's record. One that is blank, as in a broken download, gives NaN."""
        start, length, coefficients = self._start_days, self._record_days, self._coefficients
        # The fraction is kept apart, since millions of days from J2000 would round it by metres.
        whole = np.floor(jd_tdb)
        days, fraction = whole - J2000_JD, jd_tdb - whole
        record = ((days - start + fraction) / length).astype(np.intp)
        record = np.clip(record, 0, coefficients.shape[1] - 1)
        # The place within the record, from -1 to 1.
        x = (days - (start + record * length) + fraction) * (2 / length) - 1
        # Neighbouring dates mostly share a record, and repeating it is quicker than fetching it.
        firsts = np.flatnonzero(np.concatenate(([True], record[1:] != record[:-1])))
        counts = np.diff(firsts, append=len(record))
        by_degree = np.array(coefficients[:, record[firsts]].transpose(2, 0, 1), float, order="C")
        is_blank = ~by_degree[0].any(axis=0)
        by_degree[0][:, is_blank] = np.nan

        # As plain powers the sum takes fewer steps. The coefficients fall too fast to lose digits.
        by_power = np.einsum("pd,dxr->pxr", _chebyshev_to_powers(len(by_degree)), by_degree)
        total: Array = by_power[-1].repeat(counts, axis=1)
        for coefficient in by_power[-2::-1]:
            total *= x
            total += coefficient.repeat(counts, axis=1)
        return total


@cache
def _chebyshev_to_powers(size: int) -> Array:
    """Column d has the coefficients of the Chebyshev polynomial of degree d."""
    matrix = np.eye(size)
    for degree in range(2, size):
        matrix[:, degree] = 2 * np.roll(matrix[:, degree - 1], 1) - matrix[:, degree - 2]
    return matrix
