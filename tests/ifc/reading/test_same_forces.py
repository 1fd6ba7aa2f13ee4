"""One building gives the same forces however it is modelled and exported."""

import math
from itertools import pairwise

import pytest
from pytest import approx

from bim_rc_app import design
from samples.model_builder import BODY_KINDS, ModelBuilder, box, rectangle

XS, YS, TIP, SECONDARY = (0, 6000, 13000), (0, 5000), -1800, 9500
TOP, SLAB, COLUMN, WIDTH, DEPTH = 3500, 150, 400, 300, 600


def lines(spans):
    """Two bays, a secondary beam and three cantilevers, as the ends of each IfcBeam."""
    face, side = COLUMN / 2, WIDTH / 2
    if spans == "through":
        along_x, along_y = [(XS[0] - face, XS[-1] + face)], [(TIP, YS[-1] + face)]
    else:
        gap = face if spans == "face to face" else 0
        along_x = [(west + gap, east - gap) for west, east in pairwise(XS)]
        along_y = [(TIP, -gap), (gap, YS[1] - gap)]
    yield from (((west, y), (east, y)) for y in YS for west, east in along_x)
    yield from (((x, north), (x, south)) for x in XS for south, north in along_y)
    gap = 0 if spans == "centre to centre" else side
    yield (SECONDARY, gap), (SECONDARY, YS[1] - gap)


def building(spans="face to face", joint="overlap", assemblies=False, **export):
    model = ModelBuilder(**export)
    model.storey("Level 1", TOP)
    for x in XS:
        for y in YS:
            model.column("Column", (x, y), 0, TOP, COLUMN)
    for start, end in lines(spans):
        top, depth = (TOP - SLAB, DEPTH - SLAB) if joint == "downstand" else (TOP, DEPTH)
        whole = model.element("IfcElementAssembly", "Cast unit", [], None) if assemblies else None
        beam = model.beam("Beam", (*start, top), (*end, top), WIDTH, depth, part_of=whole)
        if joint == "voided":
            model.opening(beam, box(-500, TIP - 500, TOP - SLAB, XS[-1] + 500, YS[-1] + 500, TOP + 100))
    side = WIDTH / 2
    outline = rectangle(-side, TIP, XS[-1] + side, YS[-1] + side)
    model.slab("Floor", outline, TOP, SLAB, holes=[rectangle(2000, 2000, 3500, 3000)])
    model.wall(
        "Parapet",
        (200, YS[1]),
        (5800, YS[1]),
        TOP,
        TOP + 1500,
        200,
        "Brick",
        openings=[(900, 1900, 300, 1200)],
    )
    return model


def forces(folder, **way):
    """The extremes of each span, by where its middle is in the building's own axes."""
    run = design(
        building(**way).write(folder / "model.ifc"), out=folder / "out", code="ec2", outputs=["results"]
    )
    (east, north, _), turn = way.get("offset", (0, 0, 0)), math.radians(way.get("turn", 0))
    found = {}
    for span in run.results.spans:
        middle = complex(
            (span.start_mm[0] + span.end_mm[0]) / 2 - east, (span.start_mm[1] + span.end_mm[1]) / 2 - north
        )
        middle *= complex(math.cos(turn), -math.sin(turn))
        found[round(middle.real, -1), round(middle.imag, -1)] = {
            "sagging": max(at.moment_max_knm for at in span.stations),
            "hogging": min(at.moment_min_knm for at in span.stations),
            "shear": max(max(at.shear_max_kn, -at.shear_min_kn) for at in span.stations),
            "torsion": max(abs(at.torsion_knm) for at in span.stations),
            "depth": span.depth_mm,
            "flange": span.flange_width_mm,
            "area": span.tributary_area_m2,
        }
    return found


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    found = forces(tmp_path_factory.mktemp("plain"))
    assert len(found) == 11
    return found


WAYS = [
    *({"body": body} for body in (*BODY_KINDS[1:], "parts")),
    {"assemblies": True},
    {"schema": "IFC2X3"},
    {"schema": "IFC4X3"},
    {"unit": "m"},
    {"unit": "ft"},
    {"spans": "through"},
    {"spans": "centre to centre"},
    {"joint": "downstand"},
    {"joint": "voided"},
    {"turn": 35.7},
    {"turn": 180},
    {"offset": (650e6, 5400e6, 540e3)},
    {
        "schema": "IFC2X3",
        "body": "brep",
        "unit": "ft",
        "spans": "through",
        "joint": "downstand",
        "turn": 112,
        "offset": (-140e6, 90e6, 0),
    },
]


@pytest.mark.parametrize("way", WAYS, ids=lambda way: " ".join(map(str, way.values())))
def test_the_forces_agree_within_one_per_cent(plain, tmp_path, way):
    found = forces(tmp_path, **way)
    assert found.keys() == plain.keys()
    for place, expected in plain.items():
        assert found[place] == approx(expected, rel=0.01, abs=0.05), place  # 0.05 kNm is nothing
