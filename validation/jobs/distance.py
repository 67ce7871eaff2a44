"""`kepler distance`: one distance, with the reference's beside it."""

from typing import Unpack

from ..core.bodies import find_body
from ..core.dates import DateLike
from ..core.options import LookupOptions
from ..loading.inputs import load_for_date
from ..loading.opening import ModelLike
from ..measuring.lookup import Distance, distance_on


def distance(
    first: str,
    second: str,
    date: DateLike,
    model: ModelLike = "article",
    **options: Unpack[LookupOptions],
) -> Distance:
    """The distance between two bodies, of which one may be the Sun, on one date."""
    inputs, jd = load_for_date(model, [first, second], date, options)
    (loaded,) = inputs.models
    first, second = (find_body(name, loaded.bodies) for name in (first, second))
    return distance_on(loaded, inputs.reference, first, second, jd)
