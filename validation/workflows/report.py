"""All that `kepler report` does: measure, diagnose, draw, and write the folder."""

import shlex
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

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


class Written(NamedTuple):
    """What went into a report's folder."""

    results: Results
    #: For each model, the bodies that are far worse than expected.
    far_off: list[list[str]]


def report_to_folder(
    inputs: Inputs,
    pairs: Sequence[str],
    claim_percent: float | None,
    out: Path,
    *,
    series: bool = False,
    leaderboard: bool = False,
    with_diagnosis: bool | None = None,
) -> Written:
    """Measure and write every file. A folder with foreign files is refused before any work.

    If `with_diagnosis` is None, the first model is diagnosed if it is far off.
    """
    bound = CLAIM_PERCENT if claim_percent is None else claim_percent
    with folder.replacing_report(out) as files, Painter() as painter:
        # Imported only now, so that the painter's own imports run beside these.
        from ..diagnosis.diagnose import diagnose_plan
        from ..diagnosis.effect import claim_after_each_correction
        from ..diagnosis.glance import far_worse_than_expected

        with series_writer(files, out / folder.SERIES) if series else nullcontext() as sink:
            report, plans = measure_plans(inputs, pairs, bound, plots=True, sink=sink)
        results = Results(replace(report, is_about_claim=claim_percent is not None))
        # A page costs little until it is drawn, so it is laid out early to get its plots begun.
        painter.begin(pictures_in(page(results)))
        far_off = [far_worse_than_expected(plan) for plan in plans]
        wants_diagnosis = bool(far_off[0]) if with_diagnosis is None else with_diagnosis
        if wants_diagnosis:
            found = diagnose_plan(plans[0])
            painter.begin(pictures_in(page(replace(results, diagnosis=found))))
            effects = claim_after_each_correction(inputs, found, bound)
            results = replace(results, diagnosis=found, effects=effects)
        if leaderboard:
            results = replace(results, leaderboard=measure_leaderboard(inputs))
        folder.write_results(results, out, files, painter.png)
    return Written(results, far_off)


def diagnosis_hints(written: Written, typed: Sequence[str]) -> list[str]:
    """The command for each model that is far off and was not diagnosed, as the user typed it."""
    results, far_off = written
    models = list(zip(results.report.models, far_off, typed, strict=True))
    return [
        f"{model.name} is far worse than expected for {listing(map(label, bodies))}. "
        f"To see why, run: kepler diagnose {shlex.quote(text)}"
        for model, bodies, text in (models[1:] if results.diagnosis else models)
        if bodies
    ]
