"""Every command on every kind of model: a sensible result, or our own error with its reason.

Each model holds JPL's Table 1, so a sensible error is a small one, in whatever terms it is given.
`make test` crosses a few kinds with the commands, and `make test-slow` all of them.
"""

import re
from pathlib import Path

import numpy as np
import pytest
from kinds import KINDS, Kind
from samples import edited, spice_km

QUICK = [
    Kind("table", "xyz", "one body"),
    Kind("function", "xyz", "only the Sun"),
    Kind("function", "longitude", "one date"),
    Kind("JavaScript", "flat", "only the Moon"),
    Kind("positions", "angles", "planets"),
    Kind("positions", "declination", "one date"),
]
# Table 1 is within 100,000 km and 101″ for these planets; a circle is 10° from the Moon.
MOST_KM, MOST_ARCSEC, MOST_ARCSEC_OF_THE_MOON = 150_000, 150, 40_000
# What gets into a sentence when a value is missing: its Python name, or nothing before the stop.
MISSING_VALUE = re.compile(r"\b(nan|NaN|inf|None)\b| \.(\s|$)")


class Case:
    """One model, and what each command must make of it."""

    def __init__(self, kind, run):
        self.kind, self.run, self.model, self.body = kind, run, kind.write(), kind.bodies[-1]
        self.has_orbits = self.body not in ("sun", "moon")
        self.has_distance = kind.coordinates in ("xyz", "flat", "angles and distance")
        self.most_arcsec = MOST_ARCSEC_OF_THE_MOON if self.body == "moon" else MOST_ARCSEC

    def result(self, *arguments, refusal=None):
        """Run a command. With `refusal`, assert that it is refused in those words; return None."""
        if self.kind.holder == "table" and not self.has_orbits:
            refusal = "has no body that circles the Sun"
        result = self.run(*arguments)
        assert not MISSING_VALUE.search(result.out + result.err)
        if refusal:
            assert (result.status, result.out) == (2, "")
            assert refusal in result.err
            return None
        assert result.status == 0, result
        return result

    def is_small(self, metric, error):
        return error < (MOST_KM if metric.endswith("km") else self.most_arcsec)

    def report(self):
        extras = ["--diagnosis", "--series", "--out", "out", "--json"]
        if result := self.result("report", self.model, *self.kind.span, *extras):
            bodies = result.json["models"][0]["bodies"]
            assert list(bodies) == self.kind.bodies
            metric, figures = next(iter(bodies[self.body].items()))
            assert self.is_small(metric, figures["max"])
            assert Path("out/index.html").stat().st_size

    def check(self):
        budget = f"all={MOST_KM}km" if self.has_distance else f"all={self.most_arcsec}arcsec"
        arguments = ["check", self.model, *self.kind.span, "--max", budget, "--baseline", "b.json"]
        if self.result(*arguments, "--update"):
            assert "Passed" in self.result(*arguments, "--junit", "j.xml").out

    def diagnose(self):
        if result := self.result("diagnose", self.model, *self.kind.span, "--json"):
            assert result.json["findings"] == []

    def diff(self):
        if result := self.result("diagnose", self.model, *self.kind.span, "--diff"):
            assert result.out == ""

    def fit(self):
        span = ["--start", "2016", "--end", "2017", "--step", "10"]
        refusal = None if self.has_orbits else "elements are for bodies that circle the Sun"
        if self.result("fit", self.model, *span, "--out", "f.csv", refusal=refusal):
            assert self.run("check", "f.csv", *span, "--max", f"all={MOST_KM}km").status == 0

    def tables(self):
        refusal = None if self.has_orbits else "elements are for bodies that circle the Sun"
        if result := self.result("tables", self.model, "--json", refusal=refusal):
            right = {"mars": 0.0933941, "earth": 0.01671123}[self.body]
            assert result.json["bodies"][self.body]["e"] == pytest.approx(right, abs=1e-6)

    def steps(self):
        refusal = None if self.has_orbits else "elements are for bodies that circle the Sun"
        arguments = ["steps", self.body, "2017", "--model", self.model, "--json"]
        if result := self.result(*arguments, refusal=refusal):
            right = spice_km("jpl-1800-2050", self.body.replace("earth", "emb"))
            assert result.json["position_km"] == pytest.approx(right, abs=1000)

    def position(self):
        if result := self.result("position", self.body, "2017", "--model", self.model, "--json"):
            metric = "error_km" if self.has_distance else "error_arcsec"
            assert self.is_small(metric, result.json[metric])
            assert result.json[metric] > 0
            assert "Error" in self.result("position", self.body, "2017", "--model", self.model).out

    def distance(self):
        other = "sun" if self.has_orbits else "earth"
        refusal = None if self.has_distance else "and no distance"
        arguments = ["distance", self.body, other, "2017", "--model", self.model, "--json"]
        if result := self.result(*arguments, refusal=refusal):
            assert 0 < abs(result.json["error_km"]) < MOST_KM

    def map(self):
        refusal = None if self.has_distance else "a map needs distances"
        if self.has_distance and not self.has_orbits:
            refusal = "a map shows bodies that circle the Sun"
        if self.result("map", "2017", "--model", self.model, "--out", "m.svg", refusal=refusal):
            assert self.body.capitalize() in Path("m.svg").read_text()

    def interactive_map(self):
        refusal = None if self.kind.holder == "table" else "needs a table of elements"
        arguments = ["map", "2017", "--model", self.model, "--start", "2016", "--end", "2018"]
        if self.result(*arguments, "--out", "m.html", refusal=refusal):
            assert self.body in Path("m.html").read_text(encoding="utf-8")


COMMANDS = ["report", "check", "diagnose", "diff", "fit", "tables", "steps"]
COMMANDS += ["position", "distance", "map", "interactive_map"]


def test_the_matrix_has_every_command(run):
    listed = re.findall(r"^  (\w+) ", run("--help").out.partition("Commands:")[2], re.MULTILINE)
    assert "report" in listed
    assert set(listed) - {"where"} <= set(COMMANDS)  # that one takes no model


@pytest.mark.slow
@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    "kind",
    [pytest.param(kind, marks=() if kind in QUICK else pytest.mark.slow) for kind in KINDS],
    ids=", ".join,
)
def test_a_command_on_a_kind_of_model(run, request, kind, command):
    if kind.holder in ("JavaScript", "command"):
        request.getfixturevalue("node")
    getattr(Case(kind, run), command)()


@pytest.mark.parametrize("model", ["jpl-1800-2050", "copy.csv"])
def test_a_table_looks_from_its_own_earth(run, model):
    edited("jpl-1800-2050", "\nemb,", "\nearth,", "copy.csv")
    options = ["--origin", "earth", "--json"]
    found = run("position", "mars", "2017", "--model", model, *options).json
    mars, earth = (np.array(spice_km("jpl-1800-2050", body)) for body in ("mars", "emb"))
    assert (found["origin"], found["model_km"]) == ("earth", pytest.approx(mars - earth, abs=0.01))
    assert found["error_km"] < MOST_KM
    span = ["--step", "1y", *options]
    sun = run("report", model, *span).json["models"][0]["bodies"]["sun"]
    assert sun["position_km"]["max"] < 3e4
    assert run("diagnose", model, *span).json["findings"] == []
    assert "not used here" in run("steps", "mars", "--model", model, *options).err
    assert run("check", model, *span, "--baseline", "b.json", "--update").status == 0
    assert run("check", model, "--baseline", "b.json").status == 0


def test_other_options_convert_no_built_in_table_and_say_so(run):
    assert "convert nothing" in run("position", "mars", "2017", "--frame", "equatorial").err


def test_what_is_at_the_origin_has_no_position_to_compare(refused):
    mars = Kind("table", "xyz", "one body").write()
    assert "no Earth to look from" in refused("report", mars, "--origin", "earth")
    sun = Kind("function", "xyz", "only the Sun").write()
    assert "Sun is at or near its origin" in refused("report", sun, "--origin", "sun")
    angles = Kind("positions", "angles", "planets").write()
    assert "Sun is at or near its origin" in refused("position", "sun", "2017", "--model", angles)


@pytest.mark.parametrize("date", ["2050", "2100"])
def test_a_convention_is_detected_for_a_date_beyond_the_usual_span(run, date):
    model = Kind("function", "angles", "one body").write()
    found = run("position", "mars", date, "--model", model, "--json").json
    assert found["error_arcsec"] < MOST_ARCSEC
