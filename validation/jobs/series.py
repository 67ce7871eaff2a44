"""`series`: every date's errors, as arrays."""

from collections.abc import Sequence
from typing import Unpack

import numpy as np

from kepler.constants import Array

from ..core.dates import parse_dates
from ..core.options import Options
from ..loading.inputs import load_for_report
from ..loading.opening import ModelLike
from ..measuring.compare import every_date


def series(
    model: ModelLike = "article",
    *,
    pairs: str | Sequence[str] | None = None,
    **options: Unpack[Options],
) -> dict[str, dict[str, Array]]:
    """Every date's signed errors: by body or pair, then "jd_tdb" and each metric.

    "model_km" and "reference_km" hold a body's positions, or a pair's distances. With `dates`, the
    rows are those dates, in their order.
    """
    found = every_date(load_for_report([model], options), pairs or ())
    if (dates := options.get("dates")) is None:
        return found
    _, rows = np.unique(parse_dates(dates), return_inverse=True)  # they were measured in order
    return {
        subject: {name: column[rows] for name, column in columns.items()}
        for subject, columns in found.items()
    }
