"""All that `kepler report` does: measure, add the extra sections, write the folder."""

import shlex
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from ..core.bodies import label
from ..core.wording import listing
from ..diagnosis.diagnose import diagnose_plan
from ..diagnosis.effect import claim_after_each_correction
from ..diagnosis.glance import far_worse_than_expected
from ..measuring.compare import CLAIM_PERCENT, measure_plans
from ..measuring.inputs import Inputs
from ..measuring.leaderboard import measure_leaderboard
from ..measuring.plan import Plan
from ..measuring.report import Report
from ..output.report import folder, sections
from ..output.report.csv_files import series_writer
from ..output.text.blocks import Block


def report_to_folder(
    inputs: Inputs,
    pairs: Sequence[str],
    claim_percent: float | None,
    out: Path,
    *,
    series: bool = False,
    leaderboard: bool = False,
    diagnosis: bool | None = None,
) -> tuple[Report, list[list[str]]]:
    """Measure and write every file. A folder with foreign files is refused before any work.

    Returns the report and, for each model, the bodies that are far worse than expected.
    If `diagnosis` is None, there is one if the first model has such bodies.
    """
    folder.require_ours(out)
    with series_writer(out / folder.SERIES) if series else nullcontext() as sink:
        bound = CLAIM_PERCENT if claim_percent is None else claim_percent
        report, plans = measure_plans(inputs, pairs, bound, plots=True, sink=sink)
        report = replace(report, is_about_claim=claim_percent is not None)
        far_off = [far_worse_than_expected(plan) for plan in plans]
        wants_diagnosis = bool(far_off[0]) if diagnosis is None else diagnosis
        why = _diagnosis_section(inputs, plans[0], bound) if wants_diagnosis else []
        board = sections.leaderboard(measure_leaderboard(inputs)) if leaderboard else []
        folder.write_folder(report, out, why, board)
    return report, far_off


def _diagnosis_section(inputs: Inputs, plan: Plan, claim_percent: float) -> list[Block]:
    found = diagnose_plan(plan)
    effects = claim_after_each_correction(inputs, found, claim_percent)
    return sections.diagnosis(found, effects, claim_percent)


def diagnosis_hints(
    report: Report, far_off: Sequence[Sequence[str]], typed: Sequence[str]
) -> list[str]:
    """A sentence for each model that has such bodies, named as it was typed."""
    return [
        f"{model.name} is far worse than expected for {listing(map(label, bodies))}. "
        f"To see why, run: kepler diagnose {shlex.quote(text)}"
        for model, bodies, text in zip(report.models, far_off, typed, strict=True)
        if bodies
    ]
