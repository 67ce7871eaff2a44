"""The commands that work on a span of dates: report, check, diagnose and fit."""

import gc
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

from ..core.errors import InputError
from ..core.wording import listing
from .options import MEASURING, MODEL_HELP, Json, ModelArgument, Pairs, sharing
from .output import answer, gathered, note, print_json, progress_bar

if TYPE_CHECKING:
    from ..core.options import Options
    from ..diagnosis.findings import Diagnosis
    from ..measuring.report import ModelResult

LATEST = Path("reports/latest")


@sharing(MEASURING)
def report(
    options: "Options",
    models: Annotated[
        list[str] | None, Argument(metavar="MODEL", help=f"{MODEL_HELP}  [default: article]")
    ] = None,
    pairs: Pairs = None,
    claim: Annotated[
        str | None, Option(metavar="PERCENT", help="The bound to judge distances by.  [default: 1]")
    ] = None,
    budgets: Annotated[
        list[str] | None,
        Option(
            "--max",
            metavar="BODY=LIMIT",
            help="Find the years for which this holds, such as all.sky=1arcmin: within all of the "
            "ephemeris, unless --start and --end are given. Repeatable.",
        ),
    ] = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help=f"The folder.  [default: {LATEST}]")
    ] = None,
    series: Annotated[bool, Option("--series", help="Also write every date's errors.")] = False,
    leaderboard: Annotated[
        bool, Option("--leaderboard", help="Add every built-in table and peer.")
    ] = False,
    diagnosis: Annotated[
        bool | None,
        Option(
            help="Add the first model's diagnosis.  [default: if it is far off]", show_default=False
        ),
    ] = None,
    as_json: Json = False,
) -> None:
    """Measure models against JPL's ephemeris, and write the report."""
    claim_percent = None if claim is None else _percent("--claim", claim)
    typed = models or ["article"]
    if as_json and out is None:
        if series or leaderboard or diagnosis:
            raise InputError(
                "--json alone writes no file, and has no series, leaderboard or diagnosis. Add "
                "--out DIR to get those as files."
            )
        _print_report_json(typed, options, pairs or [], claim_percent, budgets or [])
        return

    from ..jobs.report import Wishes, diagnosis_hints, report_to_folder
    from ..output.report.sections import EXPLORE, summary

    folder = out or LATEST
    wishes = Wishes(pairs or [], claim_percent, budgets or [], series, leaderboard, diagnosis, out)
    with progress_bar() as progress:
        written = report_to_folder(typed, {**options, "progress": progress}, wishes, folder)
    gc.freeze()  # or the collector would sweep Matplotlib and SciPy at exit
    measured = written.results.report
    # The summary prints the warnings itself.
    notes = _notes_on(measured.models, with_warnings=as_json)
    answer(as_json, measured.to_dict(), lambda: summary(written.results), notes)
    note(str(folder / "index.html"), "Report")
    note(str(folder / EXPLORE), "Any date")
    for hint in diagnosis_hints(written, typed):
        note(hint, "Hint")


def _print_report_json(
    typed: list[str],
    options: "Options",
    pairs: list[str],
    claim_percent: float | None,
    budgets: list[str],
) -> None:
    """Measure and print, without loading what draws or diagnoses."""
    from ..loading.inputs import load_for_report
    from ..measuring.compare import CLAIM_PERCENT, measure

    with progress_bar() as progress:
        options = {**options, "progress": progress}
        inputs = load_for_report(typed, options, whole_reference=bool(budgets))
        bound = CLAIM_PERCENT if claim_percent is None else claim_percent
        measured = measure(inputs, pairs, bound, budgets=budgets)
    for text in _notes_on(measured.models, with_warnings=True):
        note(text)
    print_json(measured.to_dict())


def _notes_on(models: "list[ModelResult]", with_warnings: bool) -> list[str]:
    """The models' notes, each said once. With several models, each begins with whose it is."""
    names_by_text: dict[str, list[str]] = {}
    for model in models:
        for text in model.remarks():
            if with_warnings or text not in (*model.warnings, model.linear_only):
                names_by_text.setdefault(text, []).append(model.name)
    texts_by_prefix: dict[str, list[str]] = {}
    for text, names in names_by_text.items():
        prefix = f"{listing(names)}: " if len(models) > 1 else ""
        texts_by_prefix.setdefault(prefix, []).append(text)
    return [prefix + text for prefix, texts in texts_by_prefix.items() for text in gathered(texts)]


@sharing(MEASURING)
def check(
    options: "Options",
    model: ModelArgument = "article",
    baseline: Annotated[Path | None, Option(metavar="FILE", help="The recorded errors.")] = None,
    update: Annotated[bool, Option("--update", help="Record the baseline.")] = False,
    against: Annotated[
        str | None, Option(metavar="MODEL", help="An older model, in place of a baseline.")
    ] = None,
    tolerance: Annotated[str, Option(metavar="PERCENT", help="How much an error may grow.")] = "1%",
    budgets: Annotated[
        list[str] | None,
        Option("--max", metavar="BODY=LIMIT", help="Such as mars=150000km. Repeatable."),
    ] = None,
    pairs: Pairs = None,
    junit: Annotated[Path | None, Option(metavar="FILE", help="Write JUnit XML.")] = None,
    markdown: Annotated[
        Path | None, Option(metavar="FILE", help="Write the result for a pull request.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Fail if a model got worse, or exceeds a budget."""
    from ..jobs.check import check as run
    from ..output.files.junit import write_junit
    from ..output.files.summary import write_summary
    from ..output.text.checks import check_blocks

    with progress_bar() as progress:
        options["progress"] = progress
        result = run(
            model,
            *budgets or (),
            baseline=baseline,
            update=update,
            against=against,
            tolerance_percent=_percent("--tolerance", tolerance),
            pairs=pairs or (),
            **options,
        )
    if junit:
        write_junit(result, junit)
    if markdown:
        write_summary(result, markdown)
    notes = [text for text in result.notes if as_json or text != result.linear_only]
    answer(as_json, result.to_dict(), lambda: check_blocks(result), notes)
    raise typer.Exit(0 if result.passed else 1)


@sharing(MEASURING)
def diagnose(
    options: "Options",
    model: ModelArgument = "article",
    out: Annotated[Path | None, Option(metavar="FILE", help="Write the corrected table.")] = None,
    diff: Annotated[
        bool, Option("--diff", help="Print a patch that corrects the numbers.")
    ] = False,
    as_json: Json = False,
) -> None:
    """Say why a model is wrong."""
    from ..jobs.diagnose import diagnose as run
    from ..output.files.tables import require_table_path, write_table_file
    from ..output.text.diagnosis import diagnosis_blocks

    if diff and as_json:
        raise InputError("--diff and --json both want standard output. Give one of them.")
    if out:
        require_table_path(out, source=model)
    with progress_bar() as progress:
        options["progress"] = progress
        found = run(model, **options)
    if out:
        if found.corrected is None:
            raise InputError(
                f"--out needs a table of elements, and {found.model} has no complete one, nor "
                "could one be recovered. Leave out --out."
            )
        write_table_file(found.corrected, out)
    if diff:
        _print_patch(found)
    else:
        answer(as_json, found.to_dict(), lambda: diagnosis_blocks(found), gathered(found.notes))
        if found.code_check:
            note(
                f"The file seems to hold the engine too. To run and check it: {found.code_check}",
                "Hint",
            )
    if out:
        causes = ", ".join(found.uncorrected)
        left = f" (its numbers cannot correct: {causes})" if causes else ""
        note(f"{out}{left}", "Corrected table")


def _print_patch(found: "Diagnosis") -> None:
    for text in found.not_patched:
        note(text, "Not in the patch")
    for text in found.patch_notes if found.patch else [f"{found.summary} The patch is empty."]:
        note(text)
    sys.stdout.flush()
    sys.stdout.buffer.write(found.patch.encode("utf-8", "surrogateescape"))
    sys.stdout.flush()


@sharing(MEASURING)
def fit(
    options: "Options",
    out: Annotated[Path, Option(metavar="FILE", help="The table: .csv, .json or .toml.")],
    model: Annotated[
        str | None, Argument(metavar="MODEL", help="Fit its bodies, starting from its elements.")
    ] = None,
    terms: Annotated[
        int | None,
        Option(metavar="N", help="Periodic terms a body.  [default: 0; 60 with --target]"),
    ] = None,
    target: Annotated[
        str | None, Option(metavar="LENGTH", help="Stop at this maximum error, such as 5000km.")
    ] = None,
) -> None:
    """Fit the best table for a span."""
    from ..core.budgets import parse_amount
    from ..jobs.fit import fit as run
    from ..output.files.tables import require_table_path, write_table_file
    from ..output.text.answers import fit_blocks

    target_km, unit = (None, "km") if target is None else parse_amount(target) or (None, "")
    if unit != "km":
        raise InputError(
            f"--target is {target!r}, but it must be a length, like 5000km or 0.001au."
        )
    require_table_path(out, bool(target if terms is None else terms), model)
    with progress_bar() as progress:
        options["progress"] = progress
        fitted = run(model, terms=terms, target_km=target_km, **options)
    write_table_file(fitted.table, out, fitted.fit)
    answer(False, None, lambda: fit_blocks(fitted), fitted.notes)
    note(str(out), "Table")


def _percent(flag: str, text: str) -> float:
    try:
        return float(text.strip().removesuffix("%"))
    except ValueError:
        raise InputError(
            f"{flag} is {text!r}, but it must be a percentage, like 1 or 0.5%."
        ) from None
