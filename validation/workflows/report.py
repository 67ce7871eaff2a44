"""All that `kepler report` does: measure, add the extra sections, write the folder."""

import shlex
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from ..core.bodies import label
from ..core.wording import listing
from ..diagnosis.diagnose import diagnose_inputs, far_worse_than_form
from ..diagnosis.effect import claim_after_each_mend
from ..measuring.compare import CLAIM_PERCENT, measure
from ..measuring.inputs import Inputs
from ..measuring.leaderboard import measure_leaderboard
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
) -> Report:
    """Measure and write every file. A folder with foreign files is refused before any work.

    If `diagnosis` is None, there is one if the first model is far worse than its form allows.
    """
    folder.require_ours(out)
    with series_writer(out / folder.SERIES) if series else nullcontext() as sink:
        bound = CLAIM_PERCENT if claim_percent is None else claim_percent
        report = measure(inputs, pairs, bound, plots=True, sink=sink)
        report = replace(report, is_about_claim=claim_percent is not None)
        if diagnosis is None:
            diagnosis = bool(far_worse_than_form(inputs, inputs.models[0]))
        why = _diagnosis_section(inputs, bound) if diagnosis else []
        board = sections.leaderboard(measure_leaderboard(inputs)) if leaderboard else []
        folder.write_folder(report, out, why, board)
    return report


def _diagnosis_section(inputs: Inputs, claim_percent: float) -> list[Block]:
    found = diagnose_inputs(inputs)
    effects = claim_after_each_mend(inputs, found, claim_percent)
    return sections.diagnosis(found, effects, claim_percent)


def diagnosis_hints(inputs: Inputs, typed: Sequence[str]) -> list[str]:
    """A sentence for each model that is far worse than its form allows, named as it was typed."""
    return [
        f"{model.name} is far worse for {listing(map(label, bodies))} than a model of its form "
        f"need be. To see why, run: kepler diagnose {shlex.quote(text)}"
        for model, text in zip(inputs.models, typed, strict=True)
        if (bodies := far_worse_than_form(inputs, model))
    ]
