"""From curvature along a span to its deflection."""

from typing import Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def deflected_shape(x: Floats, curvature: Floats, tip: Literal["start", "end"] | None = None) -> Floats:
    """Down positive, for sagging curvature that varies linearly between stations.

    Both ends are held at their level, or for a cantilever the end opposite `tip` is built in.
    """
    step = np.diff(x)
    slope = np.concatenate(([0.0], np.cumsum(step * (curvature[:-1] + curvature[1:]) / 2)))
    rises = step * (slope[:-1] + step * (2 * curvature[:-1] + curvature[1:]) / 6)
    rise: Floats = np.concatenate(([0.0], np.cumsum(rises)))
    if tip == "end":
        return -rise
    datum_slope = slope[-1] if tip == "start" else rise[-1] / (x[-1] - x[0])
    datum: Floats = rise[-1] + datum_slope * (x - x[-1])
    return datum - rise
