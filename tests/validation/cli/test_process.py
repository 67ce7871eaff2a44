"""The command as a process: signals, what it imports, and output that cannot be written."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from samples import KEPLER

CHECK = ["check", "--step", "10y", "--max"]


@pytest.mark.slow
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_no_partial_file(ending):
    child = subprocess.Popen(
        [KEPLER, "report", "--step", "1h", "--series", "--out", "out"],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while child.poll() is None and not any(path.stat().st_size for path in Path().glob("out/.*")):
        time.sleep(0.02)
    os.kill(child.pid, ending)
    assert b"Traceback" not in child.communicate(timeout=60)[1]
    assert child.returncode != 0
    assert list(Path("out").iterdir()) == []


@pytest.mark.parametrize(
    ("arguments", "absent"),
    [
        (["--help"], "numpy"),
        (["check", "--max", "all=1au", "--step", "1y"], "matplotlib"),
        (["report", "--json", "--step", "1y"], "matplotlib"),
    ],
)
def test_heavy_libraries_load_only_when_needed(arguments, absent):
    result = subprocess.run(
        [sys.executable, "-X", "importtime", KEPLER, *arguments],
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert result.returncode == 0
    assert "typer" in result.stderr  # so the imports are listed there
    assert absent not in result.stderr


def printed_to(output, arguments):
    done = subprocess.run([KEPLER, *arguments], stdout=output, stderr=subprocess.PIPE, text=True)
    return done.returncode, done.stderr


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="no device is always full")
@pytest.mark.parametrize("arguments", [[*CHECK, "all=9au"], ["tables", "--json"], ["--help"]])
def test_a_full_disk_is_status_2_and_one_message(arguments):
    with Path("/dev/full").open("w") as full:
        status, message = printed_to(full, arguments)
    assert status == 2
    assert message.startswith("Error: Cannot write to standard output: No space left")
    assert message.count("\n") == 1


@pytest.mark.parametrize(("budget", "verdict"), [("all=9au", 0), ("all=1km", 1)])
def test_a_closed_pipe_ends_quietly_with_the_verdict(budget, verdict):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer) as closed:
        assert printed_to(closed, [*CHECK, budget]) == (verdict, "")
