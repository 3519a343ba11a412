"""The hardware errors. The text of each is one sentence for the operator."""


class RadioError(Exception):
    """A setting that cannot work, or a device that does not."""


class RefusedError(RadioError):
    """The rig rejected a command, or does not have the feature."""


class NoReplyError(RadioError):
    """The port is open, but nothing usable came back in time."""


class PortLostError(RadioError):
    """The port or connection has failed and must be opened again."""
