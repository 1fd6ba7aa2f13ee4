"""Slabs: the structural layer of each, the weight of the rest, and what the slab is for."""

import math
from dataclasses import replace

from bim_rc.building import Slab, SlabRole
from bim_rc_ifc.reading.elements.found import Found
from bim_rc_ifc.reading.elements.layers import layers_within, weight_of
from bim_rc_ifc.reading.elements.plates import Plate
from bim_rc_ifc.reading.facts import words
from bim_rc_ifc.reading.facts.materials import Layer, material_named, structural_rank
from bim_rc_ifc.reading.facts.substances import CONCRETE, substance_in_title
from bim_rc_ifc.reading.geometry.solids import Prism, tidy
from bim_rc_ifc.reading.notes import Notebook

THINNEST_FLOOR = 50.0  # mm: a thinner layer of anything but steel or timber decking does not span


def read_slab(found: Found, plate: Plate, notes: Notebook, *, in_roof: bool, in_stair: bool) -> Slab:
    description = found.description
    layers = _top_down(found, plate)
    first, last = _core(layers)
    core = Layer(layers[first].material, sum(layer.thickness for layer in layers[first : last + 1]))
    substance = core.material.substance
    if len(layers) == 1 and core.material.name == description.makeup.main.name:
        substance = description.substance
    elif substance is None:
        substance = substance_in_title(description.title)
    kind = substance.kind if substance else "unknown"
    unit_weight = None
    if substance is not None and kind != "concrete":
        unit_weight = core.material.stated_unit_weight or substance.unit_weight
    others = weight_of([*layers[:first], *layers[last + 1 :]], found.global_id, notes)
    element = replace(description.made_of(kind), material_name=core.material.name)
    roof = (
        in_roof
        or description.predefined_type in ("ROOF", "ROOFING")
        or words.ROOF.occur_in(description.title)
    )
    return Slab(
        element=element,
        outline=plate.outline,
        top=tidy(plate.top.over(plate.outline) - sum(layer.thickness for layer in layers[:first])),
        thickness=tidy(core.thickness),
        role=_role(found, plate, core.thickness, kind, roof=roof, in_stair=in_stair),
        gradient=plate.top.gradient,
        layer_weight=round(others + plate.extra * (unit_weight or CONCRETE.unit_weight), 12),
        unit_weight=unit_weight,
        is_roof=roof or None,
    )


def _top_down(found: Found, plate: Plate) -> list[Layer]:
    makeup = found.description.makeup
    if len(plate.sheets) > 1 or (plate.sheets[0].material_name and len(found.body) > 1):
        known = {layer.material.name: layer.material for layer in makeup.layers}
        if all(sheet.material_name for sheet in plate.sheets):
            return [
                Layer(known.get(sheet.material_name) or material_named(sheet.material_name), sheet.thickness)
                for sheet in plate.sheets
            ]
    layers = layers_within(makeup, plate.thickness)
    if len(layers) == 1:
        return layers
    # Exporters disagree on which way a layer set runs, but tiles lie on top and plaster underneath.
    first, _ = _core(layers)
    sides = [layer.material.substance.side if layer.material.substance else None for layer in layers]
    before, after = sides[:first], sides[first + 1 :]
    upright = before.count("top") + after.count("bottom") - before.count("bottom") - after.count("top")
    solid = found.body[0]
    rising = makeup.rising and isinstance(solid, Prism) and solid.sweep[2] > 0
    return layers[::-1] if upright < 0 or (upright == 0 and rising) else layers


def _core(layers: list[Layer]) -> tuple[int, int]:
    """The first and last of the structural layers: the main one, and any beside it of the same material."""
    first = last = max(range(len(layers)), key=lambda index: structural_rank(layers[index]))
    while first > 0 and layers[first - 1].material == layers[first].material:
        first -= 1
    while last + 1 < len(layers) and layers[last + 1].material == layers[last].material:
        last += 1
    return first, last


def _role(found: Found, plate: Plate, thickness: float, kind: str, *, roof: bool, in_stair: bool) -> SlabRole:
    description = found.description
    title, predefined = description.title, description.predefined_type
    if found.entity.is_a("IfcCovering"):
        return "finish"
    if predefined == "LANDING" or in_stair or words.LANDING.occur_in(title):
        return "landing"
    if words.GROUND_SLAB.occur_in(title) and thickness >= THINNEST_FLOOR and kind in ("concrete", "unknown"):
        return "ground"
    if words.FOOTING.occur_in(title):
        return "footing"
    if predefined in ("BASESLAB", "PAVING", "SIDEWALK"):
        is_pad = thickness > 0.05 * math.sqrt(plate.outline.area)
        return "footing" if is_pad and predefined == "BASESLAB" else "ground"
    if roof or found.entity.is_a("IfcBeam"):
        return "structural"
    if kind in ("steel", "timber"):
        spans = plate.thickness >= 2 * THINNEST_FLOOR
    else:
        spans = thickness >= THINNEST_FLOOR and (kind != "other" or plate.thickness > 4 * THINNEST_FLOOR)
    # A structural slab may be named for its finish, so the name decides only where no layer is concrete.
    named_finish = words.FINISH.occur_in(title) and (kind != "concrete" or thickness < 2 * THINNEST_FLOOR)
    return "structural" if spans and not named_finish else "finish"
