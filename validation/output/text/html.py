"""Self-contained pages: templates with their styles, scripts and pictures inlined."""

import base64
from pathlib import Path
from typing import Any

from ...core.files import signature
from ...core.wording import printable

TEMPLATES = Path(__file__).with_name("templates")


def render_page(template: Path, kind: str, **values: Any) -> str:
    """Fill a template that extends page.html.jinja. Every value is escaped."""
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([template.parent, TEMPLATES]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["base64"] = lambda data: base64.b64encode(data).decode()
    environment.filters["kind"] = lambda block: type(block).__name__
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return printable(
        environment.get_template(template.name).render(signature=signature(kind), **values)
    )
