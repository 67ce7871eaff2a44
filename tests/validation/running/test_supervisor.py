"""Hangs, crashes and signals, for each kind of engine. No process may be left behind."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from samples import KEPLER, write

pytestmark = [
    pytest.mark.slow,
    pytest.mark.usefixtures("node"),
    pytest.mark.skipif(sys.platform != "linux", reason="processes are looked up in /proc"),
]
# On Mars's dates from 2000-04-10, each starts a child, notes both in a file, and does its DEED.
PYTHON = """\
import os, subprocess, sys, time
def f(body, jd):
    if body == "mars" and float(jd) >= 2451644.5:
        child = subprocess.Popen(["sleep", "600"])
        with open("pids", "a") as pids:
            print(os.getpid(), child.pid, file=pids)
        DEED
    return {"venus": 1e8, "mars": 2e8}.get(body) and (1e8 * len(body), 2, 3)
"""
AS_COMMAND = """
print("body,jd,x_km,y_km,z_km")
for body, jd in map(str.split, sys.stdin):
    if km := f(body, jd):
        print(body, jd, *km, sep=",", flush=FLUSH)
"""
JAVASCRIPT = """\
const { spawn } = require("child_process");
function f(body, jd) {
  if (body === "mars" && jd >= 2451644.5) {
    require("fs").appendFileSync("pids", `${process.pid} ${spawn("sleep", ["600"]).pid}\\n`);
    DEED;
  }
  return { venus: [1e8, 2, 3], mars: [2e8, 2, 3] }[body];
}
"""
SPAN = ["--start", "2000", "--end", "2001", "--step", "100", "--max", "all=9au"]


def python(deed):
    return write("e.py", PYTHON.replace("DEED", deed)) + ":f"


def javascript(deed):
    return write("e.js", JAVASCRIPT.replace("DEED", deed)) + ":f"


def command(deed, flush=True):
    write("e.py", PYTHON.replace("DEED", deed) + AS_COMMAND.replace("FLUSH", str(flush)))
    return f"run:{sys.executable} -E e.py"


def is_running(pid):
    try:
        return ") Z" not in Path(f"/proc/{pid}/stat").read_text()
    except OSError:
        return False


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def noted_pids():
    return list(map(int, Path("pids").read_text().split())) if Path("pids").exists() else []


@pytest.fixture(autouse=True)
def _tidy_up_after_a_failure():
    yield
    for pid in filter(is_running, noted_pids()):
        os.kill(pid, signal.SIGKILL)


def assert_none_is_left():
    assert noted_pids()
    wait_until(lambda: not any(map(is_running, noted_pids())))


@pytest.mark.parametrize(
    ("engine", "deed"),
    [
        (python, "while True: pass"),
        (python, "time.sleep(600)"),
        (python, "9 ** 9 ** 9 ** 9"),
        (javascript, "for (;;);"),
        (javascript, "return new Promise(() => setInterval(() => {}, 9))"),
        (command, "while True: pass"),
        (command, "while True: print('busy', file=sys.stderr)"),
    ],
)
def test_a_hang_is_ended_with_its_children_and_its_body_and_date_are_named(refused, engine, deed):
    message = refused("check", engine(deed), *SPAN, "--timeout", "2")
    assert all(w in message for w in ("for mars", "2000-04-10", "in 2 s", "--timeout")), message
    assert_none_is_left()


@pytest.mark.parametrize("away", ["process_group=0", "start_new_session=True"])
def test_a_child_that_leaves_the_group_is_ended_too(refused, away):
    model = python("time.sleep(600)")
    write("e.py", Path("e.py").read_text().replace('"600"]', f'"600"], {away}'))
    refused("check", model, *SPAN, "--timeout", "1")
    assert_none_is_left()


def test_a_hang_on_arguments_that_may_be_wrong_ends_with_a_call_to_edit(refused):
    write("e.js", "const ROWS = { Mars: {} };\nfunction f(planet, T) { while (!planet.au); }")
    assert "f(ROWS[Body], centuries)" in refused("check", "e.js:f", *SPAN, "--timeout", "1")


def test_a_command_that_holds_back_its_output_is_not_blamed_for_another_body(refused):
    message = refused("check", command("time.sleep(600)", flush=False), *SPAN, "--timeout", "2")
    assert "for mars" in message
    assert "venus" not in message


@pytest.mark.parametrize(
    ("engine", "deed", "words"),
    [
        (python, "os._exit(3)", "status 3"),
        (python, "os.kill(os.getpid(), 9)", "signal 9"),
        (javascript, "process.exit(3)", "status 3"),
        (javascript, "process.kill(process.pid, 9)", "signal 9"),
        (command, "os.kill(os.getpid(), 9)", "signal 9"),
    ],
)
def test_a_crash_is_named_with_its_body_and_date(refused, engine, deed, words):
    message = refused("check", engine(deed), *SPAN)
    assert all(word in message for word in ("for mars", "2000-04-10", words)), message
    assert_none_is_left()


@pytest.mark.parametrize(
    ("engine", "deed"),
    [
        (python, "time.sleep(0.6)"),
        (javascript, "for (const end = Date.now() + 600; Date.now() < end; );"),
        (command, "time.sleep(0.6)"),
    ],
)
def test_the_timeout_is_for_each_answer_and_a_run_that_succeeds_leaves_nothing(engine, deed):
    span = ["--start", "2000-04-10", "--end", "2000-04-16", "--max", "all=9au"]
    check = subprocess.run([KEPLER, "check", engine(deed), *span, "--timeout", "2.5"])
    assert check.returncode == 0
    assert_none_is_left()


@pytest.mark.parametrize(("file", "code"), [("e.py", "while True: pass"), ("e.js", "for (;;);")])
def test_a_hang_in_loading_is_ended(refused, file, code):
    message = refused("report", write(file, code) + ":f", "--timeout", "1")
    assert "was loaded, it gave no answer in 1 s" in message


@pytest.mark.parametrize("seconds", ["0", "-1", "nan"])
def test_a_timeout_is_above_zero(refused, seconds):
    assert "above 0" in refused("report", python("pass"), "--timeout", seconds)


@pytest.mark.parametrize("ending", ["SIGINT", "SIGTERM", "SIGKILL"])
@pytest.mark.parametrize(
    ("engine", "deed"),
    [(python, "while True: pass"), (javascript, "for (;;);"), (command, "while True: pass")],
)
def test_a_busy_engine_ends_with_us(engine, deed, ending):
    ours = subprocess.Popen(
        [KEPLER, "check", engine(deed), *SPAN],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        wait_until(noted_pids)
        ours.send_signal(getattr(signal, ending))
        assert b"Traceback" not in ours.communicate(timeout=30)[1]
        assert_none_is_left()
    finally:
        ours.kill()
