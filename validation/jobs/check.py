"""`kepler check`: hold a model to budgets, to a baseline, or to an older model."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Unpack

from ..checking.baseline import read_baseline
from ..checking.check import baseline_from, check_baseline, check_budgets, record
from ..checking.result import CheckResult
from ..core.errors import InputError
from ..core.files import PathLike
from ..core.options import Options, as_list
from ..loading.for_checks import (
    load_as_recorded,
    load_for_budgets,
    load_for_recording,
    load_new,
    load_old,
)
from ..loading.opening import ModelLike, name_of


def check(
    model: ModelLike,
    *budgets: str,
    baseline: PathLike | None = None,
    update: bool = False,
    against: ModelLike | None = None,
    tolerance_percent: float = 1.0,
    pairs: str | Sequence[str] = (),
    **options: Unpack[Options],
) -> CheckResult:
    """Hold a model to budgets such as "mars=150000km", to a baseline, or to both.

    With `update` the baseline is recorded instead, on its earlier span unless another is given.
    `against` is a model that stands in for the baseline. The result is true if the check passed.
    """
    if against is not None and (baseline is not None or update):
        raise InputError(
            "--against takes the place of a baseline. Leave out --baseline and --update."
        )
    if baseline is None and against is None and (update or not budgets):
        raise InputError(
            "There is nothing to check against. Give --baseline FILE (with --update to record "
            "it), --against MODEL, or a budget such as --max earth-mars=1%."
        )
    if not 0 <= tolerance_percent < math.inf:
        raise InputError(f"--tolerance is {tolerance_percent}, but it must be 0% or more, like 1%.")
    pairs = as_list(pairs)
    if baseline is not None and update:
        path = Path(baseline)
        earlier = read_baseline(path, name_of(model)) if path.exists() else None
        return record(load_for_recording(model, earlier, options), path, earlier, budgets, pairs)
    if baseline is not None:
        recorded = read_baseline(Path(baseline), name_of(model))
        candidate = load_as_recorded(model, recorded, options)
    elif against is not None:
        recorded = baseline_from(load_old(against, model, options), pairs)
        candidate = load_new(model, against, recorded, options)
    else:
        return check_budgets(load_for_budgets(model, options), budgets, pairs)
    return check_baseline(candidate, recorded, budgets, pairs, tolerance_percent / 100)
