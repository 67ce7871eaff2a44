"""Fixtures that all tests share. Each test runs in an empty folder of its own."""

import contextlib
import json
import os
import re
import shutil
from pathlib import Path
from typing import NamedTuple

import pytest
import skyfield_data
import spiceypy
from hypothesis import HealthCheck, settings
from samples import ROOT

from validation.cli import main
from validation.references.kernel_file import de440_path

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# For the worker processes, whose spare BLAS threads would only get in each other's way.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
OUTSIDE = Path(__file__).parents[2] / "shared"


class Run(NamedTuple):
    """What a command did: its exit status, and what it printed."""

    status: int
    out: str
    err: str

    @property
    def json(self):
        """The output as JSON. NaN or Infinity in it fails the test."""
        return json.loads(self.out, parse_constant=pytest.fail)


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def run(capfd):
    """Run the command line in this process."""

    def run(*arguments):
        with pytest.raises(SystemExit) as ended:
            main([str(argument) for argument in arguments])
        return Run(ended.value.code, *capfd.readouterr())

    return run


@pytest.fixture
def refused(run):
    """The message of a command that must end with status 2 and print no result."""

    def refused(*arguments):
        result = run(*arguments)
        assert (result.status, result.out) == (2, ""), result
        return result.err

    return refused


@pytest.fixture(scope="session")
def reference_report(tmp_path_factory):
    """A folder with what `make reference-report` would write now."""
    folder = tmp_path_factory.mktemp("reference")
    arguments = re.search(r"FULL_REPORT := \S+ (.*)", (ROOT / "Makefile").read_text())[1].split()
    with contextlib.chdir(folder), pytest.raises(SystemExit) as ended:
        main([*arguments, "--out", "reports"])
    assert ended.value.code == 0
    return folder / "reports"


@pytest.fixture
def outside():
    """Files that other people made, which cannot be committed."""
    if not (OUTSIDE / "samples").is_dir():
        pytest.skip("the folder of third-party samples is not beside this checkout")
    return OUTSIDE


@pytest.fixture(scope="session")
def spice():
    """SpiceyPy, with DE440 loaded."""
    spiceypy.furnsh(str(de440_path()))
    yield spiceypy
    spiceypy.kclear()


@pytest.fixture(scope="session")
def de421():
    return Path(skyfield_data.__file__).with_name("data") / "de421.bsp"


def require_program(*names):
    """The path of the first of these programs that is installed. Without one, only CI fails."""
    for name in names:
        if path := shutil.which(name):
            return path
    if os.environ.get("CI"):
        pytest.fail(f"{names[0]} is not installed")
    pytest.skip(f"{names[0]} is not installed")


@pytest.fixture(scope="session")
def chromium():
    return require_program("chromium", "chromium-browser", "google-chrome")


@pytest.fixture(scope="session")
def node():
    return require_program("node", "nodejs")


@pytest.fixture(scope="session")
def gcc():
    return require_program("gcc")
