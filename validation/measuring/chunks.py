"""Working through many dates a chunk at a time, on several threads where that is safe."""

import math
import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from kepler.constants import Array

#: The most dates in a chunk.
CHUNK = 65_536
# NumPy holds Python's lock between operations, so more threads than this only wait.
THREADS = min(2, os.cpu_count() or 1)

T = TypeVar("T")
R = TypeVar("R")
#: Is told what fraction of the work is done.
Done = Callable[[float], None]


def ignore_progress(fraction: float) -> None:
    """Do nothing, for work that shows no progress."""


def fill_rows(
    rows: int,
    length: int,
    compute: Callable[[slice], Iterable[Array]],
    *,
    at_once: int | None,
    done: Done = ignore_progress,
) -> Array:
    """Fill an array of shape (rows, length), whose columns `compute` gives a slice at a time.

    With `at_once`, the slices have that length, and all are computed on this thread.
    """
    result = np.empty((rows, length))
    # Equal chunks, as many for one thread as for the other.
    chunks = THREADS * math.ceil(length / CHUNK / THREADS)
    size = at_once or min(CHUNK, max(CHUNK // 4, math.ceil(length / chunks)))

    def fill(start: int) -> None:
        part = slice(start, min(start + size, length))
        for row, values in zip(result, compute(part), strict=True):
            row[part] = values
        done(part.stop / length)

    in_parallel(fill, range(0, length, size), threads=at_once is None)
    return result


def in_parallel(work: Callable[[T], R], items: Sequence[T], *, threads: bool = True) -> list[R]:
    """Do the work for each item, and return the results in order.

    On an error or Ctrl-C, what has not begun is dropped.
    """
    if not threads or THREADS == 1 or len(items) == 1:
        return [work(item) for item in items]
    pool = ThreadPoolExecutor(THREADS)
    try:
        return list(pool.map(work, items))
    finally:
        pool.shutdown(cancel_futures=True)
