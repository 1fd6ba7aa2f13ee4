"""Writes small IFC models, for the sample, the tests and the benchmarks. Every length is given in mm."""

from samples.model_builder.builder import CONCRETE, ModelBuilder
from samples.model_builder.shapes import BODY_KINDS, Extrusion, along, box, rectangle, upright

__all__ = ["BODY_KINDS", "CONCRETE", "Extrusion", "ModelBuilder", "along", "box", "rectangle", "upright"]
