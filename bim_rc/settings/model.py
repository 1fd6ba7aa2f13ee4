"""The [model] table: how to read what the model leaves open."""

from typing import Literal

from bim_rc.settings.fields import Length, Table


class ModelSettings(Table):
    unknown_material: Literal["skip", "concrete"] = "skip"
    precast_continuous: bool | None = None
    gap_tolerance: Length = 250.0
