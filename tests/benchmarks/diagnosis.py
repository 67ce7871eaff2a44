"""How many planted mistakes `diagnose` finds, and whether anything that it claims is untrue.

Arguments: the first seed, the share of the usual number of models, and words of a row's name.
"""

import sys
import tempfile
import time
from collections import defaultdict
from functools import partial
from pathlib import Path

import numpy as np

import validation

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))
import controls
import planting
from engine_bugs import UNKNOWN_BUGS
from scoring import faults_of

FOLDER = tempfile.TemporaryDirectory()
WITH_ITS_TABLE = partial(planting.engine_with_its_table, folder=Path(FOLDER.name))
PLANTERS = [
    (planting.engine_bug, 60),
    (WITH_ITS_TABLE, 60),
    (partial(WITH_ITS_TABLE, bugs=UNKNOWN_BUGS), 18),
    (partial(planting.engine_bug, is_correct=True), 15),
    (planting.correct_copy, 24),
    (planting.osculating_elements, 12),
    *((partial(controls.control, kind=kind), 18) for kind in controls.KINDS),
    *((partial(planting.few_dates, count=count), 30) for count in (1, 7, 30, 365)),
]


def cases(first_seed, share):
    for seed in range(first_seed, first_seed + round(150 * share)):
        yield seed, planting.case(seed)
    for planter, count in PLANTERS:
        for seed in range(first_seed, first_seed + round(count * share)):
            yield seed, planter(np.random.default_rng(seed))


def main(first_seed="3000", share="1", *only):
    totals, slowest = defaultdict(lambda: np.zeros(4, int)), 0.0
    for seed, case in cases(int(first_seed), float(share)):
        if only and not any(word in case.kind for word in only):
            continue
        begun = time.perf_counter()
        diagnosis = validation.diagnose(case.model, **case.options)
        slowest = max(slowest, time.perf_counter() - begun)
        found, faults = case.score(diagnosis.findings)[0], faults_of(case, diagnosis)
        totals[case.kind] += (1, len(case.planted), len(found), len(faults))
        missed = [mistake for mistake in case.planted if mistake not in found]
        if faults or (missed and "daily" not in case.kind):
            name = getattr(case.model, "__name__", "")
            heading = f"{case.kind}, seed {seed} {name}: of {case.planted}, missed {missed}"
            print(heading, *faults, sep="\n  ", file=sys.stderr)
    print("| Kind | Models | Mistakes | Found | Untrue claims |\n| --- | --: | --: | --: | --: |")
    for kind, (models, mistakes, found, untrue) in totals.items():
        score = f"{found} ({found / mistakes:.1%})" if mistakes else ""
        print(f"| {kind} | {models} | {mistakes} | {score} | {untrue} |")
    print(f"\nThe slowest took {slowest:.1f} s.")
    return any(total[3] for total in totals.values())


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
