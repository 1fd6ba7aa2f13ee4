"""The concrete round a beam. BIM programs cut a beam wherever another element takes up its space."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely

from bim_rc.building import Area
from bim_rc_ifc.reading.geometry.solids import Array, Body, points_of, section


class Surroundings:
    def __init__(self, bodies: Sequence[Body]) -> None:
        self._bodies = bodies
        self._plans: dict[tuple[int, float], Area] = {}

    def hold(self, points: Array, other_than: Body) -> bool:
        """Whether every point is inside concrete."""
        return all(self._holds(point, other_than) for point in points)

    def _holds(self, point: Array, other_than: Body) -> bool:
        near = np.flatnonzero(((self._bounds[:, 0] < point) & (point < self._bounds[:, 1])).all(axis=1))
        x, y, z = point.tolist()
        for index in near.tolist():
            if self._bodies[index] is not other_than:
                key = index, round(z, 2)
                if key not in self._plans:
                    self._plans[key] = section(self._bodies[index], 2, key[1])
                if shapely.intersects_xy(self._plans[key], x, y):
                    return True
        return False

    @cached_property
    def _bounds(self) -> Array:
        corners = [(points.min(axis=0), points.max(axis=0)) for points in map(points_of, self._bodies)]
        return np.array(corners).reshape(-1, 2, 3)
