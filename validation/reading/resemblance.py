"""The planets are known, so numbers say what they are: which planet, which field, which unit."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kepler.columns import TABLE_2B
from kepler.constants import DAYS_PER_CENTURY, Array

from ..core.bodies import PLANETS
from ..published.fields import ANGLES, COLUMNS, RATE
from ..published.lengths import round_units
from ..published.sets import published_sets
from ..published.units import Unit
from .vocabulary import UNITS

SHAPE_FIELDS = ("a", "e", *ANGLES, "period")
SPEED_FIELDS = ("mean_anomaly" + RATE, "mean_longitude" + RATE)
RATE_FIELDS = tuple(f for f in COLUMNS if f.endswith(RATE) and f not in SPEED_FIELDS)
# A row with more numbers than this would resemble some planet by chance.
MOST_NUMBERS = 80
# Evidence counts digits of agreement: 1 at the edge of the tolerance, and at most this.
MOST_EVIDENCE, MOST_EVIDENCE_OF_AN_INTEGER = 5.0, 1.5
# What a row must show to be a planet's: this many fields, and this much evidence in all.
FEWEST_FIELDS, LEAST_EVIDENCE = 3, 9.0
# So many planets make a list of distances theirs, however many asteroids follow.
MOST_PLANETS = 7
# No other number of a program comes this near to a planet's speed by chance.
SAME_SPEED = 1e-7
# Earth's orbit is the plane of reference, so these say nothing about a column.
_ARBITRARY_FOR_EARTH = ("i", "node", "arg_perihelion")
_PLANETS = tuple(body for body in PLANETS if body != "emb")
_TIMES = ("century", "year", "day", "second", "millennium")

#: A unit, and for a rate its unit of time.
Units = tuple[Unit | None, Unit | None]


class Fit(NamedTuple):
    """How well a column's numbers resemble one field, in the unit that suits them best."""

    unit: Unit | None
    per: Unit | None
    hits: int
    voters: int
    evidence: float

    @property
    def has_majority(self) -> bool:
        """A wrong number or two do not overturn the vote."""
        return 2 * self.hits > self.voters


class _Targets(NamedTuple):
    """What known values look like when typed, in every unit."""

    labels: list[tuple[str, str]]
    value: Array
    tolerance: Array
    turn: Array


def fit_column(field: str, numbers: Mapping[str, float]) -> Fit:
    """The vote of the planets, whose numbers in one column are given by body."""
    voters = {body: number for body, number in numbers.items() if _known_values(body, field)}
    units = (*units_of(field), *_own_scale(field, voters))
    evidence = np.zeros((len(voters), len(units)))
    for row, (body, number) in zip(evidence, voters.items(), strict=True):
        targets = _targets((body,), (field,), units)
        row[:] = _evidence(np.array([number]), targets).reshape(len(units), -1).max(axis=1)
    votes = zip(
        np.count_nonzero(evidence, axis=0).tolist(), evidence.sum(axis=0).tolist(), strict=True
    )
    fits = (
        Fit(*unit, hits, len(voters), total)
        for unit, (hits, total) in zip(units, votes, strict=True)
    )
    return max(fits, key=lambda fit: (fit.hits, fit.evidence))


def planet_of(numbers: Sequence[float]) -> str | None:
    """The planet, or the Sun, whose elements are among these numbers, in any order."""
    if not FEWEST_FIELDS <= len(numbers) <= MOST_NUMBERS:
        return None
    seen: dict[str, dict[str, float]] = {}
    for body in _planets_by_shape(numbers):
        seen |= _fields_seen(numbers, _targets((body,), SHAPE_FIELDS))
    likely = {
        body: sum(fields.values())
        for body, fields in seen.items()
        if len(fields) >= FEWEST_FIELDS and ("a" in fields or "e" in fields)
    }
    best = max(likely, key=likely.__getitem__, default=None)
    if best is None or likely[best] < LEAST_EVIDENCE:
        return None
    # The Sun's orbit about Earth is Earth's, turned by half a turn.
    turned = _fields_seen([n - 180 for n in numbers], _targets(("earth",), ("long_perihelion",)))
    return "sun" if best == "earth" and turned and "long_perihelion" not in seen[best] else best


def planet_by_speed(numbers: Iterable[float]) -> str | None:
    """The planet whose published rate of mean longitude or anomaly is among the numbers."""
    speeds, bodies = _speeds()
    for number in map(abs, numbers):
        at = bisect_left(speeds, number * (1 - SAME_SPEED))
        if at < len(speeds) and speeds[at] < number * (1 + SAME_SPEED):
            return bodies[at]
    return None


@cache
def _speeds() -> tuple[list[float], list[str]]:
    """In their usual units and in order, and whose they are."""
    known = sorted(
        (rate * size, body)
        for body, field, size in product(_PLANETS, SPEED_FIELDS, (1, 3600, 1 / DAYS_PER_CENTURY))
        for rate in _known_values(body, field)
    )
    return [speed for speed, _ in known], [body for _, body in known]


def has_table_2b(body: str, numbers: Sequence[float]) -> bool:
    """Whether one of the planet's terms from JPL's Table 2b is among the numbers."""
    terms = {value for name in TABLE_2B for value in _known_values(body, name)}
    return not terms.isdisjoint(numbers)


def fields_among(body: str, numbers: Sequence[float]) -> set[str]:
    """The fields of this planet that the numbers seem to hold."""
    if body not in PLANETS or not numbers:
        return set()
    targets = _targets((body,), (*SHAPE_FIELDS, *SPEED_FIELDS, *RATE_FIELDS))
    return set(_fields_seen(numbers, targets).get(body, ()))


def planets_by_size(numbers: Sequence[float]) -> list[str]:
    """For a list of semi-major axes, the planet of each or ""; for any other list, nothing."""
    if len(_planets_by_shape(numbers)) < FEWEST_FIELDS:
        return []
    targets = _targets(_PLANETS, ("a",))
    evidence = _evidence(np.array(numbers), targets)
    names = [targets.labels[row.argmax()][0] if row.any() else "" for row in evidence]
    named = list(filter(None, names))
    enough = max(FEWEST_FIELDS, min(0.7 * len(names), MOST_PLANETS))
    is_roster = len(set(named)) == len(named) >= enough
    return names if is_roster else []


def _planets_by_shape(numbers: Sequence[float]) -> set[str]:
    """Those whose a or e is among the numbers: a quick test, which most of a program fails."""
    ordered = sorted(numbers)
    return {
        body
        for body, low, high in _shape_ranges()
        if bisect_left(ordered, low) != bisect_left(ordered, high)
    }


@cache
def _shape_ranges() -> list[tuple[str, float, float]]:
    ranges = []
    for body, field in product(_PLANETS, ("a", "e")):
        for unit, per in units_of(field):
            _, value, tolerance, _ = _column_targets(body, field, unit, per)
            ranges.append((body, float(min(value - tolerance)), float(max(value + tolerance))))
    return ranges


def _fields_seen(numbers: Sequence[float], targets: _Targets) -> dict[str, dict[str, float]]:
    """Evidence by planet and field. A number serves one field of a planet, the likeliest."""
    evidence = _evidence(np.array(numbers), targets)
    rows, columns = np.nonzero(evidence)
    seen: dict[str, dict[str, float]] = {}
    used = set()
    for digits, row, column in sorted(
        zip(evidence[rows, columns].tolist(), rows.tolist(), columns.tolist(), strict=True),
        reverse=True,
    ):
        body, field = targets.labels[column]
        if (body, row) not in used and field not in seen.setdefault(body, {}):
            seen[body][field] = digits
            used.add((body, row))
    return seen


def _evidence(numbers: Array, targets: _Targets) -> Array:
    """Shape (numbers, targets): digits of agreement, or 0 beyond the tolerance."""
    typed = np.clip(numbers, -1e30, 1e30)[:, None]
    gap = typed - targets.value
    wraps: NDArray[np.bool_] = np.abs(typed) < 2 * targets.turn
    turns = np.rint(gap / np.where(targets.turn > 0, targets.turn, 1.0))
    gap -= np.where(wraps, turns * targets.turn, 0.0)
    miss = np.abs(gap) / targets.tolerance
    most = np.where(
        (typed % 1 == 0) & (np.abs(typed) < 1000), MOST_EVIDENCE_OF_AN_INTEGER, MOST_EVIDENCE
    )
    return np.where(miss < 1, np.minimum(1 - np.log10(miss + 1e-30), most), 0.0)


@cache
def _targets(
    bodies: tuple[str, ...], fields: tuple[str, ...], units: tuple[Units, ...] = ()
) -> _Targets:
    parts = [
        _column_targets(body, field, unit, per)
        for body in bodies
        for field in fields
        for unit, per in units or units_of(field)
    ]
    labels = [label for part in parts for label in part.labels]
    return _Targets(labels, *(np.concatenate([part[n] for part in parts]) for n in (1, 2, 3)))


def _column_targets(body: str, field: str, unit: Unit | None, per: Unit | None) -> _Targets:
    size = (unit.factor if unit else 1.0) * (DAYS_PER_CENTURY / per.factor if per else 1.0)
    known = _known_values(body, field)
    return _Targets(
        [(body, field)] * len(known),
        np.array(known) / size,
        np.array([_tolerance(field, value) for value in known]) / size,
        np.full(len(known), 360 / size if field in ANGLES else 0.0),
    )


@cache
def _known_values(body: str, field: str) -> list[float]:
    if body in ("earth", "emb") and field in _ARBITRARY_FOR_EARTH:
        return []
    sets = (original.values.get(body, {}) for original in published_sets().values())
    return [values[field] for values in sets if values.get(field)]


def _tolerance(field: str, value: float) -> float:
    """Wide enough for rounded numbers, and for osculating ones within decades of J2000."""
    if field == "e":
        return 0.0035 + 0.05 * value
    if field == "i":
        return 0.06 + 0.01 * value
    if field in ANGLES:
        return 1.5 if field == "node" else 2.5
    return abs(value) * (0.015 if field in ("a", "q", "period") else 0.005)


@cache
def units_of(field: str) -> list[Units]:
    """Those in which tables usually have the field."""
    base, is_rate = field.removesuffix(RATE), field.endswith(RATE) or field == "mean_motion"
    names: Sequence[str | None] = ("deg", "rad", "arcsec") if is_rate else ("deg", "rad")
    if base in ("a", "q"):
        names = ("au", "km", "m", "mkm")
    elif base == "period":
        names = ("day", "year", "second", "hour")
    elif base in ("e", *TABLE_2B):
        names = (None,)
    pers = [UNITS[name] for name in _TIMES] if is_rate else [None]
    return [(UNITS[name] if name else None, per) for name in names for per in pers]


def _own_scale(field: str, voters: Mapping[str, float]) -> list[tuple[Unit, None]]:
    """A scene's round unit, such as a tenth of an au, if several planets can bear it out."""
    ratios = sorted(_known_values(b, field)[0] / n for b, n in voters.items() if 1e-9 < n < 1e20)
    if field != "a" or len(ratios) < FEWEST_FIELDS:
        return []
    return [(unit, None) for unit in round_units(ratios[len(ratios) // 2], within=0.002)]
