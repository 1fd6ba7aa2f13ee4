from bim_rc_ifc.lost_overrides import lost_overrides
from tests.ifc.bare_model import BareModel


def model_with(*overridden):
    model = BareModel()
    beams = {name: model.add("IfcBeam", Name=name) for name in ("B1", "B2")}
    model.property_set("BimRc_Input", [beams[name] for name in overridden], lock="yes")
    return model.file


def test_only_overrides_that_the_model_lacks_are_named():
    previous = model_with("B1", "B2")
    (note,) = lost_overrides(previous, model_with("B1"))
    assert "not applied: B2." in note.text and note.global_ids == (previous.by_type("IfcBeam")[1].GlobalId,)


def test_a_renewed_beam_is_known_by_its_name():
    model = model_with("B1")
    model.by_type("IfcBeam")[0].GlobalId = "1" * 22
    assert lost_overrides(model_with("B1"), model) == ()
