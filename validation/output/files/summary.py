"""A check's result as Markdown, for a pull request."""

import os
from pathlib import Path

from ...checking.result import CheckResult
from ...core.files import cannot_write, signature, write_file
from ..text.blocks import Bullets, Fold
from ..text.checks import check_blocks
from ..text.markdown import markdown_page

_KIND = "check result"


def write_summary(result: CheckResult, path: Path) -> None:
    """Write the result; or append it, if the file is the summary of a step in GitHub Actions."""
    notes = [Fold("Notes", [Bullets(result.notes)])] if result.notes else []
    text = markdown_page(_KIND, f"Check of {result.model}", [*check_blocks(result), *notes])
    step_summary = os.environ.get("GITHUB_STEP_SUMMARY")
    if not step_summary or Path(step_summary).resolve() != path.resolve():
        write_file(path, text, signature(_KIND))
        return
    try:
        with path.open("a", encoding="utf-8") as file:
            file.write(f"\n{text}")
    except OSError as error:
        raise cannot_write(path, error) from None
