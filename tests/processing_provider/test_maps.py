import pytest
from osgeo import gdal
from qgis.core import (
    QgsRasterLayer,
)
from qgis_support import (
    TEMPORARY,
    UTM,
    Feedback,
    own_layers,
    rows,
    run,
    sample,
)


@pytest.mark.parametrize(
    "crs", [UTM, "EPSG:4326", "EPSG:3857", "PROJ:+proj=utm +zone=37 +datum=WGS84 +units=ft"]
)
def test_maps_are_the_same_from_metres_degrees_web_mercator_and_feet(tmp_path, crs):
    layers = own_layers(crs)
    outputs = {
        "DEPTH": tmp_path / "d.tif",
        "CONDUCTANCE": tmp_path / "s.tif",
        "CONTOURS": TEMPORARY,
    }
    results = run("basement", INPUT=layers, **outputs)
    assert QgsRasterLayer(results["DEPTH"]).crs().authid() == UTM
    assert sample(results["DEPTH"], (420_625, 725_400)) == pytest.approx(45, rel=0.02)
    assert sample(results["CONDUCTANCE"], (420_625, 725_400)) == pytest.approx(2.25, rel=0.02)
    (contour,) = (row for row in rows(results["CONTOURS"]) if row["depth"] == 45)
    assert contour["geometry"].centroid().asPoint().x() == pytest.approx(420_625, abs=15)
    (zone,) = rows(run("zones", INPUT=layers)["OUTPUT"])
    assert zone["area_km2"] == pytest.approx(1.25**2, rel=0.02)


def test_slices_have_a_named_band_per_depth_and_open_styled(tmp_path):
    path = run("slices", INPUT=own_layers(), DEPTHS="5, 35, 100", OUTPUT=tmp_path / "s.tif")[
        "OUTPUT"
    ]
    dataset = gdal.Open(path)
    assert [dataset.GetRasterBand(b).GetDescription() for b in (1, 2, 3)] == [
        "5 m",
        "35 m",
        "100 m",
    ]
    west, east = (420_000, 725_500), (421_000, 725_500)
    assert [sample(path, p, b) for b in (1, 2, 3) for p in (west, east)] == pytest.approx(
        [20, 20, 2000, 20, 2000, 2000], rel=0.03
    )
    raster = QgsRasterLayer(path)
    assert all("Ω·m" in text for text, _ in raster.renderer().legendSymbologyItems())


def test_a_station_that_did_not_reach_basement_is_marked_and_gives_no_depth():
    feedback = Feedback()
    layers = own_layers(basement_rho=lambda x, y: 8 if (x, y) == (500, 500) else 2000)
    points = rows(run("basement", feedback, INPUT=layers)["OUTPUT"])
    assert [(p["station"], p["depth"], p["base_elev"]) for p in points if not p["reached"]] == [
        ("500,500", None, None)
    ]
    assert len(points) == 25
    assert feedback.warned("500,500", "not reached")


def test_with_no_basement_anywhere_the_conductance_is_still_mapped(tmp_path):
    feedback = Feedback()
    outputs = {"DEPTH": tmp_path / "d.tif", "CONDUCTANCE": tmp_path / "s.tif"}
    results = run("basement", feedback, INPUT=own_layers(basement_rho=lambda x, y: 8), **outputs)
    assert sample(results["CONDUCTANCE"], (420_500, 725_500)) == pytest.approx(2, rel=0.02)
    assert sample(results["DEPTH"], (420_500, 725_500)) == -9999
    assert feedback.warned("No placed station reached")
