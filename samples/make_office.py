"""Writes office.ifc: a three-storey office with a concrete frame, modelled as an architect would.

    python samples/make_office.py [OUTPUT.ifc]

`Office` holds what a revision might change, and `build_office` returns the model for further changes.
"""

import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from pathlib import Path

if not __package__:
    sys.path.insert(0, str(Path(__file__).parents[1]))

from samples.model_builder import CONCRETE, ModelBuilder, rectangle

STOREY_HEIGHT = 3600
STOREYS = (("Ground floor", "L0"), ("Level 1", "L1"), ("Level 2", "L2"), ("Roof", "L3"))
FOOTING_TOP = -600
COLUMN = 500
BALCONY = 1800  # from grid 1 to the centre of its edge beam
STAIR_WELL = 1800  # from grid 3 to the centre of the trimmer

MAIN_BEAM = (400, 650)
CROSS_BEAM = (400, 600)
SECONDARY_BEAM = (300, 500)
EDGE_BEAM = (250, 450)

SLAB = 180
FLOOR = (("Cement screed", 50), (CONCRETE, SLAB))
ROOF = (("Bitumen membrane", 10), ("Rigid insulation", 140), (CONCRETE, SLAB))
OUTER_WALL = (
    ("Render", 15),
    ("Mineral wool insulation", 100),
    ("Aerated concrete block", 200),
    ("Plaster", 10),
)
PARTITION = (("Plasterboard", 25), ("Metal studs", 75), ("Plasterboard", 25))


@dataclass(frozen=True)
class Office:
    """Beams are named by level, grid line and span, such as "L1 2/B-C" and "L3 D/1-2"."""

    x_bays: tuple[float, ...] = (6000, 7500, 6600, 4800)  # A to E
    y_bays: tuple[float, ...] = (6600, 5400)  # 1 to 3
    beam_depths: Mapping[str, float] = field(default_factory=dict)  # by name, in place of the usual
    left_out: tuple[str, ...] = ()  # beams, by name


def build_office(office=None, **export):
    """`export` goes to ModelBuilder: schema, unit, body, turn, offset, and id_seed for new GlobalIds."""
    return _Modeller(office or Office(), ModelBuilder("Three-storey office", **export)).build()


class _Modeller:
    def __init__(self, office, model):
        self.office, self.model = office, model
        self.x = dict(zip("ABCDE", accumulate(office.x_bays, initial=0), strict=True))
        self.y = dict(zip("123", accumulate(office.y_bays, initial=0), strict=True))
        self.trimmer = self.y["3"] - STAIR_WELL

    def build(self):
        for index, (name, self.tag) in enumerate(STOREYS):
            self.z = index * STOREY_HEIGHT
            self.is_ground, self.is_roof = index == 0, index == len(STOREYS) - 1
            self.model.storey(name, self.z)
            if self.is_ground:
                self.foundations()
            else:
                self.beams()
                self.floor()
            if self.is_roof:
                self.parapets()
            else:
                self.columns()
                self.outer_walls()
                self.partitions()
                self.spaces()
            if index < len(STOREYS) - 2:
                self.stair()
        return self.model

    def crossings(self):
        return [(f"{letter}{number}", (x, y)) for letter, x in self.x.items() for number, y in self.y.items()]

    def outline(self):
        edge = COLUMN / 2
        return rectangle(-edge, -edge, self.x["E"] + edge, self.y["3"] + edge)

    def foundations(self):
        self.model.grid(self.x, self.y, overrun=3000)
        for label, centre in self.crossings():
            self.model.footing(f"Pad {label}", centre, FOOTING_TOP, size=2400)
        self.model.slab("Ground-bearing slab", self.outline(), 0, 200, kind="BASESLAB")

    def columns(self):
        bottom = FOOTING_TOP if self.is_ground else self.z
        for label, centre in self.crossings():
            self.model.column(
                f"{self.tag} column {label}",
                centre,
                bottom,
                self.z + STOREY_HEIGHT,
                COLUMN,
                type_name=f"Column {COLUMN}x{COLUMN}",
            )

    def beam(self, place, start, end, size):
        name = f"{self.tag} {place}"
        if name not in self.office.left_out:
            width, depth = size[0], self.office.beam_depths.get(name, size[1])
            beam = self.model.beam(
                name, (*start, self.z), (*end, self.z), width, depth, type_name=f"Beam {width:g}x{depth:g}"
            )
            self.model.properties(beam, "Pset_BeamCommon", {"LoadBearing": True})

    def beams(self):
        """One for each span, stopping at the faces of what holds it up."""
        x, y, face = self.x, self.y, COLUMN / 2
        for number in y:
            for west, east in pairwise(x):
                self.beam(
                    f"{number}/{west}-{east}",
                    (x[west] + face, y[number]),
                    (x[east] - face, y[number]),
                    MAIN_BEAM,
                )
        middle, main_face, cross_face = (x["B"] + x["C"]) / 2, MAIN_BEAM[0] / 2, CROSS_BEAM[0] / 2
        for south, north in pairwise(y):
            for letter in x:
                self.beam(
                    f"{letter}/{south}-{north}",
                    (x[letter], y[south] + face),
                    (x[letter], y[north] - face),
                    CROSS_BEAM,
                )
            self.beam(
                f"secondary/{south}-{north}",
                (middle, y[south] + main_face),
                (middle, y[north] - main_face),
                SECONDARY_BEAM,
            )
        if not self.is_roof:
            self.beam(
                "trimmer/C-D",
                (x["C"] + cross_face, self.trimmer),
                (x["D"] - cross_face, self.trimmer),
                SECONDARY_BEAM,
            )
            for letter in "AB":
                self.beam(
                    f"{letter}/balcony",
                    (x[letter], -BALCONY - EDGE_BEAM[0] / 2),
                    (x[letter], -face),
                    CROSS_BEAM,
                )
            self.beam(
                "balcony/A-B", (x["A"] + cross_face, -BALCONY), (x["B"] - cross_face, -BALCONY), EDGE_BEAM
            )

    def balcony(self):
        side = CROSS_BEAM[0] / 2
        return rectangle(-side, -BALCONY - EDGE_BEAM[0] / 2, self.x["B"] + side, -COLUMN / 2)

    def stair_well(self):
        """West, south, east and north, at the faces of the beams round it."""
        side = CROSS_BEAM[0] / 2
        return (
            self.x["C"] + side,
            self.trimmer + SECONDARY_BEAM[0] / 2,
            self.x["D"] - side,
            self.y["3"] - MAIN_BEAM[0] / 2,
        )

    def floor(self):
        layers = ROOF if self.is_roof else FLOOR
        thickness = sum(layer for _, layer in layers)
        top = self.z + thickness - SLAB
        if self.is_roof:
            self.model.slab("Roof slab", self.outline(), top, thickness, layers, kind="ROOF")
        else:
            self.model.slab(
                f"{self.tag} floor",
                self.outline(),
                top,
                thickness,
                layers,
                holes=[rectangle(*self.stair_well())],
            )
            self.model.slab(f"{self.tag} balcony", self.balcony(), top, thickness, layers)

    def stair(self):
        """Both flights rise eastwards, one over the other."""
        west, south, east, north = self.stair_well()
        middle = (south + north) / 2
        kind = "ShapeType" if self.model.file.schema == "IFC2X3" else "PredefinedType"
        stair = self.model.element("IfcStair", f"{self.tag} stair", [], None, **{kind: "STRAIGHT_RUN_STAIR"})
        foot, head = (west, middle, self.z), (east, middle, self.z + STOREY_HEIGHT)
        self.model.flight(
            f"{self.tag} flight", foot, head, north - south - 100, risers=22, waist=240, part_of=stair
        )

    def wall(self, name, start, end, height, layers, openings=()):
        thickness = sum(layer for _, layer in layers)
        wall = self.model.wall(
            f"{self.tag} {name}", start, end, self.z, self.z + height, thickness, layers, openings=openings
        )
        self.model.properties(
            wall, "Pset_WallCommon", {"LoadBearing": False, "IsExternal": layers is OUTER_WALL}
        )

    def facade(self):
        """Each bay of the perimeter, between the faces of its columns, with the beam over it."""
        x, y, face = self.x, self.y, COLUMN / 2
        for number in "13":
            for west, east in pairwise(x):
                yield (
                    f"{number}/{west}-{east}",
                    (x[west] + face, y[number]),
                    (x[east] - face, y[number]),
                    MAIN_BEAM,
                )
        for letter in "AE":
            for south, north in pairwise(y):
                yield (
                    f"{letter}/{south}-{north}",
                    (x[letter], y[south] + face),
                    (x[letter], y[north] - face),
                    CROSS_BEAM,
                )

    def outer_walls(self):
        for place, start, end, (_, beam_depth) in self.facade():
            middle = (end[0] - start[0] + end[1] - start[1]) / 2
            # The first bay has the entrance, and above it the balcony doors.
            sill = 0 if place == "1/A-B" else 900
            openings = [(middle - 1800, middle - 300, sill, 2500), (middle + 300, middle + 1800, 900, 2500)]
            self.wall(f"wall {place}", start, end, STOREY_HEIGHT - beam_depth, OUTER_WALL, openings)

    def parapets(self):
        east, north, half = self.x["E"], self.y["3"], sum(layer for _, layer in OUTER_WALL) / 2
        for number, y in (("1", 0), ("3", north)):
            self.wall(f"parapet {number}", (-half, y), (east + half, y), 1100, OUTER_WALL)
        for letter, x in (("A", 0), ("E", east)):
            self.wall(f"parapet {letter}", (x, half), (x, north - half), 1100, OUTER_WALL)

    def partitions(self):
        x, y, face = self.x, self.y, COLUMN / 2
        door = [(600, 1600, 0, 2100)]
        for west, east in pairwise(x):
            start, end = (x[west] + face, y["2"]), (x[east] - face, y["2"])
            self.wall(f"partition 2/{west}-{east}", start, end, STOREY_HEIGHT - MAIN_BEAM[1], PARTITION, door)
        start, end = (x["A"] + face, y["2"] + 1800), (x["B"] - face, y["2"] + 1800)
        self.wall("meeting room partition", start, end, STOREY_HEIGHT - SLAB, PARTITION, door)

    def spaces(self):
        x, y = self.x, self.y
        corridor = y["2"] + 1800
        rooms = [
            (
                "Reception" if self.is_ground else "Open-plan office",
                rectangle(x["A"], y["1"], x["D"], y["2"]),
            ),
            ("Office", rectangle(x["D"], y["1"], x["E"], y["2"])),
            ("Corridor", rectangle(x["A"], y["2"], x["E"], corridor)),
            ("Meeting room", rectangle(x["A"], corridor, x["B"], y["3"])),
            ("Office", rectangle(x["B"], corridor, x["C"], y["3"])),
            ("Stair", rectangle(x["C"], corridor, x["D"], y["3"])),
            ("Toilets", rectangle(x["D"], corridor, x["E"], y["3"])),
            *([] if self.is_ground else [("Balcony", self.balcony())]),
        ]
        floor = self.z if self.is_ground else self.z + FLOOR[0][1]
        for number, (use, outline) in enumerate(rooms, start=1):
            self.model.space(f"{self.tag[1:]}.{number:02}", use, outline, floor, floor + 2800)


if __name__ == "__main__":
    build_office().write(sys.argv[1] if len(sys.argv) > 1 else Path(__file__).with_name("office.ifc"))
