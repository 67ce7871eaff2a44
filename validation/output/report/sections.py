"""What a report says, and in which order: on its page, and more briefly on the terminal."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...core.bodies import label, pair_label
from ...core.version import VERSION
from ...core.wording import counted
from ...measuring.report import ModelResult, PairResult, Report
from ..text.blocks import (
    Beside,
    Block,
    Bullets,
    Contents,
    Fold,
    Heading,
    Link,
    Paragraph,
    pictures_in,
)
from . import grids, top
from .budgets import holds_by_model, strip_in_letters
from .differences import Differences
from .ladder import ANGLE_MARKS, LADDER_KEY, ladder
from .leaderboard import leaderboard_blocks
from .next_steps import next_steps
from .plots.corrections import before_and_after
from .plots.holds import where_budgets_hold
from .plots.models import largest_errors
from .plots.pairs import of_pair
from .plots.positions import of_positions, of_two
from .spans import describe_span, too_coarse

if TYPE_CHECKING:
    from ...diagnosis.findings import Diagnosis, Finding
    from ...measuring.leaderboard import Leaderboard

#: The page that can be asked about any date.
EXPLORE = "explore.html"
# A correction is worth a plot if it leaves less than this share of some body's error.
_VISIBLE_GAIN = 0.99


@dataclass(frozen=True)
class Results:
    """All that a report shows."""

    report: Report
    #: The first model's diagnosis.
    diagnosis: "Diagnosis | None" = None
    #: The Earth–Mars distance after each of the diagnosis's corrections.
    effects: Sequence[tuple["Finding", PairResult]] = ()
    leaderboard: "Leaderboard | None" = None


def summary(results: Results) -> list[Block]:
    """For the terminal: the top of the page, the errors and the ladder. Cautions come first."""
    report, first = results.report, results.report.models[0]
    strips = [strip_in_letters(first, hold) for hold in first.holds]
    blocks: list[Block] = [*top.cautions(report), *top.verdicts(report, strips)]
    blocks += _budgets_of_several(report)
    if differences := Differences.of(report):
        blocks += differences.tables()
    blocks.append(top.key_figures(report, results.diagnosis))
    if top.claim_leads(report):
        bound = report.claim_percent
        blocks += [top.claim_in_detail(first, pair, bound) for pair in first.pairs.values()]
    blocks += [Heading(f"Against {report.ephemeris['name']}"), grids.errors_by_body(report)]
    return [*blocks, *ladder(first), Paragraph(ANGLE_MARKS)]


def page(results: Results) -> list[Block]:
    """The whole report. One of its sections' plots is moved up, to stand beside the key figures."""
    report, first = results.report, results.report.models[0]
    differences, distances, positions = _differences(report), _distances(report), _positions(report)
    on_top = [] if report.is_about_claim else differences
    top_plot = next(pictures_in([*on_top, *(distances if first.pairs else positions)]))
    measured = distances + positions if top.claim_leads(report) else positions + distances
    about = [Paragraph(f"{first.name}: {first.about}")] if first.about else []
    sections: list[Block] = [
        *differences,
        *_years(report),
        *_diagnosis(results),
        *measured,
        *_eras(report),
        *leaderboard_blocks(results.leaderboard),
        *_details(report),
        Heading("What next"),
        next_steps(report, results.diagnosis),
    ]
    return [
        *top.verdicts(report, [where_budgets_hold(report.models)] if first.holds else []),
        Link(EXPLORE, "Look up any date", "zoom from centuries to days, and read the error."),
        Beside([*top.cautions(report), top.key_figures(report, results.diagnosis)], top_plot),
        *about,
        Contents([block for block in sections if isinstance(block, Heading)]),
        *(block for block in sections if block is not top_plot),
    ]


def _differences(report: Report) -> list[Block]:
    """The section on what differs between two models; empty if nothing does."""
    differences = Differences.of(report)
    if not differences or not (blocks := differences.tables()):
        return []
    old, new = report.models
    if differences.changed:
        blocks.append(of_two(old, new, differences.changed))
    which = Paragraph(f"The first model is {old.name}, and the second {new.name}.")
    return [Heading("What differs"), which, *blocks]


def _years(report: Report) -> list[Block]:
    """The section with each model's ladder. Those after the first are folded."""
    first, *others = report.models
    return [
        Heading("For which years"),
        *_budgets_of_several(report),
        *ladder(first),
        Paragraph(f"{LADDER_KEY} {ANGLE_MARKS}"),
        *(Fold(f"The same for {model.name}", ladder(model)) for model in others),
    ]


def _budgets_of_several(report: Report) -> list[Block]:
    """The verdict speaks of the first model's budgets alone, so several models get a table."""
    first, *others = report.models
    if not others or not first.holds:
        return []
    coarse = (
        Paragraph(f"{model.name}: {too_coarse(gap_days, model.span)}")
        for model in others
        if (gap_days := max(hold.coarse_gap_days or 0 for hold in model.holds))
    )
    return [holds_by_model(report.models), *coarse]


def _eras(report: Report) -> list[Block]:
    """The section with each model's errors by era. Those after the first are folded."""

    def of(model: ModelResult) -> list[Block]:
        unit = "km" if model.gives.has_distance else "arcseconds"
        text = f"The largest error of {model.name} in each era, in {unit}. A body's best is marked."
        return [Paragraph(text), *grids.errors_by_era(model)]

    first, *others = report.models
    folds = (Fold(f"The same for {model.name}", of(model)) for model in others)
    return [Heading("By era"), *of(first), *folds]


def _diagnosis(results: Results) -> list[Block]:
    if (found := results.diagnosis) is None:
        return []
    from ..text.diagnosis import evidence_blocks  # a report without one need not load it

    heading = "Why {} is wrong" if found.verdict == "mistakes" else "The diagnosis of {}"
    blocks: list[Block] = [Heading(heading.format(found.model)), Paragraph(found.summary)]
    blocks += evidence_blocks(found)
    errors = {body: (was, now) for body, (was, now) in found.rms_km.items() if was is not None}
    if any(after < _VISIBLE_GAIN * before for before, after in errors.values()):
        blocks.append(before_and_after(errors))
    if results.effects:
        rows = [
            (f"{'and ' if index else ''}{_what_is_corrected(finding)}", pair)
            for index, (finding, pair) in enumerate(results.effects)
        ]
        dates = counted(rows[0][1].span.dates, "date")
        blocks += [
            Paragraph(f"The Earth–Mars distance after each correction, on {dates}:"),
            grids.claims("Corrected", rows, results.report.claim_percent),
        ]
    return blocks


def _what_is_corrected(finding: "Finding") -> str:
    """As in "Mars's period"."""
    if finding.edit:
        return finding.edit.what
    return f"{label(finding.body or '')}'s {finding.details['element']}"


def _distances(report: Report) -> list[Block]:
    blocks: list[Block] = []
    keys = dict.fromkeys(key for model in report.models for key in model.pairs)
    for number, key in enumerate(keys, 1):
        models = [model for model in report.models if key in model.pairs]
        results = {model.name: model.pairs[key] for model in models}
        first = models[0].pairs[key]
        blocks.append(Heading(f"The {pair_label(first.pair)} distance"))
        if models[0] is report.models[0]:
            blocks.append(top.claim_in_detail(models[0], first, report.claim_percent))
        blocks.append(grids.claims("Model", list(results.items()), report.claim_percent))
        blocks += of_pair(results, report.claim_percent, number)
    return blocks


def _positions(report: Report) -> list[Block]:
    blocks: list[Block] = [
        Heading("Positions"),
        Paragraph(f"How far each body is from its place in {report.ephemeris['name']}."),
        grids.errors_by_body(report),
    ]
    for number, model in enumerate(report.models, 1):
        blocks += of_positions(model, number)
    alike = [model for model in report.models if model.unit == report.models[0].unit]
    return [*blocks, largest_errors(alike, "models.png")] if len(alike) > 1 else blocks


def _details(report: Report) -> list[Block]:
    blocks: list[Block] = [Heading("Details")]
    for model in report.models:
        read_as = f"It gives {model.gives}, {model.convention.describe()}."
        facts = [model.about, f"{describe_span(model.span)}.", read_as, *model.remarks()]
        notes = Bullets(list(filter(None, facts)))
        blocks += [
            Fold(f"How {model.name} was read", [notes]),
            Fold(f"All figures of {model.name}", [grids.every_figure(model)]),
        ]
    return [*blocks, Fold("Method", [_method(report)])]


def _method(report: Report) -> Bullets:
    ephemeris = report.ephemeris
    return Bullets(
        [
            f"Reference: {ephemeris['name']} ({', '.join(ephemeris['files'])}).",
            "The reference is brought to each model's origin and light, and the errors are taken "
            "in the mean ecliptic and equinox of J2000. The Moon's are taken from Earth.",
            "Time scale: TDB, in the proleptic Gregorian calendar.",
            f"Span: {describe_span(report.span)}.",
            "Earth is its centre, and EMB the Earth–Moon barycentre. In a kernel the other "
            "planets are the barycentres of their systems. True distances and sky angles are "
            "always from Earth's centre.",
            "Errors are model minus reference, and the statistics are of their absolute values. "
            "Longitude, latitude and range are from the origin; percentages are of the true "
            "distance.",
            f"Made by kepler-validation {VERSION}.",
        ]
    )
