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


class Style(NamedTuple):
    language: str
    shape: str
    spelling: str = "as printed"
    has_suffix: bool = False
    #: What stands round each angle, as in "{} * DEG".
    angle: str = "{}"
    line_end: str = "\n"


def numbers(table="jpl-1800-2050", spelling="as printed"):
    """By body: the texts of the six elements, and then of their rates."""
    rows = printed_rows(table)
    return {
        body: [
            _spelled(text, spelling, index % 6 > 1)
            for index, text in enumerate(list(rows[body].values())[:12])
        ]
        for body in BODIES
    }


def _spelled(text, spelling, is_angle):
    if spelling == "no last zeros":
        return text.rstrip("0") + "0" * text.rstrip("0").endswith(".")
    if spelling == "rounded":
        return f"{Decimal(text):.6f}"
    if spelling == "exponent":
        return f"{Decimal(text):e}"
    return repr(math.radians(float(text))) if spelling == "radians" and is_angle else text


def slipped(text, slip, where):
    """The text with one slip. `where` picks among its first digits."""
    if slip == "sign":
        return text[1:] if text[0] == "-" else f"-{text}"
    if slip == "point":
        shift, (mantissa, _, power) = [1, -1][where % 2], text.partition("e")
        if power:
            return f"{mantissa}e{int(power) + shift:+0{len(power)}}"
        return f"{Decimal(text).scaleb(shift):f}"
    digits, letters = [n for n, c in enumerate(text.partition("e")[0]) if c.isdigit()], list(text)
    first = next((n for n, place in enumerate(digits) if text[place] != "0"), 0)
    at = min(first + where, len(digits) - 2)
    one, other = digits[at], digits[at + 1]
    if slip == "swap":
        letters[one], letters[other] = text[other], text[one]
    else:
        letters[other] = str((int(text[other]) + 3) % 10)
    return "".join(letters)


def written(rows, style):
    """The file's bytes. C and JavaScript print each element at T = 1, a line each."""

    def literal(text, index):
        suffix = {"c": "f", "rs": "_f64", "f90": "_dp"}.get(style.language, "") * style.has_suffix
        is_code = style.language not in ("json", "csv")
        return (style.angle if is_code and index % 6 > 1 else "{}").format(text + suffix)

    def with_rate(texts, index):
        rate, gap = texts[index + 6], "\n    " if style.shape == "sums on lines" else " "
        term = f"{'-' if rate[0] == '-' else '+'} {literal(rate.lstrip('-'), index)} * T"
        return f"{literal(texts[index], index)}{gap}{term}"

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
    quote = "" if style.language == "js" else '"'
    lines = []
    for body, row in cells.items():
        pairs = [f"[{value}, {rate}]" for value, rate in zip(row[:6], row[6:], strict=True)]
        keys, values = (KEYS, pairs) if style.shape == "pairs" else (KEYS + _dotted(), row)
        items = (f"{quote}{k}{quote}: {v}" for k, v in zip(keys, values, strict=True))
        lines.append(f"  {quote}{body}{quote}: {{{', '.join(items)}}}")
    table = "{\n" + ",\n".join(lines) + "\n}"
    if style.language != "js":
        return f"{'PLANETS = ' * (style.language == 'py')}{table}\n"
    return _javascript(table, "[p[k], p[k + 'Dot'] ?? 0].flat().reduce((x, y) => x + y)")


def _dotted():
    return [f"{key}Dot" for key in KEYS]


def _javascript(table, element):
    loops = f"for (const p of Object.values(PLANETS)) for (const [n, k] of {KEYS}.entries())"
    return f"{_HEADS['js']}const PLANETS = {table};\n{loops} console.log({element});\n"


def _matrix(cells, language):
    if language == "csv":
        lines = [["body", *KEYS, *_dotted()], *([body, *row] for body, row in cells.items())]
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
