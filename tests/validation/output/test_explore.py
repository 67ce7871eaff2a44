"""explore.html in a real browser."""

import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from planting import reference
from playwright.sync_api import expect
from samples import HOSTILE, JD_2017, positions_csv

import kepler
import validation
from validation.core.wording import figure
from validation.output.report.explore.packing import pack_errors

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("explore")
    validation.write_report(validation.compare("article", "jpl-1992", bodies="mars"), folder)
    return folder


def settled(page):
    page.evaluate("pending")
    return page


def ask(page, date, **lists):
    """Choose from the lists, type a date, and read the answer."""
    for name, value in lists.items():
        settled(page).select_option(f"#{name}", value)
    settled(page).fill("#date", date)
    page.press("#date", "Enter")
    return settled(page).inner_text("#answer strong")


def printed(run, *command):
    return re.search("Error: (.*)", run(*command).out)[1].replace("-", "−").split(", ")


def test_a_typed_date_gives_what_the_commands_print(visit, folder, run):
    assert 'href="explore.html"' in (folder / "index.html").read_text().split("<h2")[0]
    page = visit(folder / "explore.html")
    assert (ask(page, "1 Oct 2020"), ask(page, "2020-10-31")) == ("−1.02%", "+1.65%")
    for index, model in enumerate(("article", "jpl-1992")):
        for date in ("1800-01-01", "1971-08-11", "2050-01-01"):
            shown = [
                ask(page, date, model=str(index), subject=subject, metric=metric).lstrip("+")
                for subject, metric in [
                    ("earth-mars", "error_km"),
                    ("earth-mars", "error_percent"),
                    ("mars", "position_km"),
                ]
            ]
            distance = printed(run, "distance", "earth", "mars", date, "--model", model)
            assert shown == distance + printed(run, "position", "mars", date, "--model", model)
    assert page.inner_text("#look-up") == "kepler position mars 2050-01-01 --model jpl-1992"
    before = page.inner_text("#answer")
    page.reload()
    assert settled(page).inner_text("#answer") == before


def test_it_zooms_to_days_and_answers_a_hover_and_a_click(visit, folder):
    page = settled(visit(folder / "explore.html"))
    assert page.inner_text("#answer").split("\n") == ["+5.04%", "article: Earth–Mars on 1813-09-16"]
    assert "between −4.85% and +5.04%" in page.inner_text("#in-view")
    box = page.locator(".nsewdrag").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + box["width"] / 10, y, steps=4)
    page.mouse.up()
    expect(page.locator("#in-view")).to_contain_text(re.compile("from 192[45].* to 19(49|50)"))
    ask(page, "2020-10-16")
    page.click("text=Month")
    dot = settled(page).locator(".scatterlayer .trace").first.locator(".point").nth(30)
    dot.hover(force=True)
    expect(page.locator(".hovertext")).to_have_text("2020-10-31+1.65%")
    dot.click(force=True)
    expect(page.locator("#date")).to_have_value("2020-10-31")
    page.click("#earlier")
    expect(page.locator("#date")).to_have_value("2020-10-30")
    page.locator(".nsewdrag").dblclick(force=True, delay=30)
    expect(page.locator("#in-view")).to_contain_text("from 1800-01-01 to 2050-01-01")


def test_a_phone_is_told_of_a_date_that_the_page_lacks(visit, folder):
    page = visit(folder / "explore.html", 360, has_touch=True, color_scheme="dark")
    ask(page, "2100")
    assert "no figure for 2100-01-01" in page.inner_text("#date-note")
    assert "on 2050-01-01" in page.inner_text("#answer")
    assert "mars 2100-01-01" in page.inner_text("#look-up")
    ask(page, "soon")
    assert "Write it like" in page.inner_text("#date-note")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert page.inner_text("#thinned") == ""


def test_every_error_is_unpacked_with_the_digits_that_are_printed(visit, folder):
    page = visit(folder / "explore.html")
    sizes = st.floats(1e-15, 9e13) | st.sampled_from([0.0, 99.96, 9.996, 100.0, 1000.0])

    @given(
        st.lists(
            st.builds(lambda size, sign: size * sign, sizes, st.sampled_from([1, -1])), min_size=1
        )
    )
    def check(errors):
        unpack = "async ([text, count]) => [...await wholeNumbers(text, count)].map(errorOf)"
        found = page.evaluate(unpack, [pack_errors(np.array(errors)), len(errors)])
        for ours, error in zip(found, errors, strict=True):
            is_a_tie = (
                f"{abs(error):.9e}"[4:11].startswith(("5000000", "4999999")) or error % 1 == 0.5
            )
            assert is_a_tie or ours == pytest.approx(
                float(figure(error).replace(",", "")), rel=1e-12
            )

    check()


def noise(body, jd):
    km = reference().positions_km(body, jd)
    return km * np.random.default_rng(int(jd[0])).uniform(-1e3, 1e3, km.shape)


@pytest.mark.parametrize(
    ("model", "days", "every"), [("fitted", 99_999, 1), ("fitted", 100_000, 2), (noise, 99_999, 4)]
)
def test_it_stays_under_15_mb_and_says_if_it_thinned(visit, model, days, every):
    span = {"start": "JD 2378496.5", "end": f"JD {2378496.5 + days}"}
    validation.write_report(validation.compare(model, **span, length_unit="km"), "r")
    assert Path("r/explore.html").stat().st_size < 15e6
    said = settled(visit("r/explore.html")).inner_text("#thinned")
    assert f"1 in {every}," in said if every > 1 else said == ""


def test_hostile_names_stay_text(visit):
    name = "</script><img src=x onerror=alert(1)>" + "".join(HOSTILE)
    table = kepler.Table(name, kepler.builtin("article").rows)
    validation.write_report(validation.compare(table, start=2017, end=2017), "r")
    page = settled(visit("r/explore.html"))
    assert name in page.inner_text("#figures")
    assert page.locator("img").count() == 0


def test_a_files_dates_are_found_by_their_day_and_coarse_ones_are_not_joined(visit, run):
    jd = JD_2017 + 69.184 / 86400 + 100 * np.arange(9.0)
    run("report", positions_csv("utc.csv", kepler.builtin("jpl-1992"), ["mars"], jd), "--out", "r")
    page = visit("r/explore.html")
    shown = ask(page, "2017-04-11")
    assert page.inner_text("#date-note") == ""
    assert [shown] == printed(run, *page.inner_text("#look-up").split()[1:])
    assert "cannot follow an orbit" in page.inner_text("#thinned")
    assert page.locator(".js-line").count() == 0
