"""`compare`: the statistics of `kepler report`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Unpack

from ..core.options import Options
from ..loading.inputs import load_for_report
from ..loading.opening import ModelLike
from ..measuring.compare import CLAIM_PERCENT, measure
from ..measuring.report import Report


def compare(
    *models: ModelLike,
    pairs: str | Sequence[str] | None = None,
    claim_percent: float = CLAIM_PERCENT,
    **options: Unpack[Options],
) -> Report:
    """Measure models against the reference, as `kepler report` does.

    A model is a built-in name, a file, "FILE:FUNCTION", "FILE:CALL", a `kepler.Table`, a DataFrame
    or a callable; with none, it is "article". The options are those of the command line, such as
    start, bodies, ephemeris, length_unit and frame; and dates, in place of start, end and step.
    """
    inputs = load_for_report(models or ["article"], options)
    report = measure(inputs, pairs or (), claim_percent, plots=True)
    return replace(report, is_about_claim=claim_percent != CLAIM_PERCENT)
