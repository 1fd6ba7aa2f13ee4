"""Writes a copy of the model with the design in it."""

import re
from importlib.metadata import version
from pathlib import Path

import ifcopenshell

from bim_rc.results import Results
from bim_rc.revisions import Record
from bim_rc.settings.ifc import IfcSettings
from bim_rc_ifc.authorship import AUTHOR, RECORD_SET
from bim_rc_ifc.file_units import unit_sizes
from bim_rc_ifc.record import record_properties
from bim_rc_ifc.writing.beam_sets import write_beam_sets
from bim_rc_ifc.writing.earlier_output import without_earlier_output
from bim_rc_ifc.writing.properties import PropertyWriter, Prose
from bim_rc_ifc.writing.reinforcement import ReinforcementWriter
from bim_rc_ifc.writing.step import StepWriter
from bim_rc_ifc.writing.target import Target, find_beams

_ID = re.compile(r"^#(\d+)=(?:\w+\('([0-9A-Za-z_$]{22})')?", re.MULTILINE)


def write_design(
    model: ifcopenshell.file, results: Results, record: Record, settings: IfcSettings, path: Path
) -> None:
    """Writes the model to `path`, with this design in place of any earlier one.

    The opened model does not receive the design, and loses its links to the earlier one: do not use it again.
    """
    content, gone = without_earlier_output(model)
    end_of_data = content.rindex("ENDSEC;")
    ids = _ID.findall(content)
    with open(path, "w", encoding="utf-8", newline="\n") as stream:
        stream.write(content[:end_of_data])
        last_id = max((int(step_id) for step_id, _ in ids), default=0)
        step = StepWriter(stream, last_id, record.seed, {global_id for _, global_id in ids})
        if model.schema == "IFC2X3":
            step.owner_history = _owner_history(step, model, gone)
        sizes = unit_sizes(model)
        properties = PropertyWriter(step, sizes, model.schema)
        target = Target(model, model.schema, sizes, find_beams(model, results), step, properties)
        write_beam_sets(target, results, gone)
        if settings.bars and results.bars:
            ReinforcementWriter(target, results).write()
        _write_record(target, record)
        properties.finish()
        stream.write(content[end_of_data:])


def _owner_history(step: StepWriter, model: ifcopenshell.file, gone: set[int]) -> str:
    """IFC2X3 requires one. It takes the model's latest date, since the same input gives the same bytes."""
    histories = [history for history in model.by_type("IfcOwnerHistory") if history.id() not in gone]
    for history in histories:
        if history.OwningApplication and history.OwningApplication.ApplicationIdentifier == AUTHOR:
            return f"#{history.id()}"
    date = max((history.CreationDate or 0 for history in histories), default=0)
    organisation = step.add(f"IFCORGANIZATION($,'{AUTHOR}',$,$,$)")
    person = step.add(f"IFCPERSON($,'{AUTHOR}',$,$,$,$,$,$)")
    user = step.add(f"IFCPERSONANDORGANIZATION({person},{organisation},$)")
    application = step.add(f"IFCAPPLICATION({organisation},'{version(AUTHOR)}','{AUTHOR}','{AUTHOR}')")
    return step.add(f"IFCOWNERHISTORY({user},{application},$,.NOCHANGE.,$,$,$,{int(date)})")


def _write_record(target: Target, record: Record) -> None:
    # Some programs keep the project's property sets, and some only the building's.
    holders = [*target.model.by_type("IfcProject")[:1], *target.model.by_type("IfcBuilding")[:1]]
    values = {
        name: Prose(value) if isinstance(value, str) else value
        for name, value in record_properties(record).items()
    }
    if holders:
        target.properties.attach([f"#{holder.id()}" for holder in holders], RECORD_SET, "", values)
    else:
        target.properties.write_set(RECORD_SET, "", values)
