"""All that `kepler report` does: measure, diagnose, draw, and write the folder."""

import shlex
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from ..core.bodies import label
from ..core.wording import listing
from ..measuring.compare import CLAIM_PERCENT, measure_plans
from ..measuring.inputs import Inputs
from ..measuring.leaderboard import measure_leaderboard
from ..output.report import folder
from ..output.report.csv_files import series_writer
from ..output.report.painter import Painter
from ..output.report.sections import Results, page
from ..output.text.blocks import pictures_in


def report_to_folder(
    inputs: Inputs,
    pairs: Sequence[str],
    claim_percent: float | None,
    out: Path,
    *,
    series: bool = False,
    leaderboard: bool = False,
    diagnosis: bool | None = None,
) -> tuple[Results, list[list[str]]]:
    """Measure and write every file. A folder with foreign files is refused before any work.

    Returns the results and, for each model, the bodies that are far worse than expected.
    If `diagnosis` is None, there is one if the first model has such bodies.
    """
    folder.require_ours(out)
    bound = CLAIM_PERCENT if claim_percent is None else claim_percent
    writer = series_writer(out / folder.SERIES) if series else nullcontext()
    with Painter() as painter, writer as sink:
        # Imported only now, so that the painter's own imports run beside these.
        from ..diagnosis.diagnose import diagnose_plan
        from ..diagnosis.effect import claim_after_each_correction
        from ..diagnosis.glance import far_worse_than_expected

        report, plans = measure_plans(inputs, pairs, bound, plots=True, sink=sink)
        results = Results(replace(report, is_about_claim=claim_percent is not None))
        painter.begin(pictures_in(page(results)))
        far_off = [far_worse_than_expected(plan) for plan in plans]
        if diagnosis or (diagnosis is None and far_off[0]):
            found = diagnose_plan(plans[0])
            painter.begin(pictures_in(page(results._replace(diagnosis=found))))
            effects = claim_after_each_correction(inputs, found, bound)
            results = results._replace(diagnosis=found, effects=effects)
        if leaderboard:
            results = results._replace(leaderboard=measure_leaderboard(inputs))
        folder.write_folder(results, out, painter.png)
    return results, far_off


def diagnosis_hints(
    results: Results, far_off: Sequence[Sequence[str]], typed: Sequence[str]
) -> list[str]:
    """The command for each model that is far off and was not diagnosed, as the user typed it."""
    models = list(zip(results.report.models, far_off, typed, strict=True))
    return [
        f"{model.name} is far worse than expected for {listing(map(label, bodies))}. "
        f"To see why, run: kepler diagnose {shlex.quote(text)}"
        for model, bodies, text in (models[1:] if results.diagnosis else models)
        if bodies
    ]
