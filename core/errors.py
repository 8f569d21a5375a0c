"""The errors that a user can act on. Anything else that is raised is a bug."""


class VesError(Exception):
    """A problem with the input. The message says what, where, and what to do."""


class NotEnoughData(VesError):
    """The input is sound but cannot support this step; other steps may go on."""


class CrsNeeded(VesError):
    """Coordinates were typed, and nothing says which system they are in."""


class Cancelled(Exception):
    """Raised by a `Reporter` to stop the work."""
