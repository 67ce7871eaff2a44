"""The page's data: each model's errors by body or pair, for the scripts in web/."""

import json
import shlex
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ....measuring.chunks import in_parallel
from ....measuring.curves import Kept
from ....measuring.report import ModelResult, Report, bodies_of
from ...plotting import body_colour, model_colour
from ...text.blocks import Commands
from ...text.html import render_page
from ..ladder import ANGLE_MARKS
from ..spans import too_coarse
from .packing import LARGEST, MOST_DECIMALS, pack_dates, pack_errors

WEB = Path(__file__).with_name("web")
#: With Plotly's 5 MB, this keeps the page of one model under 15 MB.
MOST_BYTES_A_MODEL = 9_000_000
# For each metric: its name, its unit, and whether it can be negative.
_METRICS = {
    "error_percent": ("Distance, %", "%", True),
    "error_km": ("Distance, km", " km", True),
    "position_km": ("Position", " km", False),
    "sky_arcsec": ("On the sky", "″", False),
    "longitude_arcsec": ("Longitude", "″", True),
    "latitude_arcsec": ("Latitude", "″", True),
    "range_km": ("Range", " km", True),
}


def explore_page(report: Report, next_steps: Commands) -> bytes:
    """Make the page, with Plotly inside it."""
    from plotly.offline import get_plotlyjs

    first, *others = report.models
    data = {
        "models": [_model_data(report, index) for index in range(len(report.models))],
        "metrics": _METRICS,
        "largest": LARGEST,
        "mostDecimals": MOST_DECIMALS,
    }
    return render_page(
        WEB / "explore.html.jinja",
        "report",
        title="The errors on any date" if others else f"The error of “{first.name}” on any date",
        reference=report.ephemeris["name"],
        cautions=[text for model in report.models for text in _cautions(model)],
        angle_marks=ANGLE_MARKS,
        next_steps=next_steps,
        data=data,
        plotly=get_plotlyjs(),
    )


def _cautions(model: ModelResult) -> list[str]:
    return [f"{model.name}: {text}" for text in (*model.warnings, model.linear_only) if text]


def _model_data(report: Report, index: int) -> dict[str, Any]:
    """One model's part. Errors that are too ragged to fit are thinned further, until they do."""
    model = report.models[index]
    kept = {
        key: model.kept[key] for key in (*model.pairs, *bodies_of([model])) if key in model.kept
    }
    while len(json.dumps(data := _packed(model, kept))) > MOST_BYTES_A_MODEL:
        kept = {key: one.at_most(max(len(one.jd) // 2, 1)) for key, one in kept.items()}
    return data | {
        "name": model.name,
        "origin": model.convention.origin.in_words,
        "hasOwnDates": model.span.step_days is None,
        "options": report.asked.model_options(index),
        "bodiesLeftOut": len(model.bodies.keys() - kept.keys()),
    }


def _packed(model: ModelResult, kept: Mapping[str, Kept]) -> dict[str, Any]:
    """Pack these bodies' and pairs' errors, and each of their sets of dates once."""
    by_digest = {model.date_digests[key]: one for key, one in kept.items()}
    return {
        "dates": {d: pack_dates(one.jd) | {"every": one.every} for d, one in by_digest.items()},
        "subjects": [_subject_data(model, key, one) for key, one in kept.items()],
    }


def _subject_data(model: ModelResult, key: str, kept: Kept) -> dict[str, Any]:
    """One body's or pair's part: its packed errors, and what the page says of it."""
    metrics = [metric for metric in _METRICS if metric in kept.errors]
    packed = in_parallel(pack_errors, [kept.errors[metric] for metric in metrics])
    pair = model.pairs[key].pair if key in model.pairs else None
    command = ["distance", *pair] if pair else ["position", key]
    gap_days = model.coarse_gap_days([key], on_sky="sky_arcsec" in metrics)
    summaries = model.summaries()[key]
    return {
        "key": key,
        "label": model.label_of(key),
        "colour": model_colour(0) if pair else body_colour(key),
        "command": shlex.join(["kepler", *command]),
        "dates": model.date_digests[key],
        "coarse": too_coarse(gap_days, model.span) if gap_days else "",
        "worstDates": {metric: summaries[metric].worst_date for metric in metrics},
        "errors": dict(zip(metrics, packed, strict=True)),
    }
