"""Self-contained pages: templates with their styles, scripts and pictures inlined."""

import base64
import re
from pathlib import Path
from typing import Any

from markupsafe import Markup, escape

from ...core.dates import spellings_for_scripts
from ...core.files import signature
from ...core.wording import printable

TEMPLATES = Path(__file__).with_name("templates")
_DATE = re.compile(r"-?\d{4,5}-\d\d-\d\d(?:[ T]\d\d:\d\d(?::\d\d)?)?")


def render_page(template: Path, kind: str, **values: Any) -> bytes:
    """Fill a template that extends page.html.jinja. Every value is escaped, and made printable."""
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([template.parent, TEMPLATES]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: value if isinstance(value, Markup) else printable(str(value)),
    )
    environment.globals["date_spellings"] = spellings_for_scripts()
    environment.filters["base64"] = lambda data: Markup(base64.b64encode(data).decode())
    environment.filters["kind"] = lambda block: type(block).__name__
    environment.filters["whole_dates"] = _with_whole_dates
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    pieces = environment.get_template(template.name).generate(signature=signature(kind), **values)
    return b"".join(piece.encode() for piece in pieces)


def _with_whole_dates(text: str) -> str:
    """Escape a text, and mark its dates, so that no line breaks at their hyphens."""
    return Markup(_DATE.sub(r'<span class="date">\g<0></span>', str(escape(printable(text)))))
