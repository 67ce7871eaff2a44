"""Whatever was released keeps working. Each folder of data/released was written by that commit."""

import pytest
from samples import DATA

FOLDER = DATA / "released"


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
