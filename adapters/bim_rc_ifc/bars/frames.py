"""IFC placements and transformations as 4 × 4 matrices, in the file's length unit."""

import numpy as np
from ifcopenshell import entity_instance

from bim_rc.beamline import Floats

_X, _Y, _Z = np.eye(3)


def point_of(point_or_direction: entity_instance) -> Floats:
    return np.array((*point_or_direction[0], 0.0)[:3], dtype=float)


def unit(vector: Floats) -> Floats:
    return vector * (1 / float(np.linalg.norm(vector)))


def frame_of(placement: entity_instance | None) -> Floats:
    """Of an IfcAxis2Placement, in two dimensions or three."""
    if placement is None:
        return np.eye(4)
    return _frame(placement.Location, placement.RefDirection, getattr(placement, "Axis", None))


def transformation_of(operator: entity_instance) -> Floats:
    """Of an IfcCartesianTransformationOperator, which may mirror and scale."""
    frame = _frame(operator.LocalOrigin, operator.Axis1, getattr(operator, "Axis3", None))
    if operator.Axis2 is not None and point_of(operator.Axis2) @ frame[:3, 1] < 0:
        frame[:3, 1] *= -1
    scale = operator.Scale or 1.0
    frame[:3, :3] *= [scale, *(getattr(operator, name, None) or scale for name in ("Scale2", "Scale3"))]
    return frame


def _frame(origin: entity_instance, x_hint: entity_instance | None, z_hint: entity_instance | None) -> Floats:
    frame = np.eye(4)
    frame[:3, 3] = point_of(origin)
    if x_hint is not None or z_hint is not None:
        z_axis = _Z if z_hint is None else unit(point_of(z_hint))
        x_axis = (_X if abs(z_axis[0]) < 1 - 1e-9 else _Y) if x_hint is None else point_of(x_hint)
        x_axis = unit(x_axis - (x_axis @ z_axis) * z_axis)
        frame[:3, :3] = np.column_stack((x_axis, np.cross(z_axis, x_axis), z_axis))
    return frame
