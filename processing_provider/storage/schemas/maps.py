"""The tables and rasters made from models."""

from qgis.core import QgsWkbTypes

from .fields import (
    CURVE_TYPE,
    LINE,
    N_STATIONS,
    NOTE,
    POINT,
    S_TOTAL,
    STATION,
    Field,
    Table,
    range_of,
)

_DEPTH = Field("depth", float, "Depth to basement (m)")

BASEMENT = Table(
    "basement",
    POINT,
    (
        *STATION,
        S_TOTAL,
        _DEPTH,
        *range_of("depth", "Depth", "m"),
        Field("base_elev", float, "Elevation of basement (m)"),
        Field("base_rho", float, "Resistivity of basement (Ω·m)"),
        Field("reached", int, "Basement reached (1 or 0)"),
        NOTE,
    ),
)
DEPTH_CONTOURS = Table("depth_contours", LINE, (_DEPTH,))
CONDUCTANCE_CONTOURS = Table("conductance_contours", LINE, (S_TOTAL,))
ZONES = Table(
    "zones",
    QgsWkbTypes.Type.Polygon,
    (CURVE_TYPE, N_STATIONS, Field("area_km2", float, "Area (km²)")),
)
BOUNDARIES = Table(
    "boundaries",
    LINE,
    (
        Field("type_a", str, "Curve type on one side"),
        Field("type_b", str, "Curve type on the other"),
    ),
)

SLICES, DEPTH, CONDUCTANCE = "slices", "depth", "conductance"
RASTER_UNITS = {SLICES: "ohm-m", DEPTH: "m", CONDUCTANCE: "siemens"}
