"""The elements of a building, one call each."""

import numpy as np

from samples.model_builder.project import Project
from samples.model_builder.shapes import Extrusion, along, box, rectangle, upright

CONCRETE = "Concrete, cast in place"


class ModelBuilder(Project):
    """`body` is how solids are written: one of `BODY_KINDS`, or "parts", in which parts hold the geometry.

    A `material` is a name, a list of layers (name, thickness) from the top down, or None.
    """

    def __init__(self, name="Model", *, body="extrusion", **project):
        super().__init__(name, **project)
        self._body = body

    def element(self, ifc_class, name, solids, material=CONCRETE, *, type_name=None, body=None, **attributes):
        kind = body or self._body
        in_parts = kind == "parts" and ifc_class in ("IfcBeam", "IfcColumn", "IfcSlab", "IfcWall")
        shape = [self.shapes.body(solids, kind)] if solids and not in_parts else ()
        element = self.product(ifc_class, name, shape, **attributes)
        if in_parts:
            self.element(
                "IfcBuildingElementPart", f"{name} part", solids, material, body="extrusion", part_of=element
            )
        if material is not None:
            self.assign_material(element, material)
        if type_name is not None:
            self.assign_type(element, type_name)
        return element

    def opening(self, element, solid):
        opening = self.element(
            "IfcOpeningElement", f"{element.Name} opening", [solid], None, body="extrusion"
        )
        self.rooted(
            "IfcRelVoidsElement",
            None,
            key=opening.GlobalId,
            RelatingBuildingElement=element,
            RelatedOpeningElement=opening,
        )
        return opening

    def beam(self, name, start, end, width=300, depth=600, material=CONCRETE, *, profile=None, **options):
        """`start` and `end` are on the top face. A `profile` is drawn about them, with x left and y up."""
        solid = along(start, end, profile or rectangle(-width / 2, -depth, width / 2, 0))
        return self.element("IfcBeam", name, [solid], material, **options)

    def column(self, name, centre, bottom, top, width=400, depth=None, material=CONCRETE, **options):
        (x, y), half_x, half_y = centre, width / 2, (depth or width) / 2
        solid = box(x - half_x, y - half_y, bottom, x + half_x, y + half_y, top)
        return self.element("IfcColumn", name, [solid], material, **options)

    def slab(self, name, outline, top, thickness, material=CONCRETE, *, holes=(), kind="FLOOR", **options):
        solid = upright(outline, top - thickness, top)
        slab = self.element("IfcSlab", name, [solid], material, PredefinedType=kind, **options)
        for hole in holes:
            self.opening(slab, upright(hole, top - thickness - 50, top + 50))
        return slab

    def wall(
        self, name, start, end, bottom, top, thickness=200, material=CONCRETE, *, openings=(), **options
    ):
        """An opening is (from, to, sill, head), measured from the wall's start and its foot."""
        run = np.subtract(end, start, dtype=float)
        length = float(np.hypot(*run))
        cos, sin = run / length

        def block(near, far, low, high, width):
            plan = rectangle(near, -width / 2, far, width / 2)
            return Extrusion(plan, high - low, (*start, bottom + low), (cos, sin, 0.0), (-sin, cos, 0.0))

        wall = self.element(
            "IfcWall", name, [block(0, length, 0, top - bottom, thickness)], material, **options
        )
        for opening in openings:
            self.opening(wall, block(*opening, thickness + 100))
        return wall

    def footing(self, name, centre, top, size=2000, thickness=600, **options):
        (x, y), half = centre, size / 2
        solid = box(x - half, y - half, top - thickness, x + half, y + half, top)
        return self.element("IfcFooting", name, [solid], PredefinedType="PAD_FOOTING", **options)

    def flight(self, name, foot, head, width, risers, waist=200, **options):
        """`foot` is the middle of the first riser's base, and `head` the middle of the last riser's top."""
        run = np.subtract(head[:2], foot[:2], dtype=float)
        length, height = float(np.hypot(*run)), head[2] - foot[2]
        going, rise = length / (risers - 1), height / risers
        drop = waist * np.hypot(going, rise) / going
        steps = [(going * step, rise * level) for step in range(risers - 1) for level in (step, step + 1)]
        side = [*steps, (length, height - rise), (length, height - rise - drop), (drop * going / rise, 0.0)]
        cos, sin = run / length
        origin = np.add(foot, (-sin * width / 2, cos * width / 2, 0.0))
        solid = Extrusion(tuple(side), width, tuple(origin), (cos, sin, 0.0), (0.0, 0.0, 1.0))
        return self.element("IfcStairFlight", name, [solid], **options)

    def space(self, number, use, outline, bottom, top):
        inside = {"InteriorOrExteriorSpace": "INTERNAL"} if self.file.schema == "IFC2X3" else {}
        solid = upright(outline, bottom, top)
        return self.element(
            "IfcSpace", number, [solid], None, LongName=use, CompositionType="ELEMENT", **inside
        )

    def grid(self, xs, ys, overrun=1500):
        """`xs` and `ys` map each line's label to its coordinate."""
        (west, east), (south, north) = (
            (min(at.values()) - overrun, max(at.values()) + overrun) for at in (xs, ys)
        )

        def axis(label, start, end):
            return self.file.createIfcGridAxis(label, self.shapes.polyline([start, end]), True)

        return self.product(
            "IfcGrid",
            "Grid",
            UAxes=[axis(label, (x, south), (x, north)) for label, x in xs.items()],
            VAxes=[axis(label, (west, y), (east, y)) for label, y in ys.items()],
        )
