import pytest

from validation.published.tables import published_tables


def test_a_number_has_the_rounding_of_its_last_printed_digit():
    number = published_tables()["jpl-1800-2050"].number("mars", "e")
    assert number.value == 0.09339410
    assert number.rounding == pytest.approx(1e-8, rel=1e-3)


def test_only_schlyters_table_is_in_the_ecliptic_of_date():
    assert [name for name, table in published_tables().items() if table.is_of_date] == ["schlyter"]
