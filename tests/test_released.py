"""Whatever was released keeps working. The files in data/released were written by e8d8338."""

import json

import pytest
import surface
from samples import DATA

FOLDER = DATA / "released"
RELEASED = json.loads((FOLDER / "surface.json").read_text())


@pytest.mark.parametrize("name", RELEASED["names"])
def test_a_public_name_takes_what_it_took(name):
    then, now = RELEASED["names"][name], surface.names()[name]
    assert [parameter for parameter in now if parameter in then] == then
    positional = [parameter for parameter in then if parameter[1].startswith("POSITIONAL")]
    assert now[: len(positional)] == positional
    assert all(p[2] is not None or p[1].startswith("VAR") for p in now if p not in then)


@pytest.mark.parametrize("part", ["flags", "keys"])
def test_no_flag_or_json_key_has_gone(part):
    now = getattr(surface, part)()
    assert {name: set(then) - set(now[name]) for name, then in RELEASED[part].items()} == {
        name: set() for name in RELEASED[part]
    }


@pytest.mark.parametrize(
    ("baseline", "model", "options"),
    [
        ("table", "table.csv", []),
        ("function", "engine.py:position", ["--length-unit", "au"]),
        ("positions", "positions.csv", []),
    ],
)
def test_released_baselines_pass(run, baseline, model, options):
    stored = ["--baseline", FOLDER / f"{baseline}.json", "--tolerance", "1e-6"]
    result = run("check", FOLDER / model, *options, *stored, "--json")
    assert {comparison["status"] for comparison in result.json["comparisons"]} == {"ok"}
