from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from samples import spice_km

import validation
from validation.output.steps import rotations


def test_the_steps_end_where_spice_does(run):
    found = run("steps", "mars", "2017-01-01", "--json").json
    assert found["after_node_km"] == pytest.approx(spice_km("article", "mars"), abs=0.01)
    assert found["mean_anomaly_deg"] == pytest.approx((19.373 + 360 * 6209.5 / 686.971) % 360)
    assert found["in_plane_km"][2] == found["after_perihelion_km"][2] == 0
    assert found["after_inclination_km"][0] == found["after_perihelion_km"][0]
    assert "periodic terms" in run("steps", "mars", "--model", "fitted").out


def test_the_animation_makes_the_three_rotations_in_turn():
    steps = validation.steps("pluto", "2017")  # tilted enough to need no exaggeration
    frames, reach = rotations.frames(steps), 5915e6 * 1.24905
    for frame, km in zip(frames[:: rotations.FRAMES_A_TURN], steps.points().values(), strict=True):
        assert rotations._shape("planet", [np.array(km) / reach]) in frame.shapes
        assert "too large" not in frame.caption
    assert "13 times too large" in rotations.frames(validation.steps("mars"))[-1].caption


def test_the_gif_moves(monkeypatch):
    monkeypatch.setattr(rotations, "FRAMES_A_TURN", 2)
    validation.steps("earth").animate("steps.gif")
    with Image.open("steps.gif") as gif:
        assert gif.n_frames == 7


def test_the_still_map(run, refused):
    assert run("map", "2017-01-01", "--out", "map.svg").status == 0
    km = np.linalg.norm(np.subtract(spice_km("article", "mars"), spice_km("DE440", "mars")))
    assert all(
        text in Path("map.svg").read_text()
        for text in ("Inner system", "Outer system", f"Mars: {km:,.0f} km off")
    )
    assert (
        run("map", "2017", "--model", "erfa", "--bodies", "earth,mars", "--out", "map.svg").status
        == 0
    )
    assert "Jupiter" not in Path("map.svg").read_text()
    assert ".png" in refused("map", "--out", "map.pdf")
    assert "table" in refused("map", "--model", "erfa", "--out", "map.html")
    assert "5 MB" in refused("map", "--start", "1550", "--end", "2650", "--out", "map.html")
