"""The two promises: the released docs' examples run, and what users stored opens.

Each folder of data/released is from that commit. Its `docs` are the code blocks of that commit's
pages. Samples of each format's version, in data/formats, are opened beside their readers' tests.
"""

import pytest
from samples import DATA
from transcripts import follow, pages_with, run_examples

FOLDER = DATA / "released"
PAGES = sorted(FOLDER.glob("26faf4c/docs/*.md"))


@pytest.mark.slow
@pytest.mark.parametrize("page", pages_with(PAGES, "sh", "python"), ids=lambda page: page.name)
def test_the_released_examples_run(page, run, request):
    run_examples(page, PAGES, run, request)


@pytest.mark.slow
@pytest.mark.parametrize("page", pages_with(PAGES, "console"), ids=lambda page: page.name)
@pytest.mark.usefixtures("node")
def test_the_released_sessions_end_as_they_did(page):
    for step in follow(page):  # the words that are printed may change
        assert step.status == step.command.endswith("# exits 1"), (step.command, step.printed)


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
