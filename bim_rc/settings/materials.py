"""The [materials] table."""

from typing import Annotated

from bim_rc.settings.fields import (
    ConcreteStrength,
    Cover,
    SteelStrength,
    Table,
    stored_in,
    within,
)

ConcreteWeight = Annotated[float, within("unit weight", "14 kN/m3", "60 kN/m3"), stored_in("N/mm3")]
Aggregate = Annotated[float, within("length", "4 mm", "63 mm"), stored_in("mm")]


class MaterialSettings(Table):
    fc: ConcreteStrength | None = None
    fy: SteelStrength | None = None
    fy_links: SteelStrength | None = None
    unit_weight: ConcreteWeight | None = None
    cover: Cover | None = None
    aggregate: Aggregate | None = None
    exposure: str | None = None
