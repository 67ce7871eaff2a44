"""The reference, packed small enough to travel inside a page."""

import base64
import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

from kepler.constants import Array

from ...core.coverage import Interval
from ...core.frames import lengths
from ...core.span import Span
from ...references.reference import Reference

COEFFICIENTS = 16
RELATIVE_TOLERANCE = 1e-8
LEAST_TOLERANCE_KM = 0.02
# Records start at the longest, and grow in number by a factor until they are within the tolerance.
LONGEST_RECORD_DAYS, SHORT_ENOUGH_DAYS = 1024.0, 4.0
GROWTH = 1.2
_LARGEST_INT32 = 2**31 - 1


def pack_truth(reference: Reference, bodies: list[str], span: Span) -> dict[str, dict[str, Any]]:
    """Pack each body's positions over the span, as JSON for a page.

    A body from a kernel becomes Chebyshev records. One from a Horizons file keeps its own dates.
    """
    start, end, _ = span.with_defaults()
    # Earth is kept as its small swing about the EMB, which needs far fewer digits.
    is_earth_from_emb = "earth" in bodies and all(
        body in reference.bodies and reference.own_dates(body) is None for body in ("earth", "emb")
    )
    wanted = [*bodies, "emb"] if is_earth_from_emb else bodies
    packed: dict[str, dict[str, Any]] = {}
    for body in dict.fromkeys(body for body in wanted if body in reference.bodies):
        if (own := reference.own_dates(body)) is not None:
            if len(jd := span.clip(own)):
                km = reference.positions_km(body, jd)
                packed[body] = {"dates": jd.tolist(), "km": np.round(km, 2).tolist()}
                packed[body] |= {"toleranceKm": LEAST_TOLERANCE_KM, "parent": None}
            continue
        first, last = _longest_within(reference.coverage(body).intervals, start, end)
        if first < last:
            parent = "emb" if body == "earth" and is_earth_from_emb else None
            positions = partial(_from_parent_km, reference, body, parent)
            packed[body] = _records(positions, first, last) | {"parent": parent}
    return packed


def _longest_within(intervals: Sequence[Interval], start_jd: float, end_jd: float) -> Interval:
    """Cut the intervals to the span, and take the longest."""
    cut = ((max(first, start_jd), min(last, end_jd)) for first, last in intervals)
    return max(cut, key=lambda interval: interval[1] - interval[0])


def _from_parent_km(reference: Reference, body: str, parent: str | None, jd: Array) -> Array:
    km = reference.positions_km(body, jd)
    return km - reference.positions_km(parent, jd) if parent else km


def _records(positions: Callable[[Array], Array], start_jd: float, end_jd: float) -> dict[str, Any]:
    """Fit as few records of equal length as keep within the tolerance, between their nodes too.

    The coefficients are stored in base64, as 32-bit multiples of `unitKm`.
    """
    nodes, checks = chebyshev.chebpts1(COEFFICIENTS), chebyshev.chebpts2(COEFFICIENTS + 1)
    to_coefficients = np.linalg.inv(chebyshev.chebvander(nodes, COEFFICIENTS - 1))
    count = math.ceil((end_jd - start_jd) / LONGEST_RECORD_DAYS)
    while True:
        days = (end_jd - start_jd) / count
        starts = start_jd + days * np.arange(count)[:, None]
        at_nodes, at_checks = (
            positions(np.minimum(starts + days * (x + 1) / 2, end_jd).ravel()).reshape(count, -1, 3)
            for x in (nodes, checks)
        )
        coefficients = to_coefficients @ at_nodes
        misses = chebyshev.chebvander(checks, COEFFICIENTS - 1) @ coefficients - at_checks
        tolerance = max(LEAST_TOLERANCE_KM, RELATIVE_TOLERANCE * float(np.abs(at_nodes).max()))
        if lengths(misses.reshape(-1, 3)).max() < tolerance or days < SHORT_ENOUGH_DAYS:
            break
        count = math.ceil(count * GROWTH)
    unit_km = float(np.abs(coefficients).max()) / _LARGEST_INT32
    whole = np.rint(coefficients.transpose(0, 2, 1) / unit_km).astype("<i4")
    return {
        "start": start_jd,
        "end": end_jd,
        "records": count,
        "order": COEFFICIENTS,
        "toleranceKm": tolerance,
        "unitKm": unit_km,
        "base64": base64.b64encode(whole.tobytes()).decode(),
    }
