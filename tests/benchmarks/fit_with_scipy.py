"""The `kepler` command, with SciPy's least squares in place of the fit's own damped step."""

import numpy as np
from scipy.optimize import least_squares

from validation.cli import main
from validation.fitting import solver


def scipy_steps(slopes, missing, scales):
    design = (slopes / scales[:, None]).T
    start = np.zeros(len(scales))
    found = least_squares(
        lambda step: design @ step - missing,
        start,
        lambda _: design,
        method="lm",
        x_scale=np.linalg.norm(missing),
        max_nfev=2,
    )
    for share in (1, 0.5, 0.1):
        yield share * found.x / scales


solver._damped_steps = scipy_steps
main()
