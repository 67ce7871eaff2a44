"""A JavaScript function as a Python one. It is loaded once, in a node that ends with us."""

import json
import os
import shutil
import subprocess
import weakref
from pathlib import Path
from typing import Any

import numpy as np

from kepler.constants import SECONDS_PER_DAY, Array

from ..core.clocks import UNIX_ZERO_JD, tdb_to_civil
from ..core.errors import InputError, did_you_mean
from ..core.wording import listing
from .failures import ForeignError

GUARD = Path(__file__).with_name("guard.mjs")
_ENDED = "an end to its own process"


class ScriptFunction:
    """Called with arrays of dates; the runner calls the function once for each."""

    def __init__(self, file: str, name: str) -> None:
        node = shutil.which("node") or shutil.which("nodejs")
        if not Path(file).is_file():
            raise InputError(
                f"There is no file {file}. Give the path of the file with the function."
            )
        if node is None:
            raise InputError(
                f"{file} needs Node.js, and there is no `node` on the PATH. Install it from "
                "nodejs.org or your package manager, or write a positions file."
            )
        self._process = subprocess.Popen(
            [node, str(GUARD), str(Path(file).resolve()), name],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
        )
        weakref.finalize(self, _stop, self._process)
        self._known: set[str] = set()
        self._milliseconds: dict[bytes, list[float]] = {}
        loaded = self._answer()
        if "error" in loaded:
            raise InputError(
                f"Loading {file} failed with {loaded['error']}. Mend that, or check that what it "
                "imports is installed."
            )
        if "functions" in loaded:
            raise InputError(
                f"{file} has no function {name!r}.{did_you_mean(name, loaded['functions'])} "
                f"It has {listing(loaded['functions']) or 'none'}."
            )

    def __call__(self, body: str, jd_tdb: Array | float) -> Any:
        """Columns by name, or shape (n, 3); None if the function has nothing for the body."""
        jd = np.atleast_1d(jd_tdb)
        request = {"body": body, "jd": jd.tolist(), "ms": self._civil_milliseconds(jd)}
        try:
            assert self._process.stdin
            print(json.dumps(request), file=self._process.stdin, flush=True)
        except OSError:
            raise ForeignError(_ENDED) from None
        answer = self._answer()
        if "error" in answer:
            raise ForeignError(answer["error"], answer.get("stack", ()))
        if "nothing" in answer:
            if body in self._known:
                raise ForeignError("no error, but returned nothing")
            return None
        self._known.add(body)
        columns = {key: _column(values) for key, values in answer["columns"].items()}
        return np.column_stack(list(columns.values())) if answer["isList"] else columns

    def _civil_milliseconds(self, jd: Array) -> list[float]:
        """Each body is asked for the same dates, so they are converted once."""
        key = jd.tobytes()
        if key not in self._milliseconds:
            if len(self._milliseconds) > 1000:
                self._milliseconds.clear()
            seconds = (tdb_to_civil(jd) - UNIX_ZERO_JD) * SECONDS_PER_DAY
            self._milliseconds[key] = np.rint(1000 * seconds).tolist()
        return self._milliseconds[key]

    def _answer(self) -> Any:
        assert self._process.stdout
        line = self._process.stdout.readline()
        return json.loads(line) if line.endswith("\n") else {"error": _ENDED}


def _column(values: list[Any]) -> Any:
    """JSON has null for NaN and infinity."""
    try:
        return values if isinstance(values[0], str) else np.array(values, dtype=np.float64)
    except (TypeError, ValueError):
        return values


def _stop(process: "subprocess.Popen[str]") -> None:
    """The end of its input tells the guard to kill the runner. A signal makes that certain."""
    if os.name == "posix":  # elsewhere it would only kill the guard
        process.terminate()
    process.communicate()
