"""The outline of a section and the steel in it. Depths are measured from the compressed face."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from bim_rc.section.elementwise import Values, clip


class Layer(NamedTuple):
    """Bars at one depth."""

    area: float
    depth: float


class Band(NamedTuple):
    """A rectangle of the outline, between two depths."""

    width: float
    top: float
    bottom: float


class Section(NamedTuple):
    """A rectangle, or a T or L, as one sign of moment sees it."""

    web_width: float
    depth: float
    flange_width: float = 0.0  # overall, with the web
    flange_depth: float = 0.0
    flange_compressed: bool = True

    @property
    def is_flanged(self) -> bool:
        return self.flange_depth > 0 and self.flange_width > self.web_width

    @property
    def bands(self) -> tuple[Band, ...]:
        """The outline as rectangles, from the compressed face."""
        return _bands(self)

    @property
    def area(self) -> float:
        return sum([width * (bottom - top) for width, top, bottom in self.bands])

    def inverted(self) -> "Section":
        """The same section under the opposite moment."""
        return Section(*self[:4], not self.flange_compressed)

    def above(self, depth: Values) -> tuple[Values, Values]:
        """The area of concrete down to a depth, and its first moment about the compressed face."""
        area = moment = 0.0
        for width, top, bottom in self.bands:
            end = clip(depth, top, bottom)
            area = area + width * (end - top)
            moment = moment + width * (end * end - top * top) / 2
        return area, moment

    def depth_holding(self, area: Values) -> Values:
        """The depth down to which the concrete has this area."""
        depth = 0.0
        for width, top, bottom in self.bands:
            depth = depth + clip(area / width, 0.0, bottom - top)
            area = area - width * (bottom - top)
        return depth


@lru_cache(maxsize=64)
def _bands(section: Section) -> tuple[Band, ...]:
    web, depth, flange, thickness, compressed = section
    if thickness <= 0 or flange <= web:
        return (Band(web, 0.0, depth),)
    if thickness >= depth:
        return (Band(flange, 0.0, depth),)
    if compressed:
        return (Band(flange, 0.0, thickness), Band(web, thickness, depth))
    return (Band(web, 0.0, depth - thickness), Band(flange, depth - thickness, depth))


class ReinforcedSection(NamedTuple):
    section: Section
    layers: tuple[Layer, ...]


def tension_steel(layers: Sequence[Layer]) -> Layer:
    """The layers more than half as deep as the deepest, as one at their centroid."""
    half = max([depth for area, depth in layers if area > 0], default=0.0) / 2
    total = moment = 0.0
    for area, depth in layers:
        if depth > half:
            total += area
            moment += area * depth
    return Layer(total, moment / total) if total > 0 else Layer(0.0, 0.0)
