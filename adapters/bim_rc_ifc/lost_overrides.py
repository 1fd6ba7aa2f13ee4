"""Notices overrides that the engineer made in the previous file, and that a reissued model lacks."""

import ifcopenshell
from ifcopenshell import entity_instance

from bim_rc.values import Note
from bim_rc_ifc.authorship import owners_of
from bim_rc_ifc.reading.facts.input_set import INPUT_SET

__all__ = ["lost_overrides"]

_MOST_NAMED = 10


def lost_overrides(previous: ifcopenshell.file, model: ifcopenshell.file) -> tuple[Note, ...]:
    """They are not carried over, since they may have been deleted on purpose."""
    if not (earlier := _overridden(previous)):
        return ()
    present = _overridden(model)
    global_ids, names = {owner.GlobalId for owner in present}, {owner.Name for owner in present}
    still_there = {each.GlobalId for each in model.by_type("IfcObjectDefinition")}
    lost = [
        owner
        for owner in earlier
        if owner.GlobalId not in global_ids and (owner.GlobalId in still_there or owner.Name not in names)
    ]
    if not lost:
        return ()
    named = ", ".join(str(owner.Name or owner.GlobalId) for owner in lost[:_MOST_NAMED])
    text = (
        f"The previous file has {INPUT_SET} overrides that this model lacks, so they were not applied: "
        f"{named}{' and others' if len(lost) > _MOST_NAMED else ''}. Add them to it, or to the settings."
    )
    return (Note(text, tuple(owner.GlobalId for owner in lost)),)


def _overridden(model: ifcopenshell.file) -> list[entity_instance]:
    sets = (
        each for each in model.by_type("IfcPropertySet") if str(each[2]).casefold() == INPUT_SET.casefold()
    )
    owners = {owner.id(): owner for properties in sets for owner in owners_of(properties)}
    return [owners[number] for number in sorted(owners)]
