"""The fields of an orbit: what a number in a table can mean, whatever its unit or header.

Wherever values are kept by field, they are in km, degrees, days and centuries.
"""

import math
from collections.abc import Mapping

from kepler import columns as canonical
from kepler.columns import TABLE_2B
from kepler.constants import DAYS_PER_CENTURY

#: Ends the field of a rate, as in "node_rate".
RATE = "_rate"
ANGLES = ("i", "node", "arg_perihelion", "long_perihelion", "mean_anomaly", "mean_longitude")
HAS_RATE = ("a", "e", *ANGLES)
#: The canonical column of each field.
COLUMNS = {"a": "a_km", "e": "e"} | {name: f"{name}_deg" for name in ANGLES}
COLUMNS |= {name + RATE: column + canonical.RATE for name, column in COLUMNS.items()}

PHASES = ("mean_anomaly", "mean_longitude")
SHAPE_FIELDS = (*HAS_RATE, "period")
ELEMENT_FIELDS = (*SHAPE_FIELDS, "q")
SPEED_FIELDS = tuple(phase + RATE for phase in PHASES)
DRIFT_FIELDS = tuple(name + RATE for name in HAS_RATE if name not in PHASES)

#: The six elements. An orbit needs one field of each.
ELEMENTS = (
    ("a", "q"),
    ("e",),
    ("i",),
    ("node",),
    ("arg_perihelion", "long_perihelion"),
    (*PHASES, "true_anomaly", "perihelion_time"),
)


def alternatives(field: str) -> tuple[str, ...]:
    """The fields that give the same element, this one among them; none if it is no element."""
    return next((group for group in ELEMENTS if field in group), ())


def role_of(field: str) -> str:
    """The element that a field gives, named by the first of its alternatives.

    "long_perihelion" gives "arg_perihelion", "q" gives "a", and "mean_motion" gives "period". A
    rate keeps its ending.
    """
    base = "period" if field == "mean_motion" else field.removesuffix(RATE)
    return (alternatives(base) or (base,))[0] + (RATE if field.endswith(RATE) else "")


def by_field(columns: Mapping[str, float]) -> dict[str, float]:
    """Convert the result of `every_column` to values by field, for every field a file may use."""
    values = {field: columns[column] for field, column in COLUMNS.items()}
    values["q"] = values["a"] * (1 - values["e"])
    values["mean_motion"] = values["mean_longitude_rate"]
    values["period"] = period_days(values["mean_motion"])
    return values | {name: columns[name] for name in TABLE_2B}


def period_days(deg_per_century: float) -> float:
    """How long one turn takes at this speed."""
    return 360 * DAYS_PER_CENTURY / deg_per_century


def gap(field: str, value: float, other: float) -> float:
    """Subtract `other` from `value`; for an angle, the shorter way round."""
    return math.remainder(value - other, 360) if field in ANGLES else value - other


def is_arbitrary(body: str, field: str) -> bool:
    """Whether tables differ freely in this field: Earth's i, Ω and ω, as its orbit has no tilt."""
    return body in ("earth", "emb") and field in ("i", "node", "arg_perihelion")
