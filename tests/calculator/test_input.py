import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_rc.calculator import calculate
from bim_rc.errors import InputError
from bim_rc_documents.calculation import calculation_text
from tests.calculator.examples import BAR, SHEAR, SYSTEMS, TASKS, TORSION, layers

CAPACITY = {
    "task": "capacity",
    "fc": "30 MPa",
    "fy": "500 MPa",
    "web_width": "300 mm",
    "layers": layers((900, 500)),
}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"task": "capcity"}, "did you mean 'capacity'"),
        ({"task": None}, "task: is needed"),
        ({"task": ["steel"]}, "task: .* is not one of"),
        ({"code": "bs8110"}, "code: "),
        ({"webwidth": "300 mm"}, "did you mean 'web_width'"),
        ({"web_width": "-300 mm"}, "web_width: '-300 mm' is outside"),
        ({"web_width": 300}, "web_width: 300 has no unit"),
        ({"fc": "150 MPa"}, "fc: 150 MPa is outside the range of ACI 318-19"),
        ({"fc": "95 MPa", "code": "ec2"}, "fc: 95 MPa is outside"),
        ({"fc": "4,000 psi"}, "fc: '4,000' could be"),
        ({"fy": None}, "fy: is needed"),
        ({"moment": "nan kNm"}, "moment: "),
        ({"moment": "-50 kNm"}, "moment: "),
        ({"alpha_cc": 0.85}, "alpha_cc: applies to Eurocode 2 only"),
        ({"code": "ec2", "national": {"gama_c": 1.4}}, "did you mean 'gamma_c'"),
        ({"moment_ratio": 0.7}, "moment_ratio: "),
        ({"depth": "450 mm"}, "layers: the steel must lie within depth"),
        ({"layers": []}, "layers: "),
        ({"layers": [{"depth": "500 mm"}]}, r"layers\[1\]: give either area"),
        ({"layers": [{"depth": "500 mm", "bar": "1.2", "count": 2}]}, "is not a bar size"),
        ({"layers": layers((90_000, 500))}, "layers: the steel is more than"),
        ({"flange_width": "200 mm", "flange_depth": "100 mm"}, "flange_width: "),
        ({"flange_width": "900 mm"}, "flange_depth: is needed"),
        ({"cover": "-3 mm"}, "cover: "),
        ({**SHEAR, "effective_depth": "650 mm"}, "effective_depth: "),
        ({**SHEAR, "code": "ec2", "cot_theta": 2.8}, "cot_theta: "),
        ({**TORSION, "cover": "145 mm"}, "cover: "),
        ({**BAR, "code": "ec2", "epoxy": True}, "epoxy: applies to ACI 318 only"),
        ({"task": "forces", "spans": ["5 m", "7 m"], "dead": "9 kN/m"}, "spans: .* within 20 %"),
        ({"task": "forces", "code": "ec2", "spans": ["5 m", "5 m"], "dead": "9 kN/m"}, "Eurocode 2 has none"),
    ],
)
def test_bad_input_is_refused_by_name(change, words):
    with pytest.raises(InputError, match=words):
        calculate({**CAPACITY, **change})


def test_a_key_that_the_task_does_not_use_is_reported():
    assert "This task does not use cover." in calculate({**CAPACITY, "cover": "30 mm"}).notes


@pytest.mark.parametrize(
    ("bar", "area"), [("#8", 509.68), ("No. 25", 510), ("20 mm", 314.16), ("H20", 314.16)]
)
def test_bars_by_name(bar, area):
    answers = calculate({**CAPACITY, "layers": [{"bar": bar, "count": 3, "depth": "500 mm"}]}).answers
    assert answers["layers"][0]["area_mm2"] == pytest.approx(3 * area, rel=1e-4)


def scaled(value, draw):
    if isinstance(value, dict):
        return {key: scaled(each, draw) for key, each in value.items()}
    if isinstance(value, list):
        return [scaled(each, draw) for each in value]
    if isinstance(value, str) and value[0] in "-0123456789":
        number, unit = value.split()
        return f"{float(number) * draw(st.sampled_from((1, 1, 1, 1, 0, 1e-9, 0.05, 0.5, 2, 15, 1e3)))} {unit}"
    return value


@settings(max_examples=600)
@given(st.sampled_from(SYSTEMS), st.sampled_from(TASKS), st.data())
@pytest.mark.filterwarnings("error")
def test_any_input_is_refused_or_answered_in_finite_numbers(system, task, data):
    try:
        calculation = calculate({**system, **scaled(task, data.draw)})
    except InputError:
        return
    assert json.loads(json.dumps(calculation.answers, allow_nan=False))["task"] == task["task"]
    assert "nan" not in calculation_text(calculation)
