"""Reports the [[storey]], [[space]] and [[element]] tables that apply to nothing."""

from bim_rc.basis import Basis
from bim_rc.building import Building
from bim_rc.framing.notebook import Notebook


def report_idle_selectors(building: Building, basis: Basis, notes: Notebook) -> None:
    settings = basis.settings
    if not (settings.element or settings.space or settings.storey):
        return
    kinds = (building.beams, building.other_beams, building.slabs, building.columns, building.walls)
    elements = [
        part.element
        for parts in (*kinds, building.footings, building.stairs, building.masses)
        for part in parts
    ]
    storeys = {element.storey for element in elements} | {space.element.storey for space in building.spaces}
    tables = (
        ("element", settings.element, [(e.global_id, e.name, e.type_name) for e in elements]),
        (
            "space",
            settings.space,
            [(s.element.global_id, s.element.name, s.long_name) for s in building.spaces],
        ),
        ("storey", settings.storey, [("", name) for name in storeys]),
    )
    for kind, selections, candidates in tables:
        global_ids = {candidate[0] for candidate in candidates}
        for selection in selections:
            if selection.name is None:
                found, key = selection.global_id in global_ids, f'global_id = "{selection.global_id}"'
            else:
                found, key = (
                    any(selection.matches(*each) for each in candidates),
                    f'name = "{selection.name}"',
                )
            if not found:
                notes.warn(
                    f"The [[{kind}]] table with {key} matches no {kind} in the model, so it has no effect."
                )
