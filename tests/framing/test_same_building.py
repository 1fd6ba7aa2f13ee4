"""One building gives the same forces however it was modelled."""

from dataclasses import replace

import pytest
from pytest import approx
from shapely import Point, affinity

from bim_rc.analysis.building import analyse_building
from tests.framing.builders import add, basis, beam, building, column, regular_frame, slab, wall

XS, YS = (0, 6000, 11000), (0, 4500, 10000)


def office(cut=0, through=False, depth=500, by_bay=False, column_gap=0):
    """Two storeys, with a secondary beam and a wall on the lower."""
    frame = regular_frame(XS, YS, 2, overhang=150, cut=cut, through=through)
    frame = add(frame, beam("secondary", (3000, min(cut, 150)), (3000, 4500 - min(cut, 150))))
    lowered = [
        replace(
            p,
            start=(*p.start[:2], p.start[2] - 500 + depth),
            end=(*p.end[:2], p.end[2] - 500 + depth),
            depth=depth,
            area=300 * depth,
        )
        for each in frame.beams
        for p in each.pieces
    ]
    frame = replace(
        frame,
        beams=tuple(replace(each, pieces=(piece,)) for each, piece in zip(frame.beams, lowered, strict=True)),
        columns=tuple(replace(each, top=each.top - column_gap) for each in frame.columns),
    )
    if by_bay:
        bays = [
            (x0 + 150, y0 + 150, x1 - 150, y1 - 150)
            for x0, x1 in (XS[:2], XS[1:])
            for y0, y1 in (YS[:2], YS[1:])
        ]
        frame = add(
            replace(frame, slabs=()),
            *(slab(f"S{z}-{n}", bay, z) for z in (3000, 6000) for n, bay in enumerate(bays)),
        )
    return add(frame, wall("W", (6200, 4500), (10800, 4500), 3000, 5500, material="masonry"))


def turned(model, angle):
    def shape(geometry):
        return affinity.rotate(geometry, angle, (-4e5, 1e5))

    def point(at):
        return (*shape(Point(at[:2])).coords[0], *at[2:])

    def ends(part):
        return replace(part, start=point(part.start), end=point(part.end))

    return replace(
        model,
        beams=tuple(replace(each, pieces=tuple(map(ends, each.pieces))) for each in model.beams),
        columns=tuple(replace(each, footprint=shape(each.footprint)) for each in model.columns),
        slabs=tuple(replace(each, outline=shape(each.outline)) for each in model.slabs),
        walls=tuple(map(ends, model.walls)),
    )


def forces(model):
    """Each span's clear length, depth and peak forces, in an order that does not depend on direction."""
    spans = [span for analysed in analyse_building(model, basis()).lines for span in analysed.line.spans]
    peaks = [
        (
            round(s.clear_span),
            s.web.depth_mm,
            s.forces.moment_max.max(),
            s.forces.moment_min.min(),
            max(s.forces.shear_max.max(), -s.forces.shear_min.min()),
        )
        for s in spans
    ]
    return [value for column_of_values in zip(*peaks, strict=True) for value in sorted(column_of_values)]


@pytest.mark.parametrize(
    "variant",
    [
        office(cut=200),
        office(through=True),
        office(cut=200, depth=300),
        office(column_gap=500),
        office(by_bay=True),
        turned(office(cut=200), 35.7),
        turned(office(cut=200, by_bay=True), 200),
    ],
    ids=["to faces", "through", "downstand", "columns to soffits", "slab by bay", "turned", "turned by bay"],
)
def test_the_forces_agree_within_one_percent(variant):
    assert forces(variant) == approx(forces(office()), rel=0.01)


@pytest.mark.parametrize("kind", ["column", "concrete", "masonry"])
def test_one_beam_on_two_supports_is_the_textbook_case(kind):
    ends = [
        column(f"C{x}", (x, 0))
        if kind == "column"
        else wall(f"W{x}", (x, -1500), (x, 1500), top=2500, material=kind)
        for x in (0, 6000)
    ]
    settings = {"analysis": {"supports": "pinned"}, "element": [{"name": "b", "line_live": "10 kN/m"}]}
    (analysed,) = analyse_building(
        building(*ends, beam("b", (-100, 0), (6100, 0))), basis(code="aci318-19", **settings)
    ).lines
    (span,) = analysed.line.spans
    load = 1.2 * 0.3 * 0.5 * 24 + 1.6 * 10
    assert (span.forces.moment_max.max(), span.forces.shear_max.max()) == approx(
        (load * 6000**2 / 8, load * 3000)
    )
