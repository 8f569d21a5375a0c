"""Every table's fields and raster's unit.

Field names stay within a shapefile's ten characters, and never change.
"""

from __future__ import annotations

from dataclasses import dataclass

from qgis.core import QgsField, QgsFields, QgsWkbTypes
from qgis.PyQt.QtCore import QVariant

_VARIANTS = {str: QVariant.String, float: QVariant.Double, int: QVariant.Int}


@dataclass(frozen=True)
class Field:
    name: str
    kind: type
    alias: str


@dataclass(frozen=True)
class Table:
    name: str
    geometry: QgsWkbTypes.Type
    fields: tuple[Field, ...]

    def qgs_fields(self) -> QgsFields:
        """With no aliases: newer QGIS warns of each on a temporary layer. The style adds them."""
        fields = QgsFields()
        for field in self.fields:
            fields.append(QgsField(field.name, _VARIANTS[field.kind]))
        return fields


_POINT, _LINE = QgsWkbTypes.Type.Point, QgsWkbTypes.Type.LineString
_LINE_NAME = Field("line", str, "Line")
_CHAINAGE = Field("chainage", float, "Chainage (m)")
_STATION = (
    Field("station", str, "Station"),
    _LINE_NAME,
    _CHAINAGE,
    Field("elev", float, "Elevation (m)"),
)
_NOTE = Field("note", str, "Note")
_SPACING = Field("spacing", float, "Spacing: AB/2, a or AO (m)")
_DOI = Field("doi", float, "Depth of investigation (m)")
_STATUS = Field("status", str, "Status of the fit")
_CURVE_TYPE = Field("curve_type", str, "Curve type")
_N_STATIONS = Field("n_stations", int, "Stations")
_CONDUCTANCE = Field("s_total", float, "Conductance S (siemens)")
_DEPTH = Field("depth", float, "Depth to basement (m)")
_KIND = Field("kind", str, "Kind")
_FAULT = Field("fault", int, "Fault number")
_CONTRAST = Field("contrast", float, "Resistivity contrast (ratio)")
_LENGTH = Field("length_m", float, "Length (m)")


def _range(name: str, of: str, unit: str) -> tuple[Field, Field]:
    return (
        Field(f"{name}_lo", float, f"{of}, low end of 90 % range ({unit})"),
        Field(f"{name}_hi", float, f"{of}, high end of 90 % range ({unit})"),
    )


READINGS = Table(
    "readings",
    _POINT,
    (
        *_STATION,
        Field("x", float, "Easting or longitude, as typed"),
        Field("y", float, "Northing or latitude, as typed"),
        Field("azimuth", float, "Azimuth of the spread (°)"),
        Field("array", str, "Array"),
        _SPACING,
        Field("mn2", float, "MN/2 (m)"),
        *(Field(name, float, f"Distance {name.upper()} (m)") for name in ("am", "an", "bm", "bn")),
        Field("rhoa", float, "Apparent resistivity (Ω·m)"),
        Field("error_pct", float, "Error (%)"),
        Field("segment", int, "MN segment"),
        Field("used", int, "Used (1 or 0)"),
        _NOTE,
        Field("source", str, "File and row"),
        Field("crs", str, "CRS of x and y, if the file says"),
        Field("typed_name", str, "Station, as typed"),
    ),
)
STATIONS = Table(
    "stations", _POINT, (*_STATION, Field("n_readings", int, "Readings"), _KIND, _NOTE)
)
PROFILES = Table(
    "profiles",
    _LINE,
    (
        _LINE_NAME,
        Field("part", int, "Part of the line"),
        _N_STATIONS,
        Field("start", float, "First chainage (m)"),
        Field("finish", float, "Last chainage (m)"),
        _LENGTH,
    ),
)
LAYERS = Table(
    "layers",
    _POINT,
    (
        *_STATION,
        Field("layer", int, "Layer (1 at the top)"),
        Field("rho", float, "Resistivity (Ω·m)"),
        Field("top", float, "Depth to top (m)"),
        Field("bottom", float, "Depth to bottom (m)"),
        Field("thickness", float, "Thickness (m)"),
        *_range("rho", "Resistivity", "Ω·m"),
        *_range("top", "Depth to top", "m"),
        _DOI,
        _STATUS,
    ),
)
MODELS = Table(
    "models",
    _POINT,
    (
        *_STATION,
        _STATUS,
        Field("n_layers", int, "Layers"),
        _CURVE_TYPE,
        Field("rms_pct", float, "Misfit (%)"),
        _DOI,
        _CONDUCTANCE,
        *_range("s", "S", "siemens"),
        Field("t_total", float, "Transverse resistance T (Ω·m²)"),
        _NOTE,
    ),
)
FIT = Table(
    "fit",
    _POINT,
    (
        *READINGS.fields,
        Field("rhoa_fit", float, "Fitted apparent resistivity (Ω·m)"),
        Field("shift", float, "Shift of the MN segment (factor)"),
    ),
)
BASEMENT = Table(
    "basement",
    _POINT,
    (
        *_STATION,
        _CONDUCTANCE,
        _DEPTH,
        *_range("depth", "Depth", "m"),
        Field("base_elev", float, "Elevation of basement (m)"),
        Field("base_rho", float, "Resistivity of basement (Ω·m)"),
        Field("reached", int, "Basement reached (1 or 0)"),
        _NOTE,
    ),
)
DEPTH_CONTOURS = Table("depth_contours", _LINE, (_DEPTH,))
CONDUCTANCE_CONTOURS = Table("conductance_contours", _LINE, (_CONDUCTANCE,))
FAULTS = Table(
    "faults",
    _LINE,
    (
        _FAULT,
        _KIND,
        Field("strike", float, "Strike (° from true north)"),
        Field("n_picks", int, "Picks"),
        Field("rms_m", float, "Scatter of the picks (m)"),
        _CONTRAST,
        _LENGTH,
    ),
)
PICKS = Table(
    "picks",
    _POINT,
    (
        _LINE_NAME,
        _CHAINAGE,
        Field("error_m", float, "Standard error of the chainage (m)"),
        _KIND,
        Field("width", float, "Width (m)"),
        _CONTRAST,
        _SPACING,
        _FAULT,
    ),
)
SEGMENTS = Table(
    "segments",
    _LINE,
    (
        _LINE_NAME,
        Field("start", float, "Chainage of the first station (m)"),
        Field("finish", float, "Chainage of the last station (m)"),
        _N_STATIONS,
        Field("a", float, "Slope a (Ω·m per m)"),
        Field("b", float, "Intercept b (Ω·m)"),
        Field("rhoa", float, "Mean apparent resistivity (Ω·m)"),
        Field("scatter", float, "Scatter about the line (Ω·m)"),
        _SPACING,
    ),
)
ZONES = Table(
    "zones",
    QgsWkbTypes.Type.Polygon,
    (_CURVE_TYPE, _N_STATIONS, Field("area_km2", float, "Area (km²)")),
)
BOUNDARIES = Table(
    "boundaries",
    _LINE,
    (
        Field("type_a", str, "Curve type on one side"),
        Field("type_b", str, "Curve type on the other"),
    ),
)

SLICES, DEPTH, CONDUCTANCE = "slices", "depth", "conductance"
RASTER_UNITS = {SLICES: "ohm-m", DEPTH: "m", CONDUCTANCE: "siemens"}
