"""A slab that touches nothing still loads what is near it."""

from dataclasses import replace

import pytest
from pytest import approx

from bim_rc.analysis.building import analyse_building
from tests.framing.builders import add, basis, beam, regular_frame, slab, wall
from tests.framing.reading import Framed, imbalance

BARE, FLOOR = regular_frame(thickness=0), (0, 0, 6000, 4000)
NOTE = "Nothing in the model touches"


@pytest.mark.parametrize("gap", [260, 800, 2000])
def test_a_floating_slab_loads_the_beams_under_it(gap):
    framed = Framed(add(BARE, slab("S", FLOOR, z=3200 + gap)))
    assert [framed.force(name, what="slab") for name in ("X1-0-0", "Y1-0-0")] == approx([8 * 5, 4 * 5])
    assert framed.noted(NOTE) == {"S"}
    assert [(loads.unsupported.dead, imbalance(loads) < 1e-5) for loads in framed.loads] == [(0, True)]


def test_a_slab_a_storey_up_is_still_unsupported():
    framed = Framed(add(BARE, slab("S", FLOOR, z=6000)))
    assert (framed.force("X1-0-0", what="slab"), framed.noted("finds no beam")) == (0, {"S"})


def test_one_floating_bay_loads_its_own_beams():
    frame = regular_frame(xs=(0, 6000, 12000), thickness=0)
    framed = Framed(add(frame, slab("S", FLOOR), slab("up", (6000, 0, 12000, 4000), z=3600)))
    assert (framed.force("Y1-2-0", what="slab"), framed.noted(NOTE)) == (approx(4 * 5), {"up"})


def test_a_stage_loads_the_floor_under_it():
    framed = Framed(add(regular_frame(), slab("stage", (2000, 1000, 4000, 3000), z=3800)))
    assert framed.force("X1-0-0", what="slab") == approx((8 + 2) * 5)
    assert framed.noted(NOTE) == {"stage"}


def test_a_balcony_that_stops_short_twists_the_edge_beam_and_is_no_flange():
    model = add(BARE, slab("S", (0, -2000, 6000, -500)))
    assert Framed(model).torque("X1-0-0", 3000, "live") == approx(3 * 2**2 / 2, rel=0.01)
    assert not any(span.flange for line in analyse_building(model, basis()).lines for span in line.line.spans)


def test_a_slab_that_adjoins_a_held_one_is_not_loose():
    frame = add(regular_frame(overhang=1000), slab("nib", (0, -1500, 6000, -1000)))
    assert not Framed(frame).noted(NOTE)


def test_a_beam_just_under_a_slab_that_others_hold_is_named():
    framed = Framed(add(regular_frame(depth=900), beam("low", (3000, 0), (3000, 4000), z=2500, depth=400)))
    assert framed.noted("take none of its load") == {"low"}


def test_a_slab_on_columns_alone_loads_the_beams_just_under_it():
    taller = tuple(replace(each, top=3600) for each in BARE.columns)
    framed = Framed(add(replace(BARE, columns=taller), slab("S", FLOOR, z=3600)))
    assert (framed.force("X1-0-0", what="slab"), framed.noted("touch only columns")) == (approx(40), {"S"})


@pytest.mark.parametrize("material", ["timber", "masonry", "other"])
def test_light_walls_bring_down_a_slab_that_has_nothing_else(material):
    walls = [wall(f"W{y}", (0, y), (6000, y), 3000, 5500, 100, material=material) for y in (0, 4000)]
    model = add(regular_frame(), *walls, slab("top", FLOOR, z=5700))
    assert [level.applied.live for level in analyse_building(model, basis()).levels] == approx([144e3, 72e3])
