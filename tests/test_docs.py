"""The docs are run, and their figures computed again."""

import ast
import re

import pytest
from samples import ROOT
from transcripts import Step, blocks_of, follow, pages_with, run_examples

import kepler
import validation
from validation.core.wording import figure, share

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", ROOT / "CHANGELOG.md"]
PAGES += sorted(ROOT.glob("docs/*.md"))


@pytest.mark.slow
@pytest.mark.parametrize("page", pages_with(PAGES, "sh", "python"), ids=lambda page: page.name)
def test_every_example_runs(page, run, request):
    run_examples(page, PAGES, run, request)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(
        r"\]\((?!https:)([^)#]+)#?([^)]*)\)", page.read_text(encoding="utf-8")
    ):
        path = page.parent / target
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


@pytest.mark.slow
@pytest.mark.timeout(400)
def test_the_reference_report_is_fresh(reference_report):
    committed, fresh = (folder / "README.md" for folder in (ROOT / "reports", reference_report))
    assert committed.read_text(encoding="utf-8") == fresh.read_text(encoding="utf-8"), (
        "run: make reference-report"
    )
    assert {p.name for p in ROOT.glob("reports/*.png")} == {
        p.name for p in fresh.parent.glob("*.png")
    }


def test_the_readmes_figures_are_fresh():
    readme, rows = (ROOT / "README.md").read_text(encoding="utf-8"), kepler.builtin("article").rows
    earth = rows | {"earth": rows["earth"] | {"mean_anomaly_deg": 357.517}}
    both = earth | {"mars": rows["mars"] | {"period_days": 686.980}}
    models = [
        "article",
        kepler.Table("one", earth),
        kepler.Table("two", both),
        "jpl-1800-2050",
        "fitted",
    ]
    pairs = [
        model.pairs["earth-mars"] for model in validation.compare(*models, bodies="mars").models
    ]
    computed = [(share(pair.share_within_claim), figure(pair.error_percent.max)) for pair in pairs]
    assert re.findall(r"\| ([\d.]+%) \| ([\d.]+)% \|", readme) == computed
    mistakes = re.search(r"table's (\d+ mistakes)", readme)[1]
    assert f"article has {mistakes}" in (ROOT / "reports/README.md").read_text(encoding="utf-8")
    assert (
        f"it is: {figure(validation.distance('earth', 'mars', '2017-01-01').error_percent)}%"
        in readme
    )


def test_the_readmes_plain_skyfield_gives_its_headline_figure(capsys):
    (code,) = (text for _, kind, text in blocks_of(ROOT / "README.md") if kind == "python")
    exec(code, {})
    ours = f"{figure(validation.distance('earth', 'mars', '2017-01-01').error_percent)}%\n"
    assert capsys.readouterr().out == ours
    assert code.endswith(f"# {ours}")
    assert "validation" not in code


@pytest.mark.parametrize("year", [2051, 2060, 2100, 2300])
def test_the_decay_of_the_fit_is_fresh(year):
    bodies = (
        validation.compare(
            "fitted",
            start=2050,
            end=year,
            step=5,
            bodies="mercury,earth,mars,jupiter,saturn,neptune",
        )
        .models[0]
        .bodies
    )
    cells = " | ".join(f"{errors['position_km'].max:,.0f}" for errors in bodies.values())
    assert f"| {year} | {cells} |" in (ROOT / "docs/fit.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("package", [kepler, validation])
def test_public_names_exist_and_are_documented(package):
    manual = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    for name in package.__all__:
        assert getattr(package, name) is not None
        assert re.search(rf"`{name}\b", manual), name


@pytest.mark.slow
@pytest.mark.parametrize("page", pages_with(PAGES, "console"), ids=lambda page: page.name)
@pytest.mark.usefixtures("node")
def test_the_output_shown_is_what_is_printed(page):
    for step in follow(page):
        assert step.is_as_shown, f"$ {step.command}\n{step.printed}"
        assert step.status == step.command.endswith("# exits 1"), step.command


def test_a_line_that_is_not_shown_must_be_marked_as_left_out():
    assert Step("", "...\nb\n", "a\nb\n", 0).is_as_shown
    assert not Step("", "b\n", "a\nb\n", 0).is_as_shown
    assert not Step("", "b\n...\na\n", "a\nb\n", 0).is_as_shown


def test_the_readme_has_the_scores_of_the_other_pages():
    readme, formats, models, diagnose = (
        " ".join((ROOT / name).read_text(encoding="utf-8").split())
        for name in ("README.md", "docs/formats.md", "docs/models.md", "docs/diagnose.md")
    )
    read = re.search(r"(\d+) were read rightly, (\d+) were refused and (\d+) was misread", formats)
    assert "{} right, {} refused, {} misread".format(*read.groups()) in readme
    samples = re.findall(r"(?:Functions|Commands) \| \d+ \| (\d+) \| (\d*) ?\|", models)
    measured, by_name = (sum(int(n or 0) for n in column) for column in zip(*samples, strict=True))
    assert f"{measured} measured, {by_name} of them" in readme
    bugs = re.search(r"with bugs \| \d+ \| (\d+) \| (\d+) \| (\d+)", diagnose)
    assert "{} named, {} missed; {} false".format(*bugs.groups()) in readme


def test_no_message_or_page_has_a_word_that_the_glossary_replaces():
    replaced = re.compile(r"\bmend(s|ed|ing)?\b|(model's|its) form\b|published set|geocentre", re.I)
    texts = {page.name: page.read_text(encoding="utf-8") for page in PAGES}
    for path in ROOT.glob("validation/**/*.py"):
        nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        texts[str(path)] = " ".join(str(n.value) for n in nodes if isinstance(n, ast.Constant))
    assert [name for name, text in texts.items() if replaced.search(text)] == []
