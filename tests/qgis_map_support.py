"""Hand-made inputs for the map algorithms."""

from itertools import zip_longest

from qgis.core import QgsFeature, QgsGeometry, QgsPointXY, QgsVectorLayer
from qgis_support import UTM, memory_layer, moved, rows, run, sample

_FIELDS = "field=station:string&field=layer:integer&field=rho:double&field=thickness:double"


def utm(point):
    return 420_000 + float(point[0]), 725_000 + float(point[1])


def layers_of(models, elev=None):
    """`models` are (local point, resistivities, thicknesses). Stations are named S0, S1 and on."""
    features = [
        (utm(point), f"S{n}", layer, float(rho), h and float(h), elev and float(elev(*point)))
        for n, (point, *model) in enumerate(models)
        for layer, (rho, h) in enumerate(zip_longest(*model), start=1)
    ]
    return memory_layer(f"Point?crs={UTM}&{_FIELDS}&field=elev:double", features)


def points_of(field, values, crs="EPSG:4326"):
    features = [(moved(utm(point), UTM, crs), float(value)) for point, value in values]
    return memory_layer(f"Point?crs={crs}&field={field}:double", features)


def lines_of(*paths, crs="EPSG:4326", name="AB"):
    map_layer = QgsVectorLayer(f"LineString?crs={crs}&field=name:string", "lines", "memory")
    for path in paths:
        feature = QgsFeature()
        feature.setAttributes([name])
        vertices = [QgsPointXY(*moved(utm(point), UTM, crs)) for point in path]
        feature.setGeometry(QgsGeometry.fromPolylineXY(vertices))
        assert map_layer.dataProvider().addFeature(feature)
    return map_layer


def faulted_errors(earth, layout, folder, **settings):
    """The worst errors of the 15 m slice and of depth, between stations and by the fault."""
    layers = layers_of([(p, *earth.model(*p)) for p in earth.stations(layout)])
    given = {"INPUT": layers, "BARRIERS": lines_of(earth.fault), **settings}
    rasters = (
        run("slices", DEPTHS="15", OUTPUT=folder / "s.tif", **given)["OUTPUT"],
        run("basement", DEPTH=folder / "d.tif", **given)["DEPTH"],
    )
    return [
        max(abs(sample(raster, utm(spot)) / earth.fill(*spot)[n] - 1) for spot in spots)
        for spots in (earth.between(), earth.beside_fault())
        for n, raster in enumerate(rasters)
    ]


def biased_basin(random):
    """Models with the true S of a synthetic basin, their fill too thick and resistive by half."""
    truth, models = {}, []
    for point in ((x, y) for x in range(0, 2001, 250) for y in range(0, 2001, 250)):
        rho, depth = basin(*point)
        bias = 1.5 * random.lognormal(0, 0.15)
        truth[f"S{len(models)}"] = depth
        models.append((point, (200, rho * bias, 3000), (3, (depth - 3) * bias)))
    holes = [(point, basin(*point)[1]) for point in ((300, 400), (1700, 600), (900, 1650))]
    return layers_of(models), points_of("depth", holes), truth


def basin(x, y):
    return 15 + x / 400 + y / 800, 25 + 40 * (x / 2000) * (1 - (y / 1500 - 0.6) ** 2)


def depth_errors(points, truth):
    return [abs(point["depth"] / truth[point["station"]] - 1) for point in rows(points)]
