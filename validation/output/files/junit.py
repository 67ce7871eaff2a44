"""A check's result as JUnit XML."""

from pathlib import Path
from xml.etree import ElementTree

from ...checking.result import CheckResult
from ...core.bodies import not_compared_notes
from ...core.files import signature, write_file
from ...core.wording import printable
from ..text.checks import WHY_READING_FAILS, comparison_cells


def write_junit(result: CheckResult, path: Path) -> None:
    """A case for each comparison and each change of reading; skipped ones for bodies left out."""
    root = ElementTree.Element("testsuites")
    root.append(ElementTree.Comment(f" {signature('JUnit results')} "))
    suite = ElementTree.SubElement(root, "testsuite", name=f"kepler check {result.model}")

    def add_case(group: str, name: str) -> ElementTree.Element:
        classname = f"{result.model}.{group}"
        return ElementTree.SubElement(suite, "testcase", classname=classname, name=name)

    for body, problem in result.broken.items():
        ElementTree.SubElement(add_case("reading", f"row {body}"), "failure", message=problem)
    for change in result.changed_reading:
        message = f"{change.subject} was read as {change.before}, and is now {change.after}"
        case = add_case("reading", change.subject)
        ElementTree.SubElement(case, "failure", message=message).text = WHY_READING_FAILS
    for comparison in result.comparisons:
        _, what, status, before, after, _, worst_date = comparison_cells(comparison)
        case = add_case(comparison.against, f"{comparison.subject} {what}")
        if not comparison.passed:
            message = f"{status}: {after or 'nothing'} against {before}"
            differing = (c.element for c in result.changed_elements if c.body == comparison.subject)
            ElementTree.SubElement(case, "failure", message=message).text = (
                f"Worst date: {worst_date or 'none'}. Elements that differ: "
                f"{', '.join(differing) or 'none'}."
            )
    for sentence in not_compared_notes(result.not_covered, "Not covered"):
        ElementTree.SubElement(add_case("coverage", sentence), "skipped", message=sentence)
    counted = {"tests": "*", "failures": "*/failure", "errors": "*/error", "skipped": "*/skipped"}
    suite.attrib |= {name: str(len(suite.findall(cases))) for name, cases in counted.items()}
    ElementTree.indent(root)
    xml = printable(ElementTree.tostring(root, encoding="unicode"))
    write_file(path, f'<?xml version="1.0" encoding="utf-8"?>\n{xml}\n', signature("JUnit results"))
