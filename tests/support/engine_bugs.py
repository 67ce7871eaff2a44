"""Keplerian engines with bugs, written from the textbook's formulas and not from our steps."""

from pathlib import Path

import numpy as np

import kepler
from validation.published.tables import published_tables

RATE = "_per_century"
#: The bug, and the cause that it should be given.
BUGS = {
    "no iteration": "kepler-equation",
    "one iteration": "kepler-equation",
    "two iterations": "kepler-equation",
    "mean anomaly, conic radius": "mean-as-true-anomaly",
    "mean anomaly, cosine radius": "mean-as-true-anomaly",
    "atan": "quadrant",
    "centred": "sun-at-centre",
    "reversed rotations": "rotation-order",
    "clockwise": "rotation-sign",
    "flat": "flat-orbits",
    "circles": "circular-orbits",
    "perihelion": "perihelion-longitude-as-argument",
    "perihelion, then M": "perihelion-longitude-as-argument",
    "longitude": "mean-longitude-as-anomaly",
    "365 days": "clock-rate",
    "float32": "single-precision",
    "rates subtracted": "rate-sign",
}
#: Those that show only beside the engine's own table.
BUGS_BESIDE_A_TABLE = {"rates unused": "unused-rates"}
#: Bugs for which the product has no cause.
UNKNOWN_BUGS = ["squashed", "half the true anomaly", "other focus", "sine for cosine"]
_RATE_FACTORS = {"rates unused": 0, "rates subtracted": -1}


def published_rows(name):
    return {body: dict(row) for body, row in published_tables()[name].table.rows.items()}


def turned(point, axis, angle):
    x, y, z = point
    c, s = np.cos(angle), np.sin(angle)
    return (c * x - s * y, s * x + c * y, z) if axis == "z" else (x, c * y - s * z, s * y + c * z)


def as_angles(engine, from_earth=False, names=("longitude", "latitude")):
    """The same engine, giving only these ecliptic angles."""

    def angles(body, jd):
        x, y, z = np.moveaxis(engine(body, jd) - (engine("emb", jd) if from_earth else 0), -1, 0)
        both = {"longitude": np.arctan2(y, x), "latitude": np.arctan2(z, np.hypot(x, y))}
        return {name: np.degrees(both[name]) for name in names}

    return angles


def buggy_engine(rows, bug=""):
    """An engine on these rows with one of BUGS or UNKNOWN_BUGS; without a bug, a correct one."""

    def engine(body, jd):
        row, jd = rows[body], np.asarray(jd, float)
        jd = jd.astype(np.float32).astype(float) if bug == "float32" else jd
        t = (jd - row.get("epoch_jd", 2451545.0)) / (36500 if bug == "365 days" else 36525)

        def now(name):
            factor = 1 if name.startswith("mean") else _RATE_FACTORS.get(bug, 1)
            return row[name] + factor * row.get(name + RATE, 0.0) * t

        a, e, i, node = now("a_au"), now("e") * (bug != "circles"), now("i_deg"), now("node_deg")
        if "mean_longitude_deg" in row:
            perihelion, longitude = now("long_perihelion_deg"), now("mean_longitude_deg")
        else:
            perihelion = now("arg_perihelion_deg") + node
            longitude = now("mean_anomaly_deg") + perihelion
        wave = np.radians(row.get("f", 0.0) * t)
        longitude += row.get("b", 0) * t**2 + row.get("c", 0) * np.cos(wave)
        longitude += row.get("s", 0) * np.sin(wave)
        if bug == "perihelion, then M":
            perihelion = perihelion + node
        argument = perihelion - node * (bug != "perihelion")
        mean = np.radians(longitude - perihelion * (bug != "longitude"))
        eccentric = mean
        enough = 25 if np.max(e) < 0.4 else 1000
        for _ in range(
            {"no iteration": 0, "one iteration": 1, "two iterations": 2}.get(bug, enough)
        ):
            eccentric = mean + e * np.sin(eccentric)
        x = a * (np.cos(eccentric) - e * (bug != "centred"))
        y = a * np.sqrt(1 - e * e) * np.sin(eccentric)
        if bug == "atan":
            radius, angle = np.hypot(x, y), np.arctan(y / x)
            x, y = radius * np.cos(angle), radius * np.sin(angle)
        if bug.startswith("mean anomaly"):
            conic = (1 - e * e) / (1 + e * np.cos(mean))
            radius = a * (conic if "conic" in bug else 1 - e * np.cos(mean))
            x, y = radius * np.cos(mean), radius * np.sin(mean)
        if bug == "squashed":
            y = a * np.sin(eccentric) * (1 - 3 * e)
        if bug == "half the true anomaly":
            radius, angle = np.hypot(x, y), np.arctan2(y, x) / 2
            x, y = radius * np.cos(angle), radius * np.sin(angle)
        if bug == "other focus":
            x = a * (np.cos(eccentric) + e)
        if bug == "sine for cosine":
            x, y = a * (np.sin(eccentric) - e), a * np.sqrt(1 - e * e) * np.sin(eccentric)
        turns = [("z", argument), ("x", i * (bug != "flat")), ("z", node)]
        point = (x, y, 0 * x)
        for axis, angle in turns[::-1] if bug == "reversed rotations" else turns:
            point = turned(point, axis, np.radians(-angle if bug == "clockwise" else angle))
        return np.stack(point, axis=-1) * kepler.AU_KM

    return engine


def engine_file(rows, bug="", path="engine.py", output="ENGINE(body, jd)"):
    """Write a file that has the rows as its table and runs them, and name it as a model."""
    table = "".join(f"    {body!r}: {row!r},\n" for body, row in rows.items())
    Path(path).write_text(
        f"from engine_bugs import buggy_engine\n\nROWS = {{\n{table}}}\n"
        f"ENGINE = buggy_engine(ROWS, {bug!r})\n\n\ndef position(body, jd):\n    return {output}\n"
    )
    return f"{path}:position"
