"""The end of a report's pages: what to do next, and the command that made them."""

from functools import partial
from typing import TYPE_CHECKING

from ...core.asked import Asked
from ...core.bodies import PLANETS
from ...core.dates import format_exactly
from ...measuring.report import ModelResult, Report
from ..text.blocks import Commands

if TYPE_CHECKING:
    from ...diagnosis.findings import Diagnosis

_RECORD = ("--baseline", "baseline.json", "--update")
# A fit with periodic terms is offered for a planet that has so many dates.
_DATES_TO_FIT = 1000


def next_steps(report: Report, diagnosis: "Diagnosis | None") -> Commands:
    """Commands to explain, bound, gate and replace the user's own model, or else the first."""
    asked = report.asked
    index = next((n for n, model in enumerate(report.models) if not model.is_built_in), 0)
    model = report.models[index]
    own_diagnosis = diagnosis if index == 0 else None  # only the first model is diagnosed
    steps = [_diagnose(model, asked, index, own_diagnosis)]
    if not model.holds:
        command = asked.on_span("report", index, "--max", _example_budget(model))
        steps.append(("Find the years for which a bound of your own holds:", command))
    steps.append(_gate(model, asked, index))
    planets = [b for b in model.bodies if b in PLANETS and model.dates_by_body[b] >= _DATES_TO_FIT]
    if planets:
        only = {} if len(planets) == len(model.bodies) else {"bodies": ",".join(planets)}
        command = asked.on_span("fit", index, "--terms", "20", "--out", "fitted.toml", **only)
        steps.append(("Fit a table with periodic terms:", command))
    return Commands([*steps, (asked.introduction, asked.command)])


def _diagnose(
    model: ModelResult, asked: Asked, index: int, diagnosis: "Diagnosis | None"
) -> tuple[str, str]:
    """The command that finds the model's mistakes or, if the report has them, corrects them."""
    command = partial(asked.on_span, "diagnose", index)
    if diagnosis is None:
        return f"Ask whether {model.name} has a mistake:", command()
    if any(finding.edit and finding.edit.place for finding in diagnosis.findings):
        return "Get the corrections that can be proved, as a patch:", command("--diff")
    if diagnosis.verdict == "mistakes" and model.kind == "table" and diagnosis.corrected:
        return "Write the corrected table:", command("--out", "corrected.json")
    return "After a change, see what the diagnosis still finds:", command()


def _example_budget(model: ModelResult) -> str:
    """Pick a budget to suggest, in a metric that this model has."""
    planets = (errors for body, errors in model.bodies.items() if body not in ("sun", "moon"))
    if any("sky_arcsec" in errors for errors in planets):
        return "all.sky=10arcmin"
    return "all=100000km" if model.gives.has_distance else "all=10arcmin"


def _gate(model: ModelResult, asked: Asked, index: int) -> tuple[str, str]:
    """The check that records today's errors: within a budget's longest run, if that is proved."""
    for hold in model.holds:
        if (run := hold.run) and run.dates > 1 and not hold.is_coarse:
            ends = {"start": format_exactly(run.from_jd), "end": format_exactly(run.until_jd)}
            command = asked.on_span("check", index, "--max", hold.budget, *_RECORD, **ends)
            return f"Hold it to {hold.budget} over its longest run, in a regression test:", command
    return "Record its errors for a regression test:", asked.on_span("check", index, *_RECORD)
