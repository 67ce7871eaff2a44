"""Chebyshev sums straight from a kernel's coefficients. Tests hold them to Skyfield's `.at()`."""

from functools import cache

import numpy as np

from kepler.constants import Array


def evaluate(start_jd: float, record_days: float, coefficients: Array, jd_tdb: Array) -> Array:
    """Evaluate a segment's records on the dates.

    `coefficients` has shape (xyz, record, degree), and the result (3, n). A record that is blank,
    as in a broken download, gives NaN.
    """
    elapsed = jd_tdb - start_jd
    record = np.clip((elapsed / record_days).astype(np.intp), 0, coefficients.shape[1] - 1)
    x = (elapsed - record * record_days) * (2 / record_days) - 1
    # Neighbouring dates mostly share a record, and repeating it is quicker than fetching it again.
    firsts = np.flatnonzero(np.concatenate(([True], record[1:] != record[:-1])))
    counts = np.diff(firsts, append=len(record))
    by_degree = np.array(coefficients[:, record[firsts]].transpose(2, 0, 1), dtype=float, order="C")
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
