"""All that `kepler report` does: measure, diagnose, draw, and write the folder."""

import shlex
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..core.bodies import label
from ..core.files import PathLike
from ..core.options import Options
from ..core.span import Span
from ..core.wording import listing
from ..diagnosis.diagnose import diagnose_plan
from ..diagnosis.effect import claim_after_each_correction
from ..diagnosis.findings import Diagnosis
from ..diagnosis.glance import far_worse_than_expected
from ..loading.asked import as_asked
from ..loading.inputs import load_for_report
from ..measuring.compare import CLAIM_PERCENT, measure_plans
from ..measuring.leaderboard import Leaderboard
from ..measuring.report import Report
from ..output.report.csv_files import series_writer
from ..output.report.folder import SERIES, replacing_report, write_results
from ..output.report.sections import Results
from .leaderboard import leaderboard_on


class Wishes(NamedTuple):
    """The options that only `kepler report` has."""

    pairs: Sequence[str]
    claim_percent: float | None
    budgets: Sequence[str]
    series: bool
    leaderboard: bool
    #: If None, the first model is diagnosed if it is far off.
    diagnosis: bool | None
    out: Path | None


class Written(NamedTuple):
    """What went into a report's folder."""

    results: Results
    #: For each model, the bodies that are far worse than expected.
    far_off: list[list[str]]


def write_report(
    report: Report,
    folder: PathLike,
    *,
    diagnosis: Diagnosis | None = None,
    leaderboard: Leaderboard | None = None,
) -> None:
    """Write index.html, explore.html, README.md with its plots, report.json and summary.csv."""
    with replacing_report(Path(folder)) as files:
        write_results(Results(report, diagnosis, leaderboard=leaderboard), Path(folder), files)


def report_to_folder(
    models: Sequence[str], options: Options, wishes: Wishes, folder: Path
) -> Written:
    """Measure and write every file. A folder with foreign files is refused before measuring."""
    inputs = load_for_report(models, options, whole_reference=bool(wishes.budgets))
    bound = CLAIM_PERCENT if wishes.claim_percent is None else wishes.claim_percent
    own = wishes._asdict() | {"no_diagnosis": wishes.diagnosis is False}
    asked = as_asked(["report"], list(zip(models, inputs.models, strict=True)), options, own)
    with replacing_report(folder) as files:
        with series_writer(files, folder / SERIES) if wishes.series else nullcontext() as sink:
            report, plans = measure_plans(
                inputs, wishes.pairs, bound, budgets=wishes.budgets, for_pages=True, sink=sink
            )
        is_about_claim = wishes.claim_percent is not None
        results = Results(replace(report, is_about_claim=is_about_claim, asked=asked))
        far_off = [far_worse_than_expected(plan) for plan in plans]
        wants_diagnosis = bool(far_off[0]) if wishes.diagnosis is None else wishes.diagnosis
        if wants_diagnosis:
            found = diagnose_plan(plans[0])
            effects = claim_after_each_correction(inputs, found, bound)
            results = replace(results, diagnosis=found, effects=effects)
        if wishes.leaderboard:
            # On the span as it was given: the slow peers would need minutes for a budget's.
            board = leaderboard_on(replace(inputs, span=Span.parse(options)))
            results = replace(results, leaderboard=board)
        write_results(results, folder, files)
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
