"""Faults, and the evidence for them."""

from .fields import (
    CHAINAGE,
    KIND,
    LENGTH,
    LINE,
    LINE_NAME,
    N_STATIONS,
    POINT,
    SPACING,
    Field,
    Table,
)

_FAULT = Field("fault", int, "Fault number")
_CONTRAST = Field("contrast", float, "Resistivity contrast (ratio)")

FAULTS = Table(
    "faults",
    LINE,
    (
        _FAULT,
        KIND,
        Field("strike", float, "Strike (° from true north)"),
        Field("n_picks", int, "Picks"),
        Field("rms_m", float, "Scatter of the picks (m)"),
        _CONTRAST,
        LENGTH,
    ),
)
PICKS = Table(
    "picks",
    POINT,
    (
        LINE_NAME,
        CHAINAGE,
        Field("error_m", float, "Standard error of the chainage (m)"),
        KIND,
        Field("width", float, "Width (m)"),
        _CONTRAST,
        SPACING,
        _FAULT,
    ),
)
SEGMENTS = Table(
    "segments",
    LINE,
    (
        LINE_NAME,
        Field("start", float, "Chainage of the first station (m)"),
        Field("finish", float, "Chainage of the last station (m)"),
        N_STATIONS,
        Field("a", float, "Slope a (Ω·m per m)"),
        Field("b", float, "Intercept b (Ω·m)"),
        Field("rhoa", float, "Mean apparent resistivity (Ω·m)"),
        Field("scatter", float, "Scatter about the line (Ω·m)"),
        SPACING,
    ),
)
