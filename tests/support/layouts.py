"""A published table as a program or a data file, with or without one slip in it.

The numbers are the texts that were printed, so the file without the slip is the right answer.
"""

import math
from decimal import Decimal
from typing import NamedTuple

from kepler.builtins import printed_rows

KEYS = ["a", "e", "i", "L", "longPeri", "node"]
BODIES = ["venus", "mars", "jupiter"]
SHAPES = {
    "js": ["keys", "pairs", "matrix", "sums", "sums on lines"],
    "c": ["matrix", "sums", "sums on lines"],
    "py": ["keys", "pairs", "sums"],
    "rs": ["matrix"],
    "f90": ["sums"],
    "json": ["keys", "pairs"],
    "csv": ["matrix"],
}
SPELLINGS = ["as printed", "no last zeros", "rounded", "exponent", "radians"]
SLIPS = ["swap", "digit", "sign", "point"]
_RATE_KEYS = [f"{key}Dot" for key in KEYS]
# What a language may put after a number.
_SUFFIXES = {"c": "f", "rs": "_f64", "f90": "_dp"}


class Style(NamedTuple):
    """How a table is written: a language with one of its SHAPES, and one of the SPELLINGS."""

    language: str
    shape: str
    spelling: str = "as printed"
    has_suffix: bool = False
    #: What stands round each angle, as in "{} * DEG".
    angle: str = "{}"
    line_end: str = "\n"


def numbers(table="jpl-1800-2050", spelling="as printed"):
    """The texts of each body's six elements, and then of their rates."""
    rows = {}
    for body in BODIES:
        texts = list(printed_rows(table)[body].values())[:12]
        rows[body] = [_spelled(text, spelling, index) for index, text in enumerate(texts)]
    return rows


def _is_angle(index):
    """Whether the number at this place in a row is an angle, or the rate of one."""
    return KEYS[index % 6] not in ("a", "e")


def _spelled(text, spelling, index):
    if spelling == "no last zeros":
        short = text.rstrip("0")
        return f"{short}0" if short.endswith(".") else short
    if spelling == "rounded":
        return f"{Decimal(text):.6f}"
    if spelling == "exponent":
        return f"{Decimal(text):e}"
    if spelling == "radians" and _is_angle(index):
        return repr(math.radians(float(text)))
    return text


def slipped(text, slip, where):
    """Put one of the SLIPS into a number's text.

    `where` picks the digit, counted from the first that is not 0, or the way that the point moves.
    """
    mantissa, _, power = text.partition("e")
    if slip == "sign":
        return text[1:] if text[0] == "-" else f"-{text}"
    if slip == "point":
        shift = -1 if where % 2 else 1
        if power:
            return f"{mantissa}e{int(power) + shift:+0{len(power)}}"
        return f"{Decimal(text).scaleb(shift):f}"
    places = [place for place, letter in enumerate(mantissa) if letter.isdigit()]
    first = next((n for n, place in enumerate(places) if text[place] != "0"), 0)
    at = min(first + where, len(places) - 2)
    one, other = places[at], places[at + 1]
    letters = list(text)
    if slip == "swap":
        letters[one], letters[other] = text[other], text[one]
    else:
        letters[other] = str((int(text[other]) + 3) % 10)
    return "".join(letters)


def written(rows, style):
    """Write the rows in a style, and return the file's bytes.

    A file in C or JavaScript is a whole program, which prints each element at T = 1 on a line.
    """

    def literal(text, index):
        if style.has_suffix:
            text += _SUFFIXES.get(style.language, "")
        is_code = style.language not in ("json", "csv")
        return style.angle.format(text) if is_code and _is_angle(index) else text

    def with_rate(texts, index):
        value, rate = texts[index], texts[index + 6]
        gap = "\n    " if style.shape == "sums on lines" else " "
        sign = "-" if rate.startswith("-") else "+"
        return f"{literal(value, index)}{gap}{sign} {literal(rate.lstrip('-'), index)} * T"

    if style.shape.startswith("sums"):
        sums = {body: [with_rate(texts, n) for n in range(6)] for body, texts in rows.items()}
        text = _sums(sums, style.language)
    else:
        cells = {b: [literal(t, n) for n, t in enumerate(texts)] for b, texts in rows.items()}
        text = _matrix(cells, style.language) if style.shape == "matrix" else _keys(cells, style)
    return text.replace("\n", style.line_end).encode()


_HEADS = {
    "js": "const DEG = 1, toRadians = (x) => x;\n",
    "c": "#include <stdio.h>\n#define DEG 1\n#define toRadians(x) (x)\n",
}


def _keys(cells, style):
    """Write `mars: {a: 1.5, ..., aDot: 0.1, ...}` or, as pairs, `mars: {a: [1.5, 0.1], ...}`."""
    quote = "" if style.language == "js" else '"'
    lines = []
    for body, row in cells.items():
        pairs = [f"[{value}, {rate}]" for value, rate in zip(row[:6], row[6:], strict=True)]
        keys, values = (KEYS, pairs) if style.shape == "pairs" else (KEYS + _RATE_KEYS, row)
        items = (f"{quote}{k}{quote}: {v}" for k, v in zip(keys, values, strict=True))
        lines.append(f"  {quote}{body}{quote}: {{{', '.join(items)}}}")
    table = "{\n" + ",\n".join(lines) + "\n}"
    if style.language == "json":
        return f"{table}\n"
    if style.language == "py":
        return f"PLANETS = {table}\n"
    return _javascript(table, "[p[k], p[k + 'Dot'] ?? 0].flat().reduce((x, y) => x + y)")


def _javascript(table, element):
    """A program that prints `element` for each planet `p`, and each key `k` with its index `n`."""
    loops = f"for (const p of Object.values(PLANETS)) for (const [n, k] of {KEYS}.entries())"
    return f"{_HEADS['js']}const PLANETS = {table};\n{loops} console.log({element});\n"


def _matrix(cells, language):
    """Write twelve numbers a row. Only in CSV do the rows and columns have names."""
    if language == "csv":
        lines = [["body", *KEYS, *_RATE_KEYS], *([body, *row] for body, row in cells.items())]
        return "".join(",".join(line) + "\n" for line in lines)
    left, right = "{}" if language == "c" else "[]"
    rows = "".join(f"  {left}{', '.join(row)}{right},\n" for row in cells.values())
    table = f"{left}\n{rows}{right}"
    if language == "c":
        loop = 'for (int n = 0; n < 18; n++) printf("%.12g\\n", P[n/6][n%6] + P[n/6][n%6+6]);'
        return f"{_HEADS['c']}const double P[3][12] = {table};\nint main(void) {{ {loop} }}\n"
    if language == "rs":
        return f"const PLANETS: [[f64; 12]; 3] = {table};\n"
    return _javascript(table, "p[n] + p[n + 6]")


def _sums(sums, language):
    """Write a function for each body, with lines such as `a = 1.5 + 0.1 * T`."""
    opening, assignment, closing = {
        "js": ("function {}(T) {{", "  const {} = {};", "  show(a, e, i, L, longPeri, node);\n}"),
        "c": (
            "void {}(double T) {{",
            "  double {} = {};",
            "  show(a, e, i, L, longPeri, node);\n}",
        ),
        "py": ("def {}(T):", "    {} = {}", "    return locals()"),
        "f90": ("subroutine {}(T)", "  {} = {}", "end subroutine"),
    }[language]
    lines = []
    for body, row in sums.items():
        lines += [opening.format(body), *map(assignment.format, KEYS, row), closing]
    calls, six = " ".join(f"{body}(1);" for body in sums), "%.12g\\n" * 6
    before, after = {
        "js": ("const show = (...all) => all.forEach((one) => console.log(one));\n", calls),
        "c": (f'#define show(...) printf("{six}", __VA_ARGS__)\n', f"int main(void) {{ {calls} }}"),
    }.get(language, ("", ""))
    return _HEADS.get(language, "") + before + "\n".join([*lines, after]) + "\n"
