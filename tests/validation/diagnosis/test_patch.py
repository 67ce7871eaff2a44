"""What the patch changes, what it leaves alone, and where it applies."""

import io
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from layouts import Style, numbers, written
from samples import KEPLER, TABLES, edited, patched, write

import kepler
import validation
from validation.diagnosis.patch import making

PLANETS = """const planets = {
  venus: { a: 0.72333566, e: 0.00677672, i: 3.39467605, L: 181.97909950, longPeri: 131.60246718, node: 76.67984255, period: 224.7008 },
  mars: { a: 1.52371034, e: 0.09339410, i: 1.84969142, L: -4.55343205, longPeri: -23.94362959, node: 49.55953891, period: 686.9797 },
  jupiter: { a: 5.20288700, e: 0.04838624, i: 1.30439695, L: 34.39644051, longPeri: 14.72847983, node: 100.47390909, period: 4332.817 },
};
"""  # noqa: E501
TYPO = PLANETS.replace("0.09339410", "0.03939410")


def diagnosed(text, name="p.js"):
    return validation.diagnose(write(name, text), step=400)


def changed(*pairs, text=PLANETS):
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new, 1)
    return text


@pytest.mark.parametrize(
    ("old", "wrong", "right"),
    [
        ("1.52371034", "1.5371034", "1.52371034"),
        ("0.09339410", "0.05", "0.09339410"),
        ("49.55953891", "4.955953891", "49.55953891"),
        ("181.97909950", "811.97909950", "181.97909950"),
        ("-4.55343205", "535.44656795", "355.44656795"),
        ("1.84969142", "1.8496914200001e1", "1.8496914200001e0"),
        ("0.09339410", '"  0.03939410 "', '"  0.09339410 "'),
        ("-23.94362959", "+23.94362959", "-23.94362959"),
        ("49.55953891", "-(49.55953891)", "(49.55953891)"),
    ],
)
def test_the_digits_that_are_written(old, wrong, right):
    patch = diagnosed(changed(old, wrong)).patch
    assert patched("p.js", patch).decode() == changed(old, right)


def test_a_converted_number_gets_no_more_digits_than_were_published():
    km = {au: f"{float(au) * kepler.AU_KM:.3f}" for au in ("0.72333566", "5.20288700")}
    text = changed(*(one for pair in km.items() for one in pair), "1.52371034", "230000001.125")
    # JPL's last digit is worth 1.5 km.
    assert b"a: 227943822.0," in patched("p.js", diagnosed(text).patch)


@pytest.mark.parametrize(
    ("name", "line", "right"),
    [
        ("mars.js", "peri = -23.94362959 - T * 0.44441088;", "+ T * 0.44441088"),
        ("mars.js", "peri = -23.94362959 -\n 0.44441088 * T;", "+\n 0.44441088"),
        ("mars.js", "peri = -23.94362959 + -0.44441088 * T;", "+ 0.44441088"),
        ("mars.js", "peri = -23.94362959-0.44441088*T;", "59+0.44441088*T"),
        ("mars.c", "peri = -23.94362959 - -(-0.44441088) * T;", "- -(0.44441088)"),
    ],
)
def test_a_sign_is_turned_where_it_stands(name, line, right):
    others = "a = 1.52371034 + 0.00001847 * T;\ne = 0.09339410 + 0.00007882 * T;\n"
    others += "i = 1.84969142 - 0.00813131 * T;\nL = -4.55343205 + 19140.30268499 * T;\n"
    text = f"{others}{line}\nnode = 49.55953891 - 0.29257343 * T;\n"
    assert right in patched(name, diagnosed(text, name).patch).decode()


def test_a_negative_argument_gets_brackets_in_haskell():
    text = "mars = Orbit {{ a = 1.52371034, e = 0.09339410, i = 1.84969142, l = id {},\n"
    text += "  longPeri = id 336.05637041, node = id 49.55953891 }}\n"
    patch = diagnosed(text.format("4.55343205"), "p.hs").patch
    assert patched("p.hs", patch).decode() == text.format("(-4.55343205)")


@pytest.mark.parametrize(
    ("old", "wrong"), [("-4.55343205", "4.55343205"), ("49.55953891", "-49.55953891")]
)
def test_a_file_of_fixed_widths_keeps_them(old, wrong):
    rows = {"body": ["a", "e", "i", "L", "peri", "node"]}
    rows |= {body: row[:6] for body, row in numbers().items()}
    text = "".join(f"{b:8}{''.join(f'{n:>14}' for n in row)}\n" for b, row in rows.items())
    patch = diagnosed(changed(f"{old:>14}", f"{wrong:>14}", text=text), "p.txt").patch
    assert patched("p.txt", patch).decode() == text


def test_a_copy_with_more_digits_than_the_original_is_no_mistake():
    found = validation.diagnose(edited("jpl-1992", "0.0000251,", "0.00002514,"), step=400)
    assert (found.findings, found.copy_of["differences"]) == ([], 0)


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("p.js", changed("4332.817", "11.862607 * YEAR"), "'YEAR'"),
        ("p.kt", changed("4332.817", "11.862607.years"), "'years'"),
        ("p.cpp", changed("4332.817", "11.862607_yr"), "'_yr'"),
        ("p.jl", changed("4332.817", "11.862607years"), "'years'"),
        ("p.js", changed("5.20288700", "52.0288700 * 10^-1"), "10^-1"),
    ],
)
def test_what_could_not_be_worked_out_is_neither_blamed_nor_patched(name, text, reason):
    found = diagnosed(text, name)
    assert (found.patch, found.findings) == ("", [])
    assert "cannot be called right or wrong" in found.summary
    assert "cannot work out" in found.remainder[0]
    assert reason in found.remainder[0]


@pytest.mark.parametrize(
    "text",
    [
        changed("5.20288700", "52.0288700 * Math.pow(10, -1)"),
        "const MARS_L0 = 4.55343205;\n" + changed("-4.55343205", "360 - MARS_L0"),
        "const YEAR = 365.25;\n" + changed("4332.817", "11.862607 * YEAR"),
    ],
)
def test_what_is_right_once_it_is_worked_out_is_left_alone(text):
    found = diagnosed(text)
    assert (found.patch, found.findings, found.not_patched) == ("", [], [])


def test_a_table_in_an_html_comment_is_not_read():
    page = f"<!-- <script>{TYPO}</script> -->\n<script><!--\n{PLANETS}//--></script>"
    assert diagnosed(page, "p.html").findings == []
    patch = diagnosed(page.replace("0.09339410", "0.09839410"), "p.html").patch
    assert patched("p.html", patch).decode() == page


EARTH = "earth: { a: 1.0, e: 0.016709, i: 0, M: 357.527, w: 282.9404, node: 0, period: 365.25636 }"
INTEGERS = changed("224.7008", "225", "686.9797", "687", "4332.817", "4333")
IN_METRES = changed("0.72333566", "108209474537.", "1.52371034", "227943822428.")
IN_METRES = changed("5.20288700", "77834081", text=IN_METRES)
AS_M = "mars: { a: 1.52366231, e: 0.09341233, i: 8.15061, mean_anomaly: 355.45332, w: 286.4623,"


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (
            "const TILT = 1.30439695; draw(TILT);\n" + changed("3.39467605", "TILT"),
            "'TILT' is used",
        ),
        (changed("686.9797", "365.25 * 1.7808"), "another number of its expression"),
        (changed("4332.817", "11.862607, unit: 'yr'"), "right in the unit 'year'"),
        (changed("1.84969142", "'8°51′'", "0.09339410", "0.0934"), "one plain number"),
        (INTEGERS, "holds integers"),
        (IN_METRES, "too large"),
        (changed("686.9797", "686.7", "1.52371034", "1.52371034 * AU"), "may be misread"),
        (changed("1.84969142", "1.84969124"), "it is harmless"),
        (changed("};", f"{EARTH} }};"), "the Sun's orbit"),
        (
            f"x = {{ {AS_M} node: 49.57854, period: 686.98, epoch: 2451545 }} }}",
            "the mean longitude in JPL's",
        ),
    ],
)
def test_a_wrong_number_that_is_left_alone_has_its_reason(text, reason):
    found = diagnosed(text)
    (finding, *_) = (f for f in found.findings if f.sentence in " ".join(found.not_patched))
    assert reason in " ".join(found.not_patched)
    assert finding.edit.typed.encode() in patched("p.js", found.patch)


def test_a_constant_that_is_used_once_is_patched():
    text = "const TILT = 3.39467605;\n" + changed("3.39467605", "TILT")
    patch = diagnosed(text.replace("3.394", "3.934")).patch
    assert patched("p.js", patch).decode() == text


def test_the_proof_alone_stops_an_edit_that_moves_another_cell(monkeypatch):
    monkeypatch.setattr(making, "obstacle_to", lambda edit, reading: None)
    shared = changed("i: 3.39467605", "i: TILT", "i: 1.30439695", "i: TILT")
    text = "const TILT = 1.30439695;\n" + shared
    found = diagnosed(text.replace("0.09339410", "0.03939410"))
    assert "would change another number" in found.not_patched[0]
    assert patched("p.js", found.patch).decode() == text


def test_a_period_under_a_wrong_year_is_not_written_alone():
    rows = kepler.builtin("article").rows
    lines = ["body,a_km,e,i,node,w,M,period_days"]
    for body, days in [
        ("mercury", 87.96926),
        ("venus", 224.7008),
        ("mars", 686.9797),
        ("earth", 0),
    ]:
        row = list(rows[body].values())
        row[5] = {"venus": 50.19, "earth": 357.517}.get(body, row[5])
        lines.append(",".join(map(str, [body, *row[:6], days * 365 / 365.25 or 365.0])))
    found = diagnosed("\n".join(lines), "p.csv")
    (period,) = (f for f in found.findings if f.details.get("element") == "period_days")
    assert (period.body, period.details["needs"]) == ("earth", ["clock-rate"])
    assert "365.006" not in found.patch + period.message
    assert found.corrected.rows["earth"]["period_days"] == pytest.approx(365.25636, abs=1e-4)


@pytest.mark.parametrize(
    ("name", "encode"),
    [
        ("p.js", lambda text: ("\ufeff" + text.replace("\n", "\r\n")).encode()),
        ("p.js", lambda text: text.replace("mars:", "/* 49° */ mars:").encode("cp1252")),
        ("p.js", lambda text: text.strip().encode()),
        ("my planets.js", str.encode),
        ('"é"\t.js', str.encode),
    ],
)
def test_the_printed_patch_applies_byte_for_byte(name, encode):
    write(name, encode(TYPO))
    command = [KEPLER, "diagnose", name, "--step", "400", "--diff"]
    patch = subprocess.run(command, capture_output=True, check=True, timeout=120).stdout
    assert Path(name).read_bytes() == encode(TYPO)
    assert patched(name, patch.decode("utf-8", "surrogateescape")) == encode(PLANETS)


def test_files_that_cannot_be_patched_get_a_note(run):
    write("p.js", TYPO, "utf-16")
    incomplete = write("part.js", re.sub(r" L: \S+", "", TYPO))
    rows = re.findall(r"(\w+): (\{ a.*?) \}", TYPO)
    lines = (re.sub(r"(\w+):", r'"\1":', f'{row}, name: "{body}" }}') for body, row in rows)
    for model, words in [
        ("p.js", "UTF-8"),
        (incomplete, "no positions"),
        ("article", "in a file"),
        (write("p.jsonl", "\n".join(lines)), "line and column are not known"),
    ]:
        result = run("diagnose", model, "--step", "400", "--bodies", "mars", "--diff")
        assert (result.status, result.out, words in result.err) == (0, "", True), result


def test_a_file_outside_the_working_folder(run, monkeypatch, tmp_path):
    write("p.js", TYPO)
    Path("below").mkdir()
    monkeypatch.chdir("below")
    result = run("diagnose", "../p.js", "--step", "400", "--diff")
    command = shlex.split(result.err.partition("with: ")[2].partition("<")[0])
    assert patched(tmp_path / "p.js", result.out, *command).decode() == PLANETS


def test_standard_input(run, monkeypatch):
    right = (TABLES / "jpl-1800-2050.csv").read_bytes()
    name = edited("jpl-1800-2050", "49.559", "94.559")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(Path(name).read_bytes())))
    result = run("diagnose", "-", "--step", "400", "--diff")
    assert "patch FILE < PATCH" in result.err
    assert patched(name, result.out, "patch", name) == right


def test_a_folder_with_a_file_a_body():
    Path("bodies").mkdir()
    for body, row in numbers().items():
        write(f"bodies/{body}.json", written({body: row}, Style("json", "keys")))
    right = Path("bodies/mars.json").read_bytes()
    write("bodies/mars.json", right.replace(b"49.559", b"94.559"))
    assert patched("bodies/mars.json", validation.diagnose("bodies", step=400).patch) == right
