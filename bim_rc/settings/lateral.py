"""The [lateral] table: member-end forces from the user's own wind or earthquake analysis."""

from typing import Annotated, Literal

from pydantic import Field

from bim_rc.settings.fields import Table, stored_in, within

EndMoment = Annotated[float, within("moment", "-1e6 kNm", "1e6 kNm"), stored_in("Nmm")]
EndShear = Annotated[float, within("force", "-1e6 kN", "1e6 kN"), stored_in("N")]


class LateralForce(Table):
    """Unfactored, sagging positive, taken to act at the support faces."""

    beam: str = Field(min_length=1)  # a span id, or the GlobalId or name of a beam with one span
    case: Literal["wind", "earthquake"]
    moment_start: EndMoment
    moment_end: EndMoment
    shear: EndShear = 0.0


class LateralSettings(Table):
    # A settings file may also name a CSV as `file`; its rows arrive here, so stored settings hold no path.
    forces: tuple[LateralForce, ...] = ()
