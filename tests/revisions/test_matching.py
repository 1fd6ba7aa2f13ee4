from dataclasses import replace

import pytest

from bim_rc.revisions import match_lines
from tests.revisions.given_bars import designed, line, plain_cage

ZERO = (0.0, 0.0, 0.0)


def marks(previous, lines, origin=ZERO):
    return {name: each.mark for name, each in match_lines(previous, lines, origin).items()}


def record_of(*lines, previous=None):
    return designed(lines, [plain_cage()] * len(lines), previous)[1]


def at(name, x=0.0, y=0.0, z=3000.0, **others):
    return line(name, (x, y, z), level=f"at {z}", **others)


@pytest.mark.parametrize("degrees", [0.0, 30.0, -40.0])
def test_new_lines_are_numbered_by_level_then_row(degrees):
    def turned(name, x, y, z, own):
        point = line(degrees=degrees).axis.point(x, y)
        return at(name, *point[:2], z, degrees=degrees + own)

    lines = [
        turned("east", 6000, 0, 3000.0, 90),
        turned("north", 0, 6000, 3000.0, 0),
        turned("west", 0, 0, 3000.0, 90),
        turned("south", 0, 0, 3000.0, 0),
        turned("roof", 0, 0, 6000.0, 0),
    ]
    assert marks(None, lines) == {
        "south": "1B01",
        "north": "1B02",
        "west": "1B03",
        "east": "1B04",
        "roof": "2B01",
    }


def test_a_retired_mark_is_never_given_again():
    first = record_of(at("a"), at("b", y=5000.0))
    second = record_of(at("a"), previous=first)
    assert marks(second, [at("c", y=-5000.0), at("a")]) == {"a": "1B01", "c": "1B03"}


def test_a_new_level_below_renumbers_nothing():
    assert marks(record_of(at("a")), [at("basement", z=0.0), at("a")]) == {"a": "1B01", "basement": "2B01"}


def test_global_ids_come_before_position():
    previous = record_of(at("a"), at("b", y=5000.0))
    assert marks(previous, [at("a", y=5000.0), at("b")]) == {"a": "1B01", "b": "1B02"}


def test_renewed_ids_match_by_position_in_world_coordinates():
    previous = record_of(at("a"), at("b", y=600.0), at("c", y=5000.0))
    lines = [at("q", y=600.0 - 100), at("r", y=5900.0 - 100), at("s", degrees=90.0), at("t", z=6000.0)]
    assert marks(previous, lines, (0.0, 100.0, 0.0)) == {"q": "1B02", "r": "1B03", "s": "1B04", "t": "2B01"}


def test_bars_follow_a_line_that_runs_the_other_way():
    backward = at("a", x=6000.0, degrees=180.0)
    cage = match_lines(record_of(at("a")), [backward], ZERO)["a"].cage
    bottom, links = cage.bars[0], cage.links[0]
    assert (bottom.x_start_mm, bottom.x_end_mm, bottom.y_mm) == (-100.0, 6150.0, (-90.0, 80.0))
    assert (bottom.start_hook, bottom.end_hook) == (None, plain_cage().bars[0].start_hook)
    assert (links.x_first_mm, links.x_last_mm) == (750.0, 5750.0)


def test_bars_follow_a_line_whose_origin_is_elsewhere_on_it():
    raised = at("a", z=3050.0, top=-50.0)
    assert match_lines(record_of(at("a")), [raised], ZERO)["a"].cage.bars[0].z_mm == -500.0


@pytest.mark.parametrize("change", [{"depth": 600.0}, {"width": 350.0}, {"lengths": (6500.0,)}])
def test_bars_of_reshaped_concrete_are_offered_only_for_a_lock(change):
    inherited = match_lines(record_of(at("a")), [at("a", **change)], ZERO)["a"]
    assert (inherited.mark, inherited.cage, inherited.locked_cage) == ("1B01", None, plain_cage())


def test_the_larger_part_of_a_divided_line_keeps_its_mark():
    whole = at("a", lengths=(6000.0,) * 4)
    parts = [
        replace(whole, id="short", spans=whole.spans[:1]),
        replace(whole, id="long", spans=whole.spans[2:]),
    ]
    assert marks(record_of(whole), parts) == {"long": "1B01", "short": "1B02"}
