"""Unfactored loads on one level, in N and mm. Down is positive."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from bim_rc.building import Area
from bim_rc.values import Note, Source

Action = Literal["dead", "live", "roof"]


@dataclass(frozen=True, slots=True)
class Origin:
    """Where a load came from, so that a checking engineer can trace it."""

    what: str  # "self-weight", "slab", "superimposed dead", "live: offices", "wall", "column", ...
    global_id: str = ""
    source: Source = "model"
    pressure: float | None = None  # N/mm², when it is an area load


@dataclass(frozen=True, slots=True)
class LineLoad:
    """Linear between its points, zero outside them. A repeated x is a step."""

    member: str
    action: Action
    origin: Origin
    x: tuple[float, ...]
    intensity: tuple[float, ...]  # N/mm
    torque: tuple[float, ...] | None = None  # N·mm/mm, right-handed about the member's x
    sustained: float = 0.3  # of a live load


@dataclass(frozen=True, slots=True)
class PointLoad:
    member: str
    action: Action
    origin: Origin
    x: float
    force: float
    torque: float = 0.0
    sustained: float = 0.3


@dataclass(frozen=True, slots=True)
class Weight:
    """A total by action, N."""

    dead: float = 0.0
    live: float = 0.0
    roof: float = 0.0

    def __add__(self, other: "Weight") -> "Weight":
        return Weight(self.dead + other.dead, self.live + other.live, self.roof + other.roof)


@dataclass(frozen=True, slots=True)
class Tributary:
    """The part of a slab that loads one member, or one wall or column."""

    carrier: str  # a member's id, or a takedown key
    outline: Area
    x: tuple[float, ...] = ()  # on a member: the loaded width along it, linear between points
    width: tuple[float, ...] = ()


@dataclass(frozen=True, slots=True)
class LevelLoads:
    applied: Weight  # summed from the elements themselves, not from the loads below, so a loss shows
    line_loads: tuple[LineLoad, ...] = ()
    point_loads: tuple[PointLoad, ...] = ()
    direct: Mapping[str, Weight] = field(default_factory=dict)  # straight into a column or wall, by carrier
    unsupported: Weight = Weight()  # found nothing to stand on
    tributaries: tuple[Tributary, ...] = ()
    assumptions: tuple[Note, ...] = ()
    warnings: tuple[Note, ...] = ()
