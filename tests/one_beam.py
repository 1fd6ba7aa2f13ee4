"""The smallest model that can be designed."""

from samples.model_builder import ModelBuilder


def write_one_beam(path, span=5000, depth=500, name="Beam"):
    model = ModelBuilder()
    model.storey("Level 1", 3000)
    for x in (0, span):
        model.column("Column", (x, 0), 0, 3000, 400)
    model.beam(name, (200, 0, 3000), (span - 200, 0, 3000), 300, depth)
    model.write(path)
    return path
