import pytest

from bim_rc.units import RESULT_UNITS
from bim_rc_documents.report.formula_units import unit_table


@pytest.mark.parametrize(
    ("unit", "ratio"),
    [("kNm", 12_000), ("kN", 1000), ("m", 12), ("kPa", 1 / 144), ("kN/m", 1000 / 12), ("mm2/m", 1 / 12)],
)
def test_inch_pound_values_go_into_formulas_in_pounds_and_inches(unit, ratio):
    entry = unit_table("inch-pound")[unit]
    assert entry["formulaFactor"] / entry["factor"] == pytest.approx(ratio)


def test_every_result_unit_is_known():
    assert unit_table("metric").keys() == RESULT_UNITS.keys()
