"""The map as a page: the model's elements and the packed reference, for the scripts in web/."""

import shlex
from pathlib import Path
from typing import Any

from ...core.asked import Asked
from ...core.bodies import label
from ...core.dates import format_span
from ..plotting import body_colour
from ..text.blocks import Commands
from ..text.html import render_page
from .scene import Orrery, page_too_large

WEB = Path(__file__).with_name("web")
MOST_BYTES = 5_000_000


def explorer_page(scene: Orrery, jd: float, notes: list[str], asked: Asked) -> bytes:
    """Make the page, which opens on this date."""
    model = scene.model
    bodies: list[dict[str, Any]] = []
    for body, elements in scene.elements.items():
        drawn = {"key": body, "label": label(body), "elements": vars(elements)}
        if body == "emb" and model.earth == "emb":  # it stands in for Earth
            bodies.append(drawn | {"key": "earth", "label": "Earth (by its EMB)", "hidden": True})
        bodies.append(drawn)
    data = {
        "jd": jd,
        "start": scene.start_jd,
        "end": scene.end_jd,
        "valid": model.valid_jd,
        "reference": scene.reference,
        "bodies": [
            body | {"colour": body_colour(body["key"]), "word": shlex.quote(body["key"])}
            for body in bodies
        ],
        "options": asked.model_options(0),
        "truth": scene.truth,
    }
    if scene.borrowed:
        borrowed = ", ".join(map(label, scene.borrowed))
        notes = [*notes, f"From the built-in table of asteroids: {borrowed}."]
    page = render_page(
        WEB / "map.html.jinja",
        "map",
        title=f"The solar system by “{model.name}”",
        data=data,
        span=format_span(scene.start_jd, scene.end_jd),
        notes=notes,
        next_steps=Commands(
            [
                ("See its errors over all these years:", asked.on_span("report", 0)),
                (asked.introduction, asked.command),
            ]
        ),
    )
    if len(page) >= MOST_BYTES:
        raise page_too_large()
    return page
