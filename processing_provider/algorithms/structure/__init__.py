"""The Toolbox's Structure group."""

from .faults import FindFaults

ALGORITHMS = (FindFaults,)
