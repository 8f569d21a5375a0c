import numpy as np
import pytest
from osgeo import gdal, osr
from qgis.core import (
    QgsDistanceArea,
    QgsFeature,
    QgsGeometry,
    QgsPointXY,
    QgsProcessingException,
    QgsVectorLayer,
)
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


def drawn(wkt, name="Line 1", start=None):
    lines = QgsVectorLayer(
        f"LineString?crs={UTM}&field=name:string&field=start:double", "drawn", "memory"
    )
    feature = QgsFeature()
    feature.setAttributes([name, start])
    feature.setGeometry(QgsGeometry.fromWkt(wkt))
    lines.dataProvider().addFeature(feature)
    return lines


@pytest.mark.parametrize("parameter", ["LINES", "POSITIONS"])
def test_stations_are_measured_out_along_a_bent_line(place, parameter):
    bent = drawn("LineString(420000 725000, 420300 725000, 420300 725400)", start=-100)
    pegs = "line,station,rho\nL1,100W,50\nL1,100E,50\nL1,500E,50\nL1,900E,50\nL2,0E,50\n"
    stations = {
        (r["line"], r["chainage"]): r for r in rows(place(pegs, **{parameter: bent})["STATIONS"])
    }
    assert [xy(stations["L1", c]) for c in (-100, 100, 500)] == [
        (420_000, 725_000),
        (420_200, 725_000),
        (420_300, 725_300),
    ]
    assert stations["L1", 100]["note"] == "placed by chainage"
    assert stations["L1", 900]["geometry"] is stations["L2", 0]["geometry"] is None
    assert place.feedback.warned("900E", "beyond the ends")
    assert place.feedback.warned("No drawn line", "L2")


def test_stations_are_placed_between_the_ends_of_their_line(place):
    pegs = "PK,x,y,rho\n0,420000,725000,50\n10,,,50\n40,,,50\n50,420030,725040,50\n"
    assert [xy(row) for row in rows(place(pegs, CRS=UTM)["STATIONS"])][1:3] == [
        (420_006, 725_008),
        (420_024, 725_032),
    ]


def test_a_laid_out_survey_is_true_to_its_bearing_and_places_old_readings(place):
    plan = run(
        "layoutsurvey",
        ORIGIN="41.9,50 [EPSG:4326]",
        BEARING=20,
        N_PROFILES=7,
        STATION_SPACING=1000,
        PROFILES=TEMPORARY,
        BASE_LINE=TEMPORARY,
    )
    pegs = {(r["line"], r["station"]): moved(xy(r), UTM, "EPSG:4326") for r in rows(plan["OUTPUT"])}
    assert (len(pegs), len(rows(plan["PROFILES"])), len(rows(plan["BASE_LINE"]))) == (49, 7, 1)
    ellipsoid = QgsDistanceArea()
    ellipsoid.setEllipsoid("WGS84")
    for peg, bearing, distance in (
        (("P6", "0E"), 20, 6000),
        (("P0", "1000E"), 110, 1000),
        (("P0", "2000W"), -70, 2000),
    ):
        origin, end = QgsPointXY(41.9, 50), QgsPointXY(*pegs[peg])
        assert np.degrees(ellipsoid.bearing(origin, end)) == pytest.approx(bearing, abs=0.01)
        assert ellipsoid.measureLine(origin, end) == pytest.approx(distance, abs=0.01)

    old = place(
        "line,station,rho\nP1,2000W,50\nP1,1500W,50\nP1,1000W,50\nP2,2000W,50\n",
        POSITIONS=plan["OUTPUT"],
    )
    found = {(r["line"], r["chainage"]): np.array(xy(r)) for r in rows(old["STATIONS"])}
    assert moved(found["P2", -2000], UTM, "EPSG:4326") == pytest.approx(pegs["P2", "2000W"])
    assert found["P1", -1500] == pytest.approx(
        (found["P1", -2000] + found["P1", -1000]) / 2, abs=0.01
    )


def soundings_at(headings, points):
    lines = [f"S{n},{x},{y},{s},50" for n, (x, y) in enumerate(points) for s in (1, 2, 4, 8)]
    return "\n".join([f"station,{headings},AB/2,rhoa", *lines])


def test_stations_in_rows_are_given_lines_and_chainages(place):
    content = soundings_at(
        "x,y", [(420_000 + 100 * i, 725_000 + 100 * j) for j in range(3) for i in range(4)]
    )
    stations = rows(place(content, CRS=UTM)["STATIONS"])
    assert [(s["line"], s["chainage"]) for s in stations] == [
        (f"L{j}", 100 * i) for j in (1, 2, 3) for i in range(4)
    ]
    assert rows(place(content, CRS=UTM, INFER_LINES=False)["PROFILES"]) == []


NEAR = [(38.27, 6.56), (38.28, 6.57), (38.26, 6.58), (38.29, 6.55), (38.275, 6.59)]


@pytest.mark.parametrize(
    ("headings", "points", "crs", "words"),
    [
        ("lon,lat", [*NEAR, (6.56, 38.28)], None, ("S5", "swapped")),
        ("x,y", [*NEAR, (6.56, 38.28)], None, ("S5", "swapped")),
        ("lon,lat", [(-7.8, 110.4), (-7.81, 110.42)], None, ("S0", "swapped")),
        ("lat,lon", NEAR, None, ("at sea", "swapped")),
        ("lat,lon", [(3.4, 7.1), (3.41, 7.12)], "EPSG:32631", ("Outside the area", "swapped")),
        ("lon,lat", [*NEAR, (39.27, 6.56)], None, ("Far from", "S5")),
        ("lon,lat", [*NEAR, NEAR[1]], None, ("same spot", "S1 and S5")),
        ("x,y", [(1_420_000, 725_000), (1_420_300, 725_000)], UTM, ("Outside the area", "S0, S1")),
    ],
)
def test_doubtful_positions_are_named(place, headings, points, crs, words):
    place(soundings_at(headings, points), CRS=crs)
    assert place.feedback.warned(*words)


def test_sound_positions_get_no_warning(place):
    place(soundings_at("lon,lat", NEAR))
    assert place.feedback.warnings == []
