"""Writing the report and its companions, which needs QGIS, Qt and GDAL."""
