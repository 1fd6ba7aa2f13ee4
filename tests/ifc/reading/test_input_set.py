import pytest
from pytest import approx

from bim_rc.errors import InputError
from samples.model_builder import ModelBuilder, rectangle
from tests.ifc.reading.helpers import END, START, ids_noted, only_beam, read


def overrides_from(values, unit="mm"):
    model = ModelBuilder(unit=unit)
    model.properties(model.beam("B7", START, END), "BimRc_Input", values)
    return only_beam(model).element.overrides


def test_text_with_units_under_any_spelling_of_the_key():
    found = overrides_from(
        {"fc": "C35/45", "Line Dead": "12 kN/m", "BottomBars": "3x20", "Lock": True, "continuous": "No"}
    )
    assert (found.fc, found.line_dead, found.bottom_bars, found.lock, found.continuous) == (
        35,
        12,
        "3x20",
        True,
        False,
    )


def test_measures_in_the_models_units():
    given = {
        "cover": ("IfcPositiveLengthMeasure", 0.125),
        "fc": ("IfcPressureMeasure", 40e6),
        "live": ("IfcPlanarForceMeasure", 5000.0),
        "line_live": ("IfcLinearForceMeasure", 2500.0),
        "unit_weight": ("IfcMassDensityMeasure", 2400.0),
    }
    found = overrides_from(given, unit="ft")
    assert (found.cover, found.fc, found.live, found.line_live) == approx((38.1, 40, 5e-3, 2.5))
    assert found.unit_weight == approx(23.536e-6, rel=1e-4)


def test_blank_properties_say_nothing():
    assert overrides_from({"fc": " ", "lock": ("IfcLogical", "UNKNOWN"), "Comment": ""}) is None


def test_an_element_overrules_its_type():
    model = ModelBuilder()
    beam = model.beam("B1", START, END)
    model.properties(model.assign_type(beam, "Type"), "BimRc_Input", {"fc": "30 MPa", "cover": "40 mm"})
    model.properties(beam, "BimRc_Input", {"fc": "45 MPa"})
    found = only_beam(model).element.overrides
    assert (found.fc, found.cover) == (45, 40)


def test_slabs_and_spaces_take_it_and_a_storey_is_warned_of():
    model = ModelBuilder()
    storey = model.storey("L1", 0)
    plan = rectangle(0, 0, 5000, 5000)
    for owner in (storey, model.slab("S1", plan, 0, 200), model.space("1", "Store", plan, 0, 2500)):
        model.properties(owner, "BimRc_Input", {"live": "7.5 kPa"})
    building = read(model)
    assert [part.element.overrides.live for part in (*building.slabs, *building.spaces)] == approx(
        [7.5e-3] * 2
    )
    assert ids_noted(building.warnings, "no effect") == {storey.GlobalId}


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"Cover": 40.0}, "Cover: .*no unit"),
        ({"fc": "300 MPa"}, "fc: .*outside the range"),
        ({"live": "3 m"}, "live: .*not a unit of pressure"),
        ({"Covr": "40 mm"}, "Covr: .*did you mean 'cover'"),
        ({"lock": "perhaps"}, "lock: 'perhaps'"),
        ({"support": "roller"}, "support: .*'pinned' or 'fixed'"),
    ],
)
def test_a_bad_value_names_the_element_and_the_property(values, message):
    with pytest.raises(InputError, match=rf"IfcBeam 'B7' \(.{{22}}\), BimRc_Input\.{message}"):
        overrides_from(values)
