"""A Python engine finds what it would if Python ran it, and shares nothing with us or another."""

import subprocess
import sys
from pathlib import Path

import pytest
from samples import write, write_all

import validation

pytestmark = pytest.mark.slow
# Each project gives this function X = 7 in a way of its own.
F = "\ndef f(body, jd): return X, 0, 0\n"
DOUBLED_ONCE = "SIZE[0] *= 2\nX = SIZE[0]" + F


@pytest.fixture(autouse=True)
def _python_may_write_its_cache(monkeypatch):
    monkeypatch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)


def x_of(model, **options):
    return validation.position("mars", "2017", model, **options).model_km[0]


PROJECTS = {
    **{
        f"a neighbour called {name}": {
            "p/e.py": f"from {name} import X" + F,
            f"p/{name}.py": "X = 7",
        }
        for name in ("calendar", "json", "array", "datetime", "kepler", "validation", "python")
    },
    "imported back": {
        "p/e.py": "import clock\nfrom store import SIZE\n" + DOUBLED_ONCE,
        "p/clock.py": "import e",
        "p/store.py": "SIZE = [3.5]",
    },
    "imported back by its package": {
        "p/e.py": "from .store import SIZE\n" + DOUBLED_ONCE,
        "p/__init__.py": "from p.e import f",
        "p/store.py": "SIZE = [3.5]",
    },
    "a package called kepler": {
        "kepler/e.py": "from kepler.size import X" + F,
        "kepler/__init__.py": "",
        "kepler/size.py": "X = 7",
    },
    "a relative import in a folder called code": {
        "code/e.py": "from .size import X" + F,
        "code/size.py": "X = 7",
    },
    "a package that is not needed": {
        "p/e.py": "import random\nX = random.choice([7])" + F,
        "p/__init__.py": "import no_such_window",
        "p/random.py": "1 / 0",
    },
    "a name that is no module's": {"p/orbit-v1.2.py": "X = 7" + F},
    "a standard module's name": {"p/time.py": "import time\nX = 7 + 0 * time.time()" + F},
    "an import in the function": {
        "p/e.py": "def f(body, jd):\n    from size import X\n    return X, 0, 0",
        "p/size.py": "X = 7",
    },
    "a parser of arguments": {
        "p/e.py": "import argparse\nargparse.ArgumentParser().parse_args()\nX = 7" + F
    },
    "a dataclass": {
        "p/e.py": "from __future__ import annotations\nimport dataclasses\n"
        "@dataclasses.dataclass\nclass Size:\n    au: int = 7\nX = Size().au" + F
    },
}


@pytest.mark.parametrize("files", PROJECTS.values(), ids=PROJECTS)
def test_a_project_loads(files):
    write_all(files)
    modules, path = set(sys.modules), list(sys.path)
    assert x_of(f"{next(iter(files))}:f") == 7
    assert sys.path == path
    assert not {"e", "size", "store", "p"} & (set(sys.modules) - modules)
    assert not list(Path().rglob("__pycache__"))


def test_two_versions_in_one_report_keep_their_own_data():
    engine = "def f(body, jd):\n    from data.size import X\n    return X, 0, 0"
    write_all({"a/e.py": engine, "a/data/size.py": "X = 1e12"})
    write_all({"b/e.py": engine, "b/data/size.py": "X = 2e12"})
    found = validation.compare("a/e.py:f", "b/e.py:f", step="50y", bodies="mars").to_dict()
    largest = [model["bodies"]["mars"]["position_km"]["max"] for model in found["models"]]
    assert largest == pytest.approx([1e12, 2e12], rel=1e-3)


def test_an_edit_within_the_second_is_seen():
    write_all({"e.py": "from size import X" + F, "size.py": "X = 7"})
    assert x_of("e.py:f") == 7
    write("size.py", "X = 8")
    assert x_of("e.py:f") == 8


def test_a_module_is_found_on_the_caller_s_path(monkeypatch):
    write_all({"src/sky/__init__.py": "X = 7" + F})
    monkeypatch.syspath_prepend("src")
    assert x_of("sky:f") == 7


def test_the_project_s_own_interpreter_has_its_own_packages_and_needs_none_of_ours(refused):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", "env"], check=True)
    write(str(next(Path("env").rglob("site-packages")) / "only_here.py"), "X = 7")
    write("e.py", "from only_here import X" + F)
    write("late.py", "def f(name, t):\n    from only_here import X\n    return X, 0, 0")
    for model in ("e.py:f", "late.py:f"):
        assert "--python PATH" in refused("check", model, "--max", "all=1au")
        assert x_of(model, python=Path("env/bin/python")) == 7
    write("e.py", "import numpy")
    assert "'numpy'" in refused("report", "e.py:f", "--python", "env/bin/python")


@pytest.mark.parametrize(
    ("python", "words"), [("nowhere", "--python is"), (".", "--python is"), ("false", "status 1")]
)
def test_what_is_no_interpreter_is_refused(refused, python, words):
    assert words in refused("report", write("e.py", "X = 7" + F) + ":f", "--python", python)
