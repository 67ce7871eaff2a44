"""Mistakes planted at random in good tables and engines, with what a diagnosis should say."""

import math
from dataclasses import dataclass, field
from functools import cache

import erfa
import numpy as np
import spiceypy
from engine_bugs import BUGS, BUGS_BESIDE_A_TABLE, buggy_engine, engine_file, published_rows

import kepler
from kepler.columns import FIXED_LAYOUT
from validation.published.tables import published_tables
from validation.references.reference import Reference

ERFA_NUMBERS = {"mercury": 1, "venus": 2, "emb": 3, "mars": 4, "jupiter": 5, "saturn": 6}
ERFA_NUMBERS |= {"uranus": 7, "neptune": 8}
TO_ECLIPTIC = spiceypy.pxform("J2000", "ECLIPJ2000", 0)
LIGHT_KM_PER_DAY = 299_792.458 * 86_400
JD = np.linspace(2378496.5, 2469807.5, 997)
reference = cache(Reference)
MIXUPS = ["perihelion-longitude-as-argument", "mean-longitude-as-anomaly", "angle-unit"]
MIXUPS += ["swapped-columns", "swapped-rows"]


@dataclass
class Case:
    """A model, and what its diagnosis should and may say."""

    kind: str
    model: object
    #: (cause, body, element or None)
    planted: list
    #: What else may truly be said, and the options of the diagnosis.
    true: list = field(default_factory=list)
    options: dict = field(default_factory=lambda: {"step": 50})
    #: By (body, element): the value that was there before it was mistyped.
    right: dict = field(default_factory=dict)
    #: The engine without the bug in its code, if it has one.
    debugged: object = None
    #: Whether it is so wrong that "sound" would be a false all-clear.
    is_far_off: bool = False

    def score(self, findings):
        """The planted mistakes that were found, and the findings that are false."""
        found = [p for p in self.planted if any(self._matches(f, *p) for f in findings)]
        allowed = self.planted + self.true
        return found, [f for f in findings if not any(self._matches(f, *p) for p in allowed)]

    def _matches(self, finding, cause, body, element):
        details = finding.details
        if element is None:
            return (finding.cause, finding.body) == (cause, body)
        if finding.body != body or details.get("element") != element:
            return finding.body == body and element in details.get("alternatives", [])
        # A fit cannot know the published value, but must undo most of the slip.
        misses = [details[key] - self.right[body, element] for key in ("suggested", "value")]
        left, slip = (math.remainder(m, 360) if element.endswith("_deg") else m for m in misses)
        return abs(left) <= abs(slip) / 4


def good_rows(fixed, name="jpl-1800-2050"):
    """A published table, or fixed ellipses made from one of JPL's."""
    rows = published_rows(name)
    if not fixed:
        return rows
    return {
        body: dict(
            zip(
                FIXED_LAYOUT,
                [
                    round(row["a_au"] * kepler.AU_KM),
                    row["e"],
                    row["i_deg"],
                    row["node_deg"],
                    round((row["long_perihelion_deg"] - row["node_deg"]) % 360, 8),
                    round((row["mean_longitude_deg"] - row["long_perihelion_deg"]) % 360, 8),
                    round(360 * 36525 / row["mean_longitude_deg_per_century"], 8),
                    2451545.0,
                ],
                strict=True,
            )
        )
        for body, row in rows.items()
    }


def any_table(random):
    """Any published table or, as often as each, fixed ellipses. Also its own convention."""
    names = [*published_tables(), "fixed"]
    name = names[random.integers(len(names))]
    if name == "fixed":
        return good_rows(fixed=True), []
    return good_rows(fixed=False, name=name), convention_of(name)


def convention_of(name):
    """The findings that are true of a published table as it stands."""
    return [("ecliptic-of-date", None, None)] * published_tables()[name].is_of_date


def rms_km(rows, body, is_of_date=False):
    km = kepler.Table("", {body: rows[body]}).positions_km(body, JD)
    true = reference().positions_km(body, JD)
    return np.sqrt(np.mean(np.sum((km - (of_date(true, JD) if is_of_date else true)) ** 2, axis=1)))


def of_date(km, jd):
    """J2000 ecliptic positions turned into the ecliptic of date, by ERFA."""
    return np.einsum("nij,nj->ni", erfa.ecm06(jd, 0.0), km @ TO_ECLIPTIC)


def mistype(value, random):
    """The value with two neighbouring digits swapped, or with one changed."""
    text = list(np.format_float_positional(float(value), trim="0"))
    places = [i for i, character in enumerate(text) if character.isdigit()]
    at = random.integers(len(places) - 1)
    if random.random() < 0.5:
        text[places[at]], text[places[at + 1]] = text[places[at + 1]], text[places[at]]
    else:
        text[places[at]] = str(random.integers(10))
    return float("".join(text))


def wrong_numbers(random):
    """One to three bodies, each with one or two slips that each raise its error fivefold."""
    good, true = any_table(random)
    rows, planted = {body: dict(row) for body, row in good.items()}, []
    for body in random.choice(list(rows), random.integers(1, 4), replace=False).tolist():
        columns = [name for name in rows[body] if name != "epoch_jd"]
        wanted = 1 + (random.random() < 0.25)
        while wanted:
            name = columns[random.integers(len(columns))]
            value = mistype(good[body][name], random)
            try:
                rms_km({body: rows[body] | {name: value}}, body)
                slipped_km = rms_km({body: good[body] | {name: value}}, body, bool(true))
            except ValueError:
                continue
            if slipped_km >= 5 * rms_km(good, body, bool(true)):
                rows[body][name] = value
                columns.remove(name)
                planted.append(("element", body, name))
                wanted -= 1
    right = {(body, name): good[body][name] for _, body, name in planted}
    if ("element", "emb", "node_deg") in planted and "arg_perihelion_deg" in rows["emb"]:
        # Earth's node was 0, so its argument is also its longitude, and now stands beside a node.
        true = [*true, ("perihelion-longitude-as-argument", "emb", None)]
    table = kepler.Table("planted", rows)
    return Case("Wrong numbers in a table", table, planted, true, right=right, is_far_off=True)


def mixed_up(row, cause):
    """The row with one column taken for another."""
    row = dict(row)
    if cause == "angle-unit":
        return {n: np.radians(value) if "_deg" in n else value for n, value in row.items()}
    for end in ("", "_per_century") if "node_deg_per_century" in row else ("",):
        node, argument, longitude = (
            name + end for name in ("node_deg", "arg_perihelion_deg", "long_perihelion_deg")
        )
        if cause == "swapped-columns":
            other = argument if argument in row else longitude
            row[node], row[other] = row[other], row[node]
        elif cause.startswith("perihelion") and argument in row:
            row[argument] += row[node]
        elif cause.startswith("perihelion"):
            row[longitude] -= row[node]
        elif argument in row:
            row["mean_anomaly_deg" + end] += row[node] + row[argument]
        else:
            row["mean_longitude_deg" + end] -= row[longitude]
    return row


def mixed_up_table(random):
    rows, true = any_table(random)
    cause = MIXUPS[random.integers(len(MIXUPS))]
    if cause == "swapped-rows":
        first, second = random.choice(list(rows), 2, replace=False).tolist()
        rows[first], rows[second] = rows[second], rows[first]
    else:
        rows = {body: mixed_up(row, cause) for body, row in rows.items()}
    table, planted = kepler.Table("planted", rows), [(cause, None, None)]
    return Case("Mixed-up columns and rows", table, planted, true, is_far_off=True)


def erfa_km(body, jd):
    return erfa.plan94(jd, 0.0, ERFA_NUMBERS[body])["p"] @ TO_ECLIPTIC.T * kepler.AU_KM


def engine_with(causes, base=erfa_km, days=0.5, factor=kepler.AU_KM, axes=((0, 2, 1), (1, 1, -1))):
    """A function that makes these mistakes, built on ERFA's and SPICE's rotations, not on ours."""

    def engine(body, jd):
        jd = np.asarray(jd) + days * ("time-shift" in causes)
        km = base(body, jd)
        if "light-time" in causes:
            km = base(body, jd - np.linalg.norm(km, axis=-1) / LIGHT_KM_PER_DAY)
        if "barycentric-origin" in causes:
            km = km + reference().kernel.sun_km(jd)
        if "geocentric-origin" in causes:
            km = km - base("emb", jd)
        if "equatorial-frame" in causes:
            km = km @ TO_ECLIPTIC
        if "ecliptic-of-date" in causes:
            km = of_date(km, jd)
        if "axes" in causes:
            km = km[:, axes[0]] * axes[1]
        return km / factor if "length-unit" in causes else km

    return engine


def wrong_conventions(random):
    """One or two at once, in ERFA's plan94 or in JPL's Table 1."""
    slots = [["equatorial-frame", "ecliptic-of-date"], ["barycentric-origin", "geocentric-origin"]]
    slots += [["axes"], ["length-unit"], ["time-shift"], ["light-time"]]
    chosen = random.choice(len(slots), random.integers(1, 3), replace=False)
    causes = [slots[slot][random.integers(len(slots[slot]))] for slot in chosen]
    engine = engine_with(
        causes,
        base=[erfa_km, kepler.builtin("jpl-1800-2050").positions_km][random.integers(2)],
        days=random.choice([0.5, -0.5, 1, -13, 5 / 24, -8 / 24, random.uniform(-30, 30)]),
        factor=random.choice([kepler.AU_KM, 1e-3, 1e6, 1.609344]),
        axes=[
            ((0, 2, 1), (1, 1, -1)),
            ((0, 2, 1), (1, 1, 1)),
            ((0, 1, 2), (1, -1, 1)),
            ((1, 0, 2), (1, 1, 1)),
        ][random.integers(4)],
    )
    planted = [(cause, None, None) for cause in causes]
    return Case("Conventions in an engine", engine, planted, is_far_off="time-shift" in causes)


def any_published_table(random):
    """Its name, its rows, and the finding that is true of a table that follows precession."""
    name = list(published_tables())[random.integers(len(published_tables()))]
    return name, published_rows(name), convention_of(name)


def engine_bug(random, is_correct=False):
    """A bug on any published table; half have a convention on top."""
    name, rows, precessing = any_published_table(random)
    bug = "" if is_correct else list(BUGS)[random.integers(len(BUGS))]
    causes = [["axes"], ["length-unit"], ["equatorial-frame"], [], [], []][random.integers(6)]
    true = [(cause, None, None) for cause in causes] + precessing
    if precessing and causes == ["equatorial-frame"]:
        causes, true = [], precessing
    engine = engine_with(causes, base=buggy_engine(rows, bug))
    options = {"step": 300, "bodies": [body for body in rows if body != "pluto"]}
    if is_correct:
        return Case("Control: correct engines", engine, [], true, options)
    engine.__name__ = f"{name} {bug} {causes}"
    case = Case("Bugs in an engine's code", engine, [(BUGS[bug], None, None)], true, options)
    case.debugged = engine_with(causes, base=buggy_engine(rows))
    case.is_far_off = bug not in ("flat", "circles", "two iterations")
    return case


def engine_with_its_table(random, folder, bugs=(*BUGS, *BUGS_BESIDE_A_TABLE)):
    """An engine in a file of its own, with a bug in its code and wrong numbers in its table."""
    table = wrong_numbers(random)
    while "period_days" in table.model.rows["mars"]:  # `buggy_engine` needs rates
        table = wrong_numbers(random)
    rows, bug = {b: dict(row) for b, row in table.model.rows.items()}, str(random.choice(bugs))
    right = {
        b: row | {n: v for (o, n), v in table.right.items() if o == b} for b, row in rows.items()
    }
    engine_file(rows, bug, path := folder / "engine.py")
    exec(compile(path.read_text(), path, "exec"), names := {"__file__": str(path)})
    engine = names["position"]
    engine.__name__ = bug
    known = [(cause, None, None) for cause in [(BUGS | BUGS_BESIDE_A_TABLE).get(bug)] if cause]
    kind = f"{'A' if known else 'An unknown'} bug beside wrong numbers in an engine's table"
    case = Case(kind, engine, [*table.planted, *known], table.true, {"step": 300}, table.right)
    case.debugged, case.is_far_off = buggy_engine(right), True
    return case


def correct_copy(random):
    """A published table: whole, or without rates and then with or without a period."""
    _, rows, precessing = any_published_table(random)
    kept = ["rates", "nothing", "a period"][random.integers(3)]
    for row in rows.values() if kept != "rates" else ():
        speed = sum(v for n, v in row.items() if n.startswith("mean") and n.endswith("century"))
        if "mean_anomaly_deg" in row:
            speed += row["node_deg_per_century"] + row["arg_perihelion_deg_per_century"]
        for name in [n for n in row if n.endswith("century") or n in "bcsf"]:
            del row[name]
        if kept == "a period":
            row["period_days"] = 360 * 36525 / (speed - 1.3971 * bool(precessing))
    return Case("Control: copies of published tables", kepler.Table("copy", rows), [], precessing)


def osculating_elements(random):
    table = kepler.Table("osculating", osculating_rows(round(random.uniform(JD[0], JD[-1])) + 0.5))
    return Case("Control: osculating elements", table, [])


def osculating_rows(epoch_jd):
    """SPICE's, from the ephemeris."""
    rows = {}
    for body in ERFA_NUMBERS:
        before, km, after = reference().positions_km(body, epoch_jd + np.array([-0.01, 0, 0.01]))
        state = np.concatenate([km, (after - before) / 1728])
        q, e, *angles = spiceypy.oscelt(state, 0.0, 1.32712440041e11)[:6]
        values = [q / (1 - e), e, *np.degrees(angles), epoch_jd]
        rows[body] = dict(zip([*FIXED_LAYOUT[:6], "epoch_jd"], map(float, values), strict=True))
    return rows


def few_dates(random, count):
    """One body on days in a row: wrong conventions in an engine, or none."""
    planted = wrong_conventions(random)
    if random.random() < 0.25:
        planted = Case("", erfa_km, [])
    body = [name for name in ERFA_NUMBERS if name != "emb"][random.integers(7)]
    first = round(random.uniform(2415020, 2469000)) + 0.5
    options = {"bodies": body, "start": f"JD{first}", "end": f"JD{first + count - 1}", "step": 1}
    return Case(f"One body, {count} daily", planted.model, planted.planted, [], options)


def case(seed):
    """Wrong numbers, wrong conventions or a mix-up, in turn by the seed."""
    planters = (
        wrong_numbers,
        wrong_conventions,
        wrong_numbers,
        wrong_conventions,
        mixed_up_table,
    )
    return planters[seed % len(planters)](np.random.default_rng(seed))
