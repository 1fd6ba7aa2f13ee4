"""The model that a design is written into, and the means of writing."""

from collections.abc import Mapping
from dataclasses import dataclass

import ifcopenshell
from ifcopenshell import entity_instance

from bim_rc.errors import OutputError
from bim_rc.results import Results
from bim_rc_ifc.reading.facts.relations import element_ids
from bim_rc_ifc.writing.properties import PropertyWriter
from bim_rc_ifc.writing.step import StepWriter


@dataclass(frozen=True, slots=True)
class TargetBeam:
    instance: entity_instance
    key: str  # names it without its GlobalId, so that ours stay the same when an exporter renews it

    @property
    def reference(self) -> str:
        return f"#{self.instance.id()}"


@dataclass(frozen=True, slots=True)
class Target:
    model: ifcopenshell.file
    schema: str  # IFC2X3, IFC4 or IFC4X3
    unit_sizes: Mapping[str, float]
    beams: Mapping[str, TargetBeam]  # by GlobalId
    step: StepWriter
    properties: PropertyWriter

    @property
    def building(self) -> entity_instance | None:
        return next(iter(self.model.by_type("IfcBuilding")), None)

    def body_context(self) -> str:
        """The context for solid bodies, or failing that the model's three-dimensional one."""
        solid = [
            context
            for context in self.model.by_type("IfcGeometricRepresentationContext")
            if (getattr(context, "ParentContext", None) or context).CoordinateSpaceDimension == 3
        ]
        if not solid:
            raise OutputError("the model has no 3D context to hold bars; set bars = false under [ifc]")
        best = min(
            solid, key=lambda c: (c.ContextIdentifier != "Body", c.ContextType != "Model", len(c), c.id())
        )
        return f"#{best.id()}"


def find_beams(model: ifcopenshell.file, results: Results) -> dict[str, TargetBeam]:
    ids = element_ids(model)
    instances = {ids[beam.id()]: beam for beam in model.by_type("IfcBeam")}
    members = {span.id: span.elements for span in results.spans}
    beams = {}
    for element in results.elements:
        if element.spans and element.global_id in members[element.spans[0]]:
            key = f"{element.spans[0]} {members[element.spans[0]].index(element.global_id)}"
        else:
            key = f"{element.name} {[round(part) for part in element.centre_mm or ()]}"
        beams[element.global_id] = TargetBeam(instances[element.global_id], key)
    return beams
