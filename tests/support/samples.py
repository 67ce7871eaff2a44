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
# Names that HTML, a spreadsheet, a terminal, a plot or Markdown would take for markup.
HOSTILE = ["<script>", "=1+1", "[red]", "$x^$", "a|b"]
HEADER = "body,a_km,e,i_deg,node_deg,arg_perihelion_deg,mean_anomaly_deg,period_days,epoch_jd"
MARS = "mars,227.9392e6,0.0934,1.850,49.558,286.502,19.373,686.971,2451545.0"


def expected(name):
    """Load a file of right answers from tests/data/expected."""
    return json.loads((DATA / f"expected/{name}.json").read_text())


def spice_km(table, body):
    """Where SPICE puts a built-in table's body on 2017-01-01."""
    return expected("positions-km")[table][body][2]


def assert_agrees(found, right):
    """Assert that each number of `right` is found to one part in a million, and each text as is."""
    for key, value in right.items():
        if isinstance(value, dict):
            assert_agrees(found[key], value)
        elif isinstance(value, str):
            assert found[key] == value
        else:
            assert found[key] == pytest.approx(value, rel=1e-6)


def write(name, content, encoding="utf-8"):
    """Write text or bytes to a file, and return its name."""
    path = Path(name)
    path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
    return str(path)


def write_all(files):
    """Write each text under its path, and make the folders."""
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        write(name, text)


def patched(name, patch, *command):
    """Apply a patch with `git apply`, or with the command, and return the file's bytes."""
    if patch:
        data = patch.encode("utf-8", "surrogateescape")
        subprocess.run(command or ["git", "apply", "-"], input=data, check=True, timeout=60)
    return Path(name).read_bytes()


def edited(table, old, new, name="edited.csv"):
    """Write a copy of a built-in table with one text replaced, and return its name."""
    text = (TABLES / f"{table}.csv").read_text()
    assert old in text
    return write(name, text.replace(old, new))


def positions_csv(name, table, bodies, jd):
    """Write a table's positions on these dates as a CSV file, and return its name."""
    rows = [
        f"{body},{date!r},{x!r},{y!r},{z!r}"
        for body in bodies
        for date, (x, y, z) in zip(jd.tolist(), table.positions_km(body, jd).tolist(), strict=True)
    ]
    return write(name, "\n".join(["body,jd_tdb,x_km,y_km,z_km", *rows]))


def horizons(
    name,
    target,
    jd,
    columns,
    *,
    csv=False,
    centre="Sun (10)",
    site="BODY CENTER",
    units="KM-S",
    kind="GEOMETRIC cartesian states",
    frame="Ecliptic of J2000.0",
    scale="JDTDB",
):
    """Write a file in the layout of Horizons' output. `columns` maps labels to values by date."""
    facts = {
        "Target body name": target,
        "Center body name": centre,
        "Center-site name": site,
        "Output units    ": units,
        "Output type     ": kind,
        "Reference frame ": frame,
    }
    header = [f"{key}: {value}    {{source: test}}" for key, value in facts.items()]
    if csv:
        labels = ", ".join([scale, "Calendar Date", *columns]) + ","
    else:
        labels = f"{scale}\n   " + "  ".join(columns)
    rows = []
    for date, *values in zip(jd, *columns.values(), strict=True):
        if csv:
            rows.append(f"{date:.9f}, A.D., " + "".join(f"{value:.15E}, " for value in values))
        else:
            cells = (f" {key:2}={value: .15E}" for key, value in zip(columns, values, strict=True))
            rows.append(f"{date:.9f} = A.D. \n" + "".join(cells))
    stars = "*" * 60
    lines = [stars, *header, stars, labels, stars, "$$SOE", *rows, "$$EOE", stars]
    return write(name, "\n".join(lines))


def vectors(name, target, jd, xyz, **facts):
    """Write a Horizons file of positions. `facts` are the keywords of `horizons`."""
    return horizons(name, target, jd, dict(zip("XYZ", np.transpose(xyz), strict=True)), **facts)


def ceres_vectors(name="ceres.txt"):
    """Write a Horizons file of a made-up Ceres: its built-in ellipse, 1,000 km to the north."""
    jd = 2458849.5 + 10.0 * np.arange(300)
    km = kepler.builtin("asteroids").positions_km("ceres", jd) + np.array([0, 0, 1000])
    return vectors(name, "1 Ceres (A801 AA)", jd, km)


def spice_positions(target, jd, frame="ECLIPJ2000", observer="10", light="NONE"):
    """SPICE's positions in km of a NAIF code: by default geometric, and from the Sun."""
    seconds = (np.asarray(jd) - 2451545.0) * 86400
    return np.array(spiceypy.spkpos(str(target), seconds, frame, light, observer)[0])


def kernel(name, segments, data_type=2, frame="J2000"):
    """Write a kernel with random coefficients, and return its name.

    Each segment is (target, centre, first JD, number of records, seed). A record lasts four days.
    A seed of 0 gives blank records.
    """
    record_seconds, degree = 4 * 86400, 5
    # Type 2 stores positions, and type 3 velocities too.
    writer, components = {2: (spiceypy.spkw02, 3), 3: (spiceypy.spkw03, 6)}[data_type]
    handle = spiceypy.spkopn(name, "test", 0)
    for target, centre, first_jd, records, seed in segments:
        first = (first_jd - 2451545.0) * 86400
        last = first + records * record_seconds
        count = records * components * (degree + 1)
        km = 1e7 * np.random.default_rng(seed).normal(size=count) if seed else np.zeros(count)
        summary = (target, centre, frame, first, last, "test")
        writer(handle, *summary, record_seconds, records, degree, km, first)
    spiceypy.spkcls(handle)
    return name
