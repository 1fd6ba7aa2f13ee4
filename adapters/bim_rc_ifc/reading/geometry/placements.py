"""Placements as 4 × 4 matrices, in the model's length unit.

Attributes are read by position here: by name it takes five times as long, for every element.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from ifcopenshell import entity_instance
from shapely import LineString

from bim_rc_ifc.reading.geometry.curves import NotPlain, curve_points
from bim_rc_ifc.reading.geometry.solids import Array

IDENTITY = np.eye(4)
_DEEPEST = 100


class Unplaced(Exception):
    """Nothing says where an element is."""


class Placements:
    def __init__(self, radians_per_unit: float) -> None:
        self._radians_per_unit = radians_per_unit
        self._known: dict[int, Array] = {}

    def of(self, placement: entity_instance | None, depth: int = 0) -> Array:
        """From an object's own axes to the world's."""
        if placement is None:
            return IDENTITY
        if depth > _DEEPEST:
            raise Unplaced("its placement is relative to itself")
        key = placement.id()
        if key not in self._known:
            self._known[key] = self._resolve(placement, depth + 1)
        return self._known[key]

    def _resolve(self, placement: entity_instance, depth: int) -> Array:
        kind = placement.is_a()
        if kind == "IfcLocalPlacement":
            parent, relative = placement[0], placement[1]
            return self.of(parent, depth) @ axes_matrix(relative)
        if kind == "IfcGridPlacement":
            return self._on_grid(placement, depth)
        if getattr(placement, "CartesianPosition", None):
            return self.of(placement.PlacementRelTo, depth) @ axes_matrix(placement.CartesianPosition)
        raise Unplaced("it is placed along an alignment, with no Cartesian position")

    def _on_grid(self, placement: entity_instance, depth: int) -> Array:
        location = self._crossing(placement.PlacementLocation)
        towards = placement.PlacementRefDirection
        if towards is None:
            direction = [1.0, 0.0]
        elif towards.is_a("IfcDirection"):
            direction = list(towards.DirectionRatios[:2])
        else:
            direction = np.subtract(self._crossing(towards), location)[:2].tolist()
        axis = placement.PlacementLocation.IntersectingAxes[0]
        grids = (*axis.PartOfU, *axis.PartOfV, *axis.PartOfW)
        grid = self.of(grids[0].ObjectPlacement if grids else None, depth)
        return grid @ _matrix(location, (0.0, 0.0, 1.0), direction)

    def _crossing(self, intersection: entity_instance) -> list[float]:
        offsets = [*(intersection.OffsetDistances or ()), 0.0, 0.0, 0.0]
        lines = []
        for axis, offset in zip(intersection.IntersectingAxes, offsets[:2], strict=True):
            try:
                points = np.array(curve_points(axis.AxisCurve, self._radians_per_unit))[:, :2]
            except NotPlain as error:
                raise Unplaced("it is placed on a grid line that cannot be read") from error
            if len(points) == 2:  # Grid lines are often drawn short of where they cross.
                points = points + np.outer((-100, 100), points[1] - points[0])
            line = LineString(points if axis.SameSense else points[::-1])
            lines.append(line.offset_curve(offset) if offset else line)
        crossings = shapely.get_coordinates(lines[0].intersection(lines[1]))
        if not len(crossings):
            raise Unplaced("it is placed on grid lines that do not cross")
        return [*crossings[0].tolist(), offsets[2]]


def axes_matrix(axes: entity_instance | None) -> Array:
    """Of an IfcAxis2Placement2D or IfcAxis2Placement3D."""
    if axes is None:
        return IDENTITY
    if axes.is_a() == "IfcAxis2Placement2D":
        location, z_axis, x_axis = axes[0], None, axes[1]
    else:
        location, z_axis, x_axis = axes[0], axes[1], axes[2]
    return _matrix(location[0], _ratios(z_axis), _ratios(x_axis))


def operator_matrix(operator: entity_instance) -> Array:
    """Of an IfcCartesianTransformationOperator, which may also scale and mirror."""
    values: list[Any] = [*operator, None, None, None]
    x_axis, y_axis, origin, scale, z_axis, y_scale, z_scale = values[:7]
    if operator.is_a("IfcCartesianTransformationOperator2D"):
        z_axis, y_scale = None, z_axis
    matrix = _matrix(origin[0], _ratios(z_axis), _ratios(x_axis))
    if y_axis is not None and matrix[:3, 1] @ (*y_axis[0], 0.0)[:3] < 0:
        matrix[:3, 1] *= -1
    scale = scale or 1.0
    matrix[:3, :3] *= (scale, y_scale or scale, z_scale or scale)
    return matrix


def _ratios(direction: entity_instance | None) -> Sequence[float] | None:
    return None if direction is None else direction[0]


def _matrix(
    location: Sequence[float], z_axis: Sequence[float] | None, x_axis: Sequence[float] | None
) -> Array:
    z = _unit(z_axis or ()) or (0.0, 0.0, 1.0)
    x = _square_to(z, x_axis or ()) or _square_to(z, (1.0, 0.0, 0.0)) or (0.0, 1.0, 0.0)
    y = (z[1] * x[2] - z[2] * x[1], z[2] * x[0] - z[0] * x[2], z[0] * x[1] - z[1] * x[0])
    return np.array([*zip(x, y, z, (*location, 0.0), strict=False), (0.0, 0.0, 0.0, 1.0)])


def _square_to(axis: Sequence[float], given: Sequence[float]) -> tuple[float, float, float] | None:
    x, y, z = (*given, 0.0, 0.0, 0.0)[:3]
    along = x * axis[0] + y * axis[1] + z * axis[2]
    return _unit((x - along * axis[0], y - along * axis[1], z - along * axis[2]))


def _unit(vector: Sequence[float]) -> tuple[float, float, float] | None:
    x, y, z = (*vector, 0.0, 0.0, 0.0)[:3]
    length = math.hypot(x, y, z)
    return (x / length, y / length, z / length) if length > 1e-9 else None
