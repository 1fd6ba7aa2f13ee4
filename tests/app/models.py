"""Small IFC models for tests of the whole job."""

from itertools import pairwise, product

from samples.model_builder import ModelBuilder, rectangle


def frame(path, xs=(0, 6000), ys=(0, 4000), depth=500, name="Beam"):
    """One storey: columns on a grid, beams round every bay, and a 200 slab to their centre lines."""
    model = ModelBuilder()
    model.storey("Level 1", 3000)
    for x, y in product(xs, ys):
        model.column(f"Column {x} {y}", (x, y), 0, 3000, 400)
    ends = [((a, y), (b, y)) for y in ys for a, b in pairwise(xs)]
    ends += [((x, a), (x, b)) for x in xs for a, b in pairwise(ys)]
    for number, (start, end) in enumerate(ends, start=1):
        model.beam(f"{name} {number}", (*start, 3000), (*end, 3000), 300, depth)
    model.slab("Slab", rectangle(xs[0], ys[0], xs[-1], ys[-1]), 3000, 200)
    model.write(path)
    return path
