"""Assertions for pytest, or any other runner. Nothing here loads unless it is imported."""

from collections.abc import Sequence
from typing import Unpack

from .checking.result import CheckResult
from .core.files import PathLike
from .core.options import Options
from .jobs.check import check
from .loading.opening import ModelLike
from .output.text.checks import check_blocks
from .output.text.terminal import plain_text

__all__ = ["assert_accuracy", "assert_no_regression"]


def assert_accuracy(model: ModelLike, *budgets: str, **options: Unpack[Options]) -> None:
    """Fail if the model exceeds a budget such as "earth-mars=1%" or "mars=150000km"."""
    __tracebackhide__ = True
    _require_passed(check(model, *budgets, **options))


def assert_no_regression(
    model: ModelLike,
    baseline: PathLike,
    *,
    tolerance_percent: float = 1.0,
    pairs: Sequence[str] = (),
    **options: Unpack[Options],
) -> None:
    """Fail if an error has grown since the baseline, or if the model is now read differently."""
    __tracebackhide__ = True
    _require_passed(
        check(model, baseline=baseline, tolerance_percent=tolerance_percent, pairs=pairs, **options)
    )


def _require_passed(result: CheckResult) -> None:
    __tracebackhide__ = True
    if not result.passed:
        raise AssertionError("\n" + plain_text(check_blocks(result)))
