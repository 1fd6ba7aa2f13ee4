"""The section calculator: one flat table of input in, answers and their working out."""

from bim_rc.calculator.calculation import Calculation
from bim_rc.calculator.tasks import calculate

__all__ = ["Calculation", "calculate"]
