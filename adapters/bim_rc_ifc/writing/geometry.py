"""Bars as swept disks, each written once and mapped wherever it occurs."""

import cmath
import math
from collections.abc import Iterable, Mapping, Sequence

from bim_rc.values import Point2
from bim_rc_ifc.writing.outline import Outline
from bim_rc_ifc.writing.step import StepWriter, listed, real

_STEEL_COLOUR = "IFCCOLOURRGB($,0.55,0.27,0.15)"


class GeometryWriter:
    """Takes millimetres, and writes the file's units."""

    def __init__(self, step: StepWriter, unit_sizes: Mapping[str, float], schema: str, context: str) -> None:
        self._step = step
        self._schema = schema
        self._context = context
        self._unit_mm = unit_sizes.get("LENGTHUNIT", 1.0) * 1e3
        self._unit_radians = unit_sizes.get("PLANEANGLEUNIT", 1.0)
        self._decimals = 4 + math.ceil(math.log10(self._unit_mm) - 1e-9)
        self._items: dict[tuple[str, float], str] = {}

    def bar_map(self, outline: Outline, diameter_mm: float) -> str:
        """One bar, as an IfcRepresentationMap."""
        if self._schema == "IFC2X3":
            curve, last_parameter = self._composite_curve(outline)
            extent = f"0.,{real(round(last_parameter, 9))}"
        else:
            curve, extent = self._indexed_curve(outline), "$,$"
        solid = self._step.add(f"IFCSWEPTDISKSOLID({curve},{self._length(diameter_mm / 2)},$,{extent})")
        self._step.add(f"IFCSTYLEDITEM({solid},({self._style()}),$)")
        body = self._step.add(
            f"IFCSHAPEREPRESENTATION({self._context},'Body','AdvancedSweptSolid',({solid}))"
        )
        origin = self._step.shared(f"IFCAXIS2PLACEMENT3D({self._point((0, 0, 0))},$,$)")
        return self._step.add(f"IFCREPRESENTATIONMAP({origin},{body})")

    def repeated(self, bar_map: str, offsets: Iterable[float]) -> str:
        """The IfcProductDefinitionShape of a set of bars, offset along z."""
        items = listed(self._item(bar_map, offset) for offset in offsets)
        body = self._step.add(
            f"IFCSHAPEREPRESENTATION({self._context},'Body','MappedRepresentation',{items})"
        )
        return self._step.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({body}))")

    def placement(
        self, parent: str, origin: Sequence[float], x_axis: Sequence[float], z_axis: Sequence[float]
    ) -> str:
        return self._step.add(f"IFCLOCALPLACEMENT({parent},{self._frame(origin, x_axis, z_axis)})")

    def _item(self, bar_map: str, offset: float) -> str:
        if (bar_map, offset) not in self._items:
            move = f"IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,{self._point((0, 0, offset))},$,$)"
            self._items[bar_map, offset] = self._step.add(
                f"IFCMAPPEDITEM({bar_map},{self._step.shared(move)})"
            )
        return self._items[bar_map, offset]

    def _indexed_curve(self, outline: Outline) -> str:
        points = listed(listed((self._length(x), self._length(y), "0.")) for x, y in outline.points)
        tags = ",$" if self._schema == "IFC4X3" else ""
        point_list = self._step.add(f"IFCCARTESIANPOINTLIST3D({points}{tags})")
        segments = listed(
            f"IFC{'ARC' if len(piece) == 3 else 'LINE'}INDEX({listed(str(index + 1) for index in piece)})"
            for piece in outline.pieces()
        )
        return self._step.add(f"IFCINDEXEDPOLYCURVE({point_list},{segments},$)")

    def _composite_curve(self, outline: Outline) -> tuple[str, float]:
        """The curve and the parameter of its end, to which a straight adds one and an arc its angle."""
        pieces = [[outline.points[index] for index in piece] for piece in outline.pieces()]
        curves = [self._arc(*piece) if len(piece) == 3 else self._straight(*piece) for piece in pieces]
        if len(pieces) == 1:
            return curves[0]
        joints = ["CONTSAMEGRADIENT"] * (len(curves) - 1) + ["DISCONTINUOUS"]
        segments = listed(
            self._step.add(f"IFCCOMPOSITECURVESEGMENT(.{joint}.,.T.,{curve})")
            for joint, (curve, _) in zip(joints, curves, strict=True)
        )
        return self._step.add(f"IFCCOMPOSITECURVE({segments},.U.)"), sum(extent for _, extent in curves)

    def _straight(self, start: Point2, end: Point2) -> tuple[str, float]:
        return self._step.shared(f"IFCPOLYLINE(({self._point((*start, 0))},{self._point((*end, 0))}))"), 1.0

    def _arc(self, start: Point2, middle: Point2, end: Point2) -> tuple[str, float]:
        first, second, last = complex(*start), complex(*middle), complex(*end)
        half_turn = cmath.phase((last - second) / (second - first))
        centre = first + (second - first) / (1 - cmath.rect(1, half_turn))
        radius = first - centre
        frame = self._frame(
            (centre.real, centre.imag, 0),
            (radius.real / abs(radius), radius.imag / abs(radius), 0),
            (0, 0, math.copysign(1, half_turn)),
        )
        circle = self._step.shared(f"IFCCIRCLE({frame},{self._length(abs(radius))})")
        angle = round(2 * abs(half_turn) / self._unit_radians, 9)
        trims = f"(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE({real(angle)}))"
        return self._step.shared(f"IFCTRIMMEDCURVE({circle},{trims},.T.,.PARAMETER.)"), angle

    def _style(self) -> str:
        transparency = "" if self._schema == "IFC2X3" else ",0."
        shading = self._step.shared(
            f"IFCSURFACESTYLESHADING({self._step.shared(_STEEL_COLOUR)}{transparency})"
        )
        style = self._step.shared(f"IFCSURFACESTYLE('Reinforcing steel',.BOTH.,({shading}))")
        return (
            self._step.shared(f"IFCPRESENTATIONSTYLEASSIGNMENT(({style}))")
            if self._schema == "IFC2X3"
            else style
        )

    def _frame(self, origin: Sequence[float], x_axis: Sequence[float], z_axis: Sequence[float]) -> str:
        axes = f"{self._direction(z_axis)},{self._direction(x_axis)}"
        return self._step.shared(f"IFCAXIS2PLACEMENT3D({self._point(origin)},{axes})")

    def _point(self, point: Sequence[float]) -> str:
        return self._step.shared(f"IFCCARTESIANPOINT({listed(map(self._length, point))})")

    def _direction(self, direction: Sequence[float]) -> str:
        return self._step.shared(f"IFCDIRECTION({listed(real(round(part, 10)) for part in direction)})")

    def _length(self, millimetres: float) -> str:
        return real(round(millimetres / self._unit_mm, self._decimals))
