"""Finds the frame in a building: levels, members, what they bear on and where they meet."""

from bim_rc.framing.flanges import flange_rooms, perimeter_members
from bim_rc.framing.frame import frame_building

__all__ = ["flange_rooms", "frame_building", "perimeter_members"]
