"""A check is data: outputs print it and compute nothing."""

from dataclasses import dataclass
from typing import NamedTuple

# Stands for a demand on no capacity, since JSON has no infinity.
UNBOUNDED_UTILISATION = 99.0


class Step(NamedTuple):
    """One line of a calculation. An input has no formula; a formula uses the symbols of earlier steps."""

    symbol: str
    value: float
    unit: str  # a key of bim_rc.units.RESULT_UNITS
    formula: str = ""


@dataclass(frozen=True, slots=True)
class Check:
    """One requirement at the station that governs it. Utilisation above 1 fails."""

    name: str
    clause: str
    x_mm: float  # from the start of the span
    demand: float
    capacity: float
    unit: str  # a key of bim_rc.units.RESULT_UNITS
    utilisation: float
    formula: str = ""  # the requirement, such as "Mu ≤ φMn"
    combination: str = ""
    steps: tuple[Step, ...] = ()

    @property
    def passes(self) -> bool:
        return self.utilisation <= 1.0
