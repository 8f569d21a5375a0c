from dataclasses import replace

import numpy as np
import pytest
from lateral_support import anisotropic_station, contact_station, toward
from qgis.core import QgsGeometry, QgsPointXY, QgsProcessingException
from qgis_lateral import CONVERGENCE, ORIGIN, readings_layer
from qgis_support import TEMPORARY, UTM, Feedback, rows, run

from ves_mapper.core import Reading

FOUR = (0, 45, 90, 135)
FIELDS = "station spacing rhoa azimuth"


def test_a_table_with_no_positions_gives_its_contact():
    readings = [*contact_station("A", -30, 70, FOUR), Reading("B", 10, 50)]
    feedback = Feedback()
    results = run("contact", feedback, INPUT=readings_layer(readings, FIELDS), TRACES=TEMPORARY)
    good, bad = rows(results["OUTPUT"])
    assert (good["distance"], good["rho1"]) == pytest.approx((30, 50), rel=0.1)
    assert good["strike"] == pytest.approx(70, abs=5)
    assert (good["verdict"], bad["verdict"], bad["distance"]) == ("contact", "failed", None)
    assert not rows(results["TRACES"])
    assert feedback.warned("No trace", "position")


def test_without_an_azimuth_there_is_an_angle_but_no_strike():
    readings = contact_station("A", -30, 70, [10], (400, 50))
    (row,) = rows(run("contact", INPUT=readings_layer(readings, "station spacing rhoa"))["OUTPUT"])
    assert (row["strike"], row["angle"]) == (None, pytest.approx(60, abs=5))
    assert "azimuth" in row["note"]


@pytest.mark.parametrize("crs", [UTM, "EPSG:4326"])
def test_two_stations_put_the_trace_on_the_map_by_true_north(crs, tmp_path):
    readings = [r for x in (-30, 60) for r in contact_station(f"${x}$", x, 20, FOUR, noise=0.002)]
    right = toward(110 + CONVERGENCE)
    places = {f"${x}$": ((x * right).real, (x * right).imag) for x in (-30, 60)}
    layer = readings_layer(readings, f"{FIELDS} mn2", places, crs)
    (trace,) = rows(run("contact", INPUT=layer, TRACES=TEMPORARY, FIGURES=tmp_path)["TRACES"])
    assert (trace["status"], trace["strike"]) == ("resolved", pytest.approx(20, abs=0.5))
    if crs == UTM:
        assert trace["geometry"].distance(QgsGeometry.fromPointXY(QgsPointXY(*ORIGIN))) < 1
    assert len(list(tmp_path.glob("*.png"))) == 2


def test_diagrams_are_polygons_about_their_stations(tmp_path):
    readings = anisotropic_station("A", 1.5, 60, range(0, 180, 30), noise=0)
    readings += anisotropic_station("B", 1.0, 0, FOUR) + anisotropic_station("C", 1.5, 0, [0])
    layer = readings_layer(readings, FIELDS, {"A": (0, 0), "B": (500, 0), "C": (900, 0)})
    feedback = Feedback()
    results = run(
        "azimuthal",
        feedback,
        INPUT=layer,
        SPACING=35,
        RADIUS=100,
        ELLIPSES=TEMPORARY,
        FIGURES=tmp_path,
    )
    a, b = rows(results["OUTPUT"])
    assert (a["spacing"], a["anisotropy"], a["strike"]) == pytest.approx((30, 1.5, 60))
    assert (a["exceeds"], b["exceeds"]) == (1, 0)
    assert a["geometry"].isGeosValid()
    ellipse = rows(results["ELLIPSES"])[0]["geometry"]
    assert ellipse.area() == pytest.approx(np.pi * 100 * 100 / 1.5, rel=0.01)
    tip = ellipse.vertexAt(0)
    assert complex(tip.x(), tip.y()) - complex(*ORIGIN) == pytest.approx(
        100 * toward(60 + CONVERGENCE), abs=0.2
    )
    assert feedback.warned("No diagram at C", "1 azimuth")
    assert {path.name for path in tmp_path.iterdir()} == {"A.png", "B.png"}


@pytest.mark.parametrize("azimuth", [30, None])
def test_one_azimuth_is_told_what_an_ellipse_needs(azimuth):
    readings = [replace(r, azimuth=azimuth) for r in anisotropic_station("A", 1.5, 0, [30])]
    with pytest.raises(QgsProcessingException, match="3 or more azimuths"):
        run("azimuthal", INPUT=readings_layer(readings, FIELDS))


@pytest.mark.parametrize("name", ["contact", "azimuthal", "transform", "curves"])
def test_a_cancelled_run_writes_nothing(name, tmp_path):
    readings = [r for n in range(3) for r in contact_station(f"S{n}", -30, 70, FOUR)]
    feedback = Feedback()
    feedback.progressChanged.connect(lambda _: feedback.cancel())
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run(name, feedback, INPUT=readings_layer(readings, FIELDS), OUTPUT=tmp_path / "out.gpkg")
    assert not list(tmp_path.iterdir())
