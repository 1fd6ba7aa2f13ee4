"""The longitudinal bars of one span, sorted by where they lie and counted as far as they are anchored."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from bim_rc.beamline import Floats
from bim_rc.checking.anchorage import SLACK
from bim_rc.checking.member import FACES, OPPOSITE, Face, Member
from bim_rc.checking.placed import Bars, End
from bim_rc.section.shape import Layer

Zone = Face | Literal["side"]
_AT_FACE = 75.0  # past the cover: the outer layer or row, allowing for links, their bends and crossing bars
_SECOND_LAYER = 90.0  # past the cover
_MIDDLE = 0.1  # of the depth: the band at mid-depth where no bar is a main bar
_INWARD = np.array([[1.0], [-1.0]])


class Stretch(NamedTuple):
    """A length over which no bar starts or stops."""

    start: float
    end: float
    present: list[Bars]

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2


class SpanSteel:
    def __init__(self, member: Member, placed: Sequence[Bars]) -> None:
        self.member, web = member, member.web
        low, high = min(member.near, member.x[0]), max(member.far, member.x[-1])
        self.sets = [b for b in placed if b.start < high and b.end > low and web.bottom_mm < b.z < web.top_mm]
        self._cover = member.cover(0.0)
        self.zones: dict[Zone, list[Bars]] = {"bottom": [], "top": [], "side": []}
        self.columns: dict[Zone, list[int]] = {"bottom": [], "top": [], "side": []}
        rows = []
        for column, bars in enumerate(self.sets):
            zone = self._zone(bars)
            self.zones[zone].append(bars)
            self.columns[zone].append(column)
            rows.append([self._end_row(bars, end, zone) for end in bars.ends])
        self._ends = np.array(rows).reshape(-1, 2, 6).T  # by property, end and set
        self.areas = np.array([bars.area for bars in self.sets])
        self.depths = {face: self._least_depth(face) for face in FACES}

    @property
    def shear_depth(self) -> float:
        """The least effective depth of the faces that are in tension anywhere."""
        return min(self.depths[face] for face in [f for f in FACES if self.member.peaks[f]] or FACES)

    def at(self, x: float, zone: Zone) -> list[Bars]:
        return [bars for bars in self.zones[zone] if bars.start < x < bars.end]

    def area_at(self, x: float, zone: Zone) -> float:
        """As far as it is anchored."""
        return sum(bars.anchored_area(x) for bars in self.at(x, zone))

    def depth_at(self, x: float, face: Face) -> float | None:
        present = self.at(x, face)
        if not present:
            return None
        level = sum(bars.area * bars.z for bars in present) / sum(bars.area for bars in present)
        return self.member.depth_of(level, face)

    def service_layers(self, x: float, face: Face) -> tuple[Layer, ...]:
        """Service stresses are low, so a bar counts whole. Of two that are lapped, one does."""
        areas: dict[float, float] = {}
        for bars in self.at(x, face) + self.at(x, OPPOSITE[face]):
            depth = self.member.depth_of(bars.z, face)
            areas[depth] = areas.get(depth, 0.0) + bars.area
            for lap in bars.ends[1].laps:
                areas[depth] -= lap.area * lap.after.covers(x)
        return tuple([Layer(area, depth) for depth, area in areas.items() if area > 0])

    def corners(self) -> list[float]:
        """Every x at which a set's share changes its course."""
        xs = []
        for bars, extensions in zip(self.sets, self._ends[4].T.tolist(), strict=True):
            for end, extension in zip(bars.ends, extensions, strict=True):
                distances = [0.0, end.anchorage.full]
                if extension or end.anchorage.bend_share:
                    distances += [extension, extension + 1]
                xs += [end.x + end.inward * distance for distance in distances]
        return xs

    def distances(self, x: Floats) -> Floats:
        """From each end into the bar: by station, end and set."""
        distances: Floats = (x[:, None, None] - self._ends[0]) * _INWARD
        return distances

    def shares(self, distances: Floats) -> Floats:
        """Of each set's yield force in tension, by station and set."""
        _, straight, hooked, bend_share, extension, lapped = self._ends
        shares = np.maximum(distances / straight, bend_share + distances / hooked)
        shares = np.where(distances <= extension + 1e-6, np.minimum(shares, lapped), shares) * (
            distances > 1e-6
        )
        least: Floats = np.minimum(np.minimum(shares[:, 0], shares[:, 1]), 1.0)
        return least

    def share_at_side(self, bars: Bars, side: int) -> float:
        """The part of a set that lies beside the left (+1) or the right (−1) face of the web."""
        web, ys = self.member.web, bars.given.y_mm
        inset = min(self._cover + _AT_FACE + bars.diameter / 2, web.width_mm / 2)
        return sum(0 < web.width_mm / 2 - side * (y - web.centre_mm) <= inset for y in ys) / len(ys)

    def stretches(self, start: float, end: float) -> Iterator[Stretch]:
        inner = {x for bars in self.sets for x in (bars.start, bars.end) if start + 1 < x < end - 1}
        for low, high in pairwise(sorted({start, end, *inner})):
            yield Stretch(low, high, [bars for bars in self.sets if bars.covers((low + high) / 2)])

    def outer_layer(self, present: Sequence[Bars], face: Face) -> list[Bars]:
        """Of `present`, the main bars nearest to a face, with any that are lapped against them."""
        main = [(self.member.depth_of(bars.z, face), bars) for bars in present if bars in self.zones[face]]
        deepest = max((depth for depth, _ in main), default=0.0)
        return [bars for depth, bars in main if deepest - depth <= bars.diameter + 15]

    def _zone(self, bars: Bars) -> Zone:
        """The role is only a hint: it can keep a bar well inside the web out of the bending strength."""
        web = self.member.web
        below, above = bars.z - web.bottom_mm, web.top_mm - bars.z
        face: Face = "bottom" if below < above else "top"
        outer = max(self._cover + _AT_FACE / 2, min(self._cover + _SECOND_LAYER, web.depth_mm / 4))
        inner = bars.given.role != face and min(below, above) > outer
        return "side" if inner or abs(below - above) < _MIDDLE * web.depth_mm else face

    def _end_row(self, bars: Bars, end: End, zone: Zone) -> tuple[float, ...]:
        """Under ACI a bar counts for nothing over its extension past the point of need, unless lapped."""
        detailing, extension, lapped = self.member.rules.detailing, 0.0, 0.0
        if zone != "side" and end.is_cut_off and not detailing.curtailment.shifts_envelope:
            extension = detailing.extension(self.member.depth_of(bars.z, zone), bars.diameter, 1.0) - SLACK
            lapped = bars.lapped_share(end)
        return (end.x, *end.anchorage, extension, lapped)

    def _least_depth(self, face: Face) -> float:
        """At the critical sections. With no bars there, where one layer would lie."""
        member = self.member
        stations = member.peaks[face] or ((member.first + member.last) / 2,)
        depths = [depth for x in stations if (depth := self.depth_at(x, face)) is not None]
        return min(depths, default=max(member.web.depth_mm - member.cover(0.0) - 20, member.web.depth_mm / 2))
