"""Writes a concrete frame in which no two beams are alike, so that no cache can flatter a timing.

python -m benchmarks.tower OUT.ifc SPANS LEVELS
"""

import math
import random
import sys
from itertools import accumulate, pairwise, product
from pathlib import Path

from samples.model_builder import ModelBuilder, rectangle

STOREY_HEIGHT = 3500
COLUMN = 500


def write_tower(path: Path, spans: int, levels: int, seed: int = 0) -> None:
    """Bays differ across the plan, and each beam's section and each slab's thickness differ up the height."""
    chance = random.Random(seed)
    bays_x, bays_y = _bays(spans // levels)
    xs, ys = ([0, *accumulate(chance.randrange(5000, 7500, 10) for _ in range(n))] for n in (bays_x, bays_y))
    model = ModelBuilder("Tower")
    model.storey("Ground", 0)
    for level in range(1, levels + 1):
        top = level * STOREY_HEIGHT
        for x, y in product(xs, ys):
            model.column(f"Column {level} {x} {y}", (x, y), top - STOREY_HEIGHT, top, COLUMN)
        model.storey(f"Level {level}", top)
        outline = rectangle(-COLUMN / 2, -COLUMN / 2, xs[-1] + COLUMN / 2, ys[-1] + COLUMN / 2)
        model.slab(f"Slab {level}", outline, top, chance.randrange(150, 200))
        ends = [[((a + COLUMN / 2, y), (b - COLUMN / 2, y)) for a, b in pairwise(xs)] for y in ys]
        ends += [[((x, a + COLUMN / 2), (x, b - COLUMN / 2)) for a, b in pairwise(ys)] for x in xs]
        left = spans // levels
        for line in ends:
            width, depth = chance.randrange(300, 400, 5), chance.randrange(550, 750, 5)
            for start, end in line[:left]:
                model.beam(f"Beam {level}-{left}", (*start, top), (*end, top), width, depth)
                left -= 1
    model.write(path)


def _bays(spans: int) -> tuple[int, int]:
    """The squarest grid that has room for this many spans with the fewest left over."""
    side = math.isqrt(spans // 2)
    grids = product(range(max(side - 4, 1), side + 1), range(max(side - 1, 1), side + 6))
    room = {(nx, ny): 2 * nx * ny + nx + ny for nx, ny in grids}
    return min((grid for grid in room if room[grid] >= spans), key=room.__getitem__)


if __name__ == "__main__":
    write_tower(Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3]))
