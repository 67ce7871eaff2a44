"""All that `kepler report` does: measure, add the extra sections, write the folder."""

import shlex
from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path

from ..core.bodies import label
from ..core.wording import listing
from ..measuring.compare import measure
from ..measuring.inputs import Inputs
from ..measuring.report import Report
from ..output.report import folder, sections
from ..output.report.csv_files import series_writer
from ..output.text.blocks import Block


def report_to_folder(
    inputs: Inputs,
    pairs: Sequence[str],
    claim_percent: float,
    out: Path,
    *,
    series: bool = False,
    leaderboard: bool = False,
    diagnosis: bool = False,
) -> Report:
    """Measure and write every file. A folder with foreign files is refused before any work."""
    folder.require_ours(out)
    with series_writer(out / folder.SERIES) if series else nullcontext() as sink:
        report = measure(inputs, pairs, claim_percent, plots=True, sink=sink)
        extras: list[Block] = []
        if diagnosis:
            from ..diagnosis.diagnose import diagnose_inputs
            from ..diagnosis.effect import claim_after_each_mend

            found = diagnose_inputs(inputs)
            effects = claim_after_each_mend(inputs, found, claim_percent)
            extras += sections.diagnosis(found, effects, claim_percent)
        if leaderboard:
            from ..measuring.leaderboard import measure_leaderboard

            extras += sections.leaderboard(measure_leaderboard(inputs))
        folder.write_folder(report, out, extras)
    return report


def diagnosis_hints(inputs: Inputs, typed: Sequence[str]) -> list[str]:
    """A sentence for each model that is far worse than its form allows, named as it was typed."""
    from ..diagnosis.diagnose import far_worse_than_form

    return [
        f"{model.name} is far worse for {listing(map(label, bodies))} than a model of its form "
        f"need be. To see why, run: kepler diagnose {shlex.quote(text)}"
        for model, text in zip(inputs.models, typed, strict=True)
        if (bodies := far_worse_than_form(inputs, model))
    ]
