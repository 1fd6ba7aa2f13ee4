"""Turns the bars that a model shows into cages that the checker can judge."""

from bim_rc.modelled_bars.assigning import assign_bars
from bim_rc.modelled_bars.model import ModelledBar, UnreadBar

__all__ = ["ModelledBar", "UnreadBar", "assign_bars"]
