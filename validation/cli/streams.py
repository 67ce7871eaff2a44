"""Standard output and error that may be full, or have lost their reader."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import IO, Any

from ..core.files import cannot_write


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Keep a failure to print from ending the command with the status of a failed check."""
    with Path(os.devnull).open("w") as nowhere:
        results: Any = _Guarded(sys.stdout or nowhere, carries_results=True)
        notes: Any = _Guarded(sys.stderr or nowhere, carries_results=False)
        with redirect_stdout(results), redirect_stderr(notes):
            yield


class _Guarded:
    """A stream that discards all that follows a failed write.

    Results that cannot be stored are an error. A reader that has gone, as `head` does, is none:
    the command goes on, and its exit status is still its verdict.
    """

    def __init__(self, stream: IO[Any], carries_results: bool) -> None:
        self._stream, self._carries_results = stream, carries_results

    def __getattr__(self, name: str) -> Any:
        found = getattr(self._stream, name)
        return _Guarded(found, self._carries_results) if name == "buffer" else found

    def write(self, content: str | bytes) -> int:
        try:
            # Typer tries out a stream by writing nothing, and would swallow the failure.
            if content or isinstance(content, bytes):
                self._stream.write(content)
            self._stream.flush()
        except OSError as error:
            # What is left in the buffer would fail again when Python exits.
            with Path(os.devnull).open("w") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())
            if self._carries_results and not isinstance(error, BrokenPipeError):
                raise cannot_write("to standard output", error) from None
        return len(content)
