import pytest

from bim_rc_app import design
from bim_rc_ifc.carried_overrides import carry_overrides
from samples.model_builder import ModelBuilder
from tests.ifc.bare_model import violations


def one_beam(name="Beam", overrides=None, **export):
    model = ModelBuilder(**export)
    model.storey("Level 1", 3000)
    for x in (0, 5000):
        model.column("Column", (x, 0), 0, 3000, 400)
    beam = model.beam(name, (200, 0, 3000), (4800, 0, 3000), 300, 500)
    if overrides:
        model.properties(beam, "BimRc_Input", overrides)
    return model


@pytest.fixture(scope="module")
def designed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    one_beam(overrides={"line_live": "20 kN/m", "continuous": False}).write(folder / "m.ifc")
    design(folder / "m.ifc", out=folder, outputs=["ifc"])
    return folder / "m.rc.ifc"


def revised(designed, folder, model):
    model.write(folder / "m.ifc")
    return design(folder / "m.ifc", out=folder, previous=designed, outputs=["ifc"]).results


@pytest.mark.parametrize("export", [{}, {"id_seed": "new", "schema": "IFC2X3", "unit": "m"}])
def test_the_engineers_load_survives_a_reissue_and_stays_in_the_model(designed, tmp_path, export):
    results = revised(designed, tmp_path, one_beam(**export))
    assert (results.levels[0].applied_live_kn, results.changes) == (pytest.approx(20 * 5), ())
    assert any("carried over" in note.text for note in results.warnings)
    assert violations(tmp_path / "m.rc.ifc") == []
    again = design(tmp_path / "m.rc.ifc", out=tmp_path / "again", outputs=[]).results
    assert again.levels[0].applied_live_kn == pytest.approx(20 * 5)


def test_the_reissued_models_own_set_wins(designed, tmp_path):
    results = revised(designed, tmp_path, one_beam(overrides={"line_live": "8 kN/m"}))
    assert results.levels[0].applied_live_kn == pytest.approx(8 * 5)


def test_overrides_with_no_element_to_go_to_are_named():
    previous = one_beam(overrides={"lock": True}).finish()
    (note,) = carry_overrides(previous, one_beam("Renamed", id_seed="new").finish())
    assert "not applied to: Beam." in note.text
