"""Gives each beam line the bars that lie in it."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import product

import numpy as np

from bim_rc.bars import BarSize, Cage, Links, LongBars
from bim_rc.basis import Basis
from bim_rc.beamline import BeamLine, Span
from bim_rc.codes.catalogues import CATALOGUES
from bim_rc.modelled_bars.grouping import make_cage
from bim_rc.modelled_bars.model import ModelledBar, UnreadBar
from bim_rc.modelled_bars.shapes import is_run, link, long_bar, straights_of
from bim_rc.values import Note, Point3

_SAME_DIAMETER_MM = 0.03


def assign_bars(
    bars: Sequence[ModelledBar | UnreadBar], lines: Sequence[BeamLine], basis: Basis
) -> tuple[Mapping[str, Cage], tuple[Note, ...]]:
    """Each line's cage by its id, and notes that name every bar that counts in none."""
    read = [bar for bar in bars if isinstance(bar, ModelledBar)]
    index = _BarIndex(read)
    cages, counted = {}, set()
    for line in lines:
        long_bars, links = [], []
        for number in index.near(line):
            for placed in _placements(read[number], line, basis):
                counted.add(number)
                if isinstance(placed, Links):
                    links.append((read[number].global_id, placed))
                else:
                    long_bars.append(placed)
        cages[line.id] = make_cage(line, long_bars, links)
    left_out = [bar for number, bar in enumerate(read) if number not in counted]
    return cages, tuple(_notes(bars, left_out))


class _BarIndex:
    """The boxes round the bars, in order of their lowest point."""

    def __init__(self, bars: Sequence[ModelledBar]) -> None:
        boxes = np.array([(bar.points_mm.min(axis=0), bar.points_mm.max(axis=0)) for bar in bars]).reshape(
            -1, 2, 3
        )
        self._order = np.argsort(boxes[:, 0, 2], kind="stable")
        self._lows, self._highs = boxes[self._order, 0], boxes[self._order, 1]
        self._highest_yet = np.maximum.accumulate(self._highs[:, 2])

    def near(self, line: BeamLine) -> list[int]:
        """The bars whose boxes reach the line's webs."""
        corners = np.array([corner for span in line.spans for corner in _corners(span)])
        world = corners @ (line.axis.direction, line.axis.left, line.axis.up) + line.axis.origin_mm
        low, high = world.min(axis=0), world.max(axis=0)
        level = slice(np.searchsorted(self._highest_yet, low[2]), np.searchsorted(self._lows[:, 2], high[2]))
        lows, highs = self._lows[level], self._highs[level]
        # The box round a line that is skew to the axes is far wider than the line.
        offsets = ((lows + highs) / 2 - line.axis.origin_mm) @ line.axis.left
        reach = (highs - lows) / 2 @ np.abs(line.axis.left) + np.abs(corners[:, 1]).max()
        touching = (lows <= high).all(axis=1) & (highs >= low).all(axis=1) & (np.abs(offsets) <= reach)
        return sorted(self._order[level][touching].tolist())


def _corners(span: Span) -> Iterable[Point3]:
    web = span.web
    sides = (web.centre_mm - web.width_mm / 2, web.centre_mm + web.width_mm / 2)
    return product((span.start.x_start_mm, span.end.x_end_mm), sides, (web.bottom_mm, web.top_mm))


def _placements(bar: ModelledBar, line: BeamLine, basis: Basis) -> Iterator[LongBars | Links]:
    axis, size = line.axis, _size(round(bar.diameter_mm, 3), basis.code.bars)
    local = (bar.points_mm - axis.origin_mm) @ np.transpose((axis.direction, axis.left, axis.up))
    points: list[Point3] = list(map(tuple, local.tolist()))
    materials = line.spans[0].materials
    mandrel = basis.code.rules(materials.fc.value, materials.fy.value).detailing.mandrel
    if (ring := link(points, size, mandrel(size.diameter_mm, link=True) / 2)) is not None:
        if any(_holds_link(span, ring) for span in line.spans):
            yield ring
        return
    straights = straights_of(points, size.diameter_mm)
    for index, straight in enumerate(straights):
        if is_run(straight, size.diameter_mm):
            placed = long_bar(straights, index, size, mandrel(size.diameter_mm) / 2)
            if any(_holds_bar(span, placed) for span in line.spans):
                yield placed


def _holds_bar(span: Span, bar: LongBars) -> bool:
    """A bar that stays within a support, such as a side of a column's link, is not the beam's."""
    between_faces = bar.x_start_mm < span.end.x_start_mm and bar.x_end_mm > span.start.x_end_mm
    return between_faces and _in_web(span, bar.y_mm[0], bar.z_mm)


def _holds_link(span: Span, ring: Links) -> bool:
    along = span.start.x_start_mm <= ring.x_first_mm <= span.end.x_end_mm
    return along and _in_web(span, ring.y_mm, ring.z_bottom_mm + ring.height_mm / 2)


def _in_web(span: Span, y: float, z: float) -> bool:
    web = span.web
    return abs(y - web.centre_mm) <= web.width_mm / 2 and web.bottom_mm <= z <= web.top_mm


@cache
def _size(diameter: float, usual: tuple[BarSize, ...]) -> BarSize:
    """From a catalogue, the code's own first, or else a round bar of that diameter."""
    known = (*usual, *(size for catalogue in CATALOGUES.values() for size in catalogue))
    nearest = min(known, key=lambda size: round(abs(size.diameter_mm - diameter), 3))
    if abs(nearest.diameter_mm - diameter) <= _SAME_DIAMETER_MM:
        return nearest
    diameter = round(diameter, 1)
    return BarSize(f"{diameter:g}", diameter, math.pi * diameter**2 / 4)


def _notes(bars: Sequence[ModelledBar | UnreadBar], left_out: Sequence[ModelledBar]) -> Iterator[Note]:
    if not bars:
        yield Note("The model holds no IfcReinforcingBar, so every beam was checked without bars.")
        return
    yield Note(
        "The bars are taken to be ribbed, and of the strength that fy and fy_links set, "
        "whatever grade the model names."
    )
    unread = defaultdict(list)
    for bar in bars:
        if isinstance(bar, UnreadBar):
            unread[bar.reason].append(bar.global_id)
    for reason, global_ids in unread.items():
        yield Note(f"Bars that could not be read do not count. Of each, {reason}.", tuple(global_ids))
    if left_out:
        yield Note(
            f"{len(left_out)} of the model's bars do not count: they are neither longitudinal bars nor links "
            "within the web of a beam that was checked. Bars of columns, slabs and walls are among them.",
            tuple(dict.fromkeys(bar.global_id for bar in left_out)),
        )
