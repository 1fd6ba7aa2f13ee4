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
        self.unit_mm = unit_sizes.get("LENGTHUNIT", 1.0) * 1e3
        self._unit_radians = unit_sizes.get("PLANEANGLEUNIT", 1.0)
        self._decimals = 4 + math.ceil(math.log10(self.unit_mm) - 1e-9)
        self._items: dict[tuple[str, float], str] = {}

    def bar_map(self, outline: Outline, diameter_mm: float) -> str:
        """One bar, as an IfcRepresentationMap."""
        if self._schema == "IFC2X3":
            # This schema requires StartParam and EndParam. On a composite curve viewers disagree about them,
            # and web-ifc draws nothing, so each straight and each bend is a solid of its own.
            pieces = ([outline.points[index] for index in piece] for piece in outline.pieces())
            sweeps = [self._arc(*piece) if len(piece) == 3 else self._straight(*piece) for piece in pieces]
        else:
            sweeps = [(self._indexed_curve(outline), "$,$")]
        radius = self._length(diameter_mm / 2)
        solids = listed(
            self._step.add(f"IFCSWEPTDISKSOLID({curve},{radius},$,{ends})") for curve, ends in sweeps
        )
        body = self._step.add(f"IFCSHAPEREPRESENTATION({self._context},'Body','AdvancedSweptSolid',{solids})")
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

    def colour(self, material: str) -> None:
        """Viewers show a bar in the colour of its material."""
        old = self._schema == "IFC2X3"
        shading = self._step.shared(
            f"IFCSURFACESTYLESHADING({self._step.shared(_STEEL_COLOUR)}{'' if old else ',0.'})"
        )
        style = self._step.shared(f"IFCSURFACESTYLE('Reinforcing steel',.BOTH.,({shading}))")
        style = self._step.shared(f"IFCPRESENTATIONSTYLEASSIGNMENT(({style}))") if old else style
        item = self._step.add(f"IFCSTYLEDITEM($,({style}),$)")
        styled = self._step.add(f"IFCSTYLEDREPRESENTATION({self._context},'Style','Material',({item}))")
        self._step.add(f"IFCMATERIALDEFINITIONREPRESENTATION($,$,({styled}),{material})")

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

    def _straight(self, start: Point2, end: Point2) -> tuple[str, str]:
        line = self._step.shared(f"IFCPOLYLINE(({self._point((*start, 0))},{self._point((*end, 0))}))")
        return line, "0.,1."

    def _arc(self, start: Point2, middle: Point2, end: Point2) -> tuple[str, str]:
        first, second, last = complex(*start), complex(*middle), complex(*end)
        half_turn = cmath.phase((last - second) / (second - first))
        centre = first + (second - first) / (1 - cmath.rect(1.0, half_turn))
        radius = abs(first - centre)
        outward = (first - centre) / radius
        x_axis = (round(outward.real, 6), round(outward.imag, 6), 0)
        frame = self._frame((centre.real, centre.imag, 0), x_axis, (0, 0, math.copysign(1, half_turn)))
        angle = math.radians(round(math.degrees(2 * abs(half_turn)), 3)) / self._unit_radians
        return self._step.shared(f"IFCCIRCLE({frame},{self._length(radius)})"), f"0.,{real(round(angle, 9))}"

    def _frame(self, origin: Sequence[float], x_axis: Sequence[float], z_axis: Sequence[float]) -> str:
        axes = f"{self._direction(z_axis)},{self._direction(x_axis)}"
        return self._step.shared(f"IFCAXIS2PLACEMENT3D({self._point(origin)},{axes})")

    def _point(self, point: Sequence[float]) -> str:
        return self._step.shared(f"IFCCARTESIANPOINT({listed(map(self._length, point))})")

    def _direction(self, direction: Sequence[float]) -> str:
        return self._step.shared(f"IFCDIRECTION({listed(real(round(part, 10)) for part in direction)})")

    def _length(self, millimetres: float) -> str:
        return real(round(millimetres / self.unit_mm, self._decimals))
