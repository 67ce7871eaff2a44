"""What a report says, and in which order: on its page, and more briefly on the terminal."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...core.bodies import label, pair_label
from ...core.version import VERSION
from ...core.wording import counted, listing
from ...measuring.report import PairResult, Report
from ..text.blocks import Beside, Block, Bullets, Contents, Fold, Heading, Paragraph, pictures_in
from . import grids, top
from .plots.corrections import before_and_after
from .plots.models import earth_mars_errors, largest_errors
from .plots.pairs import of_pair
from .plots.positions import of_positions
from .spans import describe_span

if TYPE_CHECKING:
    from ...diagnosis.findings import Diagnosis, Finding
    from ...measuring.leaderboard import Leaderboard

GOOD_ENOUGH_PERCENT = (1, 0.1, 0.01, 0.001)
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
    """For the terminal: the top of the page, and one table. Cautions come first."""
    report, first = results.report, results.report.models[0]
    blocks: list[Block] = [*top.cautions(report), top.verdict(report)]
    blocks.append(top.key_figures(report, results.diagnosis))
    if top.claim_leads(report):
        bound = report.claim_percent
        blocks += [top.claim_in_detail(first, pair, bound) for pair in first.pairs.values()]
    return [*blocks, Heading(f"Against {report.ephemeris['name']}"), grids.errors_by_body(report)]


def page(results: Results) -> list[Block]:
    """The whole report. Its top has the first model's distance over time, or else its positions."""
    report = results.report
    distances, positions = _distances(report), _positions(report)
    top_plot = next(pictures_in(distances if report.models[0].pairs else positions))
    measured = distances + positions if top.claim_leads(report) else positions + distances
    body: list[Block] = [
        *_diagnosis(results),
        *(block for block in measured if block is not top_plot),
        *_leaderboard(results.leaderboard),
        *_details(report),
    ]
    figures = Beside([*top.cautions(report), top.key_figures(report, results.diagnosis)], top_plot)
    contents = Contents([block for block in body if isinstance(block, Heading)])
    return [top.verdict(report), figures, contents, *body]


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


def _leaderboard(board: "Leaderboard | None") -> list[Block]:
    """Every built-in table and peer, and the simplest that meets each of a few bounds."""
    if board is None:
        return []
    blocks: list[Block] = [Heading("Leaderboard")]
    if board.results:
        blocks += [
            Paragraph(
                "The largest errors of the built-in tables and peers, in km for each body. "
                "The simplest model is first."
            ),
            grids.leaderboard(board),
        ]
    if len(board.results) > 1:
        blocks.append(largest_errors(board.results, "leaderboard.png"))
    if len(board.earth_mars_percent) > 1:
        blocks.append(earth_mars_errors(board.earth_mars_percent))
    if advice := _simplest_good_enough(board):
        blocks += [Paragraph("The simplest model that is good enough:"), Bullets(advice)]
    return [
        *blocks,
        Paragraph("How they were measured:"),
        Bullets([*_spans_used(board), *board.notes]),
    ]


def _simplest_good_enough(board: "Leaderboard") -> list[str]:
    steps = {model.name: model.span.step_days for model in board.results}
    advice = []
    for bound in GOOD_ENOUGH_PERCENT:
        if good := [name for name, worst in board.earth_mars_percent.items() if worst < bound]:
            when = "every day" if 0 < (steps[good[0]] or 0) <= 1 else "the dates measured"
            advice.append(f"Earth–Mars within {bound:g}% on {when}: {good[0]}.")
    return advice


def _spans_used(board: "Leaderboard") -> list[str]:
    """A sentence for each span that some of the models were measured on."""
    names: dict[str, list[str]] = {}
    for model in board.results:
        names.setdefault(describe_span(model.span), []).append(model.name)
    return [f"{listing(group)}: {span}." for span, group in names.items()]


def _details(report: Report) -> list[Block]:
    blocks: list[Block] = [Heading("Details")]
    for model in report.models:
        read_as = f"It gives {model.gives}, {model.convention.describe()}."
        notes = Bullets([f"{describe_span(model.span)}.", read_as, *model.remarks()])
        blocks += [
            Fold(f"How {model.name} was read", [notes]),
            Fold(f"All figures of {model.name}", [grids.every_figure(model)]),
            Fold(
                f"Largest errors of {model.name} by window, in {model.unit.strip()}",
                grids.errors_by_window(model),
            ),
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
