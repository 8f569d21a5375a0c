"""The Toolbox's Survey group."""

from .georeference import Georeference
from .import_files import ImportFiles

ALGORITHMS = (ImportFiles, Georeference)
