"""The pages in a real browser."""

import re
from pathlib import Path

import pytest
from samples import HEADER, MARS, ceres_vectors, write

import validation
from validation.core.dates import parse_date
from validation.output.report.plots import canvas


@pytest.fixture(scope="module")
def article_map(tmp_path_factory):
    path = tmp_path_factory.mktemp("map") / "map.html"
    validation.draw_map(path, "2017-01-01")
    return path


def measure(page, first, second, date):
    page.fill("#date", date)
    page.press("#date", "Enter")
    page.select_option("#first", first)
    page.select_option("#second", second)
    texts = (
        re.sub(r"[^\d.-]", "", page.inner_text(f"#{name}"))
        for name in ("model-km", "true-km", "error-percent")
    )
    return [float(text) if text else None for text in texts]


def dots(page):
    return [page.locator(f'[data-body="{body}"]').bounding_box()["x"] for body in ("sun", "mars")]


@pytest.mark.slow
@pytest.mark.parametrize("model", ["article", "jpl-3000bc-3000ad", "fitted"])
def test_distances_are_pythons(visit, model):
    validation.draw_map("map.html", "2017", model)
    assert Path("map.html").stat().st_size < 5e6
    page = visit("map.html")
    for date in ("1800-01-01", "1813-09-16 07:31", "2003-08-27", "2050-01-01"):
        for pair in [
            ("earth", "mars"),
            ("mercury", "venus"),
            ("sun", "pluto"),
            ("jupiter", "saturn"),
            *[("earth", "emb")] * (model == "fitted"),
        ]:
            right, (modelled, true, percent) = (
                validation.distance(*pair, date, model),
                measure(page, *pair, date),
            )
            assert [modelled, true] == pytest.approx([right.model_km, right.reference_km], rel=1e-5)
            assert percent == pytest.approx(right.error_percent, abs=1e-3)


def test_no_true_value_without_data(visit, article_map):
    page = visit(article_map)
    for pair, date, words in [
        (("earth", "mars"), "2050-01-02", "only from"),
        (("earth", "ceres"), "2020", "no reference"),
    ]:
        modelled, true, percent = measure(page, *pair, date)
        assert (modelled > 0, true, percent) == (True, None, None)
        assert words in page.inner_text("#pair-note")
    page.fill("#date", "2017-02-30")
    assert "Still showing" in page.inner_text("#date-note")


@pytest.mark.slow
def test_the_map_stays_while_a_date_is_typed_even_during_play(visit, article_map):
    page = visit(article_map)
    page.click("#play")
    page.wait_for_function("jd > 2457756")
    page.click("#date", click_count=3)
    stopped = page.evaluate("jd")
    for letter in "2020-10-1":
        page.keyboard.type(letter)
        assert (page.evaluate("jd"), page.inner_text("#date-note")) == (stopped, "")
    page.keyboard.type("3")
    assert (page.input_value("#date"), page.evaluate("jd")) == ("2020-10-13", 2459135.5)


@pytest.mark.slow
def test_the_map_gives_km_and_keeps_its_date_and_pair_over_a_reload(visit, article_map):
    page = visit(article_map)
    measure(page, "venus", "mars", "13 Oct 2020")
    page.reload()
    fields = [page.input_value(f"#{name}") for name in ("date", "first", "second")]
    assert fields == ["2020-10-13", "venus", "mars"]
    shown = (page.inner_text("#error-km"), page.inner_text("#positions").split("Mars is")[1])
    right = (
        validation.distance("venus", "mars", "2020-10-13"),
        validation.position("mars", "2020-10-13"),
    )
    for text, found in zip(shown, right, strict=True):
        assert int(re.search(r"-?[\d,]+", text)[0].replace(",", "")) == pytest.approx(
            found.error_km, abs=10
        )
    assert page.inner_text("#look-up") == "kepler distance venus mars 2020-10-13 --model article"


SPELLINGS = """2017-01-31|2017/1/31|2017-01-31.5|2017-01-31T12|2017-01-31T12:30:15.5|2017-Jan-31
31st January 2017|January 31, 2017|Jan 2017|31.1.2017|2017-01|20170131|2017|20|-0500-03-01|44 BC
31/01/2017|01/31/2017|1 Jan 2017 1:30 pm|2017-01-31 12:00 TDB|J2000|J2017.5|JD 2457754.5|MJD 57754
2457754.25|today|Sun, 1 Jan 2017|2017-02-30|2017-13-01|2017-01-01 24:00|01/02/2017|soon
JD 99999999"""


def test_a_page_reads_dates_as_the_command_line_does(visit, article_map):
    page = visit(article_map)
    for text in re.split("[|\n]", SPELLINGS):
        found = page.evaluate("parseDate", text)
        try:
            assert found == {"jd": pytest.approx(parse_date(text), abs=1e-8)}, text
        except validation.InputError:
            assert "Write" in found["problem"], text
    for text in ("2017-01-01T12:00Z", "2017-01-01 12:00+01:00"):
        assert "TDB" in page.evaluate("parseDate", text)["problem"]


@pytest.mark.slow
def test_mouse_keyboard_slider_and_play(visit, article_map):
    page = visit(article_map)
    for body in ("venus", "mercury"):
        page.click(f'[data-body="{body}"]')
    assert [page.input_value("#first"), page.input_value("#second")] == ["venus", "mercury"]
    sun, mars = dots(page)
    page.mouse.move(100, 600)
    page.mouse.down()
    page.mouse.move(150, 600)
    page.mouse.up()
    page.keyboard.press("ArrowLeft")
    assert dots(page) == pytest.approx([sun + 90, mars + 90], abs=0.1)
    page.keyboard.press("+")
    closer = dots(page)
    assert closer[1] - closer[0] == pytest.approx(1.4 * (mars - sun), rel=0.02)
    page.mouse.wheel(0, 300)
    page.wait_for_function("view.reachKm > 2.5e8")
    assert dots(page)[1] - dots(page)[0] < mars - sun
    page.fill("#slider", "2451544.5")
    assert page.input_value("#date") == "2000-01-01"
    page.click("#play")
    page.wait_for_function("document.getElementById('date').value > '2000-01-03'")


@pytest.mark.slow
def test_a_phone_in_dark_mode_with_two_fingers(visit, article_map):
    page = visit(article_map, 360, color_scheme="dark", has_touch=True)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert page.evaluate("getComputedStyle(document.body).backgroundColor") == "rgb(18, 20, 26)"
    drawing, buttons = (page.locator(name).bounding_box() for name in ("#map", "#zoom"))
    assert buttons["y"] >= drawing["y"] + drawing["height"]
    sun, mars = dots(page)
    touch = page.context.new_cdp_session(page)
    for kind, half in (
        ("touchStart", 30),
        ("touchMove", 45),
        ("touchMove", 60),
        ("touchEnd", None),
    ):
        fingers = [{"x": 180 + side * half, "y": 250, "id": side + 1} for side in (-1, 1) if half]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    assert dots(page)[1] - dots(page)[0] == pytest.approx(2 * (mars - sun), rel=0.05)


def test_hostile_names_and_a_horizons_reference(visit):
    name = "</script><img src=x onerror=alert(1)>"
    table = write(
        "<b>.csv", f"{HEADER}\n{MARS.replace('mars', name)}\n{MARS.replace('mars', 'constructor')}"
    )
    validation.draw_map("map.html", "2020", table, ephemeris=ceres_vectors())
    page = visit("map.html")
    assert name in page.inner_text("#first")
    assert page.locator("img, b").count() == 0
    assert measure(page, "sun", "ceres", "2020-01-11")[2] == pytest.approx(0, abs=1e-3)
    assert measure(page, "sun", "ceres", "2020-01-12")[2] is None


def assert_nothing_scrolls_sideways(page):
    boxes = page.locator("html, .scroll")
    assert set(boxes.evaluate_all("all => all.map(e => e.scrollWidth - e.clientWidth)")) == {0}


@pytest.mark.slow
@pytest.mark.timeout(400)
@pytest.mark.parametrize("width", [360, 800, 1024, 1200])
def test_nothing_of_the_reference_report_is_cut_off(visit, reference_report, width):
    page = visit(reference_report / "index.html", width)
    assert_nothing_scrolls_sideways(page)
    lines = page.locator(".date:visible").evaluate_all(
        "all => all.map(e => e.getClientRects().length)"
    )
    assert set(lines) == {1}
    scales = page.evaluate("[...document.images].map(e => e.width / e.naturalWidth)")
    assert len(scales) == len(list(reference_report.glob("*.png")))
    text_px = 10 / 72 * canvas.DPI  # a plot's text is of 10 points
    assert all(10 <= scale * text_px <= 16 for scale in scales)


def test_two_models_with_long_names_fit_a_phone(visit):
    names = [write(f"{letter * 90}.csv", f"{HEADER}\n{MARS}") for letter in "ab"]
    diagnosis = validation.diagnose(names[0], step=2000)
    validation.write_report(validation.compare(*names, step=2000), "out", diagnosis=diagnosis)
    assert_nothing_scrolls_sideways(visit("out/index.html", 360))


def test_the_page_of_the_rotations(visit):
    validation.steps("mars").animate("steps.html")
    page = visit("steps.html")
    page.fill("#slider", "30")
    assert "About x by the inclination" in page.inner_text("#caption")
    assert page.locator("pre").last.inner_text().endswith("--model article --out steps.html")
