"""Small files of our own making, and the right answers."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import spiceypy

import kepler

ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests/data"
TABLES = ROOT / "kepler/tables"
KEPLER = Path(sys.executable).with_name("kepler")
JD_2017 = 2457754.5
HOSTILE = ["<script>", "=1+1", "[red]", "$x^$", "a|b"]
HEADER = "body,a_km,e,i_deg,node_deg,arg_perihelion_deg,mean_anomaly_deg,period_days,epoch_jd"
MARS = "mars,227.9392e6,0.0934,1.850,49.558,286.502,19.373,686.971,2451545.0"


def expected(name):
    return json.loads((DATA / f"expected/{name}.json").read_text())


def spice_km(table, body):
    """Where SPICE puts a built-in table's body on 2017-01-01."""
    return expected("positions-km")[table][body][2]


def assert_agrees(found, right):
    """Every figure to one part in a million, and every date exactly."""
    for key, value in right.items():
        if isinstance(value, dict):
            assert_agrees(found[key], value)
        else:
            assert found[key] == (
                value if isinstance(value, str) else pytest.approx(value, rel=1e-6)
            )


def write(name, content, encoding="utf-8"):
    path = Path(name)
    path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
    return str(path)


def patched(name, patch, *command):
    """The file's bytes after a patch, which `git apply` or the command must take."""
    if patch:
        data = patch.encode("utf-8", "surrogateescape")
        subprocess.run(command or ["git", "apply", "-"], input=data, check=True, timeout=60)
    return Path(name).read_bytes()


def edited(table, old, new, name="edited.csv"):
    text = (TABLES / f"{table}.csv").read_text()
    assert old in text
    return write(name, text.replace(old, new))


def positions_csv(name, table, bodies, jd):
    rows = [
        f"{body},{date!r},{x!r},{y!r},{z!r}"
        for body in bodies
        for date, (x, y, z) in zip(jd.tolist(), table.positions_km(body, jd).tolist(), strict=True)
    ]
    return write(name, "\n".join(["body,jd_tdb,x_km,y_km,z_km", *rows]))


def horizons(name, target, jd, columns, *, csv=False, **facts):
    """A file in the layout of Horizons' output. `columns` maps labels to values."""
    header = {
        "Target body name": target,
        "Center body name": facts.get("centre", "Sun (10)"),
        "Center-site name": facts.get("site", "BODY CENTER"),
        "Output units    ": facts.get("units", "KM-S"),
        "Output type     ": facts.get("kind", "GEOMETRIC cartesian states"),
        "Reference frame ": facts.get("frame", "Ecliptic of J2000.0"),
    }
    stars, scale = "*" * 60, facts.get("scale", "JDTDB")
    rows = list(zip(jd, *columns.values(), strict=True))
    if csv:
        labels = ", ".join([scale, "Calendar Date", *columns]) + ","
        lines = [f"{d:.9f}, A.D., " + "".join(f"{v:.15E}, " for v in values) for d, *values in rows]
    else:
        labels = f"{scale}\n   " + "  ".join(columns)
        lines = [
            f"{d:.9f} = A.D. \n"
            + "".join(f" {n:2}={v: .15E}" for n, v in zip(columns, values, strict=True))
            for d, *values in rows
        ]
    facts_lines = [f"{key}: {value}    {{source: test}}" for key, value in header.items()]
    return write(
        name,
        "\n".join([stars, *facts_lines, stars, labels, stars, "$$SOE", *lines, "$$EOE", stars]),
    )


def vectors(name, target, jd, xyz, **facts):
    return horizons(name, target, jd, dict(zip("XYZ", np.transpose(xyz), strict=True)), **facts)


def ceres_vectors(name="ceres.txt"):
    """Not the real Ceres: its built-in ellipse, 1,000 km to the north."""
    jd = 2458849.5 + 10.0 * np.arange(300)
    km = kepler.builtin("asteroids").positions_km("ceres", jd) + np.array([0, 0, 1000])
    return vectors(name, "1 Ceres (A801 AA)", jd, km)


def spice_positions(target, jd, frame="ECLIPJ2000", observer="10"):
    seconds = (np.asarray(jd) - 2451545.0) * 86400
    return np.array(spiceypy.spkpos(str(target), seconds, frame, "NONE", observer)[0])


def kernel(name, segments, data_type=2, frame="J2000"):
    """A kernel of (target, centre, first JD, records of 4 days, seed), with random coefficients."""
    handle = spiceypy.spkopn(name, "test", 0)
    for target, centre, first_jd, records, seed in segments:
        first = (first_jd - 2451545.0) * 86400
        coefficients = np.random.default_rng(seed).normal(size=records * 3 * (data_type - 1) * 6)
        writer = {2: spiceypy.spkw02, 3: spiceypy.spkw03}[data_type]
        last = first + records * 345600
        writer(
            handle,
            target,
            centre,
            frame,
            first,
            last,
            "test",
            345600,
            records,
            5,
            coefficients * 1e7 * bool(seed),
            first,
        )
    spiceypy.spkcls(handle)
    return name
