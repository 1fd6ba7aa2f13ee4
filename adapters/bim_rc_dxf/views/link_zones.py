"""Links in elevation, and their zones with call-outs and setting-out dimensions."""

from collections import defaultdict
from collections.abc import Sequence

from bim_rc.bars import Links
from bim_rc.results import BarSet
from bim_rc_dxf import layers
from bim_rc_dxf.details import Stretch
from bim_rc_dxf.drawing import Drawing
from bim_rc_dxf.lettering import NORMAL, plain, width_of
from bim_rc_dxf.notation import Notation
from bim_rc_dxf.placing import stack
from bim_rc_dxf.views.symbols import dimension_chain

_LINE_PITCH = 1.5 * NORMAL
_Zone = Sequence[tuple[BarSet, Links]]


def draw_links(drawing: Drawing, stretch: Stretch) -> None:
    scale, drawn = stretch.scale, set()
    for _, links in stretch.detail.links:
        bottom, top = links.z_bottom_mm / scale, (links.z_bottom_mm + links.height_mm) / scale
        for index in range(links.count):
            x = links.x_first_mm + index * links.spacing_mm
            if stretch.start_mm <= x <= stretch.end_mm and links.purpose != "inner" and x not in drawn:
                drawn.add(x)
                drawing.line(layers.LINKS, (x / scale, bottom), (x / scale, top))


def draw_link_zones(drawing: Drawing, stretch: Stretch, notation: Notation, top: float) -> float:
    """Each zone runs from its first link to its last. Returns the y below them."""
    scale, zones = stretch.scale, _zones(stretch)
    if not zones:
        return top
    labels = [_label(zone, notation) for zone in zones]
    reaches = [(zone[0][1].x_first_mm / scale, zone[0][1].x_last_mm / scale) for zone in zones]
    needed = []
    for (first, last), lines in zip(reaches, labels, strict=True):
        half = max(last - first, *(width_of(line, NORMAL) for line in lines)) / 2
        needed.append(((first + last) / 2 - half, (first + last) / 2 + half))
    rows = stack(needed, gap=0.8)
    for row in range(max(rows) + 1):
        members = [index for index, chosen in enumerate(rows) if chosen == row]
        top -= max(len(labels[index]) for index in members) * _LINE_PITCH + 2.2
        for index in members:
            _draw_zone(drawing, reaches[index], labels[index], top)
    points = [zone[0][1].x_first_mm for zone in zones]
    for span in stretch.spans:
        lasts = (zone[0][1].x_last_mm for zone in zones)
        points += sorted(x for x in lasts if span.start_support.x_end_mm < x < span.end_support.x_start_mm)[
            -1:
        ]
    supports = {(support.x_start_mm, support.x_end_mm) for support in stretch.supports}
    dimension_chain(
        drawing, [*stretch.faces_mm, *points], scale, notation, top - 1.0, top - 5.5, omit=supports
    )
    return top - 7.0


def _zones(stretch: Stretch) -> list[_Zone]:
    """Sets that start and end together, such as outer and inner links, make one zone."""
    zones: dict[object, list[tuple[BarSet, Links]]] = defaultdict(list)
    for bar_set, links in stretch.detail.links:
        if stretch.owns((links.x_first_mm + links.x_last_mm) / 2):
            zones[round(links.x_first_mm), round(links.x_last_mm), links.count].append((bar_set, links))
    ordered = [sorted(zone, key=lambda each: each[1].purpose == "inner") for zone in zones.values()]
    return sorted(ordered, key=lambda zone: (zone[0][1].purpose != "shear", zone[0][1].x_first_mm))


def _label(zone: _Zone, notation: Notation) -> list[str]:
    by_mark: dict[str, list[Links]] = defaultdict(list)
    for bar_set, links in zone:
        by_mark[plain(bar_set.mark)].append(links)
    lines = [
        notation.links(
            sum(each.count for each in sets), sets[0].size, mark, sets[0].spacing_mm * (sets[0].count > 1)
        )
        + (f" ({len(sets)} a set)" if len(sets) > 1 else "")
        for mark, sets in by_mark.items()
    ]
    return [f"{lines[0]} (hangers)", *lines[1:]] if zone[0][1].purpose == "hanger" else lines


def _draw_zone(drawing: Drawing, reach: tuple[float, float], lines: Sequence[str], y: float) -> None:
    first, last = reach
    ends = ((first, y + 0.6), (first, y - 0.9), (first, y), (last, y), (last, y - 0.9), (last, y + 0.6))
    drawing.line(layers.LINK_SECTION, *ends)
    for index, line in enumerate(reversed(lines)):
        drawing.text(
            (first + last) / 2, y + 1.4 + index * _LINE_PITCH, line, NORMAL, "centre", layers.LINK_TEXT
        )
