"""Keeping the answers of code that gives every body at once, until each body is measured."""

import weakref
from collections.abc import Callable, Sequence
from tempfile import SpooledTemporaryFile
from typing import NamedTuple

import numpy as np

from kepler.constants import Array

from ..core.files import cannot_write

# Enough for the default span. More goes to disk, since memory holds only one body at a time.
IN_MEMORY_BYTES = 32_000_000
POSITION_BYTES = 3 * 8


class _Batch(NamedTuple):
    """The sorted dates that were asked for together, and where their answers begin in the file."""

    jd: Array
    start: int


class KeptAnswers:
    """Gives one body's coordinates at a time, though the engine is asked once for each date."""

    def __init__(self, bodies: Sequence[str]) -> None:
        self.bodies = bodies
        self._batches: list[_Batch] = []
        self._file = SpooledTemporaryFile(IN_MEMORY_BYTES)  # noqa: SIM115
        weakref.finalize(self, self._file.close)

    def values(self, body: str, jd: Array, ask: Callable[[Array], Array]) -> Array:
        """The body's coordinates on these dates, in shape (3, dates).

        `ask` gets the dates that are new, sorted, and answers in shape (bodies, 3, dates).
        """
        values, is_new = np.empty((3, len(jd))), np.ones(len(jd), bool)

        def take_from(batch: _Batch) -> None:
            index = np.searchsorted(batch.jd, jd).clip(max=len(batch.jd) - 1)
            if (is_there := batch.jd[index] == jd).any():
                values[:, is_there] = self._read(batch, body)[:, index[is_there]]
                is_new[is_there] = False

        first, last = jd.min(initial=np.inf), jd.max(initial=-np.inf)
        for batch in self._batches:
            if batch.jd[0] <= last and first <= batch.jd[-1]:
                take_from(batch)
        if is_new.any():
            new = np.unique(jd[is_new])
            take_from(self._add(new, ask(new)))
        return values

    def _add(self, jd: Array, answers: Array) -> _Batch:
        batch = _Batch(jd, self._file.seek(0, 2))
        try:
            self._file.write(answers.tobytes())
            self._file.flush()
        except OSError as error:
            raise cannot_write("to the folder for temporary files", error) from None
        self._batches.append(batch)
        return batch

    def _read(self, batch: _Batch, body: str) -> Array:
        size = POSITION_BYTES * len(batch.jd)
        self._file.seek(batch.start + self.bodies.index(body) * size)
        return np.frombuffer(self._file.read(size)).reshape(3, -1)
