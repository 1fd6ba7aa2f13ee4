"""Curves of straight lines and circular arcs, as points."""

import math
from collections.abc import Sequence

from ifcopenshell import entity_instance

Point = Sequence[float]

_ARC_STEP = math.pi / 24  # loses 0.3 % of a circle's area


class NotPlain(Exception):
    """The shape needs the geometry kernel."""


def curve_points(curve: entity_instance, radians_per_unit: float) -> list[Point]:
    kind = curve.is_a()
    if kind == "IfcPolyline":
        return [point[0] for point in curve[0]]
    if kind == "IfcIndexedPolyCurve":
        return _indexed(curve)
    if kind == "IfcCompositeCurve":
        points: list[Point] = []
        for segment in curve.Segments:
            if not segment.is_a("IfcCompositeCurveSegment"):
                raise NotPlain
            part = curve_points(segment.ParentCurve, radians_per_unit)
            part = part if segment.SameSense else part[::-1]
            if points and math.dist(points[-1], part[0]) > math.dist(points[-1], part[-1]):
                raise NotPlain  # The segments do not follow on: the kernel can mend that.
            points += part
        return points
    if kind == "IfcTrimmedCurve" and curve.BasisCurve.is_a() == "IfcCircle":
        return _trimmed_circle(curve, radians_per_unit)
    if kind == "IfcTrimmedCurve" and curve.BasisCurve.is_a() == "IfcLine":
        return [_on_line(curve.BasisCurve, trim) for trim in (curve.Trim1, curve.Trim2)]
    if kind == "IfcCircle":
        return circle(curve.Radius, curve.Position.Location.Coordinates)
    raise NotPlain


def circle(radius: float, centre: Point = (0.0, 0.0)) -> list[Point]:
    return _arc(centre, radius, 0.0, math.tau)


def _indexed(curve: entity_instance) -> list[Point]:
    known = curve.Points.CoordList
    segments = curve.Segments
    if not segments:
        return list(known)
    points: list[Point] = []
    for segment in segments:
        part = [known[index - 1] for index in segment.wrappedValue]
        points += _arc_through(*part) if segment.is_a("IfcArcIndex") else part
    return points


def _arc_through(first: Point, middle: Point, last: Point) -> list[Point]:
    if len(first) > 2:
        raise NotPlain
    start, via, end = (complex(*point) for point in (first, middle, last))
    if via == start or abs((ratio := (end - start) / (via - start)).imag) < 1e-9:
        return [first, last]
    centre = start + (via - start) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag)
    begin, finish = (math.atan2((point - centre).imag, (point - centre).real) for point in (start, end))
    sweep = (finish - begin) % math.tau if ratio.imag > 0 else -((begin - finish) % math.tau)
    return [first, *_arc((centre.real, centre.imag), abs(start - centre), begin, sweep)[1:-1], last]


def _trimmed_circle(curve: entity_instance, radians_per_unit: float) -> list[Point]:
    position = curve.BasisCurve.Position
    if position.is_a() != "IfcAxis2Placement2D":
        raise NotPlain
    centre = position.Location.Coordinates
    x, y = position.RefDirection.DirectionRatios[:2] if position.RefDirection else (1.0, 0.0)

    def angle(trims: Sequence[entity_instance]) -> float:
        for trim in trims:
            if trim.is_a("IfcCartesianPoint"):
                return math.atan2(trim.Coordinates[1] - centre[1], trim.Coordinates[0] - centre[0])
        return math.atan2(y, x) + float(trims[0].wrappedValue) * radians_per_unit

    begin, finish = angle(curve.Trim1), angle(curve.Trim2)
    sense = 1 if curve.SenseAgreement else -1
    sweep = (sense * (finish - begin)) % math.tau
    return _arc(centre, curve.BasisCurve.Radius, begin, sense * (sweep if sweep > 1e-9 else math.tau))


def _on_line(line: entity_instance, trims: Sequence[entity_instance]) -> Point:
    for trim in trims:
        if trim.is_a("IfcCartesianPoint"):
            return tuple(trim.Coordinates)
    ratios = line.Dir.Orientation.DirectionRatios
    reach = trims[0].wrappedValue * line.Dir.Magnitude / math.hypot(*ratios)
    return [start + reach * ratio for start, ratio in zip(line.Pnt.Coordinates, ratios, strict=True)]


def _arc(centre: Point, radius: float, begin: float, sweep: float) -> list[Point]:
    count = max(2, math.ceil(abs(sweep) / _ARC_STEP - 1e-6))
    angles = (begin + sweep * step / count for step in range(count + 1))
    return [(centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle)) for angle in angles]
