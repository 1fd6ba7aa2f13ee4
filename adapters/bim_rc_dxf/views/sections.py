"""Cross-sections of a beam, looking toward the end of its line: the line's left is on the left."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count, product
from string import ascii_lowercase
from typing import NamedTuple

from bim_rc.bars import BarSize, Links
from bim_rc.beamline import Flange, Web
from bim_rc.results import SpanResult
from bim_rc.values import Point2
from bim_rc_dxf import layers
from bim_rc_dxf.details import Detail
from bim_rc_dxf.drawing import Drawing
from bim_rc_dxf.lettering import HEADING, NORMAL, SMALL, plain, width_of
from bim_rc_dxf.notation import Notation
from bim_rc_dxf.placing import spread, without
from bim_rc_dxf.views.symbols import bar_stroke, break_line, dimension_chain

_FROM_FACE_MM = 200.0
_FLANGE_SHOWN = 7.0
_LABEL_PITCH = 1.55 * NORMAL
_LETTERS = [letter for letter in ascii_lowercase if letter not in "ilo"]


class BarGroup(NamedTuple):
    role: str
    mark: str
    size: BarSize
    centres_mm: tuple[Point2, ...]  # y and z


@dataclass(frozen=True, slots=True)
class Section:
    """What a cut shows. Equal sections are drawn once."""

    web: Web
    flange: Flange | None
    bars: tuple[BarGroup, ...]
    links: tuple[tuple[str, Links], ...]  # by mark, with their place along the line left out


class Cut(NamedTuple):
    x_mm: float
    letter: str
    section: Section


class _Label(NamedTuple):
    text: str
    remark: str
    targets: Sequence[Point2]
    wanted: float  # its y, if nothing is in the way


def choose_cuts(detail: Detail, scale: int) -> dict[str, list[Cut]]:
    """By span: a cut near each support and one at midspan, or only the last if the span is short on paper."""
    letters: dict[Section, str] = {}
    names = ("".join(name) for length in count(1) for name in product(_LETTERS, repeat=length))
    cuts: dict[str, list[Cut]] = {}
    for span in detail.spans:
        cuts[span.id] = []
        for x in _places(detail, span, scale):
            section = _section_at(detail, span, x)
            if section not in letters:
                letters[section] = next(names)
            cuts[span.id].append(Cut(x, letters[section], section))
    return cuts


def _places(detail: Detail, span: SpanResult, scale: int) -> list[float]:
    start, end = span.start_support.x_end_mm, span.end_support.x_start_mm
    crossed = [
        (each.x_mm - each.width_mm / 2 - _FROM_FACE_MM, each.x_mm + each.width_mm / 2 + _FROM_FACE_MM)
        for each in detail.governing.crossings
        if start < each.x_mm < end
    ]
    inset = min(_FROM_FACE_MM, (end - start) / 4)
    clear = without((start + inset, end - inset), crossed) or [(start + inset, end - inset)]
    wanted = [(start + end) / 2]
    if (end - start) / scale >= 26.0:
        wanted += [
            x
            for x, support in ((start, span.start_support), (end, span.end_support))
            if support.kind != "free"
        ]
    places: list[float] = []
    for x in wanted:
        nearest = min((min(max(x, low), high) for low, high in clear), key=lambda near: abs(near - x))
        if all(abs(nearest - other) / scale > 7.0 for other in places):
            places.append(nearest)
    return sorted(places)


def _section_at(detail: Detail, span: SpanResult, x_mm: float) -> Section:
    centres: dict[tuple[str, str, BarSize, int], list[Point2]] = defaultdict(list)
    for bar_set, bar in detail.long_bars:
        if bar.x_start_mm <= x_mm <= bar.x_end_mm:
            layer = 0 if bar.role == "side" else round(bar.z_mm)
            centres[bar.role, plain(bar_set.mark), bar.size, layer] += [(y, bar.z_mm) for y in bar.y_mm]
    groups = [BarGroup(*key[:3], tuple(sorted(points))) for key, points in centres.items()]
    groups.sort(key=lambda group: (-group.centres_mm[0][1], group.mark))
    return Section(span.web, span.flange, tuple(groups), _links_at(detail, span, x_mm))


def _links_at(detail: Detail, span: SpanResult, x_mm: float) -> tuple[tuple[str, Links], ...]:
    """The nearest zone of the span's outer links, and the inner ones that go with it."""

    def distance(links: Links) -> float:
        return max(links.x_first_mm - x_mm, x_mm - links.x_last_mm, 0.0)

    own = [(plain(bar_set.mark), links) for bar_set, links in detail.links if span.id in bar_set.spans]
    outer = [links for _, links in own if links.purpose == "shear"]
    if not outer:
        return ()
    nearest = min(outer, key=distance)
    at = min(max(x_mm, nearest.x_first_mm), nearest.x_last_mm)
    return tuple(
        (mark, replace(links, x_first_mm=0.0, spacing_mm=0.0, count=1))
        for mark, links in own
        if links.purpose != "hanger"
        and links.x_first_mm - links.spacing_mm / 2 <= at <= links.x_last_mm + links.spacing_mm / 2
        and (links.purpose == "inner" or distance(links) == distance(nearest))
    )


def draw_section(cut: Cut, scale: int, notation: Notation) -> Drawing:
    drawing, section, web = Drawing(), cut.section, cut.section.web
    left, right = _draw_concrete(drawing, section, scale)
    for _, links in section.links:
        drawing.strokes.append(bar_stroke(layers.LINK_SECTION, links, -1 / scale, 1 / scale))
    for group in section.bars:
        for y, z in group.centres_mm:
            drawing.circle(
                layers.BARS, -y / scale, z / scale, group.size.diameter_mm / 2 / scale, filled=True
            )
    lowest = _label_bars(drawing, section, scale, notation, right + 2.0)

    heights = [web.bottom_mm, web.top_mm]
    faces = [-web.centre_mm - web.width_mm / 2, -web.centre_mm + web.width_mm / 2]
    soffit = web.bottom_mm / scale
    base = min(soffit - 5.5, lowest - 4.2)
    dimension_chain(drawing, faces, scale, notation, soffit, base)
    if (slab := _slab_heights(section)) is not None and slab[1] - slab[0] < web.depth_mm:
        dimension_chain(drawing, slab, scale, notation, left, left - 3.0, upright=True)
        left -= 4.5
    dimension_chain(drawing, heights, scale, notation, left, left - 3.0, upright=True)

    middle = -web.centre_mm / scale
    drawing.text(middle, base - 6.5, f"{cut.letter}-{cut.letter}", HEADING, "centre")
    drawing.text(middle, base - 10.4, notation.scale(scale), SMALL, "centre")
    if section.flange is not None and slab is not None:
        width = web.width_mm + section.flange.left_mm + section.flange.right_mm
        drawing.text(middle, base - 13.7, f"effective flange {notation.length(width)}", SMALL, "centre")
    return drawing


def _slab_heights(section: Section) -> tuple[float, float] | None:
    web, flange = section.web, section.flange
    if flange is None or max(flange.left_mm, flange.right_mm) <= 0:
        return None
    thickness = min(flange.thickness_mm, web.depth_mm)
    return (
        (web.top_mm - thickness, web.top_mm) if flange.at_top else (web.bottom_mm, web.bottom_mm + thickness)
    )


def _draw_concrete(drawing: Drawing, section: Section, scale: int) -> tuple[float, float]:
    """A wide flange is broken off. Returns the x of the outline's left and right."""
    web, flange, slab = section.web, section.flange, _slab_heights(section)
    sides = []
    for sign in (-1, 1):
        face = (-web.centre_mm + sign * web.width_mm / 2) / scale
        overhang = 0.0 if flange is None else (flange.left_mm if sign < 0 else flange.right_mm) / scale
        points = [(face, web.bottom_mm / scale)]
        if slab is not None and overhang > 0:
            tip = face + sign * min(overhang, _FLANGE_SHOWN)
            low, high = slab[0] / scale, slab[1] / scale
            edge = (
                break_line((tip, low), (tip, high)) if overhang > _FLANGE_SHOWN else [(tip, low), (tip, high)]
            )
            points += [(face, low), *edge, (face, high)]
        sides.append([*points, (face, web.top_mm / scale)])
    drawing.outline(layers.CONCRETE, sides[1] + sides[0][::-1])
    return min(x for x, _ in sides[0]), max(x for x, _ in sides[1])


def _label_bars(drawing: Drawing, section: Section, scale: int, notation: Notation, x: float) -> float:
    """Leads each group to its call-out on the right. Returns the y of the lowest leader."""
    web = section.web
    labels = []
    for group in section.bars:
        targets = [(-y / scale, z / scale) for y, z in group.centres_mm]
        text = notation.bars(len(targets), group.size, group.mark)
        levels = sorted({z - web.bottom_mm for _, z in group.centres_mm})
        remark = notation.short_length(levels[0]) + f" to {notation.short_length(levels[-1])}" * (
            len(levels) > 1
        )
        wanted = _leader_height(group, section) / scale + _leader_offset(group, section)
        labels.append(_Label(text, remark, targets, wanted))
    marks = dict(reversed(section.links))
    for mark, links in marks.items():
        middle = (web.top_mm + web.bottom_mm) / 2 / scale
        leg = (-links.y_mm + (links.width_mm - links.size.diameter_mm) / 2) / scale
        many = sum(other == mark for other, _ in section.links)
        labels.append(_Label(notation.bars(many, links.size, mark), "", [(leg, middle)], middle))
    heights = spread([label.wanted for label in labels], [_LABEL_PITCH] * len(labels), 0.0)
    for (text, remark, points, _), y in zip(labels, heights, strict=True):
        # Slanted, so that the tick to a bar does not run through the bar behind it.
        feet = [(at + min(abs(y - level) * 0.35, 1.2), y) for at, level in points]
        for target, foot in zip(points, feet, strict=True):
            drawing.line(layers.DIMENSIONS, target, foot)
        drawing.line(layers.DIMENSIONS, min(feet), (x, y))
        drawing.text(x + 0.8, y - NORMAL / 2, text)
        drawing.text(x + 1.8 + width_of(text, NORMAL), y - NORMAL / 2, remark and f"({remark})", SMALL)
    return min(heights, default=0.0)


def _is_outermost(group: BarGroup, section: Section) -> bool:
    outward = 1 if group.role == "top" else -1
    extreme = max(outward * other.centres_mm[0][1] for other in section.bars if other.role == group.role)
    return extreme - outward * group.centres_mm[0][1] < group.size.diameter_mm + 15.0


def _leader_height(group: BarGroup, section: Section) -> float:
    if group.role != "side" and _is_outermost(group, section):
        return section.web.top_mm if group.role == "top" else section.web.bottom_mm
    return max(z for _, z in group.centres_mm)


def _leader_offset(group: BarGroup, section: Section) -> float:
    """The outer layers are labelled outside the concrete, and the others toward its middle."""
    outward = 1.0 if group.role == "top" else -1.0
    if group.role == "side":
        return 1.5
    if not _is_outermost(group, section):
        return -2.0 * outward
    peers = sum(other.role == group.role and _is_outermost(other, section) for other in section.bars)
    return outward * (2.2 + (peers - 1) * _LABEL_PITCH / 2)
