"""JPL's Table 1 on a model's own dates, as a yardstick for its errors."""

from kepler import builtin

from ..core.bodies import PLANETS
from ..core.model import Model
from ..core.span import thinned
from .plan import Plan
from .report import ModelResult
from .series import Series
from .sides import Sides

TABLE_1 = "jpl-1800-2050"
#: It is measured on so many of the dates at most, which is every day of DE440.
TABLE_1_DATES = 500_000


def table_1_beside(result: ModelResult, plan: Plan) -> tuple[str, float] | None:
    """Measure JPL's Table 1 for the model's worst body, and return a metric and its maximum.

    That is the position in km or, for a model of angles or one that looks from Earth, the angle on
    the sky. None if Table 1 has no such figure.
    """
    body = result.worst_body
    is_on_sky = not result.gives.has_distance or plan.model.looks_from_earth
    metric = "sky_arcsec" if is_on_sky else "position_km"
    if body not in PLANETS or metric not in result.bodies[body]:
        return None
    if is_on_sky and "earth" not in plan.reference.bodies:
        return None
    sides = Sides(Model.of_table(builtin(TABLE_1)), plan.reference)
    jd = thinned(plan.dates[body], TABLE_1_DATES)
    try:
        errors = Series(sides, jd, with_earth=is_on_sky).of_body(body)
    except ValueError:  # the table or the reference does not reach so far
        return None
    return (metric, float(abs(errors[metric]).max())) if metric in errors else None
