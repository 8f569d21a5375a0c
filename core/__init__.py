"""The geophysics of VES Mapper, usable without QGIS.

The names in `__all__` are public and stay compatible from release to release. The sub-packages
are internal.
"""

from .errors import Cancelled, VesError
from .forward.electrodes import Electrodes
from .forward.response import apparent_resistivity
from .inversion.constraints import Constraint
from .inversion.invert import Inversion, invert
from .model import LayeredModel
from .reading.files import read_files
from .readings import Reading
from .reporter import Reporter

__all__ = [
    "Cancelled",
    "Constraint",
    "Electrodes",
    "Inversion",
    "LayeredModel",
    "Reading",
    "Reporter",
    "VesError",
    "apparent_resistivity",
    "invert",
    "read_files",
]
