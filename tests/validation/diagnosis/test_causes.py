"""Every cause is planted once, by other means than ours, and must be the only one named."""

import re

import erfa
import numpy as np
import planting
import pytest
import spiceypy
from engine_bugs import BUGS, buggy_engine, engine_file, published_rows
from planting import TO_ECLIPTIC, engine_with, erfa_km, reference
from samples import ROOT

import kepler
import validation

JPL = "jpl-1800-2050"
INNER = "mercury,venus,emb,mars"
TABLE_1 = buggy_engine(published_rows(JPL))
TO_B1950 = spiceypy.pxform("ECLIPJ2000", "ECLIPB1950", 0)
MARCH_1900_JD = 2415079.5


def true_km(body, jd):
    return reference().positions_km(body, np.atleast_1d(jd))


def from_earth(body, jd):
    return true_km(body, jd) - true_km("earth", jd)


def apparent(body, jd):
    """Light time, and then ERFA's aberration."""
    light_days = np.linalg.norm(from_earth(body, jd), axis=1) / planting.LIGHT_KM_PER_DAY
    km = true_km(body, jd - light_days) - true_km("earth", jd)
    speed = (true_km("earth", jd + 0.01) - true_km("earth", jd - 0.01)) / 0.02
    speed /= planting.LIGHT_KM_PER_DAY
    distance = np.linalg.norm(km, axis=1, keepdims=True)
    return distance * erfa.ab(km / distance, speed, 1.0, np.sqrt(1 - np.sum(speed**2, axis=1)))


def sun_of_date(body, jd):
    km = -TABLE_1("emb", jd) if body == "sun" else TABLE_1(body, jd) - TABLE_1("emb", jd)
    return planting.of_date(km, jd) if body == "sun" else km


def with_rows(change, name=JPL):
    return kepler.Table("t", {b: change(row) for b, row in published_rows(name).items()})


def mars_with(**numbers):
    return kepler.Table("t", {"mars": planting.good_rows(fixed=True)["mars"] | numbers})


def on_rings(body, jd):
    return TABLE_1(body, jd) * (1 + 2 * INNER.split(",").index(body))


SWAP = {"venus": "mars", "mars": "venus"}
FROM_EARTH = {"bodies": "mercury,venus,mars", "origin": "earth"}
RECENT = {"start": 1980, "end": 2020, "step": 50}
#: By cause: a model that has just that one, and any options.
PLANTED = {
    **{
        cause: (engine_with([cause]), {})
        for cause in ("equatorial-frame", "ecliptic-of-date", "barycentric-origin", "axes")
    },
    **{cause: (engine_with([cause]), {}) for cause in ("length-unit", "time-shift")},
    "light-time": (engine_with(["light-time"], base=TABLE_1), {}),
    **{cause: (buggy_engine(published_rows(JPL), bug), {}) for bug, cause in BUGS.items()},
    "geocentric-origin": (from_earth, {"bodies": "mercury,venus,mars"}),
    "apparent-place": (apparent, FROM_EARTH),
    "equator-of-date": (
        lambda b, jd: np.einsum("nij,nj->ni", erfa.pmat06(jd, 0.0), erfa_km(b, jd) @ TO_ECLIPTIC),
        {},
    ),
    "b1950-frame": (lambda b, jd: erfa_km(b, jd) @ TO_B1950.T, {}),
    "rotation": (lambda b, jd: true_km(b, jd) @ erfa.rx(np.radians(0.06), np.eye(3)), {}),
    "emb-for-earth": (lambda b, jd: true_km("emb", jd), {"bodies": "earth"}),
    "scaled-orbits": (on_rings, {}),
    "clock-step": (lambda b, jd: TABLE_1(b, jd - (jd < MARCH_1900_JD)), {}),
    "time-scale": (
        lambda b, jd: true_km(b, jd - (32.184 + erfa.dat(*erfa.jd2cal(jd, 0.0))) / 86400),
        RECENT,
    ),
    "mixed-frames": (sun_of_date, FROM_EARTH | {"bodies": "sun,mercury,venus,mars"}),
    "swapped-rows": (lambda b, jd: TABLE_1(SWAP.get(b, b), jd), {}),
    "swapped-columns": (with_rows(lambda row: planting.mixed_up(row, "swapped-columns")), {}),
    "angle-unit": (
        buggy_engine(
            {
                body: {n: np.degrees(v) if n.startswith("node") else v for n, v in row.items()}
                for body, row in published_rows(JPL).items()
            }
        ),
        {},
    ),
    "table-2b": (
        with_rows(lambda row: row | dict.fromkeys("bcs", 0.0), "jpl-3000bc-3000ad"),
        {"bodies": "jupiter,saturn"},
    ),
    "unused-rates": (lambda: engine_file(published_rows(JPL), "rates unused"), {}),
    "element": (mars_with(e=0.0393941), {"bodies": "mars"}),
    "third-law": (mars_with(period_days=868.98), {"bodies": "mars"}),
}


@pytest.mark.parametrize("cause", PLANTED)
def test_a_planted_cause_is_the_only_finding(cause):
    model, options = PLANTED[cause]
    model = model() if cause == "unused-rates" else model  # it needs a file, to show its table
    found = validation.diagnose(model, **{"step": 300, "bodies": INNER} | options)
    (finding,) = found.findings
    assert finding.cause == cause
    assert finding.rms_after_km < finding.rms_before_km / 2
    assert (found.verdict == "mistakes") == (finding.kind == "mistake")


def test_every_cause_is_planted_and_documented():
    files = (ROOT / "validation/diagnosis/causes").glob("*/*.py")
    headings = (path.read_text(encoding="utf-8").partition(":")[0] for path in files)
    names = {n for h in headings if h.startswith('"""`') for n in re.findall(r"`([\w-]+)`", h)}
    manual = (ROOT / "docs/diagnose.md").read_text(encoding="utf-8")
    assert names == PLANTED.keys()
    assert [name for name in names if f"`{name}`" not in manual] == []
