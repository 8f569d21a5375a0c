"""The Toolbox's Structure group."""

from .azimuthal import Azimuthal
from .contact import FitContact
from .faults import FindFaults

ALGORITHMS = (FindFaults, FitContact, Azimuthal)
