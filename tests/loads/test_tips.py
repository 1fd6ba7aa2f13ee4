"""A load near or past the tip of a cantilever keeps its lever."""

import pytest
from pytest import approx

from bim_rc.analysis.building import analyse_building
from tests.framing.builders import add, basis, beam, building, column, slab, wall


def cantilever(reach, *parts):
    ends = column("A", (0, 0)), column("B", (6000, 0))
    return building(*ends, beam("beam", (0, 0), (6000 + reach, 0)), *parts)


def across(x, face_weight=4e-3):
    """A metre long and 2.5 m high, so 10 kN."""
    return wall("W", (x, -500), (x, 500), 3000, 5500, material="masonry", face_weight=face_weight)


def spans(model):
    (line,) = analyse_building(model, basis(analysis={"supports": "pinned"})).lines
    return line.line.spans


def root_moment(model):
    """kNm, factored."""
    return -spans(model)[0].elastic.moment_min[-1] / 1e6


@pytest.mark.parametrize("reach", [350, 450, 600, 1200])
def test_a_wall_across_the_tip(reach):
    added = root_moment(cantilever(reach, across(5900 + reach))) - root_moment(cantilever(reach))
    assert added == approx(1.35 * 10 * (reach - 100) / 1000)


def test_a_wall_on_slab_past_the_tip():
    model = cantilever(2000, slab("S", (0, -500, 9000, 500)))
    assert root_moment(add(model, across(8900))) - root_moment(model) == approx(1.35 * 10 * 2.9)


def test_a_stub_under_a_heavy_wall_is_a_span():
    assert len(spans(cantilever(440, across(6340)))) == 1
    _, stub = spans(cantilever(440, across(6340, face_weight=24e-3)))
    assert stub.elastic.shear_max[0] / 1e3 == approx(1.35 * (60 + 3.75 * 0.44))
