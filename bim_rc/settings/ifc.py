"""The [ifc] table: what goes into the designed model."""

from bim_rc.settings.fields import Table


class IfcSettings(Table):
    bars: bool = True  # False: properties only
