"""The Toolbox's Maps group."""

from .apparent_slices import MapApparentSlices
from .aquifer import MapAquifer
from .basement import MapBasement
from .sections import DrawSections
from .slices import MapSlices
from .zones import MapZones

ALGORITHMS = (MapApparentSlices, MapSlices, MapBasement, MapZones, MapAquifer, DrawSections)
