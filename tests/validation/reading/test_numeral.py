from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from validation.reading.meaning.numeral import numeral_of
from validation.reading.quantities import parse_quantity


@pytest.mark.parametrize(
    ("text", "value", "other", "spelled"),
    [
        ("272_943_822.", 272943822, "227943822", "227_943_822."),
        ("22,794,382 km", 22794382, "227943822", "227,943,822 km"),
        ("1,580", 1.58, "1.850", "1,850"),
        ("1,580", 1580, "1850", "1,850"),
        ("1.532 679 AU", 1.532679, "1.523679", "1.523 679 AU"),
        (".0394[2]", 0.0394, "0.0934", ".0934[2]"),
        ("−4.355°", -4.355, "-4.553", "−4.553°"),
        ("2.11D-06", 2.11e-6, "2.11e-5", "2.11D-05"),
        ("21.1e-5", 21.1e-5, "2.11e-5", "2.11e-5"),
        ("3.39e-1", 0.339, "3.39", "3.39e+0"),
        ("2.729×10⁸ km", 2.729e8, "2.279e8", "2.279×10⁸ km"),
        ("4330.5", 4330.5, "4333", "4333.0"),
    ],
)
def test_another_value_is_spelled_alike(text, value, other, spelled):
    assert str(numeral_of(text, value).respelled(Decimal(other))) == spelled


def test_degrees_and_minutes_are_no_plain_number():
    assert (numeral_of("1°51′", 1.85), numeral_of("1 51", 1.85)) == (None, None)


@given(
    st.sampled_from(["1.50", "-0.5e-3", ".25", "12 345.678 9", "1.5 au", "3.", "+7", "1.5[2]"]),
    st.decimals(-(10**9), 10**9, places=4),
)
def test_what_is_spelled_reads_back(text, value):
    spelled = numeral_of(text, parse_quantity(text, ".").number).respelled(value)
    assert parse_quantity(str(spelled), ".").number == float(value)
