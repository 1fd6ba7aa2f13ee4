"""Works out what each level carries, and which beam, wall or column each load reaches."""

from bim_rc.loads.levels import floor_loads, with_loads_from_above

__all__ = ["floor_loads", "with_loads_from_above"]
