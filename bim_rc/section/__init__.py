"""Mechanics of a reinforced section, with no code rule in it. Only the names here are public."""

from bim_rc.section.elastic import cracked, uncracked
from bim_rc.section.shape import Layer, Section
from bim_rc.section.ultimate import Ultimate, ultimate_moment

__all__ = ["Layer", "Section", "Ultimate", "cracked", "ultimate_moment", "uncracked"]
