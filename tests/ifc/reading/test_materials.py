import pytest
from pytest import approx

from bim_rc_ifc.authorship import sign
from samples.model_builder import ModelBuilder, box, upright
from tests.ifc.reading.helpers import END, START, circle, ids_noted, only_beam, read

I_SECTION = [(100, 0), (100, -16), (5, -16), (5, -384), (100, -384), (100, -400)]
I_SECTION += [(-x, y) for x, y in reversed(I_SECTION)]


def element_of(material, name="B1", properties=None, **options):
    model = ModelBuilder()
    beam = model.beam(name, START, END, material=material, **options)
    if properties:
        model.properties(beam, "Some set", properties)
    return only_beam(model).element


KINDS = {
    "concrete": [
        "CONCRETE/C25/30", "Stahlbeton", "Béton armé", "Hormigón", "Concreto", "Calcestruzzo", "Żelbet",
        "钢筋混凝土", "鉄筋コンクリート", "철근콘크리트", "Железобетон", "Stone - concrete", "4000Psi",
        "C25", "M25", "HA-30", "Betão", "Gewapend beton", "Teräsbetoni", "RC", "Concrete with steel fibres",
    ],
    "steel": ["S355JR", "Metal - Steel - 345 MPa", "Baustahl", "Acier", "Aço", "A992Fy50", "Q345", "Сталь"],
    "timber": ["Glulam GL24h", "_Holz_wg", "Bois lamellé", "Madera", "C24", "Softwood"],
    "masonry": ["Concrete Block", "Porenbeton", "混凝土砌块", "Brick"],
    "unknown": ["Radial Gradient Fill 1515460218", "<Unnamed>", "Paint - white", "Default", None],
}  # fmt: skip


@pytest.mark.parametrize(("kind", "material"), [(kind, name) for kind in KINDS for name in KINDS[kind]])
def test_material_names(kind, material):
    assert element_of(material).material == kind


@pytest.mark.parametrize(
    ("material", "name", "options", "kind"),
    [
        (None, "Viga concreto 30x60", {}, "concrete"),
        ("Paint - white", "B1", {"type_name": "Concrete-Rectangular Beam"}, "concrete"),
        (None, "B1", {"properties": {"Structural Material": "Beton"}}, "concrete"),
        ("Steel", "Concrete beam", {}, "concrete"),
        ("Timber", "Formwork for concrete beam", {}, "timber"),
        (None, "Glulam purlin", {}, "timber"),
        (None, "C25", {}, "unknown"),
        (None, "S235", {}, "unknown"),
        ("Concrete", "B1", {"profile": I_SECTION}, "steel"),
        ("Brick", "B1", {"profile": I_SECTION}, "steel"),
    ],
)
def test_material_name_and_shape_together(material, name, options, kind):
    assert element_of(material, name, **options).material == kind


@pytest.mark.parametrize(
    ("material", "cylinder"),
    [
        ("CONCRETE/C30/37 1537", 30),
        ("_Beton_C30-37_wg", 30),
        ("concrete_prefab_C45_55", 45),
        ("Beton LC25/28", 25),
        ("混凝土 - 35 MPa", 35),
        ("Concrete 4000 psi", 27.58),
        ("Concrete 4,000 psi", 27.58),
        ("Concrete 5 ksi", 34.47),
        ("Concreto fc=175kg/cm2", 17.16),
        ("Concreto f'c=210", 20.59),
        ("Concreto fck 27,5 MPa", 27.5),
        ("Concreto C30", 30),
        ("Hormigón HA-25", 25),
        ("Concrete N32", 32),
        ("コンクリート Fc24", 24),
        ("混凝土C30", 24),
        ("Бетон В25", 20),
        ("RCC M25", 20),
        ("Beton K-300", 23.54),
        ("Calcestruzzo Rck 30", 24),
        ("Concrete fcu 40 MPa", 32),
        ("Concrete C40", 32),
        ("Stahlbeton 65690", None),
        ("Concrete 300x600", None),
        ("Concrete C30x60", None),
        ("Beton B500B", None),
        ("Metal - Steel - 345 MPa", None),
        ("Timber C24", None),
    ],
)
def test_strength_in_a_material_name(material, cylinder):
    assert element_of(material).fc == (cylinder and approx(cylinder, abs=0.01))


@pytest.mark.parametrize(
    ("name", "cylinder"),
    [
        ("矩形梁-现场浇筑混凝土C25-200 x 400", 20),
        ("Beam C35/45", 35),
        ("Concrete beam B40", None),
        ("C50", None),
        ("Beam C30-40x60", None),
    ],
)
def test_a_mark_is_no_strength(name, cylinder):
    assert element_of("Concrete", name).fc == cylinder


def test_a_cube_grade_is_recorded_as_an_assumption():
    model = ModelBuilder()
    beam = model.beam("B1", START, END, material="Concrete C30")
    assert ids_noted(read(model).assumptions, "cube strength") == {beam.GlobalId}


def test_the_lowest_of_several_strengths_is_used():
    assert element_of("Concrete C40/50", properties={"StrengthClass": "C25/30"}).fc == 25


@pytest.mark.parametrize(
    ("value", "unit"), [(32e6, None), (32.0, ("MEGA", "PASCAL")), (32.0, None), (4641.2, None)]
)
def test_a_materials_strength_in_any_unit(value, unit):
    model = ModelBuilder()
    model.beam("B1", START, END, material="Mix 7")
    file = model.file
    own_unit = unit and file.createIfcSIUnit(None, "PRESSUREUNIT", *unit)
    strength = file.createIfcPropertySingleValue(
        "CompressiveStrength", None, file.createIfcPressureMeasure(value), own_unit
    )
    file.createIfcMaterialProperties("Pset_MaterialConcrete", None, [strength], model.material("Mix 7"))
    element = only_beam(model).element
    assert (element.material, element.fc) == ("concrete", approx(32, abs=0.01))


def test_a_materials_strength_in_ifc2x3():
    model = ModelBuilder(schema="IFC2X3")
    model.beam("B1", START, END, material="Mix 7")
    model.file.create_entity(
        "IfcMechanicalConcreteMaterialProperties", Material=model.material("Mix 7"), CompressiveStrength=35e6
    )
    element = only_beam(model).element
    assert (element.material, element.fc) == ("concrete", 35)


def test_cover_is_read_in_the_models_unit_and_an_absurd_one_is_reported():
    model = ModelBuilder(unit="m")
    for name, cover in (("B1", 0.035), ("B2", 35.0)):
        beam = model.beam(name, START, END)
        model.properties(
            beam, "Pset_ConcreteElementGeneral", {"ConcreteCover": ("IfcPositiveLengthMeasure", cover)}
        )
    building = read(model)
    assert [found.element.cover for found in building.beams] == [35, None]
    assert ids_noted(building.warnings, "not credible") == {beam.GlobalId}


def test_what_an_earlier_run_wrote_is_not_what_the_model_states():
    model = ModelBuilder()
    written = model.properties(
        model.beam("B1", START, END), "Pset_ConcreteElementGeneral", {"StrengthClass": "C30/37"}
    )
    written.HasProperties[0].Description = sign("C30/37")
    assert only_beam(model).element.fc is None


def test_precast_prestressed_and_lightweight():
    assert element_of("Beton Fertigteil").precast
    assert element_of("Concrete", properties={"ConstructionMethod": "Precast"}).precast
    assert not element_of("Concrete, cast in place").precast
    assert element_of("Lightweight concrete").unit_weight == approx(19e-6)
    assert element_of("Concrete").unit_weight is None
    model = ModelBuilder()
    model.beam("Spannbetonbinder", START, END)
    assert only_beam(model).outside_method == "it is prestressed"


@pytest.mark.parametrize(
    ("name", "solid", "home"),
    [
        ("Anchor rail", box(0, 0, 0, 150, 38, 17), None),
        ("Bearing pad", box(0, 0, 0, 300, 200, 10), None),
        ("Pile 7", upright(circle(0, 0, 180), -9000, 0), "footings"),
        ("Pad footing", box(0, 0, -800, 2000, 2000, 0), "footings"),
        ("P1", box(0, 0, 0, 400, 400, 3000), "columns"),
        ("Wall panel", box(0, 0, 0, 6000, 200, 3000), "walls"),
        ("Hollow-core plank", box(0, 0, 0, 6000, 1200, 200), "slabs"),
    ],
)
def test_what_is_only_exported_as_a_beam_is_read_as_what_it_is(name, solid, home):
    model = ModelBuilder()
    model.element("IfcBeam", name, [solid])
    building = read(model)
    (beam,) = building.beams
    assert (beam.element.material, beam.pieces) == ("other", ())
    homes = [field for field in ("footings", "columns", "walls", "slabs") if getattr(building, field)]
    assert homes == ([home] if home else [])


@pytest.mark.parametrize("name", ["Foundation beam", "Wall beam", "Slab band", "Column strip beam"])
def test_a_beam_named_after_what_it_carries_is_still_a_beam(name):
    model = ModelBuilder()
    model.beam(name, START, END, 1200, 400)
    assert only_beam(model).element.material == "concrete"
