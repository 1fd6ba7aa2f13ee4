"""Storeys and grid lines."""

from collections.abc import Iterator
from contextlib import suppress

import ifcopenshell
import numpy as np

from bim_rc.building import GridLine, Storey
from bim_rc_ifc.reading.facts.model_units import ModelUnits
from bim_rc_ifc.reading.geometry.bodies import MALFORMED, Bodies, NoBody
from bim_rc_ifc.reading.geometry.curves import NotPlain, curve_points
from bim_rc_ifc.reading.geometry.solids import tidy


def read_storeys(model: ifcopenshell.file, bodies: Bodies, units: ModelUnits) -> tuple[Storey, ...]:
    """By their placements, which are in the elements' axes. Some exporters give only the Elevation."""
    placed, stated = [], []
    for storey in model.by_type("IfcBuildingStorey"):
        with suppress(NoBody):
            placed.append((tidy(bodies.matrix_of(storey)[2, 3]), storey.Name or ""))
            stated.append(tidy(placed[-1][0] + (storey.Elevation or 0.0) * units.millimetres))
    if len(placed) > 1 and len({height for height, _ in placed}) == 1:
        placed = [(height, name) for height, (_, name) in zip(stated, placed, strict=True)]
    return tuple(Storey(name, height) for height, name in sorted(placed))


def read_grids(model: ifcopenshell.file, bodies: Bodies, units: ModelUnits) -> tuple[GridLine, ...]:
    """Each straight line once, although many exporters repeat the grid on every storey."""
    return tuple(dict.fromkeys(_grid_lines(model, bodies, units)))


def _grid_lines(model: ifcopenshell.file, bodies: Bodies, units: ModelUnits) -> Iterator[GridLine]:
    for grid in sorted(model.by_type("IfcGrid"), key=lambda grid: grid.id()):
        for axis in (*(grid.UAxes or ()), *(grid.VAxes or ()), *(grid.WAxes or ())):
            with suppress(NoBody, NotPlain, *MALFORMED):  # A grid only labels the drawings.
                matrix = bodies.matrix_of(grid)
                points = (
                    np.array(curve_points(axis.AxisCurve, units.radians))[:, :2] @ matrix[:2, :2].T
                    + matrix[:2, 3]
                )
                steps = np.hypot(*np.diff(points, axis=0).T).sum()
                if 0 < steps < np.hypot(*(points[-1] - points[0])) + 1:
                    start, end = ((tidy(x), tidy(y)) for x, y in (points[0], points[-1]))
                    yield GridLine(axis.AxisTag or "", start, end)
