"""Drawing the report's plots in a second process, while the first goes on with the diagnosis.

Loading Matplotlib and drawing take about as long as all the rest of a report. Run as a module, this
file is that second process: it reads pickled pictures, and answers each with its PNG.
"""

import gc
import os
import pickle
import subprocess
import sys
from collections.abc import Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Self

from ..plotting import house_style, png_bytes
from ..text.blocks import Picture


def draw_png(picture: Picture) -> bytes:
    """Draw the picture in this process."""
    with house_style():
        return png_bytes(picture.draw(picture.finding), "report")


class Painter:
    """The second process, as a context manager. What it fails to draw is drawn in this one."""

    def __enter__(self) -> Self:
        self._pngs: dict[str, Future[bytes]] = {}
        # A pipe blocks its writer until it is read, so a thread does the asking.
        self._asker = ThreadPoolExecutor(1)
        self._process: subprocess.Popen[bytes] | None = None
        with suppress(OSError):
            # -P keeps the working folder off the path, so that none of the user's files is run.
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                # Idle BLAS threads would spin on the core that the first process needs.
                env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
            )
        return self

    def __exit__(self, *_: object) -> None:
        if self._process:
            self._process.kill()
        self._asker.shutdown(cancel_futures=True)
        if self._process:
            self._process.communicate()

    def begin(self, pictures: Iterable[Picture]) -> None:
        """Have these drawn, unless begun already. In a report, one file name is one picture."""
        for picture in pictures:
            if picture.file_name not in self._pngs:
                self._pngs[picture.file_name] = self._asker.submit(self._ask, picture)

    def png(self, picture: Picture) -> bytes:
        """Wait for the picture's PNG."""
        self.begin([picture])
        try:
            return self._pngs[picture.file_name].result()
        except (OSError, EOFError, pickle.UnpicklingError):
            return draw_png(picture)

    def _ask(self, picture: Picture) -> bytes:
        if not (self._process and self._process.stdin and self._process.stdout):
            raise OSError("the second process did not start")
        pickle.dump(picture, self._process.stdin)
        self._process.stdin.flush()
        return bytes(pickle.load(self._process.stdout))


def _serve() -> None:
    gc.disable()  # the process ends after a few pictures
    import matplotlib.figure  # noqa: F401  It is loaded while the first process measures.

    with suppress(EOFError):
        while True:
            pickle.dump(draw_png(pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
            sys.stdout.buffer.flush()


if __name__ == "__main__":
    _serve()
