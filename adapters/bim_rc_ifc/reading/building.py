"""Reads a whole Building."""

import statistics
from contextlib import suppress
from dataclasses import replace

import ifcopenshell
import numpy as np
import shapely

from bim_rc.building import Building, Slab
from bim_rc.errors import InputError
from bim_rc.values import Point3
from bim_rc_ifc.reading.elements.layout import read_grids, read_storeys
from bim_rc_ifc.reading.facts.descriptions import Descriptions
from bim_rc_ifc.reading.facts.model_units import ModelUnits
from bim_rc_ifc.reading.facts.relations import Relations
from bim_rc_ifc.reading.files import remarks_on
from bim_rc_ifc.reading.geometry.bodies import MALFORMED, Bodies, NoBody
from bim_rc_ifc.reading.notes import Notebook
from bim_rc_ifc.reading.survey import Survey

_ORIGIN_STEP = 1e6  # mm: coarse, so that revisions of a model share an origin
_STOREY = 2000.0  # mm: the least height that could be one


def read_building(model: ifcopenshell.file) -> Building:
    """Measures the model. Raises InputError for a bad value in it, or in the engineer's input set."""
    try:
        return _read(model)
    except InputError:
        raise
    except MALFORMED as error:
        # A faulty shape costs only its element. This is a fault in units, materials or relationships.
        raise InputError(
            f"the model has a missing or mistyped value that the IFC schema forbids ({error}): "
            "check it with an IFC validator, or export it again"
        ) from error


def _read(model: ifcopenshell.file) -> Building:
    units = ModelUnits(model)
    notes = Notebook(units.system)
    relations = Relations(model)
    bodies = Bodies(model, units)
    origin = _origin(model, bodies)
    bodies.shift_origin(origin)
    descriptions = Descriptions(model, relations, units, notes)
    survey = Survey(relations, descriptions, bodies, notes)
    survey.take_in(model)
    slabs = tuple(_suspended_if_over_a_storey(slab, survey, notes) for slab in survey.slabs)
    descriptions.warn_of_unused_input(model)
    _warn_of_the_file(model, units, survey, notes)
    return Building(
        name=_name(model),
        schema=model.schema,
        units=units.system,
        origin=origin,
        beams=tuple(beam for _, beam in sorted(survey.beams.items())),
        slabs=slabs,
        columns=tuple(survey.columns),
        walls=tuple(survey.walls),
        footings=tuple(survey.blocks["footing"]),
        stairs=tuple(survey.blocks["stair"]),
        spaces=tuple(survey.spaces),
        storeys=read_storeys(model, bodies, units),
        grids=read_grids(model, bodies, units),
        other_beams=tuple(survey.other_beams),
        masses=tuple(survey.blocks["mass"]),
        assumptions=notes.assumptions,
        warnings=notes.warnings,
    )


def _origin(model: ifcopenshell.file, bodies: Bodies) -> Point3:
    """The whole kilometre nearest to a few of the beams."""
    corners = []
    for beam in model.by_type("IfcBeam")[:5] or model.by_type("IfcSlab")[:5]:
        with suppress(NoBody):
            corners += [solid.points[0] for solid in bodies.whole(beam)[:1]] or [
                bodies.matrix_of(beam)[:3, 3]
            ]
    x, y, z = (
        np.round(np.median(corners or [(0, 0, 0)], axis=0) / _ORIGIN_STEP) * _ORIGIN_STEP + 0.0
    ).tolist()
    return x, y, z


def _name(model: ifcopenshell.file) -> str:
    owners = (*model.by_type("IfcProject"), *model.by_type("IfcBuilding"))
    return next((str(owner.Name) for owner in owners if owner.Name), "")


def _suspended_if_over_a_storey(slab: Slab, survey: Survey, notes: Notebook) -> Slab:
    """A slab wrongly called a base slab would put no load on its beams."""
    if slab.role not in ("ground", "footing"):
        return slab
    uprights = [(column.footprint.centroid, column.bottom, column.top) for column in survey.columns]
    uprights += [
        (shapely.LineString([wall.start, wall.end]).centroid, wall.bottom, wall.top) for wall in survey.walls
    ]
    soffit = slab.top - slab.thickness
    under = [
        middle for middle, bottom, top in uprights if bottom < soffit - _STOREY and top > soffit - _STOREY / 2
    ]
    if slab.thickness > 500 or sum(slab.outline.dwithin(middle, 500) for middle in under) < 3:
        return slab
    notes.assume(
        "These slabs are called ground slabs or footings, but columns or walls stand a storey below "
        "them, so they "
        'are taken as suspended. Set role = "ground" for any that bear on the soil.',
        slab.element.global_id,
    )
    return replace(slab, role="structural")


def _warn_of_the_file(model: ifcopenshell.file, units: ModelUnits, survey: Survey, notes: Notebook) -> None:
    for remark in remarks_on(model):
        notes.warn(remark)
    if not units.states_length:
        notes.warn("The model states no length unit, so it is read in metres.")
    depths = [piece.depth for beam in survey.beams.values() for piece in beam.pieces]
    if depths and not 30 < (typical := statistics.median(depths)) < 5000:
        notes.warn(
            f"A typical beam is {notes.show(typical, 'mm')} deep: the model's length unit may be wrong."
        )
    if (
        survey.beams
        and not depths
        and any("fitting" in (beam.outside_method or "") for beam in survey.beams.values())
    ):
        notes.warn("Every beam is too small to be one: the model's length unit may be wrong.")
    for beam in survey.beams.values():
        if "#" in beam.element.global_id:
            notes.warn(
                "These beams have no GlobalId, or share one with another. A number is added to tell "
                "them apart.",
                beam.element.global_id,
            )
