"""`kepler position`: one position, with the reference's beside it."""

from typing import Unpack

from ..core.bodies import find_body
from ..core.dates import DateLike
from ..core.options import LookupOptions
from ..loading.inputs import load_for_date
from ..loading.opening import ModelLike
from ..measuring.lookup import Position, position_on


def position(
    body: str, date: DateLike, model: ModelLike = "article", **options: Unpack[LookupOptions]
) -> Position:
    """One body's position on one date."""
    inputs, jd = load_for_date(model, [body], date, options)
    (loaded,) = inputs.models
    return position_on(loaded, inputs.reference, find_body(body, loaded.bodies), jd)
