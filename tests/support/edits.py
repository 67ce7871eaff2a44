"""Edits planted at random in tables, each judged by the gate and, apart from it, by its effect.

An edit is harmful if the program no longer runs, or if SPICE finds that a planet's largest error
in position has doubled in some ten years. It is harmless if no such error has grown by 1%, in
position, longitude, latitude or range. Run as a script, this prints the score.
"""

import random
import re
import sys
import tempfile
from collections import Counter
from functools import cache
from pathlib import Path

import numpy as np
import spiceypy
from layouts import SLIPS, slipped
from programs import BODIES, PROGRAMS, run
from samples import spice_positions

import validation
from validation.references.kernel_file import de440_path

STEP_DAYS = 100
JD = np.arange(2378496.5, 2469807.5, STEP_DAYS)
# Ten years each. They begin in 1805, 1815 and so on, and so are not the gate's windows.
DECADES = np.flatnonzero(np.diff((JD - JD[0] + 1826) // 3652.5, prepend=-1))
NUMBER = r"-?\d+\.\d+(?:e\d+)?"
TOKEN = r"[A-Za-z_]\w*|\d+\.?\d*|[^\s\w]"


def _change(pattern, replacement):
    """An edit that replaces one match of the pattern. The header of a CSV file is left alone."""

    def edit(program, text, dice):
        start = text.index("\n") if program.name.endswith(".csv") else 0
        found = dice.choice(list(re.compile(pattern, re.M).finditer(text, start)) or [None])
        if not found:
            return text
        return text[: found.start()] + replacement(found, dice, program) + text[found.end() :]

    return edit


def _slip(text, dice):
    return slipped(text, dice.choice(SLIPS), dice.randrange(8))


def _row_with_a_slip(found, dice, program):
    return _change(NUMBER, lambda n, *_: _slip(n[0], dice))(
        program._replace(name=""), found[0], dice
    )


_LINE, _ROW = r"^.+\n", r"^.*\d\.\d{3}.*\d\.\d{3}.*\n"
_OTHER_SIGN = {"*": "/", "/": "*", "+": "-", "-": "+", ",": ".", ":": "=", "=": "=="}
#: By name, an edit and how often it is tried.
EDITS = {
    "a digit, sign or point": (_change(NUMBER, lambda n, dice, _: _slip(n[0], dice)), 12),
    "a whole number": (_change(r"(?<![\w.])\d+(?![\w.])", lambda n, *_: str(int(n[0]) + 1)), 1),
    "a token lost": (_change(TOKEN, lambda *_: ""), 3),
    "a comma lost": (_change(",", lambda *_: " "), 1),
    "another operator": (_change(r"[-*/+,:=]", lambda sign, *_: _OTHER_SIGN[sign[0]]), 2),
    "another letter case": (_change(r"\b[A-Za-z]", lambda letter, *_: letter[0].swapcase()), 2),
    "a number in quotes": (_change(NUMBER, lambda n, *_: f'"{n[0]}"'), 1),
    "a line lost": (_change(_LINE, lambda *_: ""), 1),
    "a line twice": (_change(_ROW, lambda *args: args[0][0] + _row_with_a_slip(*args)), 1),
    "a cell twice": (
        _change(
            rf"\"?\w+\"?: [\[(]?{NUMBER}(, {NUMBER}[])])?, ",
            lambda *a: a[0][0] + _row_with_a_slip(*a),
        ),
        1,
    ),
    "two lines swapped": (_change(r"^(.+\n)(.+\n)", lambda two, *_: two[2] + two[1]), 2),
    "two numbers swapped": (
        _change(f"({NUMBER})(, ?)({NUMBER})", lambda two, *_: two[3] + two[2] + two[1]),
        1,
    ),
    "merge markers": (
        _change(_ROW, lambda row, *_: f"<<<<<<< HEAD\n{row[0]}=======\n>>>>>>> other\n"),
        1,
    ),
    "a statement put in": (
        _change(_LINE, lambda line, dice, p: f"{line[0]}{dice.choice(p.statements or [''])}\n"),
        3,
    ),
    "a comment": (_change(_LINE, lambda line, _, p: f"{line[0]}{p.comment} a = 1.5, e: 2\n"), 1),
    "an empty line": (_change(_LINE, lambda line, *_: line[0] + "\n"), 1),
    "a line broken": (_change(", ", lambda *_: ",\n        "), 1),
    "other spaces": (lambda _, text, dice: text.replace(", ", dice.choice([",", ",  "])), 1),
    "other indentation": (lambda _, text, dice: re.sub("(?m)^ +", lambda s: s[0] * 2, text), 1),
    "other quotes": (lambda _, text, dice: text.translate({34: "'", 39: '"'}), 1),
    "other line ends": (lambda _, text, dice: text.replace("\n", "\r\n"), 1),
    "a row added": (_change(r"^.*jupiter.*\d.*\n|^(?=ALL)", lambda row, _, p: row[0] + p.row), 1),
    "a cell added": (_change(r"(?=\"?\bnode\"?: )", lambda _, dice, p: p.cell), 1),
    "a function added": (lambda p, text, dice: text + p.unrelated, 1),
    "a colour or a radius": (_change("grey|3390", lambda *_: "3396"), 1),
}
#: The gate fails these whatever they do, since it cannot see that. Some are harmless by luck.
ALWAYS_FAIL = {"a number in quotes", "a line twice", "a cell twice", "a statement put in"}


@cache
def _true_km(body):
    return spice_positions({"mercury": 1, "venus": 2, "mars": 4, "jupiter": 5}[body], JD)


@cache
def _errors_by_decade(body, elements):
    """By SPICE alone, from a body's six elements at T = 0 and its six at T = 1."""
    start, end = np.reshape(elements, (2, 6))
    a, e, i, longitude, peri, node = (start + (end - start) * (JD[:, None] - 2451545) / 36525).T
    if (a <= 0).any() or (e < 0).any() or (e >= 1).any():
        return np.full((4, len(DECADES)), np.inf)
    columns = [a * (1 - e), e, i, node, peri - node, (longitude - peri) % (2 * np.pi)]
    km = [spiceypy.conics([*row, 0, 1.3e11], 0)[:3] for row in np.transpose(columns)]
    radius, lon, lat = np.subtract(*(_spherical(np.array(own)) for own in (km, _true_km(body))))
    errors = [np.linalg.norm(km - _true_km(body), axis=1), np.angle(np.exp(1j * lon)), lat, radius]
    return np.maximum.reduceat(np.abs(errors), DECADES, axis=1)


def _spherical(km):
    x, y, z = km.T
    return np.linalg.norm(km, axis=1), np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))


def effect_of(before, after):
    """Whether going from some printed elements to others is "harmful", "harmless" or "slight"."""
    if after is None or not np.isfinite(after).all():
        return "harmful"
    old, new = (
        np.array([_errors_by_decade(b, tuple(own[12 * n :][:12])) for n, b in enumerate(BODIES)])
        for own in (before, after)
    )
    if (new / old)[:, 0].max() >= 2:
        return "harmful"
    return "harmless" if (new / old).max() < 1.01 else "slight"


def trials(name, count, folder, seed=0):
    """Yield (kind of edit, its effect, whether the check passed, the edited text) for a program."""
    program, dice = PROGRAMS[name], random.Random(f"{name} {seed}")
    path, baseline = folder / program.name, folder / "baseline.json"
    path.write_text(program.text)
    before = run(path)
    assert before
    baseline.unlink(missing_ok=True)
    validation.check(path, baseline=baseline, update=True, step=STEP_DAYS)
    seen = {program.text}
    while len(seen) <= count:
        (kind,) = dice.choices(list(EDITS), [weight for _, weight in EDITS.values()])
        if (text := EDITS[kind][0](program, program.text, dice)) not in seen:
            seen.add(text)
            path.write_bytes(text.encode())
            try:
                passed = validation.check(path, baseline=baseline).passed
            except validation.InputError:
                passed = False
            effect = effect_of(before, run(path))
            is_lucky = effect == "harmless" and kind in ALWAYS_FAIL and not passed
            yield kind, "lucky" if is_lucky else effect, passed, text


def score(results):
    """Count the harmful edits, those that pass, the harmless, those that fail, and the lucky."""
    counts = Counter((effect, passed) for _, effect, passed, _ in results)
    harmful, harmless = (counts[one, True] + counts[one, False] for one in ("harmful", "harmless"))
    failed = counts["harmless", False]
    return (
        harmful,
        counts["harmful", True],
        harmless,
        failed,
        counts["lucky", False],
    )


def _print_row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    spiceypy.furnsh(str(de440_path()))
    _print_row("Table", "Harmful", "Of those, pass", "Harmless", "Of those, fail", "Lucky")
    _print_row("---", *["--:"] * 5)
    with tempfile.TemporaryDirectory() as scratch:
        seed, every = sys.argv[1] if sys.argv[1:] else 1, []
        for title in PROGRAMS:
            every += (own := list(trials(title, 500, Path(scratch), seed)))
            _print_row(title, *score(own))
    _print_row("All", *score(every))
    for wrong in (("harmful", True), ("harmless", False)):
        print("\n", *wrong, Counter(kind for kind, *outcome, _ in every if tuple(outcome) == wrong))
