"""When a bound holds."""

import re
import tracemalloc
from itertools import groupby

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from planting import reference
from samples import JD_2017, write

import kepler
import validation
from validation.core.budgets import parse_budget
from validation.measuring.holds import Tally
from validation.output.report.budgets import hold_in_words
from validation.output.report.ladder import ladder

JPL = "jpl-1800-2050"


def longest(holds):
    """The first and last index of the first of the longest runs, by the plainest means."""
    runs = [list(run) for is_so, run in groupby(range(len(holds)), holds.__getitem__) if is_so]
    best = max(runs, key=len, default=None)
    return best and (best[0], best[-1])


@given(st.lists(st.tuples(st.integers(-3, 3), st.integers(-3, 3)), min_size=1, max_size=30))
def test_a_tally_is_what_a_plain_loop_finds(errors):
    jd, bodies = JD_2017 + np.arange(len(errors)), ("venus", "mars")
    limited = {body: ["range_km"] for body in bodies}
    tally = Tally(parse_budget("all.range=1km", bodies), limited, [jd])
    for body, own in zip(bodies, np.array(errors, float).T, strict=True):
        tally.add(body, jd, {"range_km": own})
    hold, holds = tally.result(), [max(map(abs, both)) <= 1 for both in errors]
    assert hold.share == pytest.approx(np.mean(holds))
    assert (hold.strip.dates.sum(), hold.strip.held.sum()) == (len(holds), sum(holds))
    if not (run := longest(holds)):
        assert (hold.from_jd, hold.until_jd, hold.ended_by) == (None, None, (None, None))
        return
    assert (hold.from_jd, hold.until_jd) == (jd[run[0]], jd[run[1]])
    for index, who in zip((run[0] - 1, run[1] + 1), hold.ended_by, strict=True):
        is_inside = 0 <= index < len(jd)
        assert who == (bodies[np.abs(errors[index]).argmax()] if is_inside else None)


def test_a_budget_and_the_ladder_are_what_spice_gives(spice):
    jd, table = 2433282.5 + 20 * np.arange(1000), kepler.builtin(JPL)
    sky = {}
    for body, code in (("mars", "4"), ("uranus", "7")):
        true = spice.spkpos(code, (jd - 2451545) * 86400, "ECLIPJ2000", "NONE", "399")[0]
        seen = table.positions_km(body, jd) - table.positions_km("emb", jd)
        sky[body] = (
            np.degrees([spice.vsep(*both) for both in zip(seen.tolist(), true, strict=True)]) * 3600
        )
    (model,) = validation.compare(
        JPL, dates=jd, bodies=list(sky), budgets="all.sky=100arcsec"
    ).models
    holds = np.maximum(*sky.values()) <= 100
    first, last = longest(holds)
    assert model.to_dict()["holds"] == [
        {
            "budget": "all.sky=100arcsec",
            "share": pytest.approx(holds.mean()),
            "from_jd": jd[first],
            "until_jd": jd[last],
            "ended_by": [max(sky, key=lambda body: sky[body][n]) for n in (first - 1, last + 1)],
            "is_coarse": False,
        }
    ]
    for body, errors in sky.items():
        right = [tuple(jd[list(longest(errors <= limit))]) for limit in (3600, 600, 60, 10)]
        assert [run[:2] for run in model.ladder[body]] == right


def off_between(start_jd, end_jd):
    """A model whose Mars is the true one, but 1% too far out between these dates."""

    def mars(body, jd):
        if body not in ("mars", "earth"):
            raise KeyError(body)
        is_off = (body == "mars") & (start_jd <= jd) & (jd <= end_jd)
        return reference().positions_km(body, jd) * np.where(is_off, 1.01, 1)[:, None]

    return mars


@pytest.mark.parametrize(
    ("off", "verdict", "rung"),
    [
        ((0, 0), "for at least 10 years: on all 3,654 days", "throughout"),
        ((0, 9e6), "on none of 3,654 days", None),
        (
            (2454831.5, 9e6),
            "at least 8 years, from 2000-01-01 to 2008-12-30.*Mars ends",
            "2000 to 2007",
        ),
        ((2454832.5, 9e6), "at least 8 years, from 2000-01-01 to 2008-12-31", "2000 to 2008"),
        (
            (0, 2451910.5),
            "at least 8 years, from 2001-01-02 .* Mars breaks it just before",
            "2002 to 2009",
        ),
    ],
)
def test_no_day_is_claimed_that_was_not_measured_to_hold(off, verdict, rung):
    (model,) = validation.compare(
        off_between(*off), start=2000, end=2010, budgets="mars=1km"
    ).models
    assert re.search(verdict, hold_in_words(model, model.holds[0]))
    assert not rung or ladder(model)[1].rows[0][4].removeprefix("at least ") == rung


def test_the_verdict_leads_with_the_years_and_check_agrees_to_the_day(run):
    budget = ["--max", "all.sky=20arcmin", "--bodies", "jupiter,saturn"]
    out = run("report", JPL, *budget, "--start", "1700", "--end", "2100", "--no-diagnosis").out
    verdict, (strip,) = out.splitlines()[0], re.findall("^1700.*", out, re.MULTILINE)
    start, end = re.search(r"for 311 years, from (\S+) to (\S+),", verdict).groups()
    assert "Saturn breaks it just before and just after" in verdict
    assert re.fullmatch("1700-01-01 [·▒█]+█{40}[·▒█]+ 2100-01-01", strip)
    for earlier, later, status in ((0, 0, 0), (1, 0, 1), (0, 1, 1)):
        ends = ["--start", np.datetime64(start) - earlier, "--end", np.datetime64(end) + later]
        assert run("check", JPL, *budget, *ends).status == status


def test_without_a_span_it_takes_all_that_the_reference_covers(run, de421):
    def span(*options):
        found = run(
            "report", "--max", "mars=1au", "--bodies", "mars", "--step", "99", "--json", *options
        )
        return found.json["span"]["start_jd"], found.json["span"]["end_jd"]

    assert span() == (2287184.5, 2688976.5)
    assert span("--start", "2017") == (JD_2017, 2688976.5)
    assert span("--ephemeris", de421) == (2414864.5, 2471184.5)
    assert span("--origin", "earth", "--light", "apparent") == (2287185.5, 2688976.5)
    assert span("--detect")[1] == 2688976.5


def test_bodies_with_dates_of_their_own_count_where_all_of_them_are_measured(run, refused):
    def positions(**days):
        rows = [
            f"{body},{jd},{x * (1.01 if jd == JD_2017 + 13 else 1)},{y},{z}"
            for body, own in days.items()
            for jd in (JD_2017 + np.array(own)).tolist()
            for x, y, z in reference().positions_km(body, np.array([jd])).tolist()
        ]
        return write("p.csv", "\n".join(["body,jd_tdb,x_km,y_km,z_km", *rows])), "--max", "all=1km"

    both = positions(venus=range(0, 40, 2), mars=range(11, 99, 2))
    (hold,) = run("report", *both, "--json").json["models"][0]["holds"]
    assert (hold["from_jd"], hold["until_jd"]) == (JD_2017 + 15, JD_2017 + 38)
    assert (hold["share"], hold["ended_by"]) == (pytest.approx(25 / 28), ["mars", None])
    assert "only the time that all of them cover" in run("report", *both).out
    assert "do not overlap" in refused("report", *positions(venus=range(9), mars=range(20, 29)))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--max", "mars=1"], "not a budget"),
        (["--max", "mars=1au", "--start", "2700"], "not on 2700-01-01"),
        (["--max", "mars=1%"], "A pair takes"),
        (["--max", "mars=1au", "--bodies", "venus"], "not measured"),
        (["article", "schlyter", "--max", "pluto=1au"], "in schlyter"),
    ],
)
def test_a_budget_that_covers_nothing_is_refused(refused, arguments, words):
    assert words in refused("report", *arguments)


def test_coarse_dates_give_no_years():
    (model,) = validation.compare(JPL, bodies="mars", step=780, budgets="mars.sky=1arcmin").models
    text = hold_in_words(model, model.holds[0])
    assert "these 516 dates" in text
    assert "says nothing of the days between" in text
    assert "years" not in text
    assert model.to_dict()["holds"][0]["is_coarse"]


def test_each_body_is_held_to_its_own_orbit():
    (model,) = validation.compare(JPL, bodies="mercury,jupiter", step=100, budgets="all=1°").models
    assert (model.coarse_gap_days(["jupiter"]), model.coarse_gap_days(["mercury"])) == (None, 100)
    assert model.coarse_gap_days(["jupiter"], on_sky=True) == 100


@pytest.mark.slow
def test_a_budget_takes_little_more_memory(run):
    peaks = []
    for budget in ([], ["--max", "all.sky=1deg"]):
        tracemalloc.start()
        run("report", "--start", "1800", "--end", "2050", "--step", "3h", "--json", *budget)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.1 * peaks[0]
