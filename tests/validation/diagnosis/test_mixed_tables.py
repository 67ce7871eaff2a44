"""Tables as people assemble them, from several sources. No sound number may be blamed."""

import numpy as np
import planting
import pytest
from engine_bugs import published_rows
from hypothesis import given
from hypothesis import strategies as st
from samples import write

import kepler
import validation
from validation.diagnosis.causes.base.slips import likely_slip

JPL = "jpl-1800-2050"
L, PERIHELION, RATE = "mean_longitude_deg", "long_perihelion_deg", "_per_century"


def diagnosis(rows, **options):
    return validation.diagnose(kepler.Table("t", rows), step=100, **options)


def blamed(found):
    return [(finding.body, finding.details.get("element")) for finding in found.findings]


def only_with_speed(row):
    return {name: value for name, value in row.items() if RATE not in name or name == L + RATE}


def test_a_rate_of_the_mean_longitude_alone_makes_a_fixed_ellipse():
    found = diagnosis({b: only_with_speed(row) for b, row in published_rows(JPL).items()})
    assert found.summary.startswith("This is JPL's Table 1, copied correctly. The code")


def test_a_sound_number_from_another_source_is_listed_and_not_blamed():
    rows = published_rows(JPL)
    rows["pluto"]["i_deg"] = 17.16  # NASA's fact sheet
    rows["mars"]["e"] = 0.09341233  # the table of 1992
    found = diagnosis(rows)
    assert (found.findings, found.copy_of["differences"]) == ([], 2)
    assert "Mars's eccentricity (0.09341233) and Pluto's inclination (17.16)" in found.remainder[-1]


def test_one_that_does_harm_is_put_back():
    rows = published_rows(JPL)
    rows["uranus"][L] = 314.20276625  # Table 2a's, which needs Table 2b
    (finding,) = diagnosis(rows, bodies="uranus").findings
    assert finding.details["suggested"] == 313.23810451


def test_a_column_that_differs_throughout_is_no_slip_in_each_row():
    lines = [
        f"{body},{row['a_au']},{row['e']},{row['i_deg']},{row['node_deg']},{row[L]}"
        for body, row in published_rows(JPL).items()
    ]
    found = validation.diagnose(
        write("t.csv", "\n".join(["body,a,e,i,node,i_deg_per_century", *lines]))
    )
    assert found.findings == []
    assert "Mars's rate of the inclination" in found.remainder[-1]


def test_meeus_long_term_mean_elements_are_no_mistake():
    names = ["a_au", "e", "i_deg", "node_deg", PERIHELION, L, L + RATE]
    numbers = {  # Astronomical Algorithms, Table 31.B
        "uranus": [19.218446, 0.046381, 0.773197, 74.005957, 173.005291, 314.055005, 428.4669983],
        "neptune": [30.110387, 0.009456, 1.769953, 131.748057, 48.120276, 304.348665, 218.4862002],
    }
    found = diagnosis({body: dict(zip(names, row, strict=True)) for body, row in numbers.items()})
    assert found.findings == []
    assert "long-term mean elements" in found.remainder[0]


def test_a_shared_mixup_is_found_although_most_rows_have_other_mistakes():
    rows = {body: only_with_speed(row) for body, row in published_rows(JPL).items()}
    for row in rows.values():
        row["mean_anomaly_deg"], row["mean_anomaly_deg" + RATE] = row.pop(L), row.pop(L + RATE)
        row["e"] *= 0.3 if row["a_au"] > 5 else 1
    causes = [(finding.cause, finding.body) for finding in diagnosis(rows).findings]
    assert [one for one in causes if one[0] != "element"] == [("mean-longitude-as-anomaly", None)]


def test_another_planets_number_gets_the_published_one_and_no_story():
    row = "jupiter,5.2029,0.00677672,1.3044,100.47,274.25,19.67,4332.82"
    (finding,) = validation.diagnose(
        write("t.csv", f"body,a,e,i,node,w,M,P\n{row}"), step=100
    ).findings
    assert finding.details["suggested"] == 0.04838624
    assert "looks like" not in finding.message


def test_a_rounded_axis_without_a_period_is_not_called_unexplained():
    path = write("t.csv", "body,a_km,e,i,node,w,M\nvenus,108000000,0.00678,3.395,76.68,54.92,50.38")
    found = validation.diagnose(path, step=100)
    assert not any("No cause" in remark for remark in found.remainder)


def test_a_true_anomaly_is_quoted_as_typed():
    mars = kepler.builtin(JPL).elements["mars"]
    mean = np.radians(mars.mean_anomaly_deg)
    centre = 2 * mars.e * np.sin(mean) + 1.25 * mars.e**2 * np.sin(2 * mean)
    text = (
        "body,a,e,i,node,w,true_anomaly,period\nmars,1.5237,0.0934,1.85,49.56,286.5,83.33,686.9797"
    )
    (finding,) = validation.diagnose(write("t.csv", text), step=100, epoch="J2000").findings
    assert finding.details["typed"] == "83.33"
    assert float(finding.edit.right) == pytest.approx(np.degrees(mean + centre), abs=0.1)


def test_a_story_of_a_slip_is_true_of_the_number_suggested():
    found = validation.diagnose("article", bodies="venus", step=10)
    stories = {f.edit.right: f.edit.aside for f in found.findings}
    assert stories["50.415"].startswith("That looks like one digit changed")
    assert "looks like" not in stories["224.7008"]


@given(st.integers(100, 99_999), st.integers(1, 9))
def test_a_last_digit_tells_no_story(digits, other):
    typed, right = digits / 1000, (digits // 10 * 10 + (digits + other) % 10) / 1000
    slip = likely_slip(f"{typed:.3f}", right, doubt=0.0005)
    assert slip is None or slip.story != "one digit changed"


@pytest.mark.parametrize("has_terms", [True, False])
def test_a_whole_row_from_another_set_is_held_to_that_set(has_terms):
    rows = published_rows(JPL)
    rows["uranus"] = published_rows("jpl-3000bc-3000ad")["uranus"]
    rows["uranus"] |= {} if has_terms else dict.fromkeys("bcsf", 0.0)
    found = diagnosis(rows)
    assert [finding.cause for finding in found.findings] == ([] if has_terms else ["table-2b"])
    assert "Uranus's row (JPL's Table 2)" in found.remainder[-1]
    assert "c" not in found.corrected.rows["saturn"] or not found.corrected.rows["saturn"]["c"]


def test_an_angle_that_is_as_published_is_the_last_to_be_blamed():
    text = "body,a,e,i,node,w,M,P\nvenus,0.723,0.0068,3.3947,76.680,54.852,50.09,224.7008"
    found = validation.diagnose(write("t.csv", text), step=100, epoch="J2000")
    assert blamed(found) == [("venus", "mean_anomaly_deg")]


def test_a_published_angle_that_is_cut_short_is_not_blamed_for_the_one_beside_it():
    text = "body,a,e,i,node,w,L,P\nearth,1.00000,0.016710,0.00005,-11.260,102.947,100.464,365.25636"
    found = validation.diagnose(write("t.csv", text), step=100, columns={"w": "arg_perihelion"})
    assert blamed(found) == [("earth", "arg_perihelion_deg")]


def test_a_rounded_period_does_not_make_elements_osculating():
    text = "body,a,e,i,node,w,M,P\nmercury,0.387098,0.20563,7.005,48.331,29.124,174.796,87.969"
    found = validation.diagnose(write("t.csv", text), step=100)
    assert blamed(found) == [("mercury", "period_days")]


def test_among_osculating_rows_a_speed_that_is_right_at_the_epoch_is_no_finding():
    rows = planting.osculating_rows(2425231.5)
    period = kepler.Table("", rows).elements["saturn"].period_days
    rows["saturn"] = {**rows["saturn"], "period_days": period * 1.002}
    assert diagnosis(rows).findings == []


def test_a_shared_cause_that_gains_most_stands_above_the_table_of_numbers(run):
    rows = planting.good_rows(fixed=True)
    for row in rows.values():
        row["arg_perihelion_deg"] += row["node_deg"]
    rows["mars"]["period_days"] = 686.971
    validation.write_table(kepler.Table("", rows), "t.csv")
    said = run("diagnose", "t.csv", "--step", "100").out
    assert said.index("Subtract the node") < said.index("Mars's period")


def test_one_osculating_row_in_a_copy_is_a_remark():
    rows = published_rows(JPL)
    rows["uranus"] = planting.osculating_rows(2425231.5)["uranus"]
    found = diagnosis(rows)
    assert found.findings == []
    assert any("osculating" in remark and "Uranus" in remark for remark in found.remainder)
