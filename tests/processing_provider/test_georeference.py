import numpy as np
import pytest
from osgeo import gdal, osr
from qgis.core import QgsProcessingException
from qgis_support import TEMPORARY, Feedback, memory_layer, moved, rows, run, xy

UTM = "EPSG:32637"
PLACES = {"VES 1": (420_000, 725_000), "VES 2": (420_300, 725_400), "VES 3": (420_600, 725_800)}


@pytest.fixture
def place(tmp_path):
    def place(sheet, **parameters):
        (tmp_path / "sheet.csv").write_text(sheet)
        place.feedback = Feedback()
        readings = run("import", FILES=[tmp_path / "sheet.csv"])["OUTPUT"]
        return run(
            "georeference",
            place.feedback,
            INPUT=readings,
            STATIONS=TEMPORARY,
            PROFILES=TEMPORARY,
            **parameters,
        )

    return place


def sheet(headings="", crs=None):
    lines = [f"station,AB/2,rhoa,{headings}"]
    for name, point in PLACES.items():
        x, y = moved(point, UTM, crs) if crs else ("", "")
        lines += [f"{name},{spacing},50,{x},{y}" for spacing in (1, 2, 4, 8)]
    return "\n".join(lines)


@pytest.mark.parametrize(
    ("headings", "typed_in", "given"),
    [
        ("x,y", UTM, UTM),
        ("lon,lat", "EPSG:4326", None),
        ("easting,northing", "EPSG:4326", None),
        ("lon,lat", "EPSG:4326", UTM),
        ("x,y", "EPSG:3857", "EPSG:3857"),
    ],
)
def test_typed_coordinates_land_in_the_utm_zone(place, headings, typed_in, given):
    stations = place(sheet(headings, typed_in), CRS=given)["STATIONS"]
    assert stations.crs().authid() == UTM
    assert [xy(row) for row in rows(stations)] == [
        pytest.approx(p, abs=0.01) for p in PLACES.values()
    ]


def test_the_crs_of_eastings_is_never_guessed(place):
    with pytest.raises(QgsProcessingException, match="CRS of typed coordinates"):
        place(sheet("x,y", UTM))


def test_degrees_claimed_for_eastings_get_a_plain_message(place):
    with pytest.raises(QgsProcessingException, match="do not exist in EPSG:4326"):
        place(sheet("x,y", UTM), CRS="EPSG:4326")


@pytest.mark.parametrize("crs", [UTM, "EPSG:4326", "EPSG:3857"])
def test_a_layer_gives_positions_lines_and_true_chainages_and_the_rest_are_named(place, crs):
    features = [(moved(PLACES[f"VES {n}"], UTM, crs), 3 - n, f"ves-0{n}", "L1") for n in (1, 2)]
    positions = memory_layer(
        f"Point?crs={crs}&field=id:integer&field=label:string&field=line:string", features
    )
    results = place(sheet(), POSITIONS=positions, TARGET_CRS="EPSG:4326")
    first, second, third = rows(results["STATIONS"])
    assert xy(second) == pytest.approx(moved(PLACES["VES 2"], UTM, "EPSG:4326"), abs=1e-7)
    assert (first["line"], first["chainage"], second["chainage"]) == ("L1", 0, pytest.approx(500))
    assert (third["station"], third["geometry"]) == ("VES 3", None)
    assert len(rows(results["OUTPUT"])) == 12
    assert [p["length_m"] for p in rows(results["PROFILES"])] == [pytest.approx(500)]
    assert place.feedback.warned("No position", "VES 3")


def test_positions_may_be_a_plain_table(place, tmp_path):
    (tmp_path / "gps.csv").write_text(
        "Name,Easting,Northing\n" + "".join(f"{n},{x},{y}\n" for n, (x, y) in PLACES.items())
    )
    stations = place(sheet(), POSITIONS=tmp_path / "gps.csv", CRS=UTM)["STATIONS"]
    assert [xy(row) for row in rows(stations)] == list(PLACES.values())


def test_a_dem_gives_elevations_where_it_has_them(place, tmp_path):
    dem = gdal.GetDriverByName("GTiff").Create(str(tmp_path / "dem.tif"), 2, 2, 1, gdal.GDT_Float32)
    dem.SetGeoTransform((419_900, 300, 0, 725_500, 0, -300))
    dem.SetProjection(osr.GetUserInputAsWKT(UTM))
    dem.WriteRaster(0, 0, 2, 2, np.array([1, 2, 3, 4], np.float32).tobytes())
    del dem
    stations = place(sheet("x,y", UTM), CRS=UTM, DEM=tmp_path / "dem.tif")["STATIONS"]
    assert [row["elev"] for row in rows(stations)] == [3, 2, None]
    assert place.feedback.warned("DEM", "VES 3")
