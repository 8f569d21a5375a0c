"""The small tables that describe a GeoPackage: its styles, and what a survey says of itself.

These go through GDAL. QGIS's own style saving can stop to ask a question, and it switches the file
to a journal mode that breaks the layers already open on it.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from osgeo import ogr

from ...core.errors import VesError

INFO = "ves_info"
_STYLES = "layer_styles"
_STYLE_NAME = "VES Mapper"
_STYLE_FIELDS = (
    "f_table_catalog f_table_schema f_table_name f_geometry_column styleName styleQML styleSLD "
    "useAsDefault description owner ui update_time"
)


def read_info(path: Path) -> dict[str, str]:
    """Nothing, if the file is not a survey."""
    with reading(path, INFO) as table:
        return {} if table is None else {row["key"]: row["value"] for row in table}


def count_rows(path: Path, table_name: str) -> int | None:
    with reading(path, table_name) as table:
        return None if table is None else int(table.GetFeatureCount())


def write_info(path: Path, info: Mapping[str, str]) -> None:
    with updating(path) as package:
        table = _table(package, INFO, "key value")
        for key, value in info.items():
            _append(table, {"key": key, "value": value})


def write_default_style(path: Path, table_name: str | None, qml: str) -> None:
    """`table_name` None means the file's first table."""
    with updating(path) as package:
        styled = package.GetLayer(table_name or 0)
        table = _table(package, _STYLES, _STYLE_FIELDS)
        for row in [row for row in table if row["f_table_name"] == styled.GetName()]:
            if row["styleName"] == _STYLE_NAME:
                table.DeleteFeature(row.GetFID())
            else:
                row["useAsDefault"] = 0
                table.SetFeature(row)
        values = {
            "f_table_catalog": "",
            "f_table_schema": "",
            "f_table_name": styled.GetName(),
            "f_geometry_column": styled.GetGeometryColumn(),
            "styleName": _STYLE_NAME,
            "styleQML": qml,
            "useAsDefault": 1,
        }
        _append(table, values)


@contextmanager
def reading(path: Path, table_name: str) -> Iterator[ogr.Layer | None]:
    try:
        package = ogr.Open(str(path)) if path.is_file() else None
    except RuntimeError:  # raised instead, if another plugin has switched on GDAL's exceptions
        package = None
    yield None if package is None else package.GetLayerByName(table_name)


@contextmanager
def updating(path: Path) -> Iterator[ogr.DataSource]:
    try:
        package = ogr.Open(str(path), 1)
        if package is None:
            raise RuntimeError("it cannot be opened for writing")
        try:
            yield package
        finally:
            getattr(package, "Close", package.Destroy)()  # GDAL 3.8 renamed it
    except RuntimeError as error:
        raise VesError(
            f"{path.name} could not be saved: {error}. Close it in other programs, and check the "
            "free space."
        ) from error


def _table(package: ogr.DataSource, name: str, fields: str) -> ogr.Layer:
    table = package.GetLayerByName(name)
    if table is None:
        table = package.CreateLayer(name, geom_type=ogr.wkbNone)
        if table is None:
            raise RuntimeError(f"the table {name} cannot be created")
        kinds = {"useAsDefault": ogr.OFTInteger, "update_time": ogr.OFTDateTime}
        for field in fields.split():
            table.CreateField(ogr.FieldDefn(field, kinds.get(field, ogr.OFTString)))
    return table


def _append(table: ogr.Layer, values: Mapping[str, object]) -> None:
    row = ogr.Feature(table.GetLayerDefn())
    for field, value in values.items():
        row.SetField(field, value)
    if table.CreateFeature(row) != ogr.OGRERR_NONE:
        raise RuntimeError(f"a row of {table.GetName()} was refused")
