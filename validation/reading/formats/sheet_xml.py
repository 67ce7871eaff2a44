"""What a workbook's values do not show: percentages, and formulas that were never calculated."""

import re
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element, fromstring

#: Begins the text that stands for a formula without a result.
UNCALCULATED = "uncalculated formula ="
#: By sheet, then by row and column from 1.
Texts = dict[str, dict[tuple[int, int], str]]
_BUILT_IN_PERCENT = ("9", "10")


def shown_texts(parts: Mapping[str, bytes]) -> Texts:
    """The cells whose stored value would mislead, each with the text to read in its place."""
    book = fromstring(parts["xl/workbook.xml"])
    links = fromstring(parts["xl/_rels/workbook.xml.rels"])
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    # Programs that cannot calculate store 0 for every formula, and set this.
    is_stale = any(e.get("fullCalcOnLoad") in ("1", "true") for e in book.iterfind("{*}calcPr"))
    percent = _percent_styles(parts.get("xl/styles.xml"))
    texts: Texts = {}
    for sheet in book.iterfind(".//{*}sheet"):
        link = next(value for name, value in sheet.items() if name.endswith("}id"))
        xml = parts.get("xl/" + targets[link].removeprefix("/").removeprefix("xl/"), b"")
        if percent or re.search(rb"[<:]f[ >]", xml):
            texts[sheet.get("name", "")] = dict(_cells(fromstring(xml), percent, is_stale))
    return texts


def column_number(letters: str) -> int:
    """A is 1, and AA 27."""
    return sum(26**place * (ord(letter) - 64) for place, letter in enumerate(letters[::-1]))


def _cells(
    sheet: Element, percent: set[str], is_stale: bool
) -> Iterator[tuple[tuple[int, int], str]]:
    for cell in sheet.iterfind(".//{*}c"):
        if not (address := re.fullmatch(r"([A-Z]+)(\d+)", cell.get("r", ""))):
            continue
        at, value = (int(address[2]), column_number(address[1])), cell.findtext("{*}v")
        formula = cell.find("{*}f")
        if (
            formula is not None
            and cell.get("t") != "str"
            and (not value or (is_stale and value == "0"))
        ):
            yield at, f"{UNCALCULATED}{formula.text or ''}"
        elif value and cell.get("s") in percent and cell.get("t", "n") == "n":
            yield at, f"{100 * float(value):.15g}%"


def _percent_styles(xml: bytes | None) -> set[str]:
    if not xml:
        return set()
    styles = fromstring(xml)
    formats = {
        form.get("numFmtId")
        for form in styles.iterfind("{*}numFmts/{*}numFmt")
        if "%" in re.sub(r'"[^"]*"|\\.', "", form.get("formatCode", ""))
    }
    return {
        str(index)
        for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        if style.get("numFmtId") in (*formats, *_BUILT_IN_PERCENT)
    }
