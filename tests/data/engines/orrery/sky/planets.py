import math

from .. import DEGREES


def position(body, jd):
    from ..circles import CIRCLES

    au, start, speed = CIRCLES[body]
    angle = (start + speed * (jd - 2451545) / 36525) * DEGREES
    return au * math.cos(angle), au * math.sin(angle), 0
