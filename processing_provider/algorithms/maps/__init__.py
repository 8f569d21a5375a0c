"""The Toolbox's Maps group."""

from .basement import MapBasement
from .slices import MapSlices
from .zones import MapZones

ALGORITHMS = (MapSlices, MapBasement, MapZones)
