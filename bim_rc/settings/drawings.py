"""The [drawings] table: sheets and their title block."""

from bim_rc.settings.fields import Table


class DrawingSettings(Table):
    pass
