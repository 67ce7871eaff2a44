"""All that differs between a baseline and today's measurement, gathered into a check's result."""

from ..core.errors import InputError
from ..core.grounds import Grounds
from ..core.outline import CODE, UNKNOWN_CODE, Outline
from ..measuring.report import ModelResult
from .baseline import Baseline
from .eras import changed_eras, compare_windows
from .regression import compare_elements, compare_errors
from .rereading import compare_reading, new_doubts
from .result import CheckResult
from .text import compare_text


def add_changed_errors(
    result: CheckResult, recorded: Baseline, now: ModelResult, tolerance: float
) -> None:
    """Compare each figure and each body's windows, and list the elements that differ."""
    comparisons = list(compare_errors(recorded, now, tolerance))
    result.lacks_windows = not recorded.windows and any(c.status == "better" for c in comparisons)
    for body, windows in now.windows.items():
        if (then := recorded.windows.get(body)) and then.metric == windows.metric:
            comparisons.append(worst := compare_windows(body, then, windows, tolerance))
            if not worst.passed:
                result.eras += changed_eras(body, then, windows, tolerance)
    result.comparisons += comparisons
    result.changed_elements += compare_elements(recorded, now)


def add_changed_reading(
    result: CheckResult, recorded: Baseline, now: ModelResult, outline: Outline | None
) -> None:
    """Compare how the model is read, its doubts, and the text round its numbers."""
    formats = {one.format if one else None for one in (recorded.outline, outline)}
    if formats == {CODE, UNKNOWN_CODE}:
        raise InputError(
            f"Only one of {now.name} and {recorded.model_name} has an extension that tells its "
            "language, so their code cannot be compared. Give both as files with that extension."
        )
    is_code_held = formats in ({CODE}, {UNKNOWN_CODE})
    result.changed_reading += compare_reading(recorded.grounds, now.grounds, is_code_held)
    result.new_doubts += new_doubts(recorded.doubts, now.grounds.doubts)
    if recorded.outline and outline and _must_keep_its_text(recorded, now.name, outline):
        result.changed_text += compare_text(recorded.outline, outline, now.name)
    else:
        result.notes += _notes_on_what_is_not_held(recorded, now, outline)


def _must_keep_its_text(recorded: Baseline, name: str, outline: Outline) -> bool:
    """Whether to compare the text: always, unless both the file's name and its format changed."""
    has_its_format = recorded.outline is not None and recorded.outline.format == outline.format
    return has_its_format or recorded.model_name == name


def _notes_on_what_is_not_held(
    recorded: Baseline, now: ModelResult, outline: Outline | None
) -> list[str]:
    update = " Record it again with --update." if recorded.is_stored else ""
    if recorded.is_stored and now.grounds.has_guesses and recorded.grounds == Grounds():
        return [
            f"{recorded.title} does not record how {now.name} is read, so a change of units or "
            f"columns would pass.{update}"
        ]
    if recorded.outline and recorded.outline.format == CODE and not (outline and outline.parts):
        return [f"{now.name} is no table in source code, so only its positions are compared."]
    if outline and outline.parts:
        return [
            f"{recorded.title} does not hold the text round the numbers of {now.name}, so that is "
            f"not compared.{update}"
        ]
    return []
