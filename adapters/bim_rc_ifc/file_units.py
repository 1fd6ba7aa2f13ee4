"""The units in which a model states its values."""

import math

import ifcopenshell
from ifcopenshell import entity_instance
from ifcopenshell.util.unit import get_prefix_multiplier

_POWERS = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}


def unit_sizes(model: ifcopenshell.file) -> dict[str, float]:
    """The size in SI of each unit that the project declares, by its type, such as "LENGTHUNIT"."""
    assignments = [project.UnitsInContext for project in model.by_type("IfcProject")[:1]]
    sizes = {
        unit.UnitType: _size(unit)
        for assignment in assignments
        for unit in (assignment.Units or () if assignment else ())
        if not unit.is_a("IfcMonetaryUnit")
    }
    return {kind: size for kind, size in sizes.items() if 0 < size < math.inf}


def _size(unit: entity_instance) -> float:
    """NaN for a unit that is incomplete or has no size."""
    try:
        if unit.is_a("IfcDerivedUnit"):
            return math.prod(float(_size(part.Unit) ** part.Exponent) for part in unit.Elements)
        if unit.is_a("IfcConversionBasedUnit"):
            factor = unit.ConversionFactor
            return float(factor.ValueComponent.wrappedValue) * _size(factor.UnitComponent)
        size = float(get_prefix_multiplier(unit.Prefix) ** _POWERS.get(unit.Name, 1))
        return size / 1e3 if unit.Name == "GRAM" else size
    except (AttributeError, TypeError, ValueError, ArithmeticError, RecursionError):
        return math.nan
