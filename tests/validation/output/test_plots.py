import pytest
from planting import reference

import validation
from validation.output.report.plots import positions


def test_a_tiny_distance_error_is_plotted_at_its_own_size(monkeypatch):
    def stretched(body, jd):
        return reference().positions_km(body, jd) * (1 + 1e-10)

    report = validation.compare(stretched, bodies="earth,mars", step="10y")
    monkeypatch.setattr(positions, "finish", lambda figure, *_: figure)
    (mark,) = positions.side_by_side(report.models, "models.png").axes[1].lines
    assert mark.get_ydata() == pytest.approx([1e-8], rel=1e-3)
