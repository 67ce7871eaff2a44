"""JavaScript, TypeScript or a page as a program, run by a Node.js process that ends with ours."""

import json
import os
import re
import shutil
import subprocess
import threading
import weakref
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from kepler.constants import Array

from ..core.errors import InputError
from ..core.wording import listing
from .answers import Route, changed_answer
from .failures import ForeignError
from .naming import IDENTIFIER
from .page import Page
from .program import Call, Container, Parameters, Program, Signature, TooSlow, words_among
from .words import body_values, time_values

GUARD = Path(__file__).with_name("node") / "guard.mjs"
# The runner gets so much longer than its patience to say itself that a call was too slow.
GRACE_SECONDS = 0.4
MOST_FAILURES_NAMED = 4
_ENDED = {"error": "an end to its own process"}
# The names in an expression, without strings, members (`row.body`) and keys (`{ body: 1 }`).
_NOT_NAMES = re.compile(r""""[^"]*"|'[^']*'|(?<!\.)\.\s*[A-Za-z_$][\w$]*|[{,]\s*[\w$]+\s*:""")


class JavaScriptProgram(Program):
    """Loaded by node's own rules or, with `as_in_browser`, beside an inert window and document."""

    language = "javascript"

    def __init__(
        self, where: str, *, as_in_browser: bool = False, page: Page | None = None
    ) -> None:
        self.where = where
        self._process = _start_node(where)
        weakref.finalize(self, _stop, self._process)
        try:
            loaded = self.ask(
                "load",
                file=str(Path(where).resolve()),
                asInBrowser=as_in_browser,
                page=page and _as_request(page),
            )
        except ForeignError as error:
            remedy = error.remedy or "Correct that, or check that what it imports is installed."
            raise InputError(f"Loading {where} failed with {error}. {remedy}") from None
        self.notes = self._page_notes(page, loaded["failures"]) if page else []

    def signature(self, name: str) -> Signature:
        found = self.ask("signature", name=name)
        if "functions" in found:
            raise self.no_function(name, found["functions"])
        constructor = found.get("ofClass") and Parameters(*found["ofClass"])
        return Signature(name, Parameters(*found["own"]), constructor)

    def containers(self) -> list[Container]:
        try:
            return [Container(*container) for container in self.ask("containers")["containers"]]
        except ForeignError:  # what cannot be listed is no table
            return []

    def plain_call(self, name: str) -> Call:
        self.signature(name)  # raises if there is no such function
        prepared = self.ask("prepare", name=name)
        return _ScriptCall(self, prepared["call"], text="", words=("body", "jd", "date"))

    def written_call(self, text: str) -> Call:
        names = IDENTIFIER.findall(_NOT_NAMES.sub(" ", text))
        words = words_among(names, text)
        try:
            prepared = self.ask("prepare", text=text, words=words, names=names)
        except ForeignError as error:
            raise self.bad_call(text, str(error)) from None
        return _ScriptCall(self, prepared["call"], text, words)

    def ask(self, what: str, dates: int = 0, **details: Any) -> dict[str, Any]:
        """Send one of the `requests` of runner.mjs, and return its answer.

        `dates` is how often the user's code is to be called, which sets the time limit. Raises
        ForeignError or TooSlow.
        """
        request = {"what": what, "patience": self.patience, "isMuted": self.is_muted, **details}
        line = self._exchange(json.dumps(request), dates)
        answer: dict[str, Any] = json.loads(line) if line.endswith("\n") else _ENDED
        self.has_ended = answer is _ENDED
        if answer.get("isTooSlow"):
            raise TooSlow
        if "error" in answer:
            stack, remedy = answer.get("stack", ()), answer.get("remedy", "")
            raise ForeignError(answer["error"], stack, remedy, is_final=self.has_ended)
        return answer

    def _exchange(self, request: str, dates: int) -> str:
        """Write a line to the runner and read its reply, which is empty if it has ended.

        The runner stops a call that is too slow, but not one that hangs after an `await`. For that,
        a timer here ends the process.
        """
        assert self._process.stdin and self._process.stdout
        is_late = threading.Event()

        def give_up() -> None:
            is_late.set()
            _hang_up(self._process)

        timer = threading.Timer((self.patience or 0) * dates + GRACE_SECONDS, give_up)
        if self.patience and dates:
            timer.start()
        try:
            print(request, file=self._process.stdin, flush=True)
            line = self._process.stdout.readline()
        except (OSError, ValueError):  # it has ended, or been hung up on
            line = ""
        finally:
            timer.cancel()
        if is_late.is_set():
            self.has_ended = True
            raise TooSlow
        return line

    def _page_notes(self, page: Page, failures: Sequence[str]) -> list[str]:
        notes = [f"The scripts of {page.path.name} were run, with an inert window and document."]
        if failures:
            notes.append(
                f"Not all ran to their end: {listing(failures, most=MOST_FAILURES_NAMED)}."
            )
        if failures and page.remote:
            notes.append(
                f"Nothing is fetched, so it lacks {listing(page.remote)}. If the function needs a "
                "library, save that beside the page and point the page to the copy."
            )
        return notes


class _ScriptCall(Call):
    """A call that the runner has prepared. The plain one has the date as a third argument."""

    def __init__(
        self, program: JavaScriptProgram, number: int, text: str, words: Sequence[str]
    ) -> None:
        self._program, self._number = program, number
        self.text, self.words, self.file = text, words, Path(program.where)

    def answer(self, body: str, jd: Array | float) -> Any:
        answer = self._ask("answer", body, np.atleast_1d(jd))
        self.gave_promise = answer["isPromise"]
        return json.loads(answer["json"])

    def columns(self, body: str, jd: Array, routes: Sequence[Route]) -> list[list[Any]]:
        answer = self._ask("columns", body, jd, routes=routes)
        if "missing" in answer:
            raise changed_answer(answer["missing"])
        # JSON has null for NaN and infinity.
        return [
            [np.nan if cell is None else cell for cell in column] if None in column else column
            for column in answer["columns"]
        ]

    def _ask(self, what: str, body: str, jd: Array, **details: Any) -> dict[str, Any]:
        times = {word: values.tolist() for word, values in time_values(self.words, jd).items()}
        bodies = list(body_values(self.words, body).values())
        return self._program.ask(
            what, len(jd), call=self._number, bodies=bodies, times=times, **details
        )


def _as_request(page: Page) -> dict[str, Any]:
    scripts = [{"file": s.file, "isModule": s.is_module, "text": s.text} for s in page.scripts]
    return {"file": str(page.path), "scripts": scripts, "imports": page.imports, "ids": page.ids}


def _start_node(where: str) -> "subprocess.Popen[str]":
    node = shutil.which("node") or shutil.which("nodejs")
    if node is None:
        raise InputError(
            f"{where} needs Node.js, and there is no `node` on the PATH. Install it from "
            "nodejs.org or your package manager, or write a positions file."
        )
    return subprocess.Popen(
        [node, str(GUARD)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
    )


def _hang_up(process: "subprocess.Popen[str]") -> None:
    """Close the guard's input, which tells it to kill the runner. A signal makes that certain."""
    assert process.stdin
    with suppress(OSError):
        process.stdin.close()
    if os.name == "posix":  # elsewhere it would only kill the guard
        process.terminate()


def _stop(process: "subprocess.Popen[str]") -> None:
    _hang_up(process)
    assert process.stdout
    process.stdout.close()
    process.wait()
