"""The Toolbox's Soundings group."""

from .invert import Invert

ALGORITHMS = (Invert,)
