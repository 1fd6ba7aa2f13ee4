"""The [detailing] table: the office's preferences for bars."""

from bim_rc.settings.fields import Table


class DetailingSettings(Table):
    pass
