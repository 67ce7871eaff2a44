"""A check's result as JUnit XML."""

from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

from ...checking.result import CheckResult, Comparison
from ...core.bodies import not_compared_notes
from ...core.files import signature, write_file
from ...core.wording import printable
from ..text.checks import (
    WHY_READING_FAILS,
    WHY_TEXT_FAILS,
    WHY_WINDOWS_ARE_NEEDED,
    comparison_cells,
    eras_in_words,
    text_in_words,
)


def write_junit(result: CheckResult, path: Path) -> None:
    """Write a case for each comparison and each other fault, and skip the bodies left out."""
    root = ElementTree.Element("testsuites")
    root.append(ElementTree.Comment(f" {signature('JUnit results')} "))
    suite = ElementTree.SubElement(root, "testsuite", name=f"kepler check {result.model}")
    names: Counter[str] = Counter()

    def add_case(group: str, name: str) -> ElementTree.Element:
        names[name] += 1
        unique = name if names[name] == 1 else f"{name} ({names[name]})"
        classname = f"{result.model}.{group}"
        return ElementTree.SubElement(suite, "testcase", classname=classname, name=unique)

    def add_failure(group: str, name: str, message: str, details: str = "") -> None:
        ElementTree.SubElement(add_case(group, name), "failure", message=message).text = details

    for body, problem in result.broken.items():
        add_failure("reading", f"row {body}", problem)
    for doubt in result.new_doubts:
        add_failure("reading", f"doubt {doubt.kind}", str(doubt))
    for change in result.changed_reading:
        message = f"{change.subject} was read as {change.before}, and is now {change.after}"
        add_failure("reading", change.subject, message, WHY_READING_FAILS)
    for edit in result.changed_text:
        add_failure("text", edit.place, text_in_words(edit), WHY_TEXT_FAILS)
    if result.lacks_windows:
        add_failure("baseline", "windows", WHY_WINDOWS_ARE_NEEDED, "Record it again with --update.")
    for comparison in result.comparisons:
        _, _, status, before, after, _, _ = comparison_cells(comparison)
        name = f"{comparison.subject} {comparison.metric} {comparison.statistic}"
        name += f" ({comparison.budget})" if comparison.budget else ""
        if comparison.passed:
            add_case(comparison.against, name)
        else:
            years = f" in {comparison.years}" if comparison.years else ""
            message = f"{status}{years}: {after or 'nothing'} against {before}"
            add_failure(comparison.against, name, message, _details(comparison, result))
    for sentence in not_compared_notes(result.not_covered, "Not covered"):
        ElementTree.SubElement(add_case("coverage", sentence), "skipped", message=sentence)
    counted = {"tests": "*", "failures": "*/failure", "errors": "*/error", "skipped": "*/skipped"}
    suite.attrib |= {name: str(len(suite.findall(cases))) for name, cases in counted.items()}
    ElementTree.indent(root)
    xml = printable(ElementTree.tostring(root, encoding="unicode"))
    write_file(path, f'<?xml version="1.0" encoding="utf-8"?>\n{xml}\n', signature("JUnit results"))


def _details(comparison: Comparison, result: CheckResult) -> str:
    """When a failed comparison is worst, and which of its body's elements differ."""
    body = comparison.subject
    differing = ", ".join(c.element for c in result.changed_elements if c.body == body)
    when = f"Worst date: {comparison.worst_date or 'none'}."
    when = eras_in_words(body, result.eras) if comparison.years else when
    return f"{when} Elements that differ: {differing or 'none'}."
