"""The exceptions that bim-rc raises on purpose."""


class BimRcError(Exception):
    """The root of every error that bim-rc raises on purpose."""


class InputError(BimRcError, ValueError):
    """A file, setting or value cannot be used. The message names the cause."""


class OutputError(BimRcError):
    """The outputs could not be written. Earlier outputs are left as they were."""
