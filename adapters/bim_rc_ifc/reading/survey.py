"""Goes through a model's products and measures each as what it is. None is dropped without a word."""

from collections import defaultdict
from dataclasses import replace
from typing import TypeVar

import ifcopenshell
from ifcopenshell import entity_instance
from shapely.errors import GEOSException

from bim_rc.building import Beam, Block, Column, Slab, Space, Wall
from bim_rc.errors import InputError
from bim_rc_ifc.reading.elements import blocks, walls
from bim_rc_ifc.reading.elements.beam_axes import BeamAxes, find_axes
from bim_rc_ifc.reading.elements.beams import read_beam
from bim_rc_ifc.reading.elements.found import Found
from bim_rc_ifc.reading.elements.plates import goes_through, plates_of
from bim_rc_ifc.reading.elements.slabs import read_slab
from bim_rc_ifc.reading.elements.surroundings import Surroundings
from bim_rc_ifc.reading.facts.descriptions import Description, Descriptions
from bim_rc_ifc.reading.facts.relations import Relations
from bim_rc_ifc.reading.geometry.bodies import MALFORMED, Bodies, NoBody
from bim_rc_ifc.reading.geometry.solids import Body, Solid, area_only, joined, shadow
from bim_rc_ifc.reading.notes import Notebook
from bim_rc_ifc.reading.sorting import Kind, kind_by_class, kind_by_shape

_Part = TypeVar("_Part")

_UNMEASURABLE = (NoBody, GEOSException, *MALFORMED)
_MADE_OF_PARTS: tuple[Kind, ...] = ("beam", "slab", "covering", "column", "wall", "footing", "stair")


class Survey:
    def __init__(
        self, relations: Relations, descriptions: Descriptions, bodies: Bodies, notes: Notebook
    ) -> None:
        self._relations = relations
        self._descriptions = descriptions
        self._bodies = bodies
        self._notes = notes
        self._concrete: list[Body] = []
        self._waiting_beams: list[tuple[Found, BeamAxes]] = []
        self.beams: dict[int, Beam] = {}  # by number in the file
        self.other_beams: list[Beam] = []
        self.slabs: list[Slab] = []
        self.columns: list[Column] = []
        self.walls: list[Wall] = []
        self.spaces: list[Space] = []
        self.blocks: defaultdict[Kind, list[Block]] = defaultdict(list)

    def take_in(self, model: ifcopenshell.file) -> None:
        products = (*model.by_type("IfcElement"), *model.by_type("IfcSpace"))
        for entity in sorted(products, key=lambda product: product.id()):
            kind = kind_by_class(entity)
            if kind != "ignored" and not self._is_read_with_its_whole(entity, kind):
                self._read(entity, kind)
        # Beams come last, since what cuts into them decides their sections.
        around = Surroundings(self._concrete)
        for found, axes in self._waiting_beams:
            try:
                self._keep_beam(found.entity, read_beam(found, axes, around, self._notes))
            except _UNMEASURABLE as error:
                self._report(found.entity, found.description, error)

    def _is_read_with_its_whole(self, entity: entity_instance, kind: Kind) -> bool:
        if kind == "beam":
            return False
        for whole in self._relations.wholes_of(entity):
            whole_kind = kind_by_class(whole)
            if whole_kind == "curtain wall" or (whole_kind == "ignored" and kind in ("loose", "unread")):
                return True
            if whole_kind in _MADE_OF_PARTS and entity.is_a("IfcBuildingElementPart"):
                return True
        return False

    def _read(self, entity: entity_instance, kind: Kind) -> None:
        if kind == "unread":
            self._warn_unread(entity)
            return
        if kind == "loose" and entity[6] is None:
            return
        description = self._descriptions.of(entity)
        try:
            if self._is_held_by_members(entity, kind):
                reason = "it is a group of beams, each of which is listed on its own"
                self._keep_beam(entity, Beam(description.made_of("other"), (), reason), only_if_beam=True)
            else:
                self._measure(self._find(entity, description, kind), kind)
        except InputError:
            raise
        except _UNMEASURABLE as error:
            self._report(entity, description, error, kind)

    def _is_held_by_members(self, entity: entity_instance, kind: Kind) -> bool:
        """Whether its parts are read in their own right, as a roof's slabs and a stair's flights are."""
        kinds = [kind_by_class(part) for part in self._relations.parts_of(entity)]
        if kind in ("curtain wall", "space") or not kinds:
            return False
        if kind in kinds and kind != "loose":
            return True
        has_layers = any(part.is_a("IfcBuildingElementPart") for part in self._relations.parts_of(entity))
        return (
            kind != "beam"
            and (kind == "loose" or not (has_layers or self._bodies.whole(entity)))
            and set(kinds) != {"ignored"}
        )

    def _find(self, entity: entity_instance, description: Description, kind: Kind) -> Found:
        cut_later = kind in ("wall", "slab", "covering", "curtain wall", "space")
        body = self._body(entity, kind, cut=not cut_later)
        if not body:
            raise NoBody("it has no body")
        openings = self._bodies.openings(entity) if cut_later else []
        for part in self._relations.parts_of(entity) if cut_later else ():
            openings += [self._bodies.whole(opening) for opening in self._relations.openings_of(part)]
        return Found(entity, description, body, tuple(filter(None, openings)))

    def _body(self, entity: entity_instance, kind: Kind, *, cut: bool) -> list[Solid]:
        read = self._bodies.cut if cut else self._bodies.whole
        own = read(entity)
        if own or kind == "space":
            return own
        parts = [
            part
            for part in self._relations.all_parts_of(entity)
            if kind == "curtain wall"
            or part.is_a("IfcBuildingElementPart")
            or (kind == "beam" and kind_by_class(part) == "loose")
        ]
        return [
            replace(solid, material_name=self._descriptions.makeup_of(part).main.name)
            for part in parts
            for solid in read(part)
        ]

    def _measure(self, found: Found, kind: Kind) -> None:
        element = found.description.element
        if kind in ("beam", "loose"):
            axes = find_axes(found.body, lambda: self._bodies.axis_direction(found.entity))
            given, kind = kind, kind_by_shape(found, axes)
            if kind == "beam":
                self._waiting_beams.append((found, axes))
            elif given == "beam":
                self._keep_beam(found.entity, _not_a_beam(found, kind))
        if kind in ("slab", "covering"):
            self._read_slab(found)
        elif kind == "wall":
            self.walls += _at_least_one(walls.read_wall(found, self._notes))
        elif kind == "curtain wall":
            self.walls += walls.read_curtain_wall(found, self._notes)
        elif kind == "column":
            self.columns.append(blocks.read_column(found, self._notes))
        elif kind == "stair":
            self.blocks[kind].append(blocks.read_stair(found, self._notes))
        elif kind in ("footing", "mass"):
            self.blocks[kind].append(blocks.read_block(found))
        elif kind == "space":
            self.spaces.append(blocks.read_space(found))
        elif kind == "unread":
            self._warn_unread(found.entity)
        is_concrete = element.material == "concrete" or (element.material == "unknown" and kind != "wall")
        if is_concrete and kind in ("beam", "slab", "column", "wall", "footing"):
            self._concrete.append(found.body)

    def _read_slab(self, found: Found) -> None:
        entity = found.entity
        if entity.is_a("IfcCovering") and found.description.predefined_type not in (
            "FLOORING",
            "ROOFING",
            "TOPPING",
        ):
            self._warn_unread(entity)
            return
        plates = plates_of(found.body)
        if not all(goes_through(opening, plates) for opening in found.openings):
            plates = plates_of(self._body(entity, "slab", cut=True))
        elif found.openings:
            holes = joined(map(shadow, found.openings))
            plates = [replace(plate, outline=area_only(plate.outline.difference(holes))) for plate in plates]
        owners = (entity, *self._relations.wholes_of(entity))
        in_roof, in_stair = (any(owner.is_a(name) for owner in owners) for name in ("IfcRoof", "IfcStair"))
        self.slabs += _at_least_one(
            [
                read_slab(found, plate, self._notes, in_roof=in_roof, in_stair=in_stair)
                for plate in plates
                if plate.outline.area > 100 and plate.thickness > 0.01
            ]
        )

    def _keep_beam(self, entity: entity_instance, beam: Beam, *, only_if_beam: bool = False) -> None:
        if entity.is_a("IfcBeam"):
            self.beams[entity.id()] = beam
        elif not only_if_beam:
            self.other_beams.append(beam)
            self._notes.warn(
                f"These beams were exported as {entity.is_a()}. They carry load but are not designed: "
                "export them as IfcBeam.",
                beam.element.global_id,
            )

    def _report(
        self, entity: entity_instance, description: Description, error: Exception, kind: Kind = "beam"
    ) -> None:
        cause = str(error) if isinstance(error, NoBody) else "its shape cannot be measured"
        self._keep_beam(entity, Beam(description.element, (), cause), only_if_beam=True)
        loss = (
            "its use sets no live load" if kind == "space" else "it neither weighs on nor holds up anything"
        )
        self._notes.warn(
            f"Each {entity.is_a()} here is left out because {cause}, so {loss}.",
            description.element.global_id,
        )

    def _warn_unread(self, entity: entity_instance) -> None:
        self._notes.warn(
            f"The weight of these {entity.is_a()} elements is not counted. Allow for it in "
            "loads.superimposed_dead, or add it as an extra load.",
            self._descriptions.id_of(entity),
        )


def _not_a_beam(found: Found, kind: Kind) -> Beam:
    if kind == "fitting":
        reason = "it is a small fitting, not a beam"
    else:
        reason = f"it is exported as a beam, but by its shape it is a {kind}, and is read as one"
    return Beam(found.description.made_of("other"), (), reason)


def _at_least_one(parts: list[_Part]) -> list[_Part]:
    if not parts:
        raise NoBody("its shape has no volume")
    return parts
