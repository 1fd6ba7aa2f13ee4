"""Variations on a real design, small enough to draw quickly."""

from dataclasses import replace

from bim_rc.settings.drawings import DrawingSettings
from bim_rc_dxf import write_sheets
from tests.dxf.reading import PlottedSheet


def only(results, *lines):
    """The design with just these beam lines, each its own detail."""
    marks = {line.id for line in lines}
    return replace(
        results,
        levels=tuple(level for level in results.levels if any(line.level == level.name for line in lines)),
        lines=tuple(replace(line, detail=line.id) for line in lines),
        spans=tuple(span for span in results.spans if span.line in marks),
        bars=tuple(bars for bars in results.bars if bars.line in marks),
    )


def longest_line(results):
    spans = {span.id: span for span in results.spans}
    return max(results.lines, key=lambda line: sum(spans[span].clear_span_mm for span in line.spans))


def failing(results, line, reason="Shear exceeds the strength of the web"):
    """The design with the first span of this line failing."""
    return replace(
        results,
        lines=tuple(replace(each, status="fails") if each.id == line.id else each for each in results.lines),
        spans=tuple(
            replace(span, status="fails", reason=reason) if span.id == line.spans[0] else span
            for span in results.spans
        ),
    )


def named(results, name):
    """The design with this name for its project, its only level, its grids and a skipped beam."""
    return replace(
        results,
        project=name,
        levels=tuple(replace(level, name=name) for level in results.levels),
        lines=tuple(replace(line, level=name) for line in results.lines),
        grids=tuple(replace(grid, label=name) for grid in results.grids),
        elements=(replace(results.elements[0], name=name, status="skipped", reason=name),),
    )


def drawn(results, folder, kind="", **settings):
    paths = write_sheets(results, DrawingSettings(**settings), folder)
    return [PlottedSheet(path) for path in paths if kind in path.name]
