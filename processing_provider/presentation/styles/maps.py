"""The tables and rasters made from models."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

from qgis.core import (
    QgsColorRampLegendNodeSettings,
    QgsColorRampShader,
    QgsGradientColorRamp,
    QgsGradientStop,
    QgsRasterBandStats,
    QgsRasterLayer,
    QgsRasterShader,
    QgsSingleBandPseudoColorRenderer,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QColor

from ....core.steps import linear_stops, logarithmic_stops
from ...storage.schemas import maps as schemas
from .. import colours
from ..colours import INK, blend
from ..symbols import Placement, categorise, fill, label, marker, stroke, text_format
from .common import Style, present, table_styles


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


def _zones(map_layer: QgsVectorLayer) -> None:
    types = sorted(map(str, present(map_layer, "curve_type")), key=lambda name: (len(name), name))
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


slice_style = partial(_graded, scale=colours.RESISTIVITY, unit="Ω·m", logarithmic=True)


STYLES: dict[str, Style] = {
    **table_styles(
        (schemas.BASEMENT, _basement),
        (schemas.DEPTH_CONTOURS, partial(_contours, field="depth", unit=" m", colour="#12355b")),
        (
            schemas.CONDUCTANCE_CONTOURS,
            partial(_contours, field="s_total", unit="", colour="#662506"),
        ),
        (schemas.ZONES, _zones),
        (schemas.BOUNDARIES, _boundaries),
    ),
    "slices": slice_style,
    "depth": partial(_graded, scale=colours.DEPTH, unit="m", logarithmic=False),
    "conductance": partial(_graded, scale=colours.CONDUCTANCE, unit="siemens", logarithmic=True),
}
