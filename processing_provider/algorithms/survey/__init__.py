"""The Toolbox's Survey group."""

from .georeference import Georeference
from .import_files import ImportFiles
from .import_models import ImportModels
from .layout_survey import LayOutSurvey

ALGORITHMS = (ImportFiles, Georeference, ImportModels, LayOutSurvey)
