"""The style of each table and raster."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial

from qgis.core import (
    QgsColorRampLegendNodeSettings,
    QgsColorRampShader,
    QgsGradientColorRamp,
    QgsGradientStop,
    QgsGraduatedSymbolRenderer,
    QgsMapLayer,
    QgsRasterBandStats,
    QgsRasterLayer,
    QgsRasterShader,
    QgsRendererRange,
    QgsSingleBandPseudoColorRenderer,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QColor

from ...core.inversion.invert import FAILED, OK, POOR_FIT
from ...core.steps import linear_stops, logarithmic_stops
from ..storage import schemas
from . import colours
from .colours import FAULT, INK, WARNING, blend
from .symbols import Placement, categorise, fill, label, marker, stroke, text_format

Style = Callable[[QgsMapLayer], None]


def _present(map_layer: QgsVectorLayer, field: str) -> set[object]:
    return set(filter(None, map_layer.uniqueValues(map_layer.fields().lookupField(field))))


def _dots(map_layer: QgsVectorLayer) -> None:
    map_layer.setRenderer(QgsSingleSymbolRenderer(marker("circle", 1.4, INK, "white")))


def _stations(map_layer: QgsVectorLayer) -> None:
    kinds = [
        ("sounding", marker("circle", 1.8, INK, "white"), "Sounding"),
        ("profiling", marker("circle", 0.6, "#444444", "transparent"), "Profiling point"),
    ]
    categorise(map_layer, "kind", kinds)
    label(
        map_layer,
        'if("kind" = \'sounding\', "station", NULL)',
        Placement.AroundPoint,
        text_format(6, halo=True),
        3,
    )


def _profiles(map_layer: QgsVectorLayer) -> None:
    map_layer.setRenderer(QgsSingleSymbolRenderer(stroke("#555555", 0.15)))
    label(map_layer, '"line"', Placement.Line, text_format(7.5, "#555555", True, True), 6)


def _models(map_layer: QgsVectorLayer) -> None:
    statuses = [
        (OK, marker("circle", 1.6, INK, "white"), "Sounding"),
        (POOR_FIT, marker("diamond", 2.8, WARNING), "Sounding, poorly fitted"),
        (FAILED, marker("cross2", 2.2, FAULT, FAULT), "Sounding, not inverted"),
    ]
    categorise(map_layer, "status", statuses)


def _basement(map_layer: QgsVectorLayer) -> None:
    outcomes = [
        (1, marker("circle", 1.6, INK, "white"), "Basement reached (depth in m)"),
        (0, marker("triangle", 2.8, "white"), "Basement not reached"),
    ]
    categorise(map_layer, "reached", outcomes)
    label(
        map_layer,
        'round("depth", if("depth" < 10, 1, 0))',
        Placement.AroundPoint,
        text_format(6, halo=True),
        7,
    )


def _contours(map_layer: QgsVectorLayer, field: str, unit: str, colour: str) -> None:
    map_layer.setRenderer(QgsSingleSymbolRenderer(stroke(colour, 0.2)))
    label(
        map_layer,
        f"\"{field}\" || '{unit}'",
        Placement.Curved,
        text_format(6.5, colour, True, True),
    )


def _faults(map_layer: QgsVectorLayer) -> None:
    kinds = [
        ("contact", stroke(FAULT, 0.8), "Fault or contact"),
        ("conductor", stroke(FAULT, 0.8, "dash"), "Conductive fault zone"),
    ]
    categorise(map_layer, "kind", kinds)
    name = "'F' || \"fault\" || ', N' || round(\"strike\") || '°E'"
    label(map_layer, name, Placement.Line, text_format(8, FAULT, True, True), 9)


def _picks(map_layer: QgsVectorLayer) -> None:
    kinds = [
        ("contact", marker("diamond", 3.2, "white"), "Pick: ramp or step"),
        ("conductor", marker("triangle", 3.4, "#56b4e9"), "Pick: narrow low"),
    ]
    categorise(map_layer, "kind", kinds)


def _stretches(map_layer: QgsVectorLayer) -> None:
    values = [float(str(value)) for value in _present(map_layer, "rhoa")] or [1.0]
    stops = logarithmic_stops(min(values), max(values))
    ranges = [
        QgsRendererRange(
            low,
            high,
            stroke(blend(colours.RESISTIVITY, (i + 0.5) / (len(stops) - 1)).name(), 2.4),
            f"{low:g} – {high:g} Ω·m",
        )
        for i, (low, high) in enumerate(zip(stops, stops[1:]))
    ]
    map_layer.setRenderer(QgsGraduatedSymbolRenderer("rhoa", ranges[::-1]))


def _zones(map_layer: QgsVectorLayer) -> None:
    types = sorted(map(str, _present(map_layer, "curve_type")), key=lambda name: (len(name), name))
    categorise(
        map_layer,
        "curve_type",
        ((t, fill(colours.curve_type_colour(t)), _describe_type(t)) for t in types),
    )
    label(map_layer, '"curve_type"', Placement.Horizontal, text_format(11, bold=True, halo=True), 7)


def _describe_type(curve_type: str) -> str:
    """`H: ρ1 > ρ2 < ρ3`, as long as that stays short."""
    if not curve_type.isupper() or len(curve_type) > 3:
        return curve_type
    rises = [curve_type[0] in "KA", *(letter in "HA" for letter in curve_type)]
    return f"{curve_type}:  ρ₁" + "".join(
        f" {'<' if up else '>'} ρ{digit}" for up, digit in zip(rises, "₂₃₄₅")
    )


def _boundaries(map_layer: QgsVectorLayer) -> None:
    map_layer.setRenderer(QgsSingleSymbolRenderer(stroke("#333333", 0.35)))


def _graded(
    map_layer: QgsRasterLayer, band: int = 1, *, scale: Sequence[str], unit: str, logarithmic: bool
) -> None:
    """One scale for all bands, so that a colour means the same in every slice."""
    provider = map_layer.dataProvider()
    wanted = QgsRasterBandStats.Stats.Min | QgsRasterBandStats.Stats.Max
    statistics = [provider.bandStatistics(b, wanted) for b in range(1, map_layer.bandCount() + 1)]
    filled = [s for s in statistics if 0 < s.minimumValue <= s.maximumValue < math.inf]
    low = min((s.minimumValue for s in filled), default=1.0)
    high = max((s.maximumValue for s in filled), default=1.0)
    stops = logarithmic_stops(low, high) if logarithmic else linear_stops(low, high)

    steps = [i / (len(stops) - 1) for i in range(len(stops))]
    gradient = [QgsGradientStop(step, blend(scale, step)) for step in steps[1:-1]]
    ramp = QgsColorRampShader(
        stops[0],
        stops[-1],
        QgsGradientColorRamp(QColor(scale[0]), QColor(scale[-1]), False, gradient),
    )
    ramp.setColorRampItemList(
        [
            QgsColorRampShader.ColorRampItem(v, blend(scale, step), f"{v:g} {unit}")
            for v, step in zip(stops, steps)
        ]
    )
    legend = QgsColorRampLegendNodeSettings()
    legend.setUseContinuousLegend(False)  # QGIS draws its colour bar on a linear axis
    ramp.setLegendSettings(legend)
    shader = QgsRasterShader()
    shader.setRasterShaderFunction(ramp)
    renderer = QgsSingleBandPseudoColorRenderer(provider, band, shader)
    renderer.setClassificationMin(stops[0])
    renderer.setClassificationMax(stops[-1])
    map_layer.setRenderer(renderer)


def _table_style(table: schemas.Table, draw: Style) -> Style:
    def style(map_layer: QgsVectorLayer) -> None:
        for field in table.fields:
            map_layer.setFieldAlias(map_layer.fields().lookupField(field.name), field.alias)
        map_layer.setDisplayExpression(f'"{table.fields[0].name}"')
        if map_layer.isSpatial():
            draw(map_layer)

    return style


slice_style = partial(_graded, scale=colours.RESISTIVITY, unit="Ω·m", logarithmic=True)

_TABLES: tuple[tuple[schemas.Table, Style], ...] = (
    (schemas.READINGS, _dots),
    (schemas.STATIONS, _stations),
    (schemas.PROFILES, _profiles),
    (schemas.LAYERS, _dots),
    (schemas.MODELS, _models),
    (schemas.FIT, _dots),
    (schemas.BASEMENT, _basement),
    (schemas.DEPTH_CONTOURS, partial(_contours, field="depth", unit=" m", colour="#12355b")),
    (schemas.CONDUCTANCE_CONTOURS, partial(_contours, field="s_total", unit="", colour="#662506")),
    (schemas.FAULTS, _faults),
    (schemas.PICKS, _picks),
    (schemas.SEGMENTS, _stretches),
    (schemas.ZONES, _zones),
    (schemas.BOUNDARIES, _boundaries),
)
STYLES: dict[str, Style] = {
    **{table.name: _table_style(table, draw) for table, draw in _TABLES},
    "slices": slice_style,
    "depth": partial(_graded, scale=colours.DEPTH, unit="m", logarithmic=False),
    "conductance": partial(_graded, scale=colours.CONDUCTANCE, unit="siemens", logarithmic=True),
}
