import sys
from pathlib import Path

import pytest
from samples import write

from validation.output.report import painter
from validation.output.report.plots.models import earth_mars_errors

PICTURE = earth_mars_errors({"one": 1.0, "another": 0.1})


def test_the_second_process_draws_the_same_and_runs_no_file_of_the_working_folder(monkeypatch):
    for name in ("pickle", "numpy", "matplotlib", "validation"):
        write(f"{name}.py", "open('ran', 'w')")
    drawn_here = painter.draw_png(PICTURE)
    monkeypatch.setattr(painter, "draw_png", pytest.fail)
    with painter.Painter() as second:
        assert second.png(PICTURE) == drawn_here
    assert not Path("ran").exists()


@pytest.mark.parametrize("program", ["no-such-program", "false"])
def test_without_a_second_process_the_first_draws(monkeypatch, program):
    monkeypatch.setattr(sys, "executable", program)
    with painter.Painter() as second:
        assert second.png(PICTURE) == painter.draw_png(PICTURE)
