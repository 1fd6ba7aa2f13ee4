"""Transformed sections, before and after cracking. Bars displace the concrete wherever that concrete acts."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from bim_rc.section.shape import Layer, Section


class Transformed(NamedTuple):
    """In units of concrete."""

    neutral_axis: float
    inertia: float
    modular_ratio: float

    def concrete_stress(self, moment: float, depth: float = 0.0) -> float:
        """Compression positive."""
        return moment * (self.neutral_axis - depth) / self.inertia

    def steel_stress(self, moment: float, depth: float) -> float:
        """Tension positive."""
        return -self.modular_ratio * self.concrete_stress(moment, depth)


@lru_cache(maxsize=64)
def gross(section: Section) -> Transformed:
    """The concrete alone."""
    return uncracked(section, (), 1.0)


def uncracked(section: Section, layers: Sequence[Layer], modular_ratio: float) -> Transformed:
    area, moment = section.above(section.depth)
    added = modular_ratio - 1
    area += added * sum(layer.area for layer in layers)
    axis = (moment + added * sum(layer.area * layer.depth for layer in layers)) / area
    steel = added * sum(layer.area * (layer.depth - axis) ** 2 for layer in layers)
    return Transformed(axis, _concrete_inertia(section, section.depth, axis) + steel, modular_ratio)


def cracked(section: Section, layers: Sequence[Layer], modular_ratio: float) -> Transformed:
    """Concrete in tension is ignored. With no steel the inertia is zero."""
    low = axis = 0.0
    bands = section.bands
    for high in sorted({*[layer.depth for layer in layers], *[band.bottom for band in bands]}):
        width = next((band.width for band in bands if high <= band.bottom), section.web_width)
        area, moment = section.above(low)
        for steel, depth in layers:
            transformed = steel * (modular_ratio - (depth <= low))
            area += transformed
            moment += transformed * depth
        axis = low + (math.sqrt(area * area + 2 * width * max(moment - area * low, 0.0)) - area) / width
        if axis <= high:
            break
        low = high
    inertia = sum(area * (modular_ratio - (depth < axis)) * (depth - axis) ** 2 for area, depth in layers)
    return Transformed(axis, _concrete_inertia(section, axis, axis) + inertia, modular_ratio)


def cracking_moment(section: Section, state: Transformed, tensile_strength: float) -> float:
    """For the gross or the uncracked state."""
    return tensile_strength * state.inertia / (section.depth - state.neutral_axis)


def _concrete_inertia(section: Section, depth: float, axis: float) -> float:
    return sum(
        width * ((min(bottom, depth) - axis) ** 3 - (top - axis) ** 3) / 3
        for width, top, bottom in section.bands
        if top < depth
    )
