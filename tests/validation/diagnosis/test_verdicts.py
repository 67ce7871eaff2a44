"""What a diagnosis may claim: its kinds, its verdict, and figures that are measured."""

from pathlib import Path

import controls
import numpy as np
import planting
import pytest
from engine_bugs import UNKNOWN_BUGS, as_angles, buggy_engine, published_rows
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import write
from scoring import faults_of

import kepler
import validation

JPL = "jpl-1800-2050"
INNER = "mercury,venus,emb,mars"
QUICK = {"step": 300, "bodies": INNER}
TABLE_1 = buggy_engine(published_rows(JPL))
ALL_CLEAR = ("no mistake", "copied correctly", "correctly implemented")
MARS = "body,a,e,i,node,w,M,P\nmars,1.52371,0.09339,1.8497,49.5595,286.4968,19.3902,{}"


def kinds(found):
    return [
        (finding.body, finding.details.get("element"), finding.kind) for finding in found.findings
    ]


def says_all_clear(found):
    return any(words in str(found.to_dict()).lower() for words in ALL_CLEAR)


def test_the_summary_counts_mistakes_and_not_roundings(run):
    document = run("diagnose", "article", "--step", "10", "--json").json
    by_kind = {kind: [] for kind in ("mistake", "rounding")}
    for finding in document["findings"]:
        by_kind[finding["kind"]].append(finding["body"])
    assert sorted(by_kind["rounding"]) == ["mercury", "venus"]
    assert f"has {len(by_kind['mistake'])} mistakes" in document["summary"]
    assert document["verdict"] == "mistakes"
    assert "a large error remains for Pluto" in document["summary"]


def test_each_bodys_errors_are_those_of_a_report():
    found = validation.diagnose("article", step=50)
    before, after = validation.compare("article", found.corrected, step=50).models
    for body, errors in found.to_dict()["bodies"].items():
        assert errors["rms_before_km"] == pytest.approx(before.bodies[body]["position_km"].rms)
        assert errors["rms_after_km"] == pytest.approx(after.bodies[body]["position_km"].rms)


def test_a_unit_is_no_mistake():
    found = validation.diagnose(lambda body, jd: TABLE_1(body, jd) / kepler.AU_KM, **QUICK)
    assert (found.verdict, kinds(found)) == ("sound", [(None, None, "convention")])
    assert found.summary == "This is JPL's Table 1, correctly implemented."


def test_a_slip_in_a_late_digit_is_harmless_and_not_patched():
    row = "mars,1.52371034,0.09339410,1.84969124,49.55953891,-23.94362959,-4.55343205,686.9797"
    found = validation.diagnose(write("t.csv", f"body,a,e,i,node,long_peri,L,P\n{row}"), step=100)
    assert (found.verdict, kinds(found)) == ("sound", [("mars", "i_deg", "harmless")])
    assert found.patch == ""
    assert "code that uses the table was not run" in found.summary
    assert found.copy_of["numbers"] == [{"body": "mars", "field": "i", "typed": "1.84969124"}]


def test_a_rounded_period_is_patched_but_clears_nothing():
    found = validation.diagnose(write("t.csv", MARS.format("687")), step=100)
    assert (found.verdict, kinds(found)) == ("undecided", [("mars", "period_days", "rounding")])
    assert "686.97" in found.patch or "686.98" in found.patch
    assert "fits better" in found.findings[0].message


def test_earths_period_for_mars_is_no_rounding():
    engine = kepler.Table(
        "", {"mars": planting.good_rows(fixed=True)["mars"] | {"period_days": 365.25}}
    )
    found = validation.diagnose(engine.positions_km, step=50, bodies="mars")
    assert kinds(found) == [("mars", "period_days", "mistake")]


def test_a_list_of_names_that_is_believed_swaps_the_planets():
    rows = planting.good_rows(fixed=True)
    order = ["mercury", "mars", "emb", "venus"]
    lines = ["  {" + ", ".join(map(str, list(rows[body].values())[:7])) + "}," for body in order]
    names = 'const char *names[] = {"Mercury", "Venus", "Earth", "Mars"};'
    path = write("p.c", "\n".join([names, "double el[4][7] = {", *lines, "};"]))
    found = validation.diagnose(path, step=100)
    (doubt,) = found.to_dict()["doubts"]
    believed = validation.compare(kepler.Table("", {"venus": rows["mars"]}), step=100)
    rms_km = believed.models[0].bodies["venus"]["position_km"].rms
    assert doubt["rms_km_if_believed"]["venus"] == pytest.approx(rms_km)
    assert found.verdict == "undecided"
    assert "If the program believes" in found.remainder[0]


def test_a_table_of_which_nothing_was_measured_is_not_cleared():
    found = validation.diagnose(write("t.csv", "body,a,e\nmars,1.52371034,0.09339410"))
    assert (found.verdict, says_all_clear(found)) == ("undecided", False)


def test_osculating_elements_far_from_their_epoch_are_not_cleared():
    found = validation.diagnose(kepler.Table("t", planting.osculating_rows(2425231.5)), step=100)
    assert (found.verdict, found.findings, says_all_clear(found)) == ("undecided", [], False)


def test_planets_that_all_go_round_in_1000_days_are_nobodys_table():
    def engine(body, jd):
        radius, angle = 20 + 10 * INNER.split(",").index(body), 2 * np.pi * jd / 1000
        return radius * np.stack([np.cos(angle), np.sin(angle), 0.01 * np.sin(angle)], axis=-1)

    found = validation.diagnose(engine, **QUICK)
    assert (found.verdict, found.copy_of) == ("unexplained", None)
    assert found.rms_km["mars"][1] > 2e8  # two circles of Mars's size, in km


def test_an_element_that_is_off_throughout_is_no_wrong_number():
    rows = {b: row | {"e": 0.3 * row["e"]} for b, row in published_rows(JPL).items()}
    found = validation.diagnose(buggy_engine(rows), **QUICK)
    assert (found.verdict, found.findings) == ("unexplained", [])
    assert any("not as published: the eccentricity" in remark for remark in found.remainder)


def test_a_speed_that_is_off_throughout_is_no_wrong_number():
    speed = "mean_longitude_deg_per_century"
    rows = published_rows(JPL)
    for body, change in zip(INNER.split(","), (-0.3, 0.4, -0.6, 0.9), strict=True):
        rows[body][speed] += change
    found = validation.diagnose(buggy_engine(rows), **QUICK)
    assert (found.verdict, found.findings) == ("unexplained", [])


def test_one_longitude_proves_no_clock():
    longitude = as_angles(planting.erfa_km, names=["longitude"])("mars", np.array([2452800.5]))
    path = write("p.csv", f"body,jd,longitude\nmars,2452725.7,{longitude['longitude'][0]}")
    found = validation.diagnose(path, origin="sun")
    assert (found.verdict, found.findings) == ("undecided", [])
    assert "One number proves no cause" in found.remainder[-1]


def test_parallax_is_mentioned_for_a_moon_seen_from_the_ground():
    jd = np.array([2459000.5])
    km = np.subtract(*(planting.reference().positions_km(body, jd) for body in ("moon", "earth")))
    x, y, z = (km - [0, 0, 5000])[0]
    angles = np.degrees([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))])
    path = write("p.csv", f"body,jd,longitude,latitude\nmoon,{jd[0]},{angles[0]},{angles[1]}")
    assert any("Parallax" in remark for remark in validation.diagnose(path).remainder)


@pytest.mark.parametrize("drifts", [False, True])
def test_an_engine_that_is_not_keplerian_hears_of_its_peers_and_its_drift(drifts):
    def engine(body, jd):
        wobble = np.sin(jd / 13) * (jd - 2378496.5 if drifts else 1e5)
        return planting.erfa_km(body, jd) + np.outer(wobble, [0, 0, 0.5])

    found = validation.diagnose(engine, step=300, bodies="mercury,venus")
    said = " ".join(found.remainder)
    assert (found.verdict, says_all_clear(found)) == ("undecided", False)
    assert ("JPL's Table 1" in said, "erfa" in said, "error drifts" in said) == (True, True, drifts)


SPOILERS = {
    "clock cut to the minute": lambda engine, body, jd: engine(body, np.floor(jd * 1440) / 1440),
    "dates in UTC": lambda engine, body, jd: engine(body, jd - 69.184 / 86400),
    "rounded output": lambda engine, body, jd: np.round(engine(body, jd), -3),
}


@pytest.mark.slow
@pytest.mark.parametrize("spoiler", [*SPOILERS, "a missing rate"])
def test_recovery_survives(spoiler):
    rows = published_rows(JPL)
    rows["saturn"]["mean_longitude_deg_per_century"] = 1218.49362201
    for row in rows.values() if spoiler not in SPOILERS else ():
        row["a_au_per_century"] = 0.0
    engine = buggy_engine(rows)
    spoil = SPOILERS.get(spoiler, lambda engine, body, jd: engine(body, jd))
    found = validation.diagnose(
        lambda body, jd: spoil(engine, body, jd), step=305, bodies=f"{INNER},saturn"
    )
    (finding,) = (finding for finding in found.findings if finding.body)
    assert (finding.body, finding.kind) == ("saturn", "mistake")
    assert finding.details["suggested"] == pytest.approx(1222.4936, abs=0.01)


def test_a_peer_is_not_among_the_others_that_it_is_held_against():
    said = " ".join(validation.diagnose("erfa", step=2000, bodies="venus").remainder)
    assert "pyephem" in said
    assert "erfa" not in said


def test_the_page_has_the_verdict_and_the_kinds(run):
    run("report", "article", "--step", "100", "--bodies", "mercury,earth,mars", "--out", "r")
    page = Path("r/index.html").read_text(encoding="utf-8")
    assert all(words in page for words in ("article has 2 mistakes.", "Mistakes:", "Rounding ("))


@settings(max_examples=8, deadline=None)
@given(st.sampled_from(["venus", "mars", "jupiter"]), st.floats(2, 358))
def test_a_planet_at_another_place_in_its_orbit_is_never_cleared(body, degrees):
    row = planting.good_rows(fixed=True)[body]
    table = kepler.Table("t", {body: row | {"mean_anomaly_deg": row["mean_anomaly_deg"] + degrees}})
    found = validation.diagnose(table, step=300)
    assert found.verdict != "sound"
    assert not says_all_clear(found)


@pytest.mark.slow
@pytest.mark.parametrize("output", controls.OUTPUTS)
@pytest.mark.parametrize("bug", UNKNOWN_BUGS)
def test_an_unknown_bug_is_not_blamed_on_a_known_one(bug, output):
    engine = controls.giving(buggy_engine(published_rows(JPL), bug), output)
    case = planting.Case("", engine, [], controls.OF_A_SCENE, QUICK, is_far_off=True)
    assert faults_of(case, validation.diagnose(engine, **QUICK)) == []


@pytest.mark.parametrize("bug", ["one iteration", "perihelion", "365 days"])
def test_the_figures_after_a_correction_are_those_of_the_corrected_engine(bug):
    engine = buggy_engine(published_rows(JPL), bug)
    found = validation.diagnose(engine, **QUICK)
    case = planting.Case("", engine, [(found.findings[0].cause, None, None)], [], QUICK)
    case.debugged = TABLE_1
    assert faults_of(case, found) == []
    found.rms_km["mars"] = (0.0, 1.001 * found.rms_km["mars"][1])
    assert len(faults_of(case, found)) == 1


def test_a_frame_of_date_goes_by_the_models_own_clock():
    causes = ["ecliptic-of-date", "time-shift"]
    engine = planting.engine_with(causes, base=TABLE_1, days=-13)
    case = planting.Case("", engine, [(cause, None, None) for cause in causes], options=QUICK)
    found = validation.diagnose(engine, **QUICK)
    assert case.score(found.findings)[0] == case.planted
    assert faults_of(case, found) == []


@pytest.mark.parametrize(
    ("rows", "body", "column"),
    [
        (published_rows("jpl-3000bc-3000ad"), "mars", "c"),
        (planting.good_rows(fixed=True), "emb", "node_deg"),
    ],
)
def test_a_slip_where_the_original_has_zero_is_a_wrong_number(rows, body, column):
    table = kepler.Table("t", rows | {body: rows[body] | {column: 2.0}})
    (finding,) = validation.diagnose(table, step=300).findings
    blamed = finding.body, finding.details["element"], finding.details["suggested"]
    assert blamed == (body, column, 0)
