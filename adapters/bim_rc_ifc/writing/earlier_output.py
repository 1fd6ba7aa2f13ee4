"""Finds what an earlier run wrote, and gives the model's text without it.

ifcopenshell removes instances one by one, at a cost that grows with the file. Here the references are read
once from the text, and whatever only our output used is left out.
"""

import re
from array import array
from collections.abc import Iterable

import ifcopenshell
import numpy as np
from ifcopenshell import entity_instance
from numpy.typing import NDArray

from bim_rc_ifc.authorship import (
    BAR_SET,
    BENDING_SET,
    OUR_SETS,
    SIGNATURE,
    STANDARD_SETS,
    is_our_value,
    owners_of,
)

_Ids = NDArray[np.int64]
_INSTANCE = re.compile(r"^#(\d+)=(.*)\n", re.MULTILINE)
_REFERENCE = re.compile(r"'[^']*'|#(\d+)")

# These point at the thing that they describe, and go when it goes.
_RIDERS = {
    "IfcStyledItem": "Item",
    "IfcPresentationLayerAssignment": "AssignedItems",
    "IfcMaterialDefinitionRepresentation": "RepresentedMaterial",
    "IfcMaterialProperties": "Material",
    "IfcShapeAspect": "PartOfProductDefinitionShape",
}


def without_earlier_output(model: ifcopenshell.file) -> tuple[str, set[int]]:
    """The file's text without our output, and the ids left out. The model loses its references to them."""
    content: str = model.to_string()
    ours = _our_instances(model)
    if not ours:
        return content, set()
    references = _references(content)
    edited: set[int] = set()
    pending = set(ours)
    while pending:
        referrers = _referrers(references, pending) - ours
        pending = {step_id for step_id in referrers if not _prune(model.by_id(step_id), ours)}
        edited |= referrers
        ours |= pending
    gone = _unused(model, references, ours)
    for step_id in _referrers(references, gone) - gone:
        _prune(model.by_id(step_id), gone)
        edited.add(step_id)

    def surviving(line: re.Match[str]) -> str:
        if (step_id := int(line[1])) in gone:
            return ""
        return f"{model.by_id(step_id).to_string()};\n" if step_id in edited else line[0]

    return _INSTANCE.sub(surviving, content), gone


def _our_instances(model: ifcopenshell.file) -> set[int]:
    """Bars are known by their description or their property set, since a program may drop either."""
    ours = {bar.id() for bar in model.by_type("IfcReinforcingBar") if bar[3] == SIGNATURE}
    kept_sets = set()
    for kind in model.by_type("IfcTypeProduct"):
        if kind[3] == SIGNATURE:
            ours.add(kind.id())
    for properties in model.by_type("IfcPropertySet"):
        name = properties[2]
        if name in OUR_SETS:
            ours.add(properties.id())
        if name == BAR_SET:
            ours.update(owner.id() for owner in owners_of(properties) if owner.is_a("IfcReinforcingBar"))
        elif name == BENDING_SET:
            ours.update(owner.id() for owner in owners_of(properties) if owner.is_a("IfcTypeProduct"))
        elif name in STANDARD_SETS:
            ours.update(prop.id() for prop in properties.HasProperties or () if is_our_value(prop))
    for typing in model.by_type("IfcRelDefinesByType"):
        kind = typing[5]
        if kind and kind.id() in ours and any(bar.id() not in ours for bar in typing[4] or ()):
            # Someone has made bars of their own with one of our types.
            kept_sets |= {kind.id(), *(properties.id() for properties in kind.HasPropertySets or ())}
    return ours - kept_sets


def _references(content: str) -> _Ids:
    """A row for each reference: the id of the instance that makes it, and the id that it names."""
    pairs = array("q")
    for line in _INSTANCE.finditer(content):
        if "#" in (attributes := line[2]):
            source = int(line[1])
            for target in _REFERENCE.findall(attributes):
                if target:
                    pairs.extend((source, int(target)))
    return np.frombuffer(pairs, dtype=np.int64).reshape(-1, 2)


def _referrers(references: _Ids, targets: set[int]) -> set[int]:
    return set(references[np.isin(references[:, 1], _as_array(targets)), 0].tolist())


def _prune(instance: entity_instance, gone: set[int]) -> bool:
    """Drops an instance's references to what is gone. False if it means nothing without them."""
    remaining = {}
    for index in range(len(instance)):
        value = instance[index]
        if isinstance(value, entity_instance) and value.id() in gone:
            remaining[index] = ()
        elif isinstance(value, tuple) and value and isinstance(value[0], entity_instance):
            kept = tuple(item for item in value if item.id() not in gone)
            if len(kept) < len(value):
                remaining[index] = kept
    if not all(remaining.values()) and not instance.is_a("IfcObjectDefinition"):
        return False
    for index, kept in remaining.items():
        instance[index] = kept or None
    return True


def _unused(model: ifcopenshell.file, references: _Ids, ours: set[int]) -> set[int]:
    """Our instances, and everything that is reached only through them."""
    references = _with_riders_reversed(model, references)
    independent = (*model.by_type("IfcObjectDefinition"), *model.by_type("IfcRepresentationContext"))
    barred = _as_array(ours | {instance.id() for instance in independent})
    references = references[~np.isin(references[:, 1], barred)]
    suspects = _reached(references, _as_array(ours))
    used = _reached(references, references[~np.isin(references[:, 0], suspects), 0])
    return set(suspects[~np.isin(suspects, used)].tolist())


def _with_riders_reversed(model: ifcopenshell.file, references: _Ids) -> _Ids:
    """Makes each described thing hold its description, and not the other way about."""
    rides = []
    for entity, attribute in _RIDERS.items():
        for rider in model.by_type(entity):
            hosts = getattr(rider, attribute) or ()
            rides += [(rider.id(), host.id()) for host in (hosts if isinstance(hosts, tuple) else (hosts,))]
    pairs = np.array(rides, dtype=np.int64).reshape(-1, 2)
    weights = np.array([references.max() + 1, 1])
    riding = np.isin(references @ weights, pairs @ weights)
    return np.where(riding[:, None], references[:, ::-1], references)


def _reached(references: _Ids, starts: _Ids) -> _Ids:
    reached = frontier = np.unique(starts)
    while frontier.size:
        targets = references[np.isin(references[:, 0], frontier), 1]
        frontier = np.unique(targets[~np.isin(targets, reached)])
        reached = np.concatenate((reached, frontier))
    return reached


def _as_array(ids: Iterable[int]) -> _Ids:
    return np.fromiter(ids, dtype=np.int64)
