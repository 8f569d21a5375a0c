"""What a survey's project holds: its layers, their order and groups, and its maps."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from qgis.core import QgsMapLayer, QgsRasterLayer, QgsVectorLayer

from ..storage.schemas.maps import RASTER_UNITS
from ..storage.survey_folder import GEOPACKAGE
from .styles import STYLES
from .styles.common import Style
from .styles.maps import slice_style

SLICE_GROUP = "Resistivity slices"


@dataclass(frozen=True)
class Entry:
    """A layer of the project."""

    name: str  # of its table or raster
    title: str
    group: str
    checked: bool = True
    band: int = 1
    group_checked: bool = False

    @property
    def is_raster(self) -> bool:
        return self.name in RASTER_UNITS

    @property
    def style(self) -> Style:
        return (
            partial(slice_style, band=self.band) if self.group == SLICE_GROUP else STYLES[self.name]
        )

    def source(self, folder: Path) -> str:
        return (
            str(folder / f"{self.name}.tif")
            if self.is_raster
            else f"{folder / GEOPACKAGE}|layername={self.name}"
        )

    def open(self, folder: Path) -> QgsMapLayer:
        source = self.source(folder)
        return (
            QgsRasterLayer(source, self.title)
            if self.is_raster
            else QgsVectorLayer(source, self.title, "ogr")
        )


# From the top of the layer tree down.
_ENTRIES = (
    Entry("stations", "Stations", "Survey"),
    Entry("profiles", "Profiles", "Survey"),
    Entry("picks", "Picks", "Structure"),
    Entry("faults", "Faults", "Structure"),
    Entry("segments", "Mean apparent resistivity", "Structure", checked=False),
    Entry("basement", "Basement at stations", "Basement", checked=False),
    Entry("depth_contours", "Depth contours", "Basement"),
    Entry("depth", "Depth to basement", "Basement"),
    Entry("conductance_contours", "Conductance contours (siemens)", "Conductance"),
    Entry("conductance", "Conductance S", "Conductance"),
    Entry("slices", "Resistivity", SLICE_GROUP),
    Entry("boundaries", "Zone boundaries", "Zones"),
    Entry("zones", "Curve-type zones", "Zones"),
    Entry("models", "Models", "Tables"),
    Entry("layers", "Layers", "Tables", checked=False),
    Entry("fit", "Fit", "Tables", checked=False),
    Entry("readings", "Located readings", "Tables", checked=False),
)


def survey_entries(folder: Path, names: Collection[str]) -> list[Entry]:
    """The entries for the tables and rasters that were written, a slice per band."""
    entries: list[Entry] = []
    for entry in _ENTRIES:
        if entry.name not in names:
            continue
        map_layer = entry.open(folder)
        if entry.group == SLICE_GROUP:
            for band in range(1, map_layer.bandCount() + 1):
                depth = map_layer.bandName(band).rpartition(": ")[2]
                entries.append(
                    replace(entry, title=f"Resistivity at {depth}", band=band, checked=band == 1)
                )
        elif entry.is_raster or map_layer.featureCount():
            entries.append(entry)
    # Filled maps hide one another, so only the first is switched on.
    backdrop = next((e.group for e in entries if e.is_raster or e.name == "zones"), None)
    shown = {"Survey", "Structure", backdrop}
    return [
        replace(
            e,
            group_checked=e.group in shown,
            checked=e.checked or (e.name == "segments" and not backdrop),
        )
        for e in entries
    ]


@dataclass(frozen=True)
class Sheet:
    """A printed map."""

    file_stem: str
    title: str
    caption: str
    entries: tuple[Entry, ...]  # from the top down


_BETWEEN = "Kriged in logarithms between the soundings."
_UNREACHED = "Blank where basement was not reached."
# The subject, the title, what lies over the subject, and the caption.
_SHEETS = (
    ("stations", "Stations and profiles", "stations profiles", ""),
    (
        "depth",
        "Depth to basement",
        "basement faults depth_contours depth",
        f"Metres below ground. {_BETWEEN} {_UNREACHED} The basement table gives each depth's 90 % "
        "range.",
    ),
    (
        "conductance",
        "Longitudinal conductance",
        "models faults conductance_contours conductance",
        f"S = Σ h/ρ of the cover above basement. {_BETWEEN} {_UNREACHED} "
        "If no station reached it, S is that of the layers above the half-space.",
    ),
    (
        "slices",
        "",
        "models faults slices",
        f"True resistivity of the layered models. {_BETWEEN} Blank below the depth of "
        "investigation.",
    ),
    (
        "segments",
        "Faults and contacts",
        "picks faults profiles segments",
        "Picks on least-squares lines along each profile. Fault lines are straight fits through "
        "them.",
    ),
    (
        "zones",
        "Curve-type zones",
        "models faults boundaries zones",
        "Each spot takes the type of its nearest sounding, so boundaries lie midway between "
        "stations.",
    ),
)


def survey_sheets(entries: list[Entry]) -> list[Sheet]:
    sheets = []
    for subject_name, title, stack, caption in _SHEETS:
        for subject in (entry for entry in entries if entry.name == subject_name):
            shown = [
                subject
                if name == subject_name
                else next((e for e in entries if e.name == name), None)
                for name in stack.split()
            ]
            heading = title or f"{subject.title} depth"
            stem = heading.lower().replace(" ", "_").replace("-", "_")
            sheets.append(Sheet(stem, heading, caption, tuple(filter(None, shown))))
    return sheets
