"""`kepler fit`: the best table for a span."""

import math
from dataclasses import replace
from typing import Unpack

from ..core.errors import InputError
from ..core.options import Options
from ..fitting.fit import fit_table
from ..fitting.fitted import Fitted
from ..loading.adapters import about_the_sun
from ..loading.inputs import load_inputs
from ..loading.opening import ModelLike

MOST_TERMS = 200
TERMS_FOR_A_TARGET = 60


def fit(
    model: ModelLike | None = None,
    *,
    terms: int | None = None,
    target_km: float | None = None,
    **options: Unpack[Options],
) -> Fitted:
    """Fit every body of the reference, or those of `model`, starting from its elements.

    Each body gets up to `terms` periodic terms; with `target_km`, only as many as it takes to
    bring its maximum error below that. The result is a model, with the table in `.table` and
    its errors in `.fit`.
    """
    if terms is None:
        terms = 0 if target_km is None else TERMS_FOR_A_TARGET
    if not 0 <= terms <= MOST_TERMS:
        raise InputError(f"--terms is {terms}, but it must be from 0 to {MOST_TERMS}.")
    if target_km is not None and not 0 < target_km < math.inf:
        raise InputError("--target must be a length above zero, like 5000km.")
    inputs = load_inputs([] if model is None else [model], options)
    inputs = replace(inputs, models=tuple(map(about_the_sun, inputs.models)))
    return fit_table(inputs, terms, target_km)
