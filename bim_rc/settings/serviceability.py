"""The [serviceability] table: cracking and deflection."""

from bim_rc.settings.fields import Table


class ServiceabilitySettings(Table):
    pass
