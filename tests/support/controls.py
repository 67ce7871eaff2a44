"""Engines that are far off for no cause that the product knows. Nothing may be blamed for that."""

import numpy as np
from engine_bugs import UNKNOWN_BUGS, as_angles, buggy_engine, turned
from planting import Case, any_published_table

import kepler

#: What may truly be said of a scene. These say how its output is to be taken, and blame nothing.
OF_A_SCENE = [(cause, None, None) for cause in ("length-unit", "scaled-orbits", "axes")]


def nonsense_orbits(random, rows):
    """Each planet at its true distance, on a circle, with a period and a phase of its own."""
    orbits = {body: (random.uniform(50, 5000), random.uniform(0, 6.3)) for body in rows}

    def engine(body, jd):
        period, phase = orbits[body]
        angle = 2 * np.pi * np.asarray(jd) / period + phase
        circle = np.stack([np.cos(angle), np.sin(angle), 0.01 * np.sin(angle)], axis=-1)
        return circle * rows[body]["a_au"] * kepler.AU_KM

    return engine


def stylised_scene(random, rows):
    """On evenly spaced rings, and with ellipses and tilts that are toned down."""
    share, spacing = random.uniform(0.2, 0.5), random.uniform(0.5, 2)
    toned = {
        body: row
        | {"a_au": 1 + spacing * ring, "a_au_per_century": 0.0}
        | {
            name: row[name] * share
            for name in row
            if name.startswith(("e", "i_")) and name != "epoch_jd"
        }
        for ring, (body, row) in enumerate(rows.items())
    }
    return buggy_engine(toned)


def random_rotations(random, rows):
    """Each planet's right orbit, turned by three large angles of its own."""
    angles, right = {body: random.uniform(0.5, 2.5, 3) for body in rows}, buggy_engine(rows)

    def engine(body, jd):
        point = tuple(np.moveaxis(right(body, jd), -1, 0))
        for axis, angle in zip("zxz", angles[body], strict=True):
            point = turned(point, axis, angle)
        return np.stack(point, axis=-1)

    return engine


def unknown_bug(random, rows):
    return buggy_engine(rows, UNKNOWN_BUGS[random.integers(len(UNKNOWN_BUGS))])


KINDS = {
    "nonsense orbits": nonsense_orbits,
    "stylised scenes": stylised_scene,
    "random rotations": random_rotations,
    "unknown bugs": unknown_bug,
}
OUTPUTS = ("km", "scene", "angles")


def giving(engine, output, km_per_unit=kepler.AU_KM / 30):
    """The same engine with its output in km, in a y-up scene's units, or as two angles."""
    if output == "scene":
        return lambda body, jd: engine(body, jd)[..., [0, 2, 1]] * [1, 1, -1] / km_per_unit
    return as_angles(engine) if output == "angles" else engine


def control(random, kind, output=None):
    _, rows, true = any_published_table(random)
    output = output or OUTPUTS[random.integers(len(OUTPUTS))]
    engine = giving(KINDS[kind](random, rows), output)
    engine.__name__ = f"{kind} in {output}"
    if output == "scene" or kind == "stylised scenes":
        true = true + OF_A_SCENE
    options = {"step": 300, "bodies": [body for body in rows if body != "pluto"]}
    return Case(f"Control: {kind}", engine, [], true, options, is_far_off=True)
