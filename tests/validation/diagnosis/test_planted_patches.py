"""A slip in a table of any layout. If it does harm, the patch gives back the file as it was."""

import math
import subprocess
from pathlib import Path

import numpy as np
import pytest
import spiceypy
from hypothesis import event, given, settings
from hypothesis import strategies as st
from layouts import BODIES, SHAPES, SLIPS, SPELLINGS, Style, numbers, slipped, written
from planting import reference
from samples import patched, write

import kepler
import validation

#: Those of `step=400`.
DATES = np.arange(2378496.5, 2469807.6, 400)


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
    return right, wrong, patched(name, validation.diagnose(name, step=400).patch)


def harm_of(table, spelling, body, column, slip, where):
    """How many times the slip raises its body's error, by SPICE; infinite if it leaves no orbit."""
    right = numbers(table, spelling)[body]
    wrong = [*right[:column], slipped(right[column], slip, where), *right[column + 1 :]]
    return error_km(body, wrong, spelling) / error_km(body, right, spelling)


def error_km(body, texts, spelling):
    values, positions = np.array(texts, float).reshape(2, 6), []
    for jd in DATES:
        a, e, *angles = values[0] + values[1] * (jd - 2451545) / 36525
        i, longitude, perihelion, node = angles if spelling == "radians" else np.radians(angles)
        if not (a > 0 and 0 <= e < 1):
            return math.inf
        mean = (longitude - perihelion) % math.tau
        orbit = [a * (1 - e) * kepler.AU_KM, e, i, node, perihelion - node, mean, 0.0, 1.0]
        positions.append(spiceypy.conics(orbit, 0.0)[:3])
    return np.linalg.norm(positions - reference().positions_km(body, DATES))


def restores_or_leaves(styled, planting):
    """A slip that doubles the error must be undone, and one that does nothing must be left."""
    style, table = styled
    if style.spelling == "radians":
        style = style._replace(angle="{}")
    right, wrong, after = plant_and_patch(style, table, *planting)
    harm = harm_of(table, style.spelling, *planting)
    allowed = [right] if harm > 2 else [wrong] if harm < 1.001 else [right, wrong]
    event(
        {right: "must be restored", wrong: "must be left"}[allowed[0]]
        if len(allowed) == 1
        else "either"
    )
    assert after in allowed


@settings(max_examples=15)
@given(styles(), PLANTINGS)
def test_the_patch_undoes_a_harmful_slip_and_leaves_a_harmless_one(styled, planting):
    restores_or_leaves(styled, planting)


@pytest.mark.slow
@pytest.mark.timeout(900)
@settings(max_examples=300)
@given(styles(), PLANTINGS)
def test_the_same_on_many_more(styled, planting):
    restores_or_leaves(styled, planting)


@pytest.mark.parametrize(
    ("style", "old", "new"),
    [
        (Style("js", "keys"), "-0.00004107", "-0.04107"),  # e falls below 0 within the span
        (Style("csv", "matrix"), "0.09339410", "9.339410"),
        (Style("py", "pairs"), "0.09339410", "-0.09339410"),
        (Style("c", "sums"), "+ 19140.30268499", "- 19140.30268499"),
        (Style("json", "keys"), "5.20288700", "-5.20288700"),
        (Style("rs", "matrix"), "0.72333566", "-0.72333566"),
    ],
)
@pytest.mark.parametrize("bodies", [None, BODIES])
def test_a_slip_that_makes_a_row_impossible_is_patched_with_any_other(style, old, new, bodies):
    right = written(numbers(), style).decode()
    wrong = right.replace(old, new).replace("49.559", "94.559")
    found = validation.diagnose(
        name := write(f"p.{style.language}", wrong), step=400, bodies=bodies
    )
    assert patched(name, found.patch).decode() == right
    (impossible,) = (finding for finding in found.findings if "no orbit" in finding.message)
    assert found.to_dict()["bodies"][impossible.body]["rms_before_km"] is None
    assert (found.summary.count("has 2 mistakes"), found.doubts) == (1, [])


def test_an_impossible_row_that_no_slip_explains_is_still_refused(refused):
    write("p.csv", "body,a,e,i,node,w,M\nmars,1.52,1.7,1.85,49.56,286.5,19.39")
    assert "0 <= e < 1" in refused("diagnose", "p.csv")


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
