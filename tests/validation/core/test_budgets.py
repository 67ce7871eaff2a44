import pytest

from validation import InputError
from validation.core.budgets import parse_budget


@pytest.mark.parametrize(
    ("amount", "limit"),
    [("150,000km", 150_000), ("1,500,000.5 km", 1_500_000.5), ("1_000km", 1000), (".5deg", 1800)],
)
def test_a_limit_is_read_with_its_separators(amount, limit):
    assert parse_budget(f"mars={amount}", ["mars"]).limit == limit


@pytest.mark.parametrize("amount", ["0,0001au", "0,500%", "1,500%", "1,5000km", "0,500km", "1,5km"])
def test_what_may_be_a_decimal_comma_is_refused_and_never_dropped(amount):
    with pytest.raises(InputError, match="a point for decimals"):
        parse_budget(f"earth-mars={amount}", ["earth", "mars"])
