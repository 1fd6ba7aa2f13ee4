"""The worked examples of five university lecture texts, with their answers recomputed where misprinted.

A: flexure to ACI 318M-19, after Nilson. C: Eurocode 2 sections, by S. M. Syed Mohsin (UMP).
D: flanged beams to ACI 318-02, by I. Assakkaf (Maryland). E: flexural strength to ACI 318-02.
"""

import pytest

from bim_rc.calculator import calculate


def with_units(code, fc, fy, values, stress, length, moment):
    given = {"code": code, "fc": f"{fc} {stress}", "fy": f"{fy} {stress}"}
    for key, value in values.items():
        if key == "layers":
            given[key] = [
                {"area": f"{area} {length}2", "depth": f"{depth} {length}"} for area, depth in value
            ]
        else:
            unit = {"moment": moment, "rupture_modulus": stress, "modular_ratio": None}.get(key, length)
            given[key] = f"{value} {unit}" if unit else value
    return given


def si(fc, fy, **values):
    return with_units("aci318-19", fc, fy, values, "MPa", "mm", "kNm")


def psi(fc, fy, **values):
    return with_units("aci318-02", fc, fy, values, "psi", "in", "kip-ft")


def eurocode(fc, fy, **values):
    return {"alpha_cc": 0.85, **with_units("ec2", fc, fy, values, "MPa", "mm", "kNm")}


KEYS = {
    "stresses": ("cracked", "neutral_axis_mm", "inertia_mm4", "concrete_stress_mpa", "steel_stress_mpa"),
    "capacity": ("neutral_axis_mm", "design_moment_knm", "nominal_moment_knm", "tensile_strain", "phi"),
    "steel": ("tension_steel_mm2", "compression_steel_mm2"),
}
EXAMPLES = {
    "A1": (
        "stresses",
        si(
            28,
            420,
            web_width=250,
            depth=650,
            layers=[(1530, 600)],
            modular_ratio=8,
            rupture_modulus=3.27,
            moment=61,
        ),
        (False, 342.0, 6481000000.0, 3.22, 19.4),
    ),
    "A2": (
        "stresses",
        si(
            28,
            420,
            web_width=250,
            depth=650,
            layers=[(1530, 600)],
            modular_ratio=8,
            rupture_modulus=3.27,
            moment=122,
        ),
        (True, 198.3, 2625000000.0, 9.22, 149.4),
    ),
    "A3-A4": (
        "capacity",
        si(28, 420, web_width=250, layers=[(1530, 600)]),
        (127.1, 315.8, 350.9, 0.01117, 0.9),
    ),
    "A5-A9": (
        "capacity",
        si(28, 420, web_width=300, layers=[(2580, 490)]),
        (178.5, 403.9, 448.7, 0.00523, 0.9),
    ),
    "A6": ("steel", si(28, 420, web_width=250, effective_depth=360.5, moment=186.3), (1626, 0)),
    "A7-A11": ("steel", si(28, 420, web_width=250, effective_depth=435, moment=150), (992, 0)),
    "A8-first-try": (
        "capacity",
        si(35, 420, web_width=300, layers=[(2283, 335)]),
        (134.3, 231.1, 269.7, 0.00448, 0.857),
    ),
    "A8": ("capacity", si(35, 420, web_width=300, layers=[(1935, 385)]), (113.8, 248.3, 275.9, 0.00715, 0.9)),
    "A10": ("steel", si(28, 420, web_width=250, effective_depth=450, moment=186.3), (1210, 0)),
    "A12": (
        "capacity",
        si(35, 420, web_width=300, layers=[(568, 65), (4392, 600)]),
        (227.3, 843.9, 944.8, 0.00492, 0.893),
    ),
    "A13": (
        "steel",
        si(28, 420, web_width=250, effective_depth=400, moment=287.2, compression_depth=65),
        (2261, 604),
    ),
    "A14": (
        "capacity",
        si(21, 420, web_width=250, flange_width=700, flange_depth=150, layers=[(2457, 615), (2457, 685)]),
        (226.5, 1051.6, 1168.5, 0.00607, 0.9),
    ),
    "A15": (
        "steel",
        si(21, 420, web_width=275, flange_width=1200, flange_depth=75, effective_depth=500, moment=725),
        (4189, 0),
    ),
    "C1": ("steel", eurocode(25, 500, web_width=150, effective_depth=315, moment=45), (374, 0)),
    "C2": ("capacity", eurocode(25, 500, web_width=150, layers=[(402, 315)]), (102.8, 47.9)),
    "C3": (
        "steel",
        eurocode(25, 500, web_width=150, effective_depth=315, moment=70, compression_depth=37),
        (618, 66),
    ),
    "C4": ("capacity", eurocode(25, 500, web_width=150, layers=[(226, 37), (628, 315)]), (104.7, 75.0)),
    "C5": (
        "steel",
        eurocode(25, 500, web_width=200, flange_width=800, flange_depth=100, effective_depth=400, moment=250),
        (1553, 0),
    ),
    "C6": (
        "steel",
        eurocode(25, 500, web_width=200, flange_width=500, flange_depth=100, effective_depth=400, moment=250),
        (1645, 0),
    ),
    "C7": (
        "capacity",
        eurocode(25, 500, web_width=225, flange_width=700, flange_depth=100, layers=[(339, 50), (2946, 500)]),
        (182.5, 565.7),
    ),
    "C-tutorial-1": (
        "capacity",
        eurocode(25, 500, web_width=300, layers=[(339, 55), (2946, 500)]),
        (314.8, 463.9),
    ),
    "C-tutorial-2": (
        "steel",
        eurocode(25, 500, web_width=200, flange_width=650, flange_depth=110, effective_depth=400, moment=250),
        (1586, 0),
    ),
    "C-tutorial-3": (
        "steel",
        eurocode(
            25,
            500,
            web_width=200,
            flange_width=650,
            flange_depth=110,
            effective_depth=400,
            moment=400,
            compression_depth=50,
        ),
        (2711, 165),
    ),
    "D13": (
        "capacity",
        psi(3000, 60000, web_width=10, flange_width=32, flange_depth=2, layers=[(3, 12)]),
        (79.5, 199.1, 221.2, 0.00851, 0.9),
    ),
    "D14": (
        "steel",
        psi(3000, 60000, web_width=12, flange_width=66, flange_depth=4, effective_depth=19, moment=291),
        (2271, 0),
    ),
    "E5.9": (
        "capacity",
        psi(4000, 60000, web_width=10, layers=[(2.35, 23)]),
        (123.9, 300.0, 333.4, 0.01114, 0.9),
    ),
    "E5.10.2": (
        "capacity",
        psi(4000, 60000, web_width=10, layers=[(6, 18)]),
        (282.8, 313.6, 482.4, 0.00185, 0.65),
    ),
    "E5.10.3": (
        "capacity",
        psi(4000, 40000, web_width=10, layers=[(6, 18)]),
        (210.9, 312.6, 392.4, 0.0035, 0.797),
    ),
}


def answers_to(name):
    task, given, _ = EXAMPLES[name]
    return calculate({"task": task, **given}).answers


@pytest.mark.parametrize("name", EXAMPLES)
def test_answers_hold_within_one_per_cent(name):
    task, _, values = EXAMPLES[name]
    expected, answers = dict(zip(KEYS[task], values, strict=False)), answers_to(name)
    assert {key: answers[key] for key in expected} == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize(
    ("name", "behaviour", "permitted"),
    [
        ("A8", "tension-controlled", True),
        ("A8-first-try", "transition", False),
        ("E5.10.2", "compression-controlled", False),
        ("E5.10.3", "transition", False),
        ("C4", "under-reinforced", True),
        ("C-tutorial-1", "over-reinforced", False),
    ],
)
def test_sections_that_are_not_ductile_are_not_permitted(name, behaviour, permitted):
    answers = answers_to(name)
    assert (answers["behaviour"], answers["adequate"]) == (behaviour, permitted)


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        ("A1", {"concrete_tension_mpa": 2.90}),
        ("A2", {"k": 0.33, "j": 0.89}),
        ("A3-A4", {"alpha": 0.72, "beta": 0.425, "alpha_beta_moment_knm": 350.8, "balanced_ratio": 0.0282}),
        ("A3-A4", {"maximum_ratio": 0.0181, "block_depth_mm": 108, "minimum_steel_mm2": 500}),
        ("A7-A11", {"resistance_factor_mpa": 3.52, "steel_ratio": 0.0091}),
        ("A12", {"steel_ratio": 0.0244, "maximum_ratio": 0.0213 + 0.00316 * (420 - 29.75) / 420}),
        ("C1", {"k": 0.121, "k_limit": 0.167}),
    ],
)
def test_intermediate_values(name, printed):
    answers = answers_to(name)
    assert {key: answers[key] for key in printed} == pytest.approx(printed, rel=0.01)
