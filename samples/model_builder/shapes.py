"""Solids, and the several ways in which exporters write the same one."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

BODY_KINDS = ("extrusion", "sideways", "mapped", "clipped", "brep", "triangulated", "polygonal", "split")


@dataclass(frozen=True)
class Extrusion:
    """A profile in the plane of `x_axis` and `y_axis`, swept by `length` along their cross product."""

    profile: tuple
    length: float
    origin: tuple = (0.0, 0.0, 0.0)
    x_axis: tuple = (1.0, 0.0, 0.0)
    y_axis: tuple = (0.0, 1.0, 0.0)
    holes: tuple = ()

    @property
    def z_axis(self):
        return np.cross(self.x_axis, self.y_axis)

    @property
    def is_box(self):
        xs, ys = ({point[axis] for point in self.profile} for axis in (0, 1))
        return len(self.profile) == 4 and len(xs) == len(ys) == 2 and not self.holes

    def at(self, x, y, z):
        return np.add(self.origin, np.array([x, y, z]) @ [self.x_axis, self.y_axis, self.z_axis])


def rectangle(x0, y0, x1, y1):
    return (x0, y0), (x1, y0), (x1, y1), (x0, y1)


def upright(outline, bottom, top, holes=()):
    return Extrusion(tuple(outline), top - bottom, (0.0, 0.0, bottom), holes=tuple(holes))


def box(x0, y0, z0, x1, y1, z1):
    return upright(rectangle(x0, y0, x1, y1), z0, z1)


def along(start, end, profile, holes=()):
    """The profile's x points to the left of the line from `start` to `end`, and its y upwards."""
    run = np.subtract(end, start, dtype=float)
    length = float(np.linalg.norm(run))
    left = np.array([-run[1], run[0], 0.0]) / np.hypot(run[0], run[1])
    return Extrusion(
        tuple(profile), length, tuple(start), tuple(left), tuple(np.cross(run / length, left)), holes
    )


class ShapeWriter:
    def __init__(self, file, context, millimetres_per_unit):
        self._file = file
        self._context = context
        self._scale = 1 / millimetres_per_unit
        self._directions = {}

    def length(self, millimetres):
        return round(float(millimetres) * self._scale, 9) + 0.0

    def point(self, coordinates):
        return self._file.createIfcCartesianPoint([self.length(value) for value in coordinates])

    def direction(self, ratios):
        key = tuple(round(float(ratio), 12) + 0.0 for ratio in ratios)
        if key not in self._directions:
            self._directions[key] = self._file.createIfcDirection(key)
        return self._directions[key]

    def axes(self, origin=(0, 0, 0), z_axis=(0, 0, 1), x_axis=(1, 0, 0)):
        return self._file.createIfcAxis2Placement3D(
            self.point(origin), self.direction(z_axis), self.direction(x_axis)
        )

    def polyline(self, points, closed=False):
        written = [self.point(point) for point in points]
        return self._file.createIfcPolyline(written + written[:1] if closed else written)

    def body(self, solids, kind):
        """An IfcShapeRepresentation of the solids, written in one of the `BODY_KINDS`."""
        if kind == "split":
            solids = [half for solid in solids for half in _halves(solid)]
        if kind == "sideways":
            solids = [_turned(solid) if solid.is_box else solid for solid in solids]
        name, write = {
            "mapped": ("MappedRepresentation", self._mapped),
            "clipped": ("Clipping", self._clipped),
            "brep": ("Brep", self._brep),
            "triangulated": ("Tessellation", self._triangulated),
            "polygonal": ("Tessellation", self._polygonal),
        }.get(kind, ("SweptSolid", self._extruded))
        return self.representation(name, [write(solid) for solid in solids])

    def representation(self, kind, items, identifier="Body"):
        return self._file.createIfcShapeRepresentation(self._context, identifier, kind, items)

    def _extruded(self, solid):
        position = self.axes(solid.origin, solid.z_axis, solid.x_axis)
        return self._file.createIfcExtrudedAreaSolid(
            self._profile(solid), position, self.direction((0, 0, 1)), self.length(solid.length)
        )

    def _profile(self, solid):
        if solid.is_box:
            centre = self._file.createIfcAxis2Placement2D(self.point(np.mean(solid.profile, axis=0)))
            sides = map(self.length, np.ptp(solid.profile, axis=0))
            return self._file.createIfcRectangleProfileDef("AREA", None, centre, *sides)
        outer, *holes = (self.polyline(ring, closed=True) for ring in (solid.profile, *solid.holes))
        if holes:
            return self._file.createIfcArbitraryProfileDefWithVoids("AREA", None, outer, holes)
        return self._file.createIfcArbitraryClosedProfileDef("AREA", None, outer)

    def _mapped(self, solid):
        at_origin = Extrusion(solid.profile, solid.length, holes=solid.holes)
        source = self._file.createIfcRepresentationMap(self.axes(), self.body([at_origin], "extrusion"))
        x_axis, y_axis, z_axis = map(self.direction, (solid.x_axis, solid.y_axis, solid.z_axis))
        target = self._file.createIfcCartesianTransformationOperator3D(
            x_axis, y_axis, self.point(solid.origin), 1.0, z_axis
        )
        return self._file.createIfcMappedItem(source, target)

    def _clipped(self, solid):
        plane = self._file.createIfcPlane(self.axes(solid.at(0, 0, solid.length), solid.z_axis, solid.x_axis))
        too_long = self._extruded(replace(solid, length=solid.length + 700))
        return self._file.createIfcBooleanClippingResult(
            "DIFFERENCE", too_long, self._file.createIfcHalfSpaceSolid(plane, False)
        )

    def _brep(self, solid):
        corners, faces = _faces(solid)
        points = [self.point(corner) for corner in corners]
        loops = [self._file.createIfcPolyLoop([points[index] for index in face]) for face in faces]
        bounded = [
            self._file.createIfcFace([self._file.createIfcFaceOuterBound(loop, True)]) for loop in loops
        ]
        return self._file.createIfcFacetedBrep(self._file.createIfcClosedShell(bounded))

    def _triangulated(self, solid):
        corners, faces = _faces(solid)
        fans = [
            (face[0], face[index], face[index + 1]) for face in faces for index in range(1, len(face) - 1)
        ]
        indices = [[index + 1 for index in triangle] for triangle in fans]
        return self._file.create_entity(
            "IfcTriangulatedFaceSet", Coordinates=self._point_list(corners), CoordIndex=indices
        )

    def _polygonal(self, solid):
        corners, faces = _faces(solid)
        indexed = [self._file.createIfcIndexedPolygonalFace([index + 1 for index in face]) for face in faces]
        return self._file.create_entity(
            "IfcPolygonalFaceSet", Coordinates=self._point_list(corners), Faces=indexed
        )

    def _point_list(self, corners):
        return self._file.createIfcCartesianPointList3D(
            [[self.length(value) for value in corner] for corner in corners]
        )


def _halves(solid):
    first = replace(solid, length=0.4 * solid.length)
    return first, replace(solid, length=0.6 * solid.length, origin=tuple(solid.at(0, 0, first.length)))


def _turned(solid):
    """The same box, swept across its width."""
    (x0, y0), (x1, y1) = np.min(solid.profile, axis=0), np.max(solid.profile, axis=0)
    return Extrusion(
        rectangle(y0, 0, y1, solid.length),
        x1 - x0,
        tuple(solid.at(x0, 0, 0)),
        solid.y_axis,
        tuple(solid.z_axis),
    )


def _faces(solid):
    """Corners, and convex faces that are anticlockwise from outside."""
    outline = shapely.orient_polygons(shapely.Polygon(solid.profile, solid.holes))
    rings = [ring.coords[:-1] for ring in shapely.get_rings(outline)]
    flat = [point for ring in rings for point in ring]
    count = len(flat)
    pieces = [outline] if solid.is_box else shapely.get_parts(shapely.constrained_delaunay_triangles(outline))
    caps = [
        [flat.index(point) for point in piece.exterior.coords[:-1]]
        for piece in shapely.orient_polygons(pieces)
    ]
    faces = [cap[::-1] for cap in caps] + [[index + count for index in cap] for cap in caps]
    for ring in rings:
        indices = [flat.index(point) for point in ring]
        faces += [
            [a, b, b + count, a + count] for a, b in zip(indices, indices[1:] + indices[:1], strict=True)
        ]
    return [solid.at(x, y, z) for z in (0, solid.length) for x, y in flat], faces
