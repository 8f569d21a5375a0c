"""A print layout per map: A4 landscape, with title, legend, grid, scale bar and north arrow."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Sequence
from pathlib import Path

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsLayoutExporter,
    QgsLayoutItem,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemMapGrid,
    QgsLayoutItemPicture,
    QgsLayoutItemScaleBar,
    QgsLayoutMeasurement,
    QgsLegendRenderer,
    QgsLegendStyle,
    QgsMapLayer,
    QgsMapLayerLegendUtils,
    QgsPrintLayout,
    QgsProject,
    QgsRasterLayer,
    QgsUnitTypes,
)
from qgis.PyQt.QtCore import QRectF, QSize, Qt
from qgis.PyQt.QtGui import QColor, QFont

from ...core.errors import VesError
from ...core.steps import round_step
from ..storage.schemas.maps import RASTER_UNITS
from .contents import Sheet
from .symbols import text_format

_DPI = 150
# Millimetres on the page.
_MAP = QRectF(16, 22, 205, 176)
_PANEL_LEFT, _PANEL_WIDTH = 227, 62
_LEGEND_LETTERS = 32  # of a heading, across the panel
_HEADED_IN_LEGEND = (*RASTER_UNITS, "segments", "zones")


def build_layout(
    project: QgsProject, sheet: Sheet, map_layers: Sequence[QgsMapLayer]
) -> QgsPrintLayout:
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.setName(sheet.title)
    frame = _add_map(layout, map_layers)
    _add_text(layout, sheet.title, QRectF(_MAP.left(), 7.5, 270, 8), 16, bold=True)
    # Through a variable, so that the user's words are never read as an expression.
    _add_text(layout, "[% @project_title %]", QRectF(_MAP.left(), 15.5, 270, 5), 9.5)
    _add_legend(layout, frame, sheet, map_layers)
    _add_scale_bar(layout, frame)
    _add_north_arrow(layout, frame)
    crs = project.crs()
    footer = f"{sheet.caption}\n\n{crs.description()}\n{crs.authid()}. Made with VES Mapper."
    _add_text(layout, footer, QRectF(_PANEL_LEFT, 166, _PANEL_WIDTH, 32), 7).setVAlign(
        Qt.AlignmentFlag.AlignBottom
    )
    return layout


def export_png(layout: QgsPrintLayout, path: Path) -> None:
    path.parent.mkdir(exist_ok=True)
    image = QgsLayoutExporter(layout).renderPageToImage(0, QSize(), _DPI)
    if not image.save(str(path)):
        raise VesError(f"{path.name} could not be saved. Check the free space on the disk.")


def _place(layout: QgsPrintLayout, item: QgsLayoutItem, box: QRectF) -> None:
    layout.addLayoutItem(item)
    item.attemptSetSceneRect(box)


def _font(points: float, bold: bool = False) -> QFont:
    font = QFont()
    font.setPointSizeF(points)
    font.setBold(bold)
    return font


def _add_text(
    layout: QgsPrintLayout, text: str, box: QRectF, points: float, bold: bool = False
) -> QgsLayoutItemLabel:
    item = QgsLayoutItemLabel(layout)
    item.setText(text)
    item.setFont(_font(points, bold))
    item.setHAlign(Qt.AlignmentFlag.AlignLeft)
    _place(layout, item, box)
    return item


def _add_map(layout: QgsPrintLayout, map_layers: Sequence[QgsMapLayer]) -> QgsLayoutItemMap:
    frame = QgsLayoutItemMap(layout)
    _place(layout, frame, _MAP)
    frame.setCrs(layout.project().crs())
    frame.setLayers(list(map_layers))
    frame.setKeepLayerSet(True)
    frame.zoomToExtent(layout.project().viewSettings().defaultViewExtent())
    frame.setFrameEnabled(True)
    frame.setFrameStrokeWidth(QgsLayoutMeasurement(0.25))

    grid, sides = frame.grid(), QgsLayoutItemMapGrid.BorderSide
    interval = round_step(frame.extent().width() / 5)
    grid.setEnabled(True)
    grid.setIntervalX(interval)
    grid.setIntervalY(interval)
    grid.setStyle(QgsLayoutItemMapGrid.GridStyle.Cross)
    grid.setCrossLength(1.2)
    grid.setGridLineWidth(0.12)
    grid.setGridLineColor(QColor("#777777"))
    grid.setFrameStyle(QgsLayoutItemMapGrid.FrameStyle.InteriorTicks)
    grid.setFrameWidth(1.5)
    grid.setFramePenSize(0.2)
    grid.setAnnotationEnabled(True)
    grid.setAnnotationPrecision(max(-math.floor(math.log10(interval)), 0))
    grid.setAnnotationTextFormat(text_format(7))
    grid.setAnnotationDirection(QgsLayoutItemMapGrid.AnnotationDirection.Vertical, sides.Left)
    for side in (sides.Top, sides.Right):
        grid.setAnnotationDisplay(QgsLayoutItemMapGrid.DisplayMode.HideAll, side)
    return frame


def _add_legend(
    layout: QgsPrintLayout, frame: QgsLayoutItemMap, sheet: Sheet, map_layers: Sequence[QgsMapLayer]
) -> None:
    legend = QgsLayoutItemLegend(layout)
    legend.setLinkedMap(frame)
    legend.setAutoUpdateModel(False)
    legend.setBoxSpace(0)
    legend.setSymbolHeight(3.6)
    parts = QgsLegendStyle.Style
    legend.setStyleFont(parts.Subgroup, _font(9, bold=True))
    legend.setStyleFont(parts.SymbolLabel, _font(8))
    legend.setStyleMargin(parts.Symbol, QgsLegendStyle.Side.Top, 1.2)
    legend.setStyleMargin(parts.Subgroup, QgsLegendStyle.Side.Bottom, 1.5)
    legend.setStyleMargin(parts.Hidden, QgsLegendStyle.Side.Top, 1.5)
    root = legend.model().rootGroup()
    root.removeAllChildren()
    for entry, map_layer in sorted(
        zip(sheet.entries, map_layers), key=lambda pair: pair[0].name not in _HEADED_IN_LEGEND
    ):
        node = root.addLayer(map_layer)
        node.setCustomProperty("legend/title-label", textwrap.fill(entry.title, _LEGEND_LETTERS))
        if isinstance(map_layer, QgsRasterLayer):
            # Some versions of QGIS head the colours with the band's number.
            items = legend.model().layerOriginalLegendNodes(node)
            colours = len(map_layer.renderer().legendSymbologyItems())
            QgsMapLayerLegendUtils.setLegendNodeOrder(node, list(range(len(items)))[-colours:])
        elif isinstance(renderer := map_layer.renderer(), QgsCategorizedSymbolRenderer):
            present = set(
                map(
                    str,
                    map_layer.uniqueValues(
                        map_layer.fields().lookupField(renderer.classAttribute())
                    ),
                )
            )
            shown = [
                i
                for i, category in enumerate(renderer.categories())
                if str(category.value()) in present
            ]
            QgsMapLayerLegendUtils.setLegendNodeOrder(node, shown)
        if entry.name not in _HEADED_IN_LEGEND:
            QgsLegendRenderer.setNodeLegendStyle(node, parts.Hidden)
        legend.model().refreshLayerLegend(node)
    _place(layout, legend, QRectF(_PANEL_LEFT, _MAP.top(), _PANEL_WIDTH, 120))


def _add_scale_bar(layout: QgsPrintLayout, frame: QgsLayoutItemMap) -> None:
    bar = QgsLayoutItemScaleBar(layout)
    bar.setLinkedMap(frame)
    bar.setStyle("Single Box")
    segment = round_step(frame.scale() * 0.013)  # about 13 mm of paper, in metres on the ground
    in_km = segment >= 500
    bar.setUnits(
        QgsUnitTypes.DistanceUnit.DistanceKilometers
        if in_km
        else QgsUnitTypes.DistanceUnit.DistanceMeters
    )
    bar.setUnitLabel("km" if in_km else "m")
    bar.setUnitsPerSegment(segment / 1000 if in_km else segment)
    bar.setNumberOfSegments(2)
    bar.setNumberOfSegmentsLeft(0)
    bar.setHeight(1.6)
    bar.setLabelBarSpace(1.2)
    bar.setBoxContentSpace(0)
    bar.setTextFormat(text_format(7.5))
    _place(layout, bar, QRectF(_PANEL_LEFT + 13, 156, 45, 7))


def _add_north_arrow(layout: QgsPrintLayout, frame: QgsLayoutItemMap) -> None:
    arrow = QgsLayoutItemPicture(layout)
    arrow.setPicturePath(":/images/north_arrows/layout_default_north_arrow.svg")
    _place(layout, arrow, QRectF(_PANEL_LEFT, 151, 9, 11))
    arrow.setLinkedMap(frame)
    arrow.setNorthMode(QgsLayoutItemPicture.NorthMode.TrueNorth)
    _add_text(layout, "N", QRectF(_PANEL_LEFT, 147, 9, 4), 8, bold=True).setHAlign(
        Qt.AlignmentFlag.AlignHCenter
    )
