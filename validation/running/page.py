"""A web page as a list of scripts, and the page that a script belongs to."""

import json
from contextlib import suppress
from html.parser import HTMLParser
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import unquote, urlsplit

from ..core.files import unreadable
from .naming import PAGE_SUFFIXES

# A script in js/lib/ has its page two folders up.
FOLDERS_UP = 2
_CLASSIC_TYPES = ("", "text/javascript", "application/javascript")


class Script(NamedTuple):
    """A script that is in the page or beside it.

    An inline one has the page as its file. Blank lines before its text keep the page's line
    numbers.
    """

    file: str
    is_module: bool
    text: str | None = None


class Page(HTMLParser):
    """Parses a file of HTML for the scripts that a browser would run."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.path = path.resolve()
        #: The addresses of scripts on the network, which are never fetched.
        self.remote: list[str] = []
        #: The page's import map.
        self.imports: dict[str, str] = {}
        #: The ids of its elements, which a browser makes global names.
        self.ids: list[str] = []
        self._at_once: list[Script] = []
        self._deferred: list[Script] = []
        #: The `type` of the inline script that is being parsed.
        self._open_type: str | None = None
        try:
            self.feed(path.read_text(encoding="utf-8", errors="replace"))
        except OSError as error:
            raise unreadable(path, error) from None

    @property
    def scripts(self) -> list[Script]:
        """The scripts, in the order in which they run."""
        return [*self._at_once, *self._deferred]

    def to_dict(self) -> dict[str, Any]:
        """The page as node/loading.mjs takes it."""
        scripts = [{"file": s.file, "isModule": s.is_module, "text": s.text} for s in self.scripts]
        others = {"imports": self.imports, "ids": self.ids, "remote": self.remote}
        return {"file": str(self.path), "scripts": scripts, **others}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name: value or "" for name, value in attrs}
        self.ids += filter(None, [attributes.get("id")])
        if tag != "script" or "nomodule" in attributes:
            return
        kind, source = attributes.get("type", "").strip().lower(), attributes.get("src")
        if not source:
            self._open_type = kind
        elif kind in (*_CLASSIC_TYPES, "module"):
            self._add_file(source, is_module=kind == "module", is_deferred="defer" in attributes)

    def handle_endtag(self, tag: str) -> None:
        self._open_type = None

    def handle_data(self, data: str) -> None:
        if (kind := self._open_type) is None:
            return
        text = "\n" * (self.getpos()[0] - 1) + data
        if kind == "importmap":
            with suppress(ValueError, LookupError, TypeError):  # a browser ignores a broken one too
                self.imports |= json.loads(data)["imports"]
        elif kind == "module":
            self._deferred.append(Script(str(self.path), is_module=True, text=text))
        elif kind in _CLASSIC_TYPES:
            self._at_once.append(Script(str(self.path), is_module=False, text=text))

    def _add_file(self, source: str, *, is_module: bool, is_deferred: bool) -> None:
        if source.strip().startswith("//") or ":" in source.partition("/")[0]:
            self.remote.append(source.strip())
            return
        file = self.path.parent / unquote(urlsplit(source.strip()).path).lstrip("/")
        scripts = self._deferred if is_module or is_deferred else self._at_once
        scripts.append(Script(str(file.resolve()), is_module))


def page_of(script: Path) -> Page | None:
    """Find the nearest page that loads the script; of several in a folder, index.html."""
    script = script.resolve()
    for folder in script.parents[: FOLDERS_UP + 1]:
        with suppress(OSError, ValueError):
            paths = [path for path in folder.iterdir() if path.suffix.lower() in PAGE_SUFFIXES]
            paths.sort(key=lambda path: (path.stem != "index", path.name))
            for page in map(Page, filter(Path.is_file, paths)):
                if str(script) in (loaded.file for loaded in page.scripts):
                    return page
    return None
