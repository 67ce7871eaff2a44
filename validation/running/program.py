"""A user's Python or JavaScript in a child process, and the protocol that both speak.

A request is a line of JSON, whose `what` is one of these. `python/runner.py` and `node/runner.mjs`
answer them.

    load        Load the file. It comes first, once
    signature   A function's parameters, or else the names of the functions that there are
    containers  The top-level values that may be tables of planets
    names       The names in an expression, which must be sound
    answer      Make a call once, and send a sketch of what it returned
    columns     Make a call for each date, and send what stands at the end of each route

The reply is a line of JSON after REPLY_MARK. If the code failed it has `error`, `place` and
`remedy`; if an answer lacked a part, `missing`. Before a reply to `columns` comes a dot as each
date is begun. That restarts the clock, and tells on which date the code failed or hung.
"""

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from kepler.constants import Array

from ..core.errors import InputError, did_you_mean
from ..core.wording import listing, quoted
from .answers import AnswerError, Route, changed_answer
from .call import Call, Container, Language, Parameters, Signature
from .failures import CodeError, FinalError, Hang, PutOff
from .naming import Code
from .sketches import Fetch, from_sketch, packed
from .supervisor import Child
from .words import body_values, time_values, words_among

REPLY_MARK, DATE_MARK = b"\x1e", b"."
_CORRECT_THE_ERROR = "Correct that, or check that what it imports is installed."
_TRY_IT_ALONE = "Check that it loads by itself, in this interpreter."
Message = dict[str, Any]


@dataclass
class Program:
    """A file, a module or a page. Its process is started when it is needed, and again if it ends.

    Whatever is asked of it raises InputError if the code cannot be loaded.
    """

    language: Language
    #: The file or the module, as the user typed it.
    where: str
    #: Starts the runner.
    command: Sequence[str]
    #: Makes the details of the request `load`.
    loading: Callable[[], Message]
    timeout: float
    is_muted: bool = False
    #: The reply to `load`.
    loaded: Message = field(default_factory=dict, init=False)
    #: Whether a call has got as far as the user's own code, rather than failed for lack of a name.
    was_reached: bool = field(default=False, init=False)
    _patience: float | None = field(default=None, init=False)
    _child: Child | None = field(default=None, init=False)

    @property
    def notes(self) -> list[str]:
        """What the user should know of how it was loaded."""
        return list(self.loaded.get("notes", ()))

    def signature(self, name: str) -> Signature:
        """Find a function's parameters. Raises InputError if there is no such function."""
        try:
            found = self.ask("signature", name=name)
        except CodeError as error:
            raise InputError(f"When {name} was looked up in {self.where}, it {error}.") from None
        if "functions" in found:
            raise self._no_function(name, found["functions"], found.get("isHidden", False))
        constructor = found.get("ofClass") and Parameters(*found["ofClass"])
        return Signature(name, Parameters(*found["own"]), constructor, found["plainWords"])

    def containers(self) -> list[Container]:
        """List the top-level values that a call could take a body's row from."""
        try:
            return [Container(*container) for container in self.ask("containers")["containers"]]
        except CodeError:  # what cannot be listed is no table
            return []

    def plain_call(self, name: str) -> Call:
        """Prepare to call the function with a lower-case body and a Julian date."""
        return _ProgramCall(self, name, self.signature(name).plain_words, is_name=True)

    def written_call(self, text: str) -> Call:
        """Prepare an expression in the program's language, which sees its top-level names."""
        try:
            names = self.ask("names", text=text)["names"]
        except CodeError as error:
            raise InputError(
                f"{quoted(text, 200)} is not a call that {self.where} can make: it {error}. Write "
                "one expression, and put the whole of FILE:CALL in quotes."
            ) from None
        return _ProgramCall(self, text, words_among(names, text), is_name=False)

    @contextmanager
    def spare(self) -> Iterator["Program"]:
        """The same code in a muted process of its own, for trials that must leave no trace."""
        spare = replace(self, is_muted=True)
        try:
            yield spare
        finally:
            spare.stop()

    @contextmanager
    def limited(self, seconds: float | None) -> Iterator[None]:
        """For a while, raise PutOff for a call that takes longer than this, or than the timeout."""
        self._patience = None if seconds is None else min(seconds, self.timeout)
        try:
            yield
        finally:
            self._patience = None

    def stop(self) -> None:
        """End the process. The next request has the code loaded afresh."""
        if self._child:
            self._child.close()
        self._child = None

    def ask(self, what: str, fetch: Fetch = lambda route: None, **details: Any) -> Message:
        """Send a request, and return the reply. Raises CodeError, AnswerError or PutOff."""
        child = self._child or self._start()
        patience = self._patience if what in ("answer", "columns") else None
        try:
            return self._exchange(child, {"what": what, **details}, patience or self.timeout, fetch)
        except Hang:
            if patience:
                raise PutOff from None
            raise

    def _start(self) -> Child:
        request = {"what": "load", **self.loading()}
        try:
            self._child = child = Child(self.command, "dropped" if self.is_muted else "shown")
        except OSError as error:
            raise FinalError(
                f"{quoted(self.command[0], 200)} cannot be started: {error.strerror}. Give an "
                "interpreter that runs on this machine."
            ) from None
        try:
            self.loaded = self._exchange(child, request, self.timeout, fetch=lambda route: None)
        except CodeError as error:
            self.stop()
            self.was_reached = False
            kind = FinalError if isinstance(error, Hang) else InputError
            remedy = error.remedy or (_CORRECT_THE_ERROR if error.place else _TRY_IT_ALONE)
            raise kind(f"When {self.where} was loaded, it {error}. {remedy}") from None
        return child

    def _exchange(self, child: Child, request: Message, seconds: float, fetch: Fetch) -> Message:
        """Write the request and read its reply. A child that gives none is not asked again."""
        received = bytearray()
        try:
            child.write(f"{json.dumps(request)}\n".encode())
            _receive(child, received, seconds)
        except BaseException as error:  # Ctrl-C too
            child.kill()
            self._child = None
            if isinstance(error, CodeError):
                error.date_index = _date_index(received)
            raise
        line = received.partition(REPLY_MARK)[2]
        reply: Message = json.loads(line, object_hook=partial(from_sketch, fetch=fetch))
        self.was_reached |= "answer" in reply
        if "missing" in reply:
            raise changed_answer(reply["missing"])
        if "error" in reply:
            failure = CodeError(f"raised {reply['error']}", reply["place"], reply["remedy"])
            failure.date_index = _date_index(received)
            self.was_reached |= failure.arose_in_the_code
            raise failure
        return reply

    def _no_function(self, name: str, functions: Sequence[str], is_hidden: bool) -> InputError:
        if members := [function for function in functions if function.endswith(f".{name}")]:
            advice = f"Name it as a browser would: {Code(self.where, members[0]).to_paste()}"
        elif is_hidden:
            advice = (
                "The one in its text stands inside another function. Export it, as with "
                f"`globalThis.{name} = {name}`, or name one that calls it."
            )
        else:
            advice = f"{did_you_mean(name, functions)} It has {listing(functions) or 'none'}."
        return InputError(f"{self.where} has no function {name!r}. {advice.strip()}")


def _receive(child: Child, received: bytearray, seconds: float) -> None:
    """Add the child's output to `received`, up to the end of a reply. Raises CodeError."""
    while not (received.endswith(b"\n") and REPLY_MARK in received):
        child.allow(seconds)
        if not (piece := child.read()):
            raise CodeError(f"ended its own process, which {child.ending}")
        received += piece


def _date_index(received: bytearray) -> int | None:
    """Tell by the marks before a reply which date was begun last."""
    begun = received.partition(REPLY_MARK)[0].count(DATE_MARK)
    return begun - 1 if begun else None


class _ProgramCall(Call):
    """A function's name or an expression, which is sent with every request."""

    def __init__(self, program: Program, text: str, words: Sequence[str], is_name: bool) -> None:
        self._program, self.words, self.text = program, words, "" if is_name else text
        self._call = {"text": text, "words": words, "isName": is_name}
        self.may_take_arrays = program.loaded["takesArrays"] and "date" not in words
        self.file = Path(program.loaded["file"]) if program.loaded["file"] else None

    def answer(self, body: str, jd: Array | float) -> Any:
        request = self._request(body, np.atleast_1d(jd)) | {"asArray": not isinstance(jd, float)}
        reply = self._program.ask("answer", partial(self._fetch, request), **request, route=())
        self.gave_promise = reply.get("isPromise", False)
        return reply["answer"]

    def columns(self, body: str, jd: Array, routes: Sequence[Route]) -> list[Any]:
        return list(
            self._program.ask("columns", **self._request(body, jd), routes=routes)["columns"]
        )

    def _fetch(self, request: Message, route: Route) -> Any:
        """Get a part of the answer to this request; None if it has no such part."""
        fetch = partial(self._fetch, request)
        with suppress(AnswerError):
            return self._program.ask("answer", fetch, **request, route=route)["answer"]
        return None

    def _request(self, body: str, jd: Array) -> Message:
        times = {word: packed(values) for word, values in time_values(self.words, jd).items()}
        bodies = list(body_values(self.words, body).values())
        return {"call": self._call, "bodies": bodies, "times": times}
