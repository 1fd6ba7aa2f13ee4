"""Opens an IFC file and measures what it holds."""

from bim_rc_ifc.reading.building import read_building
from bim_rc_ifc.reading.files import open_model

__all__ = ["open_model", "read_building"]
