import ifcopenshell.api.pset
import pytest
from ifcopenshell import guid
from ifcopenshell.util.element import get_psets, get_type

from bim_rc_ifc.record import read_record
from tests.ifc.bare_model import SCHEMAS, BareModel, written
from tests.revisions.given_bars import designed, every_shape, plain_cage


class Designed:
    def __init__(self, folder, schema="IFC4"):
        self.folder, self.model = folder, BareModel(schema)
        self.line = self.model.line()
        self.file = written(self.model.file, designed([self.line], [every_shape()]), folder / "first.ifc")

    def again(self, cage=None, bars=True):
        design = designed([self.line], [cage or every_shape()], read_record(self.file))
        return written(self.file, design, self.folder / "again.ifc", bars)

    def is_as_at_first(self):
        self.again()
        return (self.folder / "again.ifc").read_bytes() == (self.folder / "first.ifc").read_bytes()

    def from_the_plain_model(self, cage, bars=True):
        design = designed([self.line], [cage], read_record(self.file))
        return written(self.model.file, design, self.folder / "plain.ifc", bars)


@pytest.mark.parametrize("schema", SCHEMAS)
def test_designing_again_gives_the_same_bytes(schema, tmp_path):
    assert Designed(tmp_path, schema).is_as_at_first()


@pytest.mark.parametrize("schema", SCHEMAS)
@pytest.mark.parametrize("bars", [True, False])
def test_nothing_of_another_design_is_left(schema, bars, tmp_path):
    first = Designed(tmp_path, schema)
    assert (
        first.again(plain_cage(), bars).to_string()
        == first.from_the_plain_model(plain_cage(), bars).to_string()
    )


@pytest.mark.parametrize("lost", ["global ids", "descriptions", "property sets"])
def test_our_bars_are_known_after_a_program_has_lost_something(lost, tmp_path):
    first = Designed(tmp_path)
    file = first.file
    for number, ours in enumerate((*file.by_type("IfcReinforcingBar"), *file.by_type("IfcTypeProduct"))):
        if lost == "global ids":
            ours.GlobalId = guid.compress(f"f{number:031x}")
        elif lost == "descriptions":
            ours.Description = None
    if lost == "property sets":
        for properties in file.by_type("IfcPropertySet"):
            if properties.Name in ("BimRc_Bars", "BimRc_Bending"):
                properties.Name = "Other"
    assert first.is_as_at_first()


def test_what_a_program_hung_on_our_bars_goes_with_them(tmp_path):
    first = Designed(tmp_path)
    file, bar = first.file, first.file.by_type("IfcReinforcingBar")[0]
    file.createIfcStyledItem(file.by_type("IfcSweptDiskSolid")[0], file.by_type("IfcSurfaceStyle"))
    file.createIfcPresentationLayerAssignment("Bars", None, bar.Representation.Representations)
    assert first.is_as_at_first()


def test_other_peoples_bars_stay_where_a_program_has_listed_them_with_ours(tmp_path):
    first = Designed(tmp_path)
    file, ours = first.file, first.file.by_type("IfcReinforcingBar")[0]
    items = ours.Representation.Representations[0].Items
    body = file.createIfcShapeRepresentation(
        file.by_id(first.model.body.id()), "Body", "MappedRepresentation", items
    )
    theirs = file.createIfcReinforcingBar(guid.compress("e" * 32), Name="Theirs")
    theirs.Representation = file.createIfcProductDefinitionShape(None, None, [body])
    ours.ContainedInStructure[0].RelatedElements += (theirs,)
    ours.IsTypedBy[0].RelatedObjects += (theirs,)
    file.createIfcPresentationLayerAssignment("Bars", None, [*ours.Representation.Representations, body])

    result = first.again()
    kept = result.by_guid(theirs.GlobalId)
    assert len(result.by_type("IfcReinforcingBar")) == len(file.by_type("IfcReinforcingBar"))
    assert kept.ContainedInStructure[0].RelatedElements == (kept,)
    assert (
        get_type(kept).RepresentationMaps[0] == kept.Representation.Representations[0].Items[0].MappingSource
    )
    assert (
        result.by_type("IfcPresentationLayerAssignment")[0].AssignedItems
        == kept.Representation.Representations
    )
    global_ids = [each.GlobalId for each in result.by_type("IfcRoot")]
    assert len(set(global_ids)) == len(global_ids)


def test_an_edit_to_a_standard_set_of_ours_survives(tmp_path):
    first = Designed(tmp_path)
    concrete = get_psets(first.file.by_type("IfcBeam")[0])["Pset_ConcreteElementGeneral"]
    edits = {"StrengthClass": "C20/25", "ExposureClass": "XC3"}
    ifcopenshell.api.pset.edit_pset(first.file, first.file.by_id(concrete["id"]), properties=dict(edits))
    file = first.again()
    after = get_psets(file.by_type("IfcBeam")[0])["Pset_ConcreteElementGeneral"]
    assert after == {**edits, "id": concrete["id"]}
