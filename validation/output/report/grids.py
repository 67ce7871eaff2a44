"""The report's tables."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...core.bodies import label, pair_label
from ...core.wording import figure, share
from ...measuring.report import ModelResult, PairResult, Report, bodies_of, maxima_by_row
from ..text.blocks import Grid
from .spans import date_in, dates_word

if TYPE_CHECKING:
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
_ANGLE_HEADERS = {"longitude_arcsec": "Max longitude ″", "sky_arcsec": "Max on sky ″"}


def errors_by_body(report: Report) -> Grid:
    """A row for each body: one model's main figures, or the largest errors of several."""
    return _of_one(report.models[0]) if len(report.models) == 1 else _of_several(report)


def _of_one(model: ModelResult) -> Grid:
    measured = {metric for errors in model.bodies.values() for metric in errors}
    angles = [m for m in _ANGLE_HEADERS if m in measured and model.gives.has_distance]
    rows = []
    for body in bodies_of([model]):
        lead, errors = model.lead(body), model.bodies[body]
        others = [figure(errors[metric].max) if metric in errors else "" for metric in angles]
        when = date_in(model.span, lead.worst_date)
        rows.append([label(body), figure(lead.max), when, figure(lead.rms), *others])
    unit = model.unit.strip()
    headers = ["Body", f"Max {unit}", "Its date", f"RMS {unit}"]
    return Grid(headers + [_ANGLE_HEADERS[metric] for metric in angles], rows)


def _of_several(report: Report) -> Grid:
    models = report.models
    rows = []
    for name, errors in maxima_by_row(models).items():
        with_units = zip(errors, (model.unit for model in models), strict=True)
        rows.append([name, *("" if e is None else figure(e) + unit for e, unit in with_units)])
    if any(model.gives.has_distance and model.worst_on_sky for model in models):
        rows.append(["On the sky", *map(_worst_on_sky, models)])
    pairs = {key: result.pair for model in models for key, result in model.pairs.items()}
    for key, pair in pairs.items():
        results = [model.pairs.get(key) for model in models]
        worst = [f"{figure(one.error_percent.max)}%" if one else "" for one in results]
        within = [share(one.share_within_claim) if one else "" for one in results]
        rows.append([f"{pair_label(pair)} distance", *worst])
        rows.append([f"{pair_label(pair)} within {report.claim_percent:g}%", *within])
    return Grid(["Largest error", *(model.name for model in models)], rows)


def _worst_on_sky(model: ModelResult) -> str:
    if model.worst_on_sky is None:
        return ""
    _, arcsec = model.worst_on_sky
    return f"{figure(arcsec)}″"


def claims(what: str, results: Sequence[tuple[str, PairResult]], claim_percent: float) -> Grid:
    """A row for each named result of one distance. `what` heads the column of names."""
    within = f"Share of {dates_word(results[0][1].span)} within {claim_percent:g}%"
    rows = [
        [
            name,
            share(pair.share_within_claim),
            figure(pair.error_percent.median),
            figure(pair.error_percent.max),
            date_in(pair.span, pair.error_percent.worst_date),
            figure(pair.error_km.max),
            date_in(pair.span, pair.error_km.worst_date),
        ]
        for name, pair in results
    ]
    return Grid(
        [what, within, "Median %", "Max %", "Date of max %", "Max km", "Date of max km"], rows
    )


def every_figure(model: ModelResult) -> Grid:
    """Every statistic of every metric, for each body and pair."""
    summaries, rows = model.summaries(), []
    for subject in (*bodies_of([model]), *model.pairs):
        for index, (metric, errors) in enumerate(summaries[subject].items()):
            name = "" if index else model.label_of(subject)
            worst = figure(errors.max), date_in(model.span, errors.worst_date)
            others = map(figure, (errors.rms, errors.median, errors.p95))
            rows.append([name, METRIC_LABELS[metric], *worst, *others])
    headers = ["Body", "Error in", "Max", "Its date", "RMS", "Median", "95th percentile"]
    return Grid(headers, rows, text_columns=2)


def errors_by_era(model: ModelResult) -> list[Grid]:
    """Each body's largest error in each window, with its best one marked.

    Bodies with the same windows share a grid.
    """
    alike: dict[tuple[float, float], list[str]] = {}
    for body in bodies_of([model]):
        windows = model.windows[body]
        alike.setdefault((windows.start_jd, windows.end_jd), []).append(body)
    grids = []
    for bodies in alike.values():
        by_window = zip(*(model.windows[body].max for body in bodies), strict=True)
        rows = [
            ([model.windows[bodies[0]].years(n, n)], errors)
            for n, errors in enumerate(by_window)
            if any(error is not None for error in errors)
        ]
        grids.append(_with_least_marked(["Era", *map(label, bodies)], rows))
    return grids


def leaderboard(board: "Leaderboard") -> Grid:
    """A row for each model: its size, and its largest errors, with the best of each marked."""
    by_body, rows = maxima_by_row(board.results), []
    for model, *kms in zip(board.results, *by_body.values(), strict=True):
        size = str(board.numbers_a_body.get(model.name, "library"))
        rows.append(([model.name, size], [board.earth_mars_percent.get(model.name), *kms]))
    return _with_least_marked(["Model", "Numbers a body", "Earth–Mars %", *by_body], rows)


def _with_least_marked(
    headers: Sequence[str], rows: Sequence[tuple[Sequence[str], Sequence[float | None]]]
) -> Grid:
    """Make a grid of rows that have some texts and then errors. Mark each column's least error."""
    cells = [[*texts, *("" if e is None else figure(e) for e in errors)] for texts, errors in rows]
    marked = set()
    by_column = zip(*(errors for _, errors in rows), strict=True)
    for column, errors in enumerate(by_column, len(rows[0][0])):
        if len(known := [error for error in errors if error is not None]) > 1:
            least = figure(min(known))
            marked |= {(n, column) for n, row in enumerate(cells) if row[column] == least}
    return Grid(headers, cells, marked=marked)
