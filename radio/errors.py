"""What can go wrong with the hardware. Each error reads as one sentence for the operator."""


class RadioError(Exception):
    """A setting that cannot work, or a device that does not."""


class RefusedError(RadioError):
    """The rig understood and said no, or has no such feature."""


class NoReplyError(RadioError):
    """The port is open, but nothing usable came back in time."""


class PortLostError(RadioError):
    """The port or connection is of no more use and has to be opened afresh."""
