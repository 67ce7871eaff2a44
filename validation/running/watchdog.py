"""Ending a Python call that does not return, as Newton's method may not on a wrong argument."""

import ctypes
import gc
import threading
from collections.abc import Callable
from typing import TypeVar

from .program import TooSlow

T = TypeVar("T")


def within(seconds: float, work: Callable[[], T]) -> T:
    """Return the result of the work, or raise TooSlow once the seconds have passed.

    A second thread raises that in this one, since signals reach only the main thread, and not on
    Windows. It does so again and again, in case the work catches it.
    """
    worker = ctypes.c_ulong(threading.get_ident())
    done, was_interrupted = threading.Event(), threading.Event()
    # TooSlow could strike before `done` is set, and the watcher would then go on for ever. Leaving
    # a lock cannot be interrupted, so the watcher heeds this one too.
    is_working = threading.Lock()

    def watch() -> None:
        while not done.wait(seconds) and is_working.locked():
            was_interrupted.set()
            ctypes.pythonapi.PyThreadState_SetAsyncExc(worker, ctypes.py_object(TooSlow))

    watcher = threading.Thread(target=watch, daemon=True)
    was_collecting = gc.isenabled()
    gc.disable()  # a collection would use up the time, and could be hit in the work's place
    try:
        with is_working:
            watcher.start()
            return work()
    finally:
        done.set()
        if was_collecting:
            gc.enable()
        watcher.join()
        if was_interrupted.is_set():  # whatever the work made of that is not its answer
            raise TooSlow
