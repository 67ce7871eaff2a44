import math

CIRCLES = {"earth": (1.0, 100.46, 365.256), "mars": (1.524, 355.45, 686.98)}


def position(body, jd_tdb):
    radius_au, at_j2000_deg, period_days = CIRCLES[body]
    angle = math.radians(at_j2000_deg + 360 * (jd_tdb - 2451545) / period_days)
    return radius_au * math.cos(angle), radius_au * math.sin(angle), 0
