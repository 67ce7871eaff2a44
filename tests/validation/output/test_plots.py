import numpy as np
import pytest
from planting import reference

import kepler
import validation
from validation.output.plotting import house_style
from validation.output.report.plots.models import earth_mars_errors, largest_errors
from validation.output.report.sections import Results, page
from validation.output.text.blocks import pictures_in


def drawn(picture):
    with house_style():
        figure = picture.draw(picture.finding)
        figure.draw_without_rendering()
    return figure


def stretched(body, jd):
    return reference().positions_km(body, jd) * (1 + 1e-10)


def exact(body, jd):
    return reference().positions_km(body, jd)


def with_long_name(letter):
    return kepler.Table(
        f"_{letter}-planets-of-the-solar-system" * 2, kepler.builtin("article").rows
    )


REPORTS = {
    "long names": (
        [with_long_name("a"), with_long_name("b")],
        {"step": 100, "budgets": "all=1e6km"},
    ),
    "one date": (["article", "jpl-1992"], {"start": 2017, "end": 2017, "budgets": "mars=1au"}),
    "some days": (["article"], {"start": "2017-01-01", "end": "2017-01-09"}),
    "some hours": (["article"], {"start": "2020-01-01", "end": "2020-01-03", "step": "1h"}),
    "no error": ([exact, stretched], {"step": "1y"}),
}


@pytest.mark.parametrize("kind", REPORTS)
def test_no_text_of_a_plot_is_cut_off_and_no_ticks_collide(kind):
    models, span = REPORTS[kind]
    report = validation.compare(*models, bodies="earth,mars", **span)
    for picture in pictures_in(page(Results(report))):
        figure = drawn(picture)
        inked, whole = figure.get_tightbbox(), figure.bbox_inches.padded(0.01)
        assert whole.contains(*inked.p0), picture.file_name
        assert whole.contains(*inked.p1), picture.file_name
        low, high = figure.axes[0].get_xlim()
        ticks = [t for t in figure.axes[0].get_xticklabels() if low <= t.get_position()[0] <= high]
        boxes = [tick.get_window_extent() for tick in ticks]
        assert len(boxes) >= 2, picture.file_name
        assert all(box.count_overlaps(boxes) == 1 for box in boxes), picture.file_name


def article_with(name, bodies, **mars):
    rows = kepler.builtin("article").rows
    rows = rows | {"mars": rows["mars"] | mars}
    return kepler.Table(name, {body: rows[body] for body in bodies})


@pytest.mark.parametrize(
    ("first", "second", "title"),
    [
        ({"e": 0.04}, ["venus", "mars"], "second is best for 1 of 2 bodies"),
        ({}, ["venus", "mars"], "none is clearly best"),
        ({}, ["pluto"], "no body in common"),
    ],
)
def test_neither_a_tie_nor_a_body_of_its_own_makes_a_model_best(first, second, title):
    models = article_with("first", ["venus", "mars"], **first), article_with("second", second)
    report = validation.compare(*models, step="5y")
    assert title in largest_errors(report.models, "models.png").finding


def test_a_tiny_distance_error_is_plotted_at_its_own_size():
    (bar,) = drawn(earth_mars_errors({"stretched": 1e-8})).axes[0].patches
    assert bar.get_width() == 1e-8


def test_models_are_rows_and_each_body_is_a_dot_at_its_largest_error():
    models = validation.compare("article", "schlyter", bodies="mars,pluto", step="5y").models
    axes = drawn(largest_errors(models, "models.png")).axes[0]
    mars, pluto = axes.lines
    assert [label.get_text() for label in axes.get_yticklabels()] == ["article", "schlyter"]
    assert list(mars.get_xdata()) == [model.lead("mars").max for model in models]
    assert pluto.get_xdata() == pytest.approx(
        [models[0].lead("pluto").max, float("nan")], nan_ok=True
    )


def test_each_strip_has_a_scale_on_which_its_peak_can_be_read():
    report = validation.compare(step=20, bodies="mars,saturn")
    pictures = {picture.file_name: picture for picture in pictures_in(page(Results(report)))}
    for name, metric in (("positions.png", "position_km"), ("sky.png", "sky_arcsec")):
        axes = drawn(pictures[name]).axes[0]
        labels = [
            label.get_text().replace("k", "e3").replace("M", "e6")
            for label in axes.get_yticklabels()
        ]
        scales = zip(
            axes.get_yticks().reshape(2, 2), np.reshape(labels, (2, 2)).astype(float), strict=True
        )
        for body, band, scale in zip(
            ("saturn", "mars"), axes.collections[1::2], scales, strict=True
        ):
            peak = np.interp(band.get_paths()[0].vertices[:, 1].max(), *scale)
            assert peak == pytest.approx(report.models[0].bodies[body][metric].max)


def test_no_models_band_covers_anothers():
    report = validation.compare("article", "jpl-1992", "schlyter", "erfa", step=50, bodies="mars")
    (picture,) = (p for p in pictures_in(page(Results(report))) if p.file_name == "pair-1-time.png")
    boxes = [band.get_paths()[0].get_extents() for band in drawn(picture).axes[0].collections]
    assert [box.count_overlaps(boxes) for box in boxes] == [1, 1, 1, 1]
