"""Skyfield works out each body's worst date again, and a run stops if the two differ."""

import numpy as np
import pytest
from samples import write

import validation
from validation import InputError
from validation.references import observing
from validation.references.chebyshev import Segment

SPAN = ["--start", "2000", "--end", "2010", "--step", "10", "--bodies", "mars"]
ANGLES = "body,date,ra,dec\nmars,2017-01-01,341.4,-8.8\nmars,2017-06-01,87.3,24.3"


@pytest.fixture
def misplace_mars(monkeypatch):
    """Make our own Chebyshev sums wrong for Mars, by so many metres."""
    right = Segment._sum

    def misplace(metres):
        shift_km = np.array([[metres / 1000], [0], [0]])
        monkeypatch.setattr(
            Segment, "_sum", lambda own, jd: right(own, jd) + shift_km * (own.spk.target == 4)
        )

    return misplace


@pytest.mark.parametrize(
    "command",
    [
        ["report", "--json", *SPAN],
        ["report", "--json", *SPAN, "--origin", "earth"],
        ["report", "angles.csv", "--json", "--light", "none"],
        ["check", "--max", "mars=1au", *SPAN],
        ["diagnose", "jpl-1800-2050", *SPAN],
        ["fit", "--out", "fit.csv", *SPAN],
        ["position", "mars", "2017"],
        ["distance", "earth", "mars", "2017"],
        ["where", "mars", "2017"],
    ],
    ids=" ".join,
)
def test_a_sum_that_is_over_a_metre_off_stops_the_run(run, refused, misplace_mars, command):
    write("angles.csv", ANGLES)
    misplace_mars(0.8)
    assert run(*command).status == 0
    misplace_mars(1.2)
    assert "Skyfield puts Mars 1.2" in refused(*command)


def test_series_is_stopped_too(misplace_mars):
    misplace_mars(2)
    with pytest.raises(InputError, match="Skyfield puts Mars"):
        validation.series(bodies="mars", step=1000)


def test_the_date_is_each_bodys_worst(monkeypatch):
    asked, right = {}, observing.skyfield_km

    def recorded(reference, body, jd, *how):
        asked[body] = jd.item()
        return right(reference, body, jd, *how)

    monkeypatch.setattr(observing, "skyfield_km", recorded)
    found = validation.series(step=2, bodies="mercury,earth,neptune")
    assert asked == {b: one["jd_tdb"][one["position_km"].argmax()] for b, one in found.items()}
