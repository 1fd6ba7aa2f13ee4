"""Decides what each product is in the structure. Its IFC class is the first word on that, not the last."""

from functools import cache
from typing import Literal

import ifcopenshell
import numpy as np
from ifcopenshell import entity_instance

from bim_rc_ifc.reading.elements.beam_axes import BeamAxes
from bim_rc_ifc.reading.elements.found import Found
from bim_rc_ifc.reading.facts import words
from bim_rc_ifc.reading.facts.substances import CONCRETE
from bim_rc_ifc.reading.geometry.solids import Prism, points_of, volume_of

Kind = Literal[
    "beam", "slab", "covering", "column", "wall", "curtain wall", "footing", "stair", "space",
    "loose",  # known only by its name and shape
    "mass", "fitting", "unread", "ignored",
]  # fmt: skip

_KINDS: dict[str, Kind] = {
    "IfcBeam": "beam",
    "IfcSlab": "slab",
    "IfcRoof": "slab",
    "IfcRamp": "slab",
    "IfcRampFlight": "slab",
    "IfcCovering": "covering",
    "IfcColumn": "column",
    "IfcWall": "wall",
    "IfcCurtainWall": "curtain wall",
    "IfcFooting": "footing",
    "IfcPile": "footing",
    "IfcDeepFoundation": "footing",
    "IfcStair": "stair",
    "IfcStairFlight": "stair",
    "IfcSpace": "space",
    "IfcBuildingElementProxy": "loose",
    "IfcBuildingElementPart": "loose",
    "IfcMember": "loose",
    "IfcPlate": "loose",
    "IfcChimney": "loose",
    "IfcElementAssembly": "loose",
    "IfcDoor": "ignored",
    "IfcWindow": "ignored",
    "IfcReinforcingElement": "ignored",
    "IfcBuildingElement": "unread",
    "IfcBuiltElement": "unread",
    "IfcTransportElement": "unread",
    "IfcEnergyConversionDevice": "unread",
    "IfcFlowStorageDevice": "unread",
}

LIGHTEST = 500.0  # N: anything lighter is within the allowance for finishes and services


def kind_by_class(entity: entity_instance) -> Kind:
    return _kind_of_class(entity.is_a(True))


@cache
def _kind_of_class(qualified_name: str) -> Kind:
    schema, name = qualified_name.split(".")
    declaration = ifcopenshell.schema_by_name(schema).declaration_by_name(name).as_entity()
    while declaration is not None:
        if declaration.name() in _KINDS:
            return _KINDS[declaration.name()]
        declaration = declaration.supertype()
    return "ignored"


def kind_by_shape(found: Found, axes: BeamAxes) -> Kind:
    """What an IfcBeam or a loose element really is. Some programs export nearly everything as a beam."""
    description = found.description
    is_beam = found.entity.is_a("IfcBeam")
    points = points_of(found.body) @ axes.matrix[:3, :3].T
    length, width, depth = (points.max(axis=0) - points.min(axis=0)).tolist()
    heavy = description.element.material in ("concrete", "masonry")
    if is_beam and length > 1.5 * depth > 0 and 75 <= width < 500 and depth < 1000 and length > 600:
        return "beam"
    volume = volume_of(found.body)
    weight = volume * (description.unit_weight or CONCRETE.unit_weight)
    if weight < LIGHTEST and not (is_beam and _could_span(length, width, depth, volume, heavy=heavy)):
        return "fitting"
    title = description.title
    named_beam = words.BEAM.occur_in(title)
    if _stands_upright(found, length, width, depth, named_beam=named_beam):
        if words.FOOTING.occur_in(title):
            return "footing"
        if is_beam or words.COLUMN.occur_in(title) or description.predefined_type in ("POST", "COLUMN"):
            return "column"
    elif named_beam and (is_beam or length > 2 * max(width, depth)):
        return "beam"
    elif heavy and words.FOOTING.occur_in(title) and width > depth:
        return "footing"
    elif heavy and words.WALL.occur_in(title) and depth > 4 * width:
        return "wall"
    elif (
        width >= 500
        and width > 2 * depth
        and (words.PLANK.occur_in(title) or description.predefined_type == "HOLLOWCORE")
    ):
        return "slab"
    return "beam" if is_beam else "mass" if heavy else "unread"


def _could_span(length: float, width: float, depth: float, volume: float, *, heavy: bool) -> bool:
    if heavy:  # A short length of a real beam, between two others, is light but not thin.
        return min(width, depth) >= 40 and max(width, depth) >= 120 and volume > 0.5 * length * width * depth
    return length > 600 and depth >= 50


def _stands_upright(found: Found, length: float, width: float, depth: float, *, named_beam: bool) -> bool:
    """A short coupling beam is deeper than it is long, too, but it is extruded sideways or named a beam."""
    solid = found.body[0]
    if depth < 2.5 * length or length > 4 * width:
        return False
    if isinstance(solid, Prism) and abs(solid.sweep[2]) < 0.7 * float(np.linalg.norm(solid.sweep)):
        return False
    return depth > 1500 or not named_beam
