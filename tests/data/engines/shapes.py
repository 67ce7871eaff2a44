"""One engine behind many kinds of entry point. Only the call matters, so the orbits are circles."""

import math
from dataclasses import dataclass
from datetime import datetime

import numpy as np


@dataclass
class Circle:
    label: str
    au: float
    start: float
    speed: float

    def at(self, days):
        return on_circle(self, days / 36525)


CIRCLES = [
    Circle("VENUS", 0.723, 181.98, 58517.816),
    Circle("EARTH", 1, 100.46, 35999.372),
    Circle("MARS", 1.524, 355.45, 19140.303),
]


def on_circle(circle, T):
    angle = math.radians(circle.start + circle.speed * T)
    return circle.au * math.cos(angle), circle.au * math.sin(angle), 0


def find(name):
    for circle in CIRCLES:
        if circle.label.lower() == name:
            return circle
    raise ValueError(f"no planet {name}")


def naive_date(name, when):
    return on_circle(find(name), (when - datetime(2000, 1, 1, 12)).total_seconds() / 86400 / 36525)


def angles(name, T):
    circle = find(name)
    return circle.au, (circle.start + circle.speed * T) % 360, 0.0


def column_and_speed(name, days):
    return np.array([find(name).at(days)]).T, np.ones((3, 1))


def touchy(circle, T):
    """Like Newton's method, it never ends on numbers that it was not meant for."""
    while abs(T) > 100:
        try:  # noqa: SIM105
            math.sqrt(abs(T))
        except Exception:
            pass
    return on_circle(circle, T)


def every_planet(year):
    return {circle.label: on_circle(circle, (year - 2000) / 100) for circle in CIRCLES}


def every_angle(T):
    return {circle.label: angles(circle.label.lower(), T) for circle in CIRCLES}


def mars_position(days):
    return find("mars").at(days)
