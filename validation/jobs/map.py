"""`kepler map`: a picture or a page, by the file's extension."""

from pathlib import Path
from typing import Unpack

from ..core.dates import DateLike, format_exactly, parse_date
from ..core.files import PathLike, require_replaceable, require_suffix, signature, write_file
from ..core.model import require_bodies
from ..core.options import Options
from ..loading.asked import as_asked
from ..loading.inputs import load_for_date, load_inputs
from ..loading.opening import ModelLike
from ..output.map.scene import orrery, snapshot


def draw_map(
    path: PathLike,
    date: DateLike = "today",
    model: ModelLike = "article",
    **options: Unpack[Options],
) -> list[str]:
    """Draw the solar system to a .png, .svg or interactive .html. Returns the notes."""
    path, jd = Path(path), parse_date(date)
    suffix = require_suffix(path, ".png", ".svg", ".html")
    require_replaceable(path, signature("map"))
    if suffix == ".html":
        from ..output.map.explorer import explorer_page

        inputs = load_inputs([model], options)
        require_bodies(inputs.bodies or (), inputs.models)
        notes = [*inputs.models[0].provenance.notes, *inputs.reference.notes]
        words = ["map", format_exactly(jd), "--model"]
        asked = as_asked(words, [(model, inputs.models[0])], options, {"out": path})
        content = explorer_page(orrery(inputs), jd, notes, asked)
    else:
        from ..output.map.still import still_map

        inputs, _ = load_for_date(model, options.get("bodies"), date, options)
        require_bodies(inputs.bodies or (), inputs.models)
        scene = snapshot(inputs, jd)
        notes = list(dict.fromkeys(n for place in scene.positions.values() for n in place.notes))
        content = still_map(scene, as_svg=suffix == ".svg")
    write_file(path, content, signature("map"))
    return notes
