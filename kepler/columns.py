"""The columns in which tables are published, and conversions to and from `Elements`.

A row gives the size in km or au, the perihelion as an argument or a longitude, the phase as a mean
anomaly or a mean longitude, and the speed as a period or as the phase's rate. Kepler's third law
stands in for a missing speed.
"""

from collections.abc import Mapping

from .constants import AU_KM, DAYS_PER_CENTURY, J2000_JD
from .elements import Elements, third_law_period_days
from .guards import positive
from .periodic import Term

Row = Mapping[str, float]

#: Ends the column of a rate, as in "node_deg_per_century".
RATE = "_per_century"
FIXED_LAYOUT = (
    *("a_km", "e", "i_deg", "node_deg", "arg_perihelion_deg", "mean_anomaly_deg"),
    *("period_days", "epoch_jd"),
)
JPL_ELEMENTS = ("a_au", "e", "i_deg", "mean_longitude_deg", "long_perihelion_deg", "node_deg")
JPL_LAYOUT = (*JPL_ELEMENTS, *(column + RATE for column in JPL_ELEMENTS))
TABLE_2B = ("b", "c", "s", "f")

# A row needs exactly one column of each group.
_CHOICES = (
    ("a_km", "a_au"),
    ("e",),
    ("i_deg",),
    ("node_deg",),
    ("arg_perihelion_deg", "long_perihelion_deg"),
    ("mean_anomaly_deg", "mean_longitude_deg"),
)
_KNOWN = {name + end for names in _CHOICES for name in names for end in ("", RATE)}
_KNOWN |= {"period_days", "epoch_jd", *TABLE_2B}
# A row has at most one of each group. A period is the phase's rate in other words.
_RATES = [[name + RATE for name in names] for names in _CHOICES]
_RATES[-1].append("period_days")
_TURN_A_DAY = 360 * DAYS_PER_CENTURY  # in degrees per century


def elements_from_row(row: Row, terms: tuple[Term, ...] = ()) -> Elements:
    """Convert one row, in any mix of the columns above, to `Elements`.

    Raises ValueError for a column that is unknown, missing or redundant, or an impossible number.
    """
    if unknown := row.keys() - _KNOWN:
        raise ValueError(f"unknown columns: {', '.join(sorted(unknown))}")
    for names in _CHOICES:
        if sum(name in row for name in names) != 1:
            raise ValueError(f"a row needs exactly one column {' or '.join(names)}")
    for rates_of_one in _RATES:
        if len(given := [name for name in rates_of_one if name in row]) > 1:
            raise ValueError(f"{' and '.join(given)} are rates of the same element; give only one")
    values, rates = _six_elements(row, ""), _six_elements(row, RATE)
    speed = rates.pop("mean_anomaly_deg" + RATE)
    if "mean_anomaly_deg" + RATE in row or "mean_longitude_deg" + RATE in row:
        period = _TURN_A_DAY / float(positive("the mean anomaly's rate", speed))
    elif "period_days" in row:
        period = row["period_days"]
    else:
        period = third_law_period_days(float(positive("a_km", values["a_km"])))
    return Elements(
        **values,
        **rates,
        **{name: row.get(name, 0.0) for name in TABLE_2B},
        period_days=period,
        epoch_jd=row.get("epoch_jd", J2000_JD),
        terms=terms,
    )


def every_column(elements: Elements) -> dict[str, float]:
    """The same orbit under every column name, from which any layout can be picked."""
    row = {name: value for name, value in vars(elements).items() if name != "terms"}
    row["mean_anomaly_deg" + RATE] = _TURN_A_DAY / elements.period_days
    for end in ("", RATE):
        perihelion = row["node_deg" + end] + row["arg_perihelion_deg" + end]
        row["a_au" + end] = row["a_km" + end] / AU_KM
        row["long_perihelion_deg" + end] = perihelion
        row["mean_longitude_deg" + end] = perihelion + row["mean_anomaly_deg" + end]
    return row


def has_rates(row: Row) -> bool:
    """Whether the row is more than an ellipse fixed in space."""
    return any(name.endswith(RATE) or name in TABLE_2B for name in row)


def _six_elements(row: Row, end: str) -> dict[str, float]:
    """Convert a row's six elements to the ones that `Elements` has, using ω = ϖ - Ω and M = L - ϖ.

    `end` is "" for the values, or RATE for their rates: the same sums hold for both. A rate that
    the row does not give is zero.
    """

    def given(name: str, otherwise: float = 0.0) -> float:
        return row.get(name + end, otherwise)

    node = given("node_deg")
    if "long_perihelion_deg" + end in row:
        argument = given("long_perihelion_deg") - node
    elif "long_perihelion_deg" in row:
        # ϖ has no rate, so it stands still: ω moves back as fast as the node moves on.
        argument = given("arg_perihelion_deg", otherwise=-node)
    else:
        argument = given("arg_perihelion_deg")
    anomaly = given("mean_anomaly_deg", otherwise=given("mean_longitude_deg") - node - argument)
    return {
        "a_km" + end: given("a_km", otherwise=given("a_au") * AU_KM),
        "e" + end: given("e"),
        "i_deg" + end: given("i_deg"),
        "node_deg" + end: node,
        "arg_perihelion_deg" + end: argument,
        "mean_anomaly_deg" + end: anomaly,
    }
