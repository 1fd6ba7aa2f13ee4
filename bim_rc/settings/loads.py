"""The [loads] table."""

from bim_rc.settings.fields import Pressure, Table


class LoadSettings(Table):
    superimposed_dead: Pressure | None = None
    live: Pressure | None = None
    roof_live: Pressure | None = None
