"""The printed calculation, followed as with a pocket calculator."""

import math
import re

import pytest

from bim_rc.calculator import calculate
from bim_rc_documents.calculation import calculation_text, formula_value, with_numbers
from tests.calculator.examples import SYSTEMS, TASKS

KEYS = {"×": "*", "−": "-", "^": "**", "²": "**2", "³": "**3", "√": "sqrt"}


def worked_out(numbers):
    return eval(numbers.translate(str.maketrans(KEYS)), {"sqrt": math.sqrt, "ln": math.log})


@pytest.mark.parametrize("system", SYSTEMS, ids=lambda system: " ".join(system.values()))
def test_every_formula_gives_the_value_beside_it(system):
    followed = 0
    for task in TASKS:
        calculation, known = calculate({**system, **task}), {}
        for step in (step for part in calculation.parts for step in part.steps):
            numbers = with_numbers(step.formula, known, calculation.units)
            if numbers is not None:
                expected = formula_value(step, calculation.units)
                assert worked_out(numbers) == pytest.approx(expected, rel=0.005), (task["task"], step)
                followed += 1
            elif step.formula and step.formula not in known:
                assert re.search(r"\b(the|by|from|if|of|as|transformed|less)\b", step.formula), step
            known[step.symbol] = step
    assert followed > 200


def test_text_has_clause_formula_numbers_and_verdict_in_the_users_units():
    section = {"web_width": "10 in", "layers": [{"area": "2.35 in2", "depth": "23 in"}]}
    given = {"task": "capacity", "code": "aci318-02", "fc": "4000 psi", "fy": "60 ksi", **section}
    text = calculation_text(calculate({**given, "moment": "230 kip-ft"}))
    assert "(ACI 318-02 10.2, 9.3.2)" in text
    assert "Fs1 = As1·fs1 = 2.35 × 60000 = 141 kip" in text
    assert "FAILS: bending, Mu ≤ φMn: 230 kip-ft > 221.3 kip-ft" in text
    assert text.endswith("Verdict: NOT ADEQUATE (bending)")
    assert not re.search(r"\bmm\b|MPa|kN", text)
