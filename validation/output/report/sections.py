"""The sections of the report's pages, and its shorter form for the terminal."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...core.bodies import label, pair_label
from ...core.version import VERSION
from ...core.wording import figure, share
from ...measuring.report import ModelResult, PairResult, Report, bodies_of, maxima
from ...measuring.statistics import Summary
from ..text.blocks import Block, Bullets, Contents, Fold, Grid, Heading, Paragraph
from .verdict import claim_leads, dates_word, describe_span, verdict

if TYPE_CHECKING:
    from ...diagnosis.findings import Diagnosis, Finding
    from ...measuring.leaderboard import Leaderboard

METRIC_LABELS = {
    "position_km": "position, km",
    "longitude_arcsec": "longitude, ″",
    "latitude_arcsec": "latitude, ″",
    "range_km": "range, km",
    "sky_arcsec": "on the sky, ″",
    "error_km": "distance, km",
    "error_percent": "distance, %",
}
GOOD_ENOUGH_PERCENT = (1, 0.1, 0.01, 0.001)


def summary(report: Report) -> list[Block]:
    """For the terminal: the verdict, and a short table for each model."""
    blocks = _opening(report)
    for model in report.models:
        blocks += [Heading(f"{model.name} against {report.ephemeris['name']}"), _short_grid(model)]
    return blocks


def _short_grid(model: ModelResult) -> Grid:
    """The leading figure of each body, and the angles that were measured beside it."""
    unit = model.unit.strip()
    angles = {"longitude_arcsec": "Max longitude ″", "sky_arcsec": "Max on sky ″"}
    shown = [m for m in angles if unit == "km" and any(m in e for e in model.bodies.values())]
    rows = [
        [
            label(body),
            figure(model.lead(body).max),
            figure(model.lead(body).rms),
            model.lead(body).worst_date,
            *(figure(model.bodies[body][m].max) if m in model.bodies[body] else "" for m in shown),
        ]
        for body in bodies_of([model])
    ]
    return Grid(
        ["Body", f"Max {unit}", f"RMS {unit}", "Worst date", *map(angles.__getitem__, shown)], rows
    )


def page(report: Report, why: Sequence[Block], board: Sequence[Block]) -> list[Block]:
    """The whole report. `why` is the diagnosis and `board` the leaderboard, or nothing."""
    from .plots.positions import of_positions

    positions: list[Block] = [
        Heading("Positions"),
        Paragraph("The largest gap between the model's position and the true one."),
        Grid(*maxima(report.models)),
        *of_positions(report.models),
    ]
    distances = _distances(report)
    measured = distances + positions if claim_leads(report) else positions + distances
    blocks = [*why, *measured, *board, Heading("Details"), *_details(report)]
    sections = [block for block in blocks if isinstance(block, Heading) and block.level == 2]
    return [*_opening(report), Contents(sections), *blocks]


def _opening(report: Report) -> list[Block]:
    warnings = [Paragraph(f"{m.name}: {text}", True) for m in report.models for text in m.warnings]
    return [*warnings, *verdict(report)]


def _distances(report: Report) -> list[Block]:
    from .plots.pairs import of_pair

    blocks: list[Block] = []
    pairs = {key: pair for model in report.models for key, pair in model.pairs.items()}
    for number, (key, pair) in enumerate(pairs.items(), 1):
        results = {model.name: model.pairs[key] for model in report.models if key in model.pairs}
        blocks += [
            Heading(f"The {pair_label(pair.pair)} distance"),
            _claim_grid("Model", list(results.items()), report.claim_percent),
            *of_pair(results, report.claim_percent, number),
        ]
    return blocks


def _details(report: Report) -> list[Block]:
    folds: list[Block] = []
    for model in report.models:
        read_as = f"It gives {model.gives}, {model.convention.describe()}."
        notes = Bullets([f"{describe_span(model.span)}.", read_as, *model.remarks()])
        folds += [
            Fold(f"How {model.name} was read", [notes]),
            Fold(f"All figures of {model.name}", [_every_figure(model)]),
        ]
    return [*folds, Fold("Method", [_method(report)])]


def diagnosis(
    found: "Diagnosis", effects: Sequence[tuple["Finding", PairResult]], claim_percent: float
) -> list[Block]:
    """Why the first model is wrong, and what correcting it does to the claim."""
    from ..text.diagnosis import diagnosis_blocks
    from .plots.corrections import before_and_after

    heading = "Why {} is wrong" if found.verdict == "mistakes" else "The diagnosis of {}"
    blocks = [Heading(heading.format(found.model)), *diagnosis_blocks(found)]
    if any(after < 0.99 * before for before, after in found.rms_km.values()):
        blocks.append(before_and_after(found.model, found.rms_km))
    if effects:
        names = [
            f.edit.what if f.edit else f"{label(f.body or '')}'s {f.details['element']}"
            for f, _ in effects
        ]
        names[1:] = [f"and {name}" for name in names[1:]]
        corrections = list(zip(names, (pair for _, pair in effects), strict=True))
        blocks += [
            Paragraph(
                f"The Earth–Mars distance after each correction, on "
                f"{corrections[0][1].span.dates:,} dates:"
            ),
            _claim_grid("Corrected", corrections, claim_percent),
        ]
    return blocks


def leaderboard(board: "Leaderboard") -> list[Block]:
    """Every built-in table and peer, and the simplest that meets each of a few bounds."""
    from .plots.positions import side_by_side

    distances = {
        m.name: m.pairs["earth-mars"].error_percent.max
        for m in board.results
        if "earth-mars" in m.pairs
    }
    steps = {m.name: m.span.step_days for m in board.results}
    advice = [
        f"Earth–Mars within {bound:g}% on "
        f"{'every day' if 0 < (steps[good[0]] or 0) <= 1 else 'the dates measured'}: {good[0]}."
        for bound in GOOD_ENOUGH_PERCENT
        if (good := [name for name, worst in distances.items() if worst < bound])
    ]
    positions = Grid(*maxima(board.results))
    rows = [
        [
            "Numbers a body",
            *(str(board.numbers_a_body.get(m.name, "library")) for m in board.results),
        ],
        [
            "Step, days",
            *(f"{m.span.step_days:g}" if m.span.step_days else "" for m in board.results),
        ],
        [
            "Earth–Mars, %",
            *(figure(distances[m.name]) if m.name in distances else "" for m in board.results),
        ],
        *([f"{name}, km", *cells] for name, *cells in positions.rows),
    ]
    return [
        Heading("Leaderboard"),
        Paragraph(
            "Maximum errors, with the simplest model first. The simplest that is good enough:"
        ),
        Bullets(advice),
        Grid(["", *(model.name for model in board.results)], rows),
        side_by_side(board.results, "leaderboard.png"),
        *map(Paragraph, board.notes),
    ]


def _claim_grid(what: str, results: Sequence[tuple[str, PairResult]], claim_percent: float) -> Grid:
    headers = [what, f"Share of {dates_word(results[0][1].span)} within {claim_percent:g}%"]
    rows = [
        [
            name,
            share(pair.share_within_claim),
            figure(pair.error_percent.median),
            figure(pair.error_percent.max),
            pair.error_percent.worst_date,
            figure(pair.error_km.max),
        ]
        for name, pair in results
    ]
    return Grid([*headers, "Median %", "Worst %", "Worst date", "Max km"], rows)


def _every_figure(model: ModelResult) -> Grid:
    def cells(errors: Summary) -> list[str]:
        return [
            *map(figure, (errors.max, errors.rms, errors.median, errors.p95)),
            errors.worst_date,
        ]

    names = {key: pair_label(pair.pair) for key, pair in model.pairs.items()}
    summaries = model.summaries()
    rows = [
        ["" if index else names.get(subject, label(subject)), METRIC_LABELS[metric], *cells(errors)]
        for subject in (*bodies_of([model]), *model.pairs)
        for index, (metric, errors) in enumerate(summaries[subject].items())
    ]
    return Grid(
        ["Body", "Error in", "Max", "RMS", "Median", "95th percentile", "Worst date"], rows, 2
    )


def _method(report: Report) -> Bullets:
    ephemeris = report.ephemeris
    return Bullets(
        [
            f"Reference: {ephemeris['name']} ({', '.join(ephemeris['files'])}).",
            "The truth is brought to each model's origin and light, and the errors are taken in "
            "the mean ecliptic and equinox of J2000. The Moon's are taken from Earth.",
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
