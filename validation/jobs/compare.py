"""`compare`: the statistics of `kepler report`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Unpack

from ..core.options import Options
from ..loading.asked import as_asked
from ..loading.inputs import load_for_report
from ..loading.opening import ModelLike
from ..measuring.compare import CLAIM_PERCENT, measure
from ..measuring.report import Report


def compare(
    *models: ModelLike,
    pairs: str | Sequence[str] | None = None,
    claim_percent: float = CLAIM_PERCENT,
    budgets: str | Sequence[str] | None = None,
    **options: Unpack[Options],
) -> Report:
    """Measure models against the reference, as `kepler report` does.

    A model is a built-in name, a file, "FILE:FUNCTION", "FILE:CALL", a `kepler.Table`, a DataFrame
    or a callable; with none, it is "article". The options are those of the command line, such as
    start, bodies, ephemeris, length_unit and frame; and dates, in place of start, end and step.

    With `budgets` such as "all.sky=1arcmin", each model's `holds` says when they hold, and an open
    end of the span is the reference's own.
    """
    given = models or ("article",)
    inputs = load_for_report(given, options, whole_reference=bool(budgets))
    report = measure(inputs, pairs or (), claim_percent, budgets=budgets or (), for_pages=True)
    claim = None if claim_percent == CLAIM_PERCENT else claim_percent
    own = {"pairs": pairs, "claim_percent": claim, "budgets": budgets}
    asked = as_asked(["report"], list(zip(given, inputs.models, strict=True)), options, own)
    return replace(report, is_about_claim=claim is not None, asked=asked)
