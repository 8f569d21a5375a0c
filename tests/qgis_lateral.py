"""Hand-made layers of synthetic readings, with only the fields that a test names."""

from qgis_support import UTM, memory_layer, moved

# Far enough from the zone's meridian, and from the equator, for grid north to be 2.6° off.
ORIGIN = 330_000, 6_650_000
CONVERGENCE = 2.63
_TEXT = ("station", "line", "array")


def readings_layer(readings, fields, places=None, crs=UTM):
    """`places` gives each station's metres east and north of the origin, on the grid."""
    names = fields.split()
    definition = "&".join(f"field={n}:{'string' if n in _TEXT else 'double'}" for n in names)
    points = {
        name: moved((ORIGIN[0] + x, ORIGIN[1] + y), UTM, crs)
        for name, (x, y) in (places or {}).items()
    }
    features = [
        (points.get(r.station), *(_plain(getattr(r, name)) for name in names)) for r in readings
    ]
    return memory_layer(
        f"Point?crs={crs}&{definition}" if places else f"None?{definition}", features
    )


def _plain(value):
    return value if value is None or isinstance(value, str) else float(value)
