"""A child process under a time limit, which ends together with all that it has started."""

import os
import signal
import subprocess
import threading
import time
import weakref
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, Literal

from .failures import Hang

#: What becomes of a child's standard error: it goes to ours, or nowhere, or its end is kept.
Stderr = Literal["shown", "dropped", "kept"]
Process = subprocess.Popen[bytes]

KEPT_BYTES, PIECE_BYTES = 4096, 1 << 16
POLL_SECONDS = 0.05
# An idle child gets this long to tidy up, once its input is closed.
GRACE_SECONDS = 1.0
_STDERR = {"shown": None, "dropped": subprocess.DEVNULL, "kept": subprocess.PIPE}


class Child:
    """A running command. Each pipe has a thread, so that none can block another.

    Raises OSError if the command cannot be started.
    """

    def __init__(self, command: Sequence[str], stderr: Stderr) -> None:
        self._process = process = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=_STDERR[stderr],
            start_new_session=True,  # so that one signal reaches it and its own children
        )
        self._input: SimpleQueue[bytes | None] = SimpleQueue()
        self._output: SimpleQueue[bytes] = SimpleQueue()
        self._last_words = bytearray()
        self._seconds = self._deadline = 0.0
        #: Ends the child, letting it tidy up. That also happens when this is collected.
        self.close = weakref.finalize(self, _close, process, _guard_for(process), self._input)
        _in_background(_feed, process.stdin, self._input)
        _in_background(_collect, process, self._output)
        self._listener = _in_background(_keep_the_end, process.stderr, self._last_words)

    def write(self, data: bytes, *, is_last: bool = False) -> None:
        """Send this to its standard input, without waiting for it to be read."""
        self._input.put(data)
        if is_last:
            self._input.put(None)

    def allow(self, seconds: float) -> None:
        """Start the clock again: `read` gives up once this time has passed."""
        self._seconds, self._deadline = seconds, time.monotonic() + seconds

    def read(self) -> bytes:
        """Wait for the next piece of its output. That is empty once the child has exited.

        Raises Hang if the time that was allowed has passed.
        """
        while time.monotonic() < self._deadline or not self._output.empty():
            with suppress(Empty):
                return self._output.get(timeout=POLL_SECONDS)
            if self._process.poll() is not None:
                _kill_family(self._process)  # what it has left behind holds the pipe open
        raise Hang(self._seconds)

    def kill(self) -> None:
        """End it at once."""
        if self._process.poll() is None:  # `close` would wait for it
            _kill_family(self._process)
        self.close()

    @property
    def status(self) -> int:
        """Its exit status, once it has ended. A signal's number is negative."""
        return self._process.returncode

    @property
    def ending(self) -> str:
        """Say how it ended, as in "exited with status 3"."""
        if self.status >= 0:
            return f"exited with status {self.status}"
        return f"was killed by signal {-self.status} ({signal.strsignal(-self.status)})"

    def end_of_stderr(self) -> str:
        """The last of what it wrote to standard error, if that was kept and it has ended."""
        self._listener.join(GRACE_SECONDS)
        return self._last_words.decode(errors="replace")


def _guard_for(process: Process) -> Process | None:
    """Start a process that kills the child's group if ours dies, even by SIGKILL.

    It waits for the end of a pipe that only we hold.
    """
    if os.name != "posix":
        return None
    command = [
        "/bin/sh",
        "-c",
        f"read line; kill -s KILL -- -{process.pid}; pkill -KILL -s {process.pid}",
    ]
    nowhere = subprocess.DEVNULL
    return subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=nowhere, stderr=nowhere, start_new_session=True
    )


def _close(process: Process, guard: Process | None, pieces: "SimpleQueue[bytes | None]") -> None:
    pieces.put(None)
    with suppress(subprocess.TimeoutExpired):
        process.wait(GRACE_SECONDS)
    _kill_family(process)
    process.wait()
    if guard:
        guard.kill()
        guard.communicate()


def _kill_family(process: Process) -> None:
    """Kill the process and all that it has started."""
    if os.name != "posix":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True)
        return
    # A negative number stands for the whole group.
    for pid in [-process.pid, *_family_of(process.pid)]:
        with suppress(OSError):  # it has ended already
            os.kill(pid, signal.SIGKILL)


def _family_of(leader: int) -> list[int]:
    """Find a session's processes and their descendants, in any group. Only Linux tells."""
    parents, family = {}, []
    for path in Path("/proc").glob("[0-9]*"):
        with suppress(OSError, ValueError):  # it has ended meanwhile
            pid, stat = int(path.name), (path / "stat").read_bytes()
            parent, _, session = map(int, stat.rpartition(b")")[2].split()[1:4])
            if session == leader:
                family.append(pid)
            else:
                parents[pid] = parent
    for member in family:  # it grows meanwhile
        family += [pid for pid, parent in parents.items() if parent == member]
    return family


def _in_background(work: Callable[..., None], *arguments: object) -> threading.Thread:
    thread = threading.Thread(target=work, args=arguments, daemon=True)
    thread.start()
    return thread


def _feed(stdin: IO[bytes], pieces: "SimpleQueue[bytes | None]") -> None:
    with suppress(OSError), stdin:  # a child that stops reading is judged by what it prints
        while (piece := pieces.get()) is not None:
            stdin.write(piece)
            stdin.flush()


def _collect(process: Process, pieces: "SimpleQueue[bytes]") -> None:
    assert process.stdout
    with process.stdout as stdout:
        while piece := os.read(stdout.fileno(), PIECE_BYTES):
            pieces.put(piece)
    process.wait()
    pieces.put(b"")


def _keep_the_end(stderr: IO[bytes] | None, kept: bytearray) -> None:
    if stderr:
        with stderr:
            while piece := os.read(stderr.fileno(), PIECE_BYTES):
                kept[:] = (kept + piece)[-KEPT_BYTES:]
