"""The Processing provider: all that stands between QGIS and `core`."""
