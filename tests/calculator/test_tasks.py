"""Sizing, loads, flanges and design aids, against what the lecture texts and their tables print."""

import math

import pytest
from pytest import approx

from bim_rc.calculator import calculate
from bim_rc.errors import InputError
from bim_rc.units.table import FOOT, INCH, KIP, PSI
from tests.calculator.examples import SHEAR, SYSTEMS, TORSION, layers

SI = {"fc": "28 MPa", "fy": "420 MPa"}
US = {"code": "aci318-02", "fc": "3000 psi", "fy": "60000 psi"}


def answers(task, *tables, **given):
    merged = {key: value for table in tables for key, value in table.items()}
    return calculate({**merged, **given, "task": task}).answers


def test_size_at_the_greatest_ratio():
    size = answers("size", SI, moment="186.3 kNm", share_of_maximum=1, web_width="250 mm")
    assert (size["bd2_mm3"], size["required_effective_depth_mm"]) == approx((32.42e6, 360), rel=0.005)
    assert size["depth_mm"] == 450


def test_size_at_an_economical_ratio():
    size = answers("size", SI, moment="186.3 kNm", web_width="250 mm")
    assert (size["resistance_factor_mpa"], size["required_effective_depth_mm"]) == approx(
        (4.14, 447.2), rel=0.01
    )


def test_width_for_a_depth():
    size = answers(
        "size", US, code="aci318-99", moment="305 kip-in", steel_ratio=0.016, effective_depth="7.5 in"
    )
    assert (size["required_width_mm"] / INCH, size["web_width_mm"] / INCH) == approx((7.73, 8), rel=0.005)


@pytest.mark.parametrize(
    ("more", "factor"),
    [
        ({}, 1),
        ({"fy": "40000 psi"}, 0.8),
        ({"unit_weight": "100 pcf"}, 1.15),
        ({"unit_weight": "115 pcf"}, 1.09),
    ],
)
def test_least_depth_and_its_corrections(more, factor):
    size = answers("size", US, more, span="14.5 ft", ends="one end continuous")
    assert size["minimum_depth_mm"] / INCH == approx(9.405 * factor, rel=1e-3)


@pytest.mark.parametrize(
    ("code", "moment"), [("aci318-19", 186.3), ("aci318-99", 80.7 * 4.5**2 / 8), ("ec2", 73.5 * 4.5**2 / 8)]
)
def test_factored_moment(code, moment):
    forces = answers("forces", code=code, span="4.5 m", dead="20 kN/m", live="31 kN/m")
    assert forces["sagging_moment_knm"] == approx(moment)


@pytest.mark.parametrize(
    ("more", "span"),
    [
        ({}, 5400),
        ({"depth": "300 mm"}, 5300),
        ({"supports": "fixed"}, 5000),
        ({"code": "ec2", "depth": "300 mm"}, 5300),
    ],
)
def test_span_definitions(more, span):
    given = {"span": "5 m", "support_width": "400 mm", "depth": "500 mm", "dead": "1 kN/m"}
    assert answers("forces", given, more)["span_mm"] == approx(span)


def test_coefficients_take_the_heaviest_combination():
    spans = answers("forces", spans=["20 ft"] * 3, dead="1 kip/ft", live="0.1 kip/ft")["spans"]
    assert spans[0]["hogging_end_knm"] * 1e6 / (KIP * FOOT) == approx(1.4 * 400 / 10)


@pytest.mark.parametrize(
    ("web", "slab", "span", "spacing", "shape", "width"),
    [(10, 2, 16, 32, "T", 32), (12, 4, 22, 96, "T", 66), (8, 6, 14.5, 168, "L", 22.5)],
)
def test_flange_widths(web, slab, span, spacing, shape, width):
    given = {"web_width": f"{web} in", "flange_depth": f"{slab} in", "beam_spacing": f"{spacing} in"}
    assert answers("flange", US, given, span=f"{span} ft", shape=shape)["flange_width_mm"] / INCH == approx(
        width
    )


def test_resistance_table():
    rows = {
        row["steel_ratio"]: row["resistance_factor_mpa"] / PSI
        for row in answers("table", US, table="resistance")["rows"]
    }
    assert [rows[ratio] for ratio in (0.002, 0.003, 0.009)] == approx([117.18, 173.65, 482.82], rel=1e-3)


@pytest.mark.parametrize(
    ("fc", "fy", "minimum", "balanced"),
    [(3000, 40, 0.0050, 0.03712), (5000, 60, 0.00354, 0.03354), (6000, 75, 0.0031, 0.02739)],
)
def test_limiting_ratios(fc, fy, minimum, balanced):
    ratios = answers("table", US, table="ratios", fc=f"{fc} psi", fy=f"{fy} ksi")
    assert (ratios["minimum_ratio"], ratios["balanced_ratio"]) == approx((minimum, balanced), rel=2e-3)


def test_bar_areas_and_web_widths():
    areas, widths = (
        {row["bar"]: row for row in answers("table", US, table=name)["rows"]} for name in ("areas", "widths")
    )
    assert areas["#10"]["3_bars_mm2"] / INCH**2 == approx(3.81)
    for bar, count, printed in (("#10", 3, 10.5), ("#8", 5, 13), ("#11", 4, 14), ("#5", 6, 12.5)):
        assert math.ceil(2 * widths[bar][f"{count}_bars_mm"] / INCH) / 2 == printed


def test_k_and_j():
    row = answers("table", table="elastic", modular_ratio=8)["rows"][9]
    assert row == approx({"steel_ratio": 0.01, "k": 0.328, "j": 0.891}, abs=5e-4)


def test_gergely_lutz():
    steel = [{"bar": "#8", "count": 3, "depth": "21.5 in"}]
    given = {
        "web_width": "12 in",
        "depth": "24 in",
        "layers": steel,
        "moment": "130 kip-ft",
        "modular_ratio": 8,
    }
    transformed = 8 * 2.37 / (12 * 21.5)
    axis = 21.5 * (math.sqrt(transformed**2 + 2 * transformed) - transformed)
    stress = 130 * 12 / (2.37 * (21.5 - axis / 3))
    width = 0.076e-3 * (24 - axis) / (21.5 - axis) * stress * (2.5 * 20) ** (1 / 3)
    dry, wet = (answers("crack", US, given, exposure=name) for name in ("dry", "seawater"))
    assert dry["crack_width_mm"] / INCH == approx(width)
    assert (dry["adequate"], wet["adequate"]) == (True, False)


def test_detailed_concrete_shear():
    given = {**SHEAR, "layers": layers((3240, 540)), "method": "detailed", "moment": "324 kNm"}
    assert answers("shear", given, SI)["concrete_shear_kn"] == approx(
        0.75 * 0.66 * 0.02 ** (1 / 3) * 28**0.5 * 162
    )
    stress = (1.9 * 3000**0.5 + 2500 * 0.02 * 0.5) * PSI
    assert answers("shear", given, US)["concrete_shear_kn"] == approx(0.75 * stress * 162)


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize(
    "given",
    [
        {**SHEAR, "shear": "-5000 kN"},
        {**SHEAR, "link_area": "57 mm2", "link_spacing": "300 mm"},
        {**TORSION, "torsion": "-900 kNm"},
        {"task": "steel", "web_width": "200 mm", "effective_depth": "300 mm", "moment": "5000 kNm"},
        {"task": "steel", "web_width": "200 mm", "effective_depth": "100 mm", "moment": "50 kNm"},
        {"task": "capacity", "web_width": "300 mm", "layers": layers((50, 500))},
        {"task": "capacity", "web_width": "300 mm", "layers": layers((900, 500)), "moment": "400 kNm"},
    ],
)
def test_a_section_that_will_not_do_is_answered_and_not_adequate(system, given):
    assert calculate({**system, **given}).answers["adequate"] is False


def test_the_units_of_fc_choose_the_constants():
    given = {"web_width": "300 mm", "effective_depth": "500 mm", "shear": "0 kN", "fy": "420 MPa"}
    si, us = (answers("shear", given, fc=fc)["concrete_shear_kn"] for fc in (f"{4000 * PSI} MPa", "4000 psi"))
    assert si / us == approx(0.17 / (2 * PSI**0.5))


@pytest.mark.parametrize(("share", "needed"), [(0.99, False), (1.01, True)])
def test_the_size_effect_decides_on_links_when_the_steel_is_not_given(share, needed):
    stress = 0.66 * (2 / (1 + 0.004 * 1200)) ** 0.5 * (1.4 / 420) ** (1 / 3) * 28**0.5
    web = {"web_width": "400 mm", "effective_depth": "1200 mm"}
    assert answers("shear", SI, web, shear=f"{share * 0.75 * stress * 480} kN")["links_needed"] is needed


TENSION_FLANGE = {"flange_in_tension": True, "web_width": "10 in", "flange_depth": "4 in", "depth": "24 in"}


@pytest.mark.parametrize(
    ("code", "flange", "force"),
    [("aci318-99", 40, 6 * 3000**0.5 * 10), ("aci318-99", 15, 200 * 15), ("aci318-02", 40, 200 * 20)],
)
def test_least_steel_under_a_flange_in_tension(code, flange, force):
    given = {"code": code, "flange_width": f"{flange} in", "effective_depth": "21 in", "moment": "1 kip-ft"}
    least = answers("steel", US, TENSION_FLANGE, given)["minimum_steel_mm2"]
    assert least / INCH**2 == approx(force * 21 / 60000)


def test_least_crack_steel_counts_a_flange_in_tension():
    tee = {"web_width": "300 mm", "depth": "800 mm", "flange_width": "1500 mm", "flange_depth": "200 mm"}
    steel = {"layers": layers((900, 740)), "bar_diameter": "20 mm", "flange_in_tension": True}
    crack = answers("crack", tee, steel, code="ec2", fc="30 MPa", fy="500 MPa", moment="10 kNm")
    # The centroid is 250 mm from the tension face, so the flange's mean stress is 0.6·fctm.
    least = 0.65 * (0.4 * 300 * 250 + 0.9 * 0.6 * 1200 * 200) * 0.3 * 30 ** (2 / 3) / 500
    assert (crack["checks"][-1]["demand"], crack["checks"][-1]["name"]) == (approx(least), "minimum steel")


def test_an_epoxy_bundle_is_judged_by_its_equivalent_diameter():
    bar = {"bar_diameter": "1 in", "cover": "3.5 in", "clear_spacing": "7 in", "bundle": 2}
    plain, coated = (answers("anchorage", US, bar, epoxy=epoxy)["length_mm"] for epoxy in (False, True))
    assert coated / plain == approx(1.5)


def test_the_ratio_at_which_compression_steel_yields():
    """The lectures print 0.0237, without deducting the concrete that the bars displace."""
    beam = answers("capacity", SI, fc="35 MPa", web_width="300 mm", layers=layers((568, 65), (4392, 600)))
    assert beam["compression_yield_ratio"] == approx(0.0237 - 0.0032 * 0.85 * 35 / 420, rel=0.005)


def test_lever_arm():
    given = {"web_width": "150 mm", "effective_depth": "315 mm", "moment": "45 kNm"}
    steel = answers("steel", given, code="ec2-uk", fc="25 MPa", fy="500 MPa")
    assert steel["lever_arm_mm"] / 315 == approx(0.88, abs=0.005)


def test_a_key_of_the_other_code_is_reported():
    given = {"web_width": "300 mm", "depth": "600 mm", "layers": layers((1500, 540)), "span": "6 m"}
    assert (
        "This code does not use creep." in answers("deflection", SI, given, dead="9 kN/m", creep=3)["notes"]
    )


@pytest.mark.parametrize(
    ("code", "fy", "share"),
    [("aci318-19", 420, 0.75 / 6), ("aci318-02", 420, 0.75 * 28**0.5 / 6 / 14), ("ec2", 500, 0.15)],
)
def test_axial_compression_spreads_over_the_flange_too(code, fy, share):
    tee = {"web_width": "300 mm", "depth": "600 mm", "flange_width": "1500 mm", "flange_depth": "150 mm"}
    given = {"code": code, "fy": f"{fy} MPa", "effective_depth": "540 mm", "shear": "250 kN"}
    free, pressed = (answers("shear", SI, tee, given, axial=f"{force} kN") for force in (0, 720))
    assert pressed["concrete_shear_kn"] - free["concrete_shear_kn"] == approx(share * 2.0 * 300 * 0.540)


def test_axial_compression_raises_the_threshold_torque_by_its_stress_on_the_whole_section():
    tee = {"web_width": "300 mm", "depth": "600 mm", "flange_width": "1500 mm", "flange_depth": "150 mm"}
    given = {"effective_depth": "540 mm", "torsion": "20 kNm", "cover": "40 mm", "link_diameter": "10 mm"}
    free, pressed = (answers("torsion", SI, tee, given, axial=f"{force} kN") for force in (0, 720))
    ratio = pressed["threshold_torsion_knm"] / free["threshold_torsion_knm"]
    assert ratio == approx(math.sqrt(1 + 2.0 / (0.33 * 28**0.5)))


@pytest.mark.parametrize(("code", "cover"), [("aci318-19", 25 * 3**0.5), ("ec2", 25 * 3**0.5 + 10)])
def test_a_bundle_keeps_the_gap_and_cover_of_one_bar_of_its_area(code, cover):
    bar = {"bar_diameter": "25 mm", "cover": "40 mm", "clear_spacing": "30 mm", "bundle": 3}
    found = answers("anchorage", SI, bar, code=code)
    assert (found["least_clear_spacing_mm"], found["least_cover_mm"]) == approx((25 * 3**0.5, cover))
    assert not found["adequate"]


def test_aci_bundles_no_bar_above_no_11():
    with pytest.raises(InputError, match="bundle"):
        answers("anchorage", SI, bar_diameter="43 mm", cover="80 mm", clear_spacing="100 mm", bundle=2)


def test_the_uk_holds_the_strut_steep_under_axial_tension():
    web = {"web_width": "300 mm", "depth": "600 mm", "effective_depth": "540 mm", "shear": "250 kN"}
    with pytest.raises(InputError, match=r"cot_theta.*1 to 1\.25"):
        answers("shear", SI, web, code="ec2-uk", axial="-300 kN", cot_theta=2.5)
