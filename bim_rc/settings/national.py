"""The [national] table: Eurocode parameters that a national annex may change."""

from bim_rc.settings.fields import Table


class NationalSettings(Table):
    pass
