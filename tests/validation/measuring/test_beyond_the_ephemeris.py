"""A file with dates that the ephemeris does not reach."""

import numpy as np
import pytest
from samples import positions_csv

import kepler
import validation

DE440_JD = 2287184.5, 2688976.5
TABLE = kepler.builtin("jpl-3000bc-3000ad")


@pytest.mark.parametrize(("edge", "outwards"), [(DE440_JD[0], -1), (DE440_JD[1], 1)])
def test_a_report_measures_the_rest_and_a_check_refuses(run, refused, edge, outwards):
    jd = edge + outwards * 100.0 * np.arange(-11, 8)
    whole = positions_csv("whole.csv", TABLE, ["emb", "mars"], jd)
    within = positions_csv("within.csv", TABLE, ["emb", "mars"], jd[:12])
    result = run("report", whole, "--json")
    (found,), (right,) = result.json["models"], run("report", within, "--json").json["models"]
    assert (found["bodies"], found["pairs"]) == (right["bodies"], right["pairs"])
    assert found["dates_by_body"] == {"emb": 12, "mars": 12}
    assert "7 dates of Mars" in result.err
    assert "DE440 covers" in refused("check", whole, "--max", "all=1au")
    assert "DE440 covers" in refused("check", whole, "--baseline", "b.json", "--update")


def test_a_file_that_is_wholly_beyond_it_is_refused():
    path = positions_csv("late.csv", TABLE, ["mars"], DE440_JD[1] + np.arange(1.0, 9))
    with pytest.raises(validation.InputError, match="2650-01-25"):
        validation.compare(path)
