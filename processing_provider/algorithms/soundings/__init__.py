"""The Toolbox's Soundings group."""

from .curves import TheoreticalCurves
from .invert import Invert
from .transform import TransformCurves

ALGORITHMS = (Invert, TransformCurves, TheoreticalCurves)
