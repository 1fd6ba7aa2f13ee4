"""Reads reinforcing bars, ours or anyone's, from their geometry."""

from bim_rc_ifc.bars.elements import read_bars

__all__ = ["read_bars"]
