"""Reads a sheet back with ezdxf alone, as it would be plotted, in millimetres of paper."""

import io
import re
from functools import cache, cached_property
from typing import NamedTuple

import ezdxf
import shapely
from ezdxf.enums import TextEntityAlignment
from ezdxf.fonts import fonts
from shapely import affinity

SHARE_BEFORE_ANCHOR = {
    TextEntityAlignment.LEFT: 0,
    TextEntityAlignment.CENTER: 0.5,
    TextEntityAlignment.RIGHT: 1,
}
LINEWORK = re.compile(
    r"^0\n(?:LINE|LWPOLYLINE|HATCH)\n(?!(?:.*\n){9}S-ANNO-BRDR)(?:(?! *0\n).*\n.*\n)*", re.MULTILINE
)


class Lettering(NamedTuple):
    text: str
    layer: str
    x: float
    y: float
    height: float
    box: shapely.Polygon
    viewport: shapely.Polygon | None


class Window(NamedTuple):
    frame: shapely.Polygon | None
    limits: tuple | None  # in model space
    scale: float
    dx: float
    dy: float

    def shows(self, x, y):
        left, bottom, right, top = self.limits
        return left <= x <= right and bottom <= y <= top


class PlottedSheet:
    def __init__(self, path, lettering_only=False):
        """Leaving out the lines of the views makes a sheet several times quicker to load."""
        text = path.read_text(encoding="utf-8")
        self.name = path.name
        self.document = ezdxf.read(io.StringIO(LINEWORK.sub("", text) if lettering_only else text))
        self.model = self.document.modelspace()
        (self.paper,) = [layout for layout in self.document.layouts if layout.is_any_paperspace]
        self.unit = {ezdxf.units.MM: 1.0, ezdxf.units.IN: 25.4}[self.document.units]
        self.viewports = [viewport for viewport in self.paper.query("VIEWPORT") if viewport.dxf.id != 1]

    @cached_property
    def border(self):
        (outline,) = self.paper.query("LWPOLYLINE[layer=='S-ANNO-BRDR']")
        return shapely.Polygon([(x * self.unit, y * self.unit) for x, y in outline.vertices()])

    @property
    def title(self):
        (block,) = self.paper.query("INSERT")
        return {attribute.dxf.tag: attribute.plain_text() for attribute in block.attribs}

    @cached_property
    def windows(self):
        return [_window(viewport, self.unit) for viewport in self.viewports]

    @cached_property
    def lettering(self):
        paper = Window(None, None, 1.0, 0.0, 0.0)
        found = [self._plotted(text, paper) for text in _texts(self.paper)]
        for text in _texts(self.model):
            x, y, _ = text.dxf.insert
            (window,) = [each for each in self.windows if each.shows(x, y)]
            found.append(self._plotted(text, window))
        return found

    @property
    def words(self):
        return [each.text for each in self.lettering]

    def overlaps(self):
        boxes = [each.box.envelope for each in self.lettering]
        pairs = shapely.STRtree(boxes).query(boxes, predicate="intersects").T
        return [(self.name, self.lettering[a].text, self.lettering[b].text) for a, b in pairs if a < b]

    def strays(self):
        """Text outside its viewport or the border, and viewports outside the border."""
        outside = [
            each.text for each in self.lettering if not (each.viewport or self.border).covers(each.box)
        ]
        outside += [each.frame.bounds for each in self.windows if not self.border.covers(each.frame)]
        return [(self.name, each) for each in outside]

    def _plotted(self, text, window):
        align, anchor, _ = text.get_placement()
        size = window.scale * self.unit
        x, y, height = anchor.x * size + window.dx, anchor.y * size + window.dy, text.dxf.height * size
        words = text.plain_text()
        width = _width(words, self.document.styles.get(text.dxf.style).dxf.font) * height
        left = x - width * SHARE_BEFORE_ANCHOR[align]
        box = shapely.box(left, y - 0.28 * height, left + width, y + height)
        if text.dxf.rotation:
            box = affinity.rotate(box, text.dxf.rotation, origin=(x, y))
        return Lettering(words, text.dxf.layer, x, y, height, box, window.frame)


def _window(viewport, unit):
    x, y, _ = viewport.dxf.center * unit
    width, height = viewport.dxf.width * unit, viewport.dxf.height * unit
    frame = shapely.box(x - width / 2, y - height / 2, x + width / 2, y + height / 2)
    dx, dy, _ = viewport.get_transformation_matrix().transform((0, 0)) * unit
    return Window(frame, viewport.get_modelspace_limits(), viewport.get_scale(), dx, dy)


@cache
def _width(words, font):
    return fonts.make_font(font, 1.0).text_width(words)


def _texts(layout):
    for entity in layout:
        if entity.dxftype() == "TEXT":
            yield entity
        elif entity.dxftype() == "DIMENSION":
            yield from entity.get_geometry_block().query("TEXT")
        elif entity.dxftype() == "INSERT":
            yield from (text for text in (*entity.block().query("TEXT"), *entity.attribs) if text.dxf.text)
