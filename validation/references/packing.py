"""The reference, packed small enough to travel inside a page."""

import base64
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

from kepler.constants import Array

from ..core.frames import lengths
from ..core.span import Span
from .reference import Reference

COEFFICIENTS = 16
LONGEST_RECORD_DAYS = 1024.0
RELATIVE_TOLERANCE = 1e-8
LEAST_TOLERANCE_KM = 0.02


def pack_truth(reference: Reference, bodies: list[str], span: Span) -> dict[str, dict[str, Any]]:
    """By body: Chebyshev records over the span, or a Horizons file's own dates."""
    start, end, _ = span.with_defaults()
    packed: dict[str, dict[str, Any]] = {}
    on_moon = "earth" in bodies and all(
        b in reference.bodies and reference.own_dates(b) is None for b in ("earth", "emb")
    )
    wanted = [*bodies, "emb"] if on_moon else bodies
    for body in dict.fromkeys(b for b in wanted if b in reference.bodies):
        if (own := reference.own_dates(body)) is not None:
            if len(jd := span.clip(own)):
                km = reference.positions_km(body, jd)
                packed[body] = {"dates": jd.tolist(), "km": np.round(km, 2).tolist()}
            continue
        # Earth is kept as its small swing about the barycentre, which needs far fewer digits.
        parent = "emb" if body == "earth" and on_moon else None

        def positions(jd: Array, body: str = body, parent: str | None = parent) -> Array:
            km = reference.positions_km(body, jd)
            return km - reference.positions_km(parent, jd) if parent else km

        covered = reference.any_kernel.coverage[body]
        first, last = max(
            ((max(a, start), min(b, end)) for a, b in covered), key=lambda s: s[1] - s[0]
        )
        if first < last:
            packed[body] = _records(positions, first, last) | {"parent": parent}
    return packed


def _records(positions: Callable[[Array], Array], start_jd: float, end_jd: float) -> dict[str, Any]:
    """As few equal records as keep within the tolerance, between their nodes too."""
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
        if lengths(misses.reshape(-1, 3)).max() < tolerance or days < 4:
            break
        count = math.ceil(count * 1.2)
    unit_km = float(np.abs(coefficients).max()) / (2**31 - 1)
    whole = np.rint(coefficients.transpose(0, 2, 1) / unit_km).astype("<i4")
    return {
        "start": start_jd,
        "end": end_jd,
        "records": count,
        "order": COEFFICIENTS,
        "unitKm": unit_km,
        "base64": base64.b64encode(whole.tobytes()).decode(),
    }
