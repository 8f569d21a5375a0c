"""The style of each table and raster, by its name."""

from . import maps, soundings, structure, survey

STYLES = {**survey.STYLES, **soundings.STYLES, **maps.STYLES, **structure.STYLES}
