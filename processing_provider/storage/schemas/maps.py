"""The tables and rasters made from models."""

from dataclasses import dataclass

from qgis.core import QgsWkbTypes

from ....core.aquifer.weights import CRITERIA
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
_ELEVATION = Field("base_elev", float, "Elevation of basement (m)")
_MODEL_DEPTH = Field("depth_mod", float, "Depth from the models alone (m)")
_RHO_L = Field("rho_l", float, "Longitudinal resistivity ρL (Ω·m)")
RHO = Field("rho", float, "Resistivity (Ω·m)")

BASEMENT = Table(
    "basement",
    POINT,
    (
        *STATION,
        S_TOTAL,
        _DEPTH,
        *range_of("depth", "Depth", "m"),
        _ELEVATION,
        Field("base_rho", float, "Resistivity of basement (Ω·m)"),
        Field("reached", int, "Basement reached (1 or 0)"),
        NOTE,
        Field("s_line", float, "Conductance S from the 45° line (siemens)"),
        Field("line_deg", float, "Slope of the curve's last rise (°)"),
        _RHO_L,
        _MODEL_DEPTH,
        Field("depth_from", str, "Source of the depth"),
    ),
)
RESIDUALS = Table(
    "residuals",
    POINT,
    (
        Field("name", str, "Borehole"),
        Field("depth", float, "Drilled depth (m)"),
        S_TOTAL,
        _RHO_L,
        _MODEL_DEPTH,
        Field("resid_mod", float, "Depth from the models, less drilled (m)"),
        Field("depth_loo", float, "Depth calibrated at the other boreholes (m)"),
        Field("residual", float, "Depth calibrated at the others, less drilled (m)"),
        NOTE,
    ),
)
ELEVATION_CONTOURS = Table("elevation_contours", LINE, (_ELEVATION,))
_SLICE = Field("slice", str, "Slice")
SLICE_CONTOURS = Table("slice_contours", LINE, (_SLICE, RHO))
APPARENT_CONTOURS = Table(
    "apparent_contours", LINE, (_SLICE, Field("rhoa", float, "Apparent resistivity (Ω·m)"))
)
BARRIERS = Table("barriers", LINE, (Field("name", str, "Name"), Field("source", str, "Source")))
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
FREQUENCIES = Table(
    "curve_types",
    QgsWkbTypes.Type.NoGeometry,
    (
        CURVE_TYPE,
        N_STATIONS,
        Field("percent", float, "Share of the stations (%)"),
        Field("n_zones", int, "Zones"),
        Field("area_km2", float, "Area (km²)"),
    ),
)

AQUIFER = Table(
    "aquifer",
    POINT,
    (
        *STATION,
        Field("rank", int, "Rank for drilling"),
        Field("score", float, "Score (0 to 100)"),
        Field("drill_to", float, "Suggested depth of the well (m)"),
        Field("reasons", str, "Reasons"),
        Field("lithology", str, "Lithology of the aquifer"),
        Field("aq_top", float, "Depth to the aquifer (m)"),
        Field("aq_thick", float, "Thickness of the aquifer (m)"),
        Field("aq_rho", float, "Resistivity of the aquifer (Ω·m)"),
        Field("base_seen", int, "Base of the aquifer seen (1 or 0)"),
        Field("overburden", float, "Thickness of the overburden (m)"),
        Field("reflection", float, "Reflection coefficient"),
        Field("s_cover", float, "Conductance above the aquifer (siemens)"),
        Field("protection", str, "Protective capacity"),
        Field("transmiss", float, "Transmissivity (m²/day)"),
        *range_of("trans", "Transmissivity", "m²/day"),
        Field("fault_m", float, "Distance to a fault (m)"),
        S_TOTAL,
        Field("t_total", float, "Transverse resistance T (Ω·m²)"),
        Field("h_total", float, "Thickness above the half-space H (m)"),
        _RHO_L,
        Field("rho_t", float, "Transverse resistivity ρT (Ω·m)"),
        Field("rho_m", float, "Mean resistivity (Ω·m)"),
        Field("anisotropy", float, "Coefficient of anisotropy"),
        *(Field(c.field, float, f"Mark for {c.name} (0 to 1)") for c in CRITERIA),
    ),
)
_LAYER = (
    Field("layer", int, "Layer (1 at the top)"),
    RHO,
    Field("top", float, "Depth to top (m)"),
    Field("bottom", float, "Depth to bottom (m)"),
)
LITHOLOGY = Table(
    "lithology",
    POINT,
    (
        *STATION,
        *_LAYER,
        Field("lithology", str, "Lithology"),
        Field("aquifer", int, "Part of the aquifer (1 or 0)"),
    ),
)
AQUIFER_CONTOURS = Table(
    "aquifer_contours", LINE, (Field("value", float, "Value"), Field("unit", str, "Unit"))
)
SECTIONS = Table(
    "sections",
    QgsWkbTypes.Type.Polygon,
    (Field("section", str, "Section"), *STATION, Field("distance", float, "Distance (m)"), *_LAYER),
)
COLUMNS = Table("columns", QgsWkbTypes.Type.LineStringZ, (*STATION, *_LAYER))

SLICES, DEPTH, CONDUCTANCE = "slices", "depth", "conductance"
APPARENT, ELEVATION = "apparent", "elevation"
DEPTH_ERROR, ELEVATION_ERROR, PERCENT_ERROR = "depth_error", "elevation_error", "error"


@dataclass(frozen=True)
class AquiferMap:
    raster: str
    title: str
    field: str
    unit: str


AQUIFER_MAPS = (
    AquiferMap("aquifer_thickness", "Thickness of the aquifer", "aq_thick", "m"),
    AquiferMap("aquifer_top", "Depth to the aquifer", "aq_top", "m"),
    AquiferMap("aquifer_rho", "Resistivity of the aquifer", "aq_rho", "ohm-m"),
    AquiferMap("cover", "Conductance above the aquifer", "s_cover", "siemens"),
    AquiferMap("transmissivity", "Transmissivity", "transmiss", "m²/day"),
    AquiferMap("resistance", "Transverse resistance", "t_total", "ohm-m²"),
    AquiferMap("anisotropy", "Coefficient of anisotropy", "anisotropy", ""),
    AquiferMap("score", "Score for drilling", "score", ""),
)
RASTER_UNITS = {
    SLICES: "ohm-m",
    APPARENT: "ohm-m",
    DEPTH: "m",
    CONDUCTANCE: "siemens",
    ELEVATION: "m",
    DEPTH_ERROR: "m",
    ELEVATION_ERROR: "m",
    PERCENT_ERROR: "%",
    **{kind.raster: kind.unit for kind in AQUIFER_MAPS},
}
