"""A check's result as JUnit XML."""

from pathlib import Path
from xml.etree import ElementTree

from ...checking.result import CheckResult
from ...core.files import signature, write_file
from ...core.wording import printable
from ..text.checks import comparison_cells


def write_junit(result: CheckResult, path: Path) -> None:
    """A test case for each comparison."""
    failures = sum(not comparison.passed for comparison in result.comparisons)
    root = ElementTree.Element("testsuites")
    root.append(ElementTree.Comment(f" {signature('JUnit results')} "))
    counts = {"tests": str(len(result.comparisons)), "failures": str(failures), "errors": "0"}
    suite = ElementTree.SubElement(root, "testsuite", counts, name=f"kepler check {result.model}")
    for comparison in result.comparisons:
        _, what, status, before, after, _, worst_date = comparison_cells(comparison)
        group = f"{result.model}.{comparison.against}"
        case = ElementTree.SubElement(
            suite, "testcase", classname=group, name=f"{comparison.subject} {what}"
        )
        if not comparison.passed:
            message = f"{status}: {after or 'nothing'} against {before}"
            failure = ElementTree.SubElement(case, "failure", message=message)
            differing = (c.element for c in result.changed_elements if c.body == comparison.subject)
            failure.text = (
                f"Worst date: {worst_date or 'none'}. Elements that differ: "
                f"{', '.join(differing) or 'none'}."
            )
    ElementTree.indent(root)
    xml = printable(ElementTree.tostring(root, encoding="unicode"))
    write_file(path, f'<?xml version="1.0" encoding="utf-8"?>\n{xml}\n', signature("JUnit results"))
