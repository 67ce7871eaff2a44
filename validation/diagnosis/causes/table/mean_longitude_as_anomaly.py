"""`mean-longitude-as-anomaly`: L is used where M belongs, or the reverse.

Example: JPL's column "L", put straight into Kepler's equation.
Effect: L = M + ϖ, so each planet is ahead on its orbit by its own perihelion's longitude.
Test: ϖ is taken off that column, or added to it.
"""

from kepler.columns import Row

from ..base.mixup import Mixup


class MeanLongitudeAsAnomaly(Mixup):
    name, slot = "mean-longitude-as-anomaly", "phase"

    def changed(self, row: Row, direction: int) -> Row:
        corrected = dict(row)
        for end in self.endings:
            summed = row.get("node_deg" + end, 0.0) + row.get("arg_perihelion_deg" + end, 0.0)
            for name in {"mean_anomaly_deg" + end, "mean_longitude_deg" + end} & row.keys():
                corrected[name] += direction * row.get("long_perihelion_deg" + end, summed)
        return corrected

    def sentence(self) -> str:
        if self.direction < 0:
            return (
                "mean longitude L is used as the mean anomaly M. Subtract ϖ, the longitude of "
                "perihelion."
            )
        return "mean anomaly M is used as the mean longitude L. Add ϖ, the longitude of perihelion."
