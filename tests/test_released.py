"""Whatever was released keeps working. Each folder of data/released was written by that commit."""

import json

import pytest
import surface
from samples import DATA

FOLDER = DATA / "released"
RELEASES = {
    folder.name: json.loads((folder / "surface.json").read_text())
    for folder in sorted(FOLDER.iterdir())
}


@pytest.mark.parametrize("release", RELEASES)
def test_public_names_take_what_they_took(release):
    today = surface.names()
    for name, then in RELEASES[release]["names"].items():
        now = today[name]
        assert [parameter for parameter in now if parameter in then] == then, name
        positional = [parameter for parameter in then if parameter[1].startswith("POSITIONAL")]
        assert now[: len(positional)] == positional, name
        added = [parameter for parameter in now if parameter not in then]
        for _, kind, default in added:
            is_optional = default is not None or kind.startswith("VAR")
            assert is_optional, name


@pytest.mark.parametrize("part", ["flags", "keys"])
def test_no_flag_or_json_key_has_gone(part):
    now = getattr(surface, part)()
    for release, pinned in RELEASES.items():
        for name, then in pinned[part].items():
            assert set(then) - set(now[name]) == set(), (release, name)


@pytest.mark.parametrize(
    ("release", "baseline", "model", "options"),
    [
        ("e8d8338", "table", "table.csv", []),
        ("e8d8338", "function", "engine.py:position", ["--length-unit", "au"]),
        ("e8d8338", "positions", "positions.csv", []),
        ("43ddd45", "source", "planets.js", []),
        ("43ddd45", "javascript", "engine.mjs:position", []),
        ("43ddd45", "y-up", "y-up.csv", []),
        ("43ddd45", "angles", "angles.csv", []),
        ("26faf4c", "source", "planets.py", []),
        ("26faf4c", "doubt", "table.csv", []),
        ("26faf4c", "flat", "flat.csv", []),
    ],
)
def test_released_baselines_pass(run, request, release, baseline, model, options):
    if baseline == "javascript":
        request.getfixturevalue("node")
    stored = ["--baseline", FOLDER / release / f"{baseline}.json", "--tolerance", "1e-6"]
    result = run("check", FOLDER / release / model, *options, *stored, "--json")
    assert {comparison["status"] for comparison in result.json["comparisons"]} == {"ok"}
    assert result.status == 0
