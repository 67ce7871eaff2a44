"""A slip in a table of any layout: the patch gives back the file as it was, or is empty."""

import subprocess
from pathlib import Path

import pytest
from hypothesis import event, given, settings
from hypothesis import strategies as st
from layouts import BODIES, SHAPES, SLIPS, SPELLINGS, Style, numbers, slipped, written
from samples import patched, write

import validation


@st.composite
def styles(draw):
    language = draw(st.sampled_from(list(SHAPES)))
    return Style(
        language,
        draw(st.sampled_from(SHAPES[language])),
        draw(st.sampled_from(SPELLINGS)),
        draw(st.booleans()),
        draw(st.sampled_from(["{}", "{}", "{} * DEG", "toRadians({})"])),
        draw(st.sampled_from(["\n", "\r\n"])),
    ), draw(st.sampled_from(["jpl-1800-2050", "jpl-3000bc-3000ad"]))


PLANTINGS = st.tuples(
    st.sampled_from(BODIES), st.integers(0, 11), st.sampled_from(SLIPS), st.integers(0, 3)
)


def plant_and_patch(style, table, body, column, slip, where):
    """The file without the slip, with it, and after the patch."""
    rows = numbers(table, style.spelling)
    right = written(rows, style)
    rows[body][column] = slipped(rows[body][column], slip, where)
    name = write(f"planets.{style.language}", wrong := written(rows, style))
    try:
        patch = validation.diagnose(name, step=400).patch
    except validation.InputError:  # such as an eccentricity below zero
        patch = ""
    return right, wrong, patched(name, patch)


def restores_or_leaves(styled, planting):
    style, table = styled
    if style.spelling == "radians":
        style = style._replace(angle="{}")
    right, wrong, after = plant_and_patch(style, table, *planting)
    event("restored" if after == right else "left alone")
    assert after in (right, wrong)


@settings(max_examples=15)
@given(styles(), PLANTINGS)
def test_the_patch_restores_the_file_or_is_empty(styled, planting):
    restores_or_leaves(styled, planting)


@pytest.mark.slow
@pytest.mark.timeout(900)
@settings(max_examples=300)
@given(styles(), PLANTINGS)
def test_the_same_on_many_more(styled, planting):
    restores_or_leaves(styled, planting)


def output_of(name, request):
    """What the program prints, as numbers."""
    if name.endswith(".c"):
        compiler = [request.getfixturevalue("gcc"), "-Wall", "-Werror", name, "-o", "program"]
        subprocess.run(compiler, check=True, timeout=60)
        command = [Path("program").resolve()]
    else:
        command = [request.getfixturevalue("node"), name]
    return list(map(float, subprocess.check_output(command, timeout=60).split()))


@pytest.mark.parametrize(
    ("style", "column", "slip"),
    [
        (Style("c", "sums", has_suffix=True), 10, "sign"),
        (Style("c", "sums on lines", angle="toRadians({})"), 11, "sign"),
        (Style("c", "matrix", "exponent", line_end="\r\n"), 5, "point"),
        (Style("js", "sums on lines"), 10, "sign"),
        (Style("js", "sums", angle="{} * DEG"), 3, "sign"),
        (Style("js", "pairs", "rounded"), 1, "swap"),
        (Style("js", "keys", "no last zeros"), 4, "digit"),
    ],
)
def test_the_patched_program_computes_the_published_elements(request, style, column, slip):
    right, wrong, after = plant_and_patch(style, "jpl-1800-2050", "mars", column, slip, 0)
    assert wrong != after == right
    rows = numbers(spelling=style.spelling).values()
    in_2100 = [float(row[n]) + float(row[n + 6]) for row in rows for n in range(6)]
    assert output_of(f"planets.{style.language}", request) == pytest.approx(in_2100, rel=1e-6)
