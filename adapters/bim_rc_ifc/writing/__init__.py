"""Writes a design into a copy of its model."""

from bim_rc_ifc.writing.design import write_design

__all__ = ["write_design"]
