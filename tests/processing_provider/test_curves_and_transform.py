import numpy as np
import pytest
from lateral_support import bilateral_station
from qgis.core import QgsProcessingException
from qgis_lateral import readings_layer
from qgis_support import TEMPORARY, Feedback, rows, run
from support import schlumberger, sounding, wenner

from ves_mapper.core import Reading

EARTH = (100, 10, 1000), (5, 20)
FIELDS = "station array spacing mn2 rhoa azimuth"


def test_the_default_curve_is_that_of_its_earth():
    points = rows(run("curves")["OUTPUT"])
    assert (points[0]["spacing"], points[-1]["spacing"]) == pytest.approx((1, 1000))
    for point in points:
        s = point["spacing"]
        assert point["rhoa"] == pytest.approx(schlumberger(*EARTH, s, s / 1000), rel=1e-4)


@pytest.mark.parametrize(("kind", "count"), enumerate([1, 8, 2, 3, 6, 3, 7]))
def test_every_kind_of_curve_gives_a_table_and_a_figure(kind, count, tmp_path):
    figure = tmp_path / ("curves.svg" if kind else "curves.png")
    points = rows(run("curves", KIND=kind, FIGURE=figure)["OUTPUT"])
    assert len({point["curve"] for point in points}) == count
    assert all(point["rhoa"] > 0 for point in points)
    assert list(tmp_path.iterdir()) == [figure]


def test_the_h_point_is_in_the_models_and_the_log():
    feedback = Feedback()
    results = run(
        "curves", feedback, KIND=2, RHO="16; 4; inf", THICKNESS="3; 15,0", MODELS=TEMPORARY
    )
    reduced = rows(results["MODELS"])[3]
    assert (reduced["thickness"], reduced["rho"]) == pytest.approx((18, 4.57), rel=1e-3)
    assert "18 m, 4.57 Ω·m" in feedback.infos[0]


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [
        ({"RHO": "100, clay"}, "'clay'"),
        ({"RHO": "100, 10"}, "give 1, not 2"),
        ({"RHO": "100, inf, 10"}, "only the last"),
        ({"ARRAY": 10}, "length of AB"),
        ({"MN2": 5}, "MN/2"),
        ({"SHORTEST": 50, "LONGEST": 5}, "must be longer"),
        ({"KIND": 1, "VARY": "h3"}, "no 'h3'"),
        ({"KIND": 3, "RHO": "1, 2", "THICKNESS": "5"}, "three or more"),
        ({"KIND": 4, "ARRAY": 4}, "Schlumberger or the Wenner"),
        ({"KIND": 6, "ANGLES": "120"}, "from 0 to 90"),
    ],
)
def test_a_mistaken_curve_gets_a_plain_message(parameters, cause):
    with pytest.raises(QgsProcessingException, match=cause) as error:
        run("curves", **parameters)
    assert "Traceback" not in str(error.value)


def wenner_station(earth):
    return [Reading("W", a, wenner(*earth, a), array="wenner") for a in np.geomspace(1, 300, 16)]


def test_a_converted_curve_inverts_to_its_earth_and_a_bad_station_costs_only_itself():
    feedback = Feedback()
    layer = readings_layer([*wenner_station(EARTH), Reading("B", 10, 50)], FIELDS)
    results = run("transform", feedback, INPUT=layer)
    assert (results["N_OK"], results["N_FAILED"]) == (1, 1)
    assert feedback.warned("Station B", "5 or more")
    top, middle, _ = rows(run("invert", INPUT=results["OUTPUT"], N_LAYERS=3)["OUTPUT"])
    assert (top["rho"], middle["rho"], middle["thickness"]) == pytest.approx(
        (100, 10, 20), rel=0.05
    )


@pytest.mark.parametrize(
    ("method", "readings", "field", "first"),
    [
        (1, sounding("A", (100, 100), (5,), [1.0] * 16 + [1.2] * 4), "rhoa", 120),
        (2, sounding("A", *EARTH), "rhoa", 99.5),
        (3, sounding("A", *EARTH), "rho_l", 98),
        (4, sounding("A", *EARTH), "transform", 99.8),
        (5, wenner_station(((100, 10), (12,))), "depth", 12),
        (6, bilateral_station("A", "dipole-axial", 30, 36), "dip", 5),
    ],
)
def test_every_transform_gives_its_table_and_a_figure(method, readings, field, first, tmp_path):
    layer = readings_layer(readings, FIELDS, {readings[0].station: (0, 0)})
    row = rows(run("transform", INPUT=layer, METHOD=method, FIGURES=tmp_path)["OUTPUT"])[0]
    assert row[field] == pytest.approx(first, rel=0.02)
    assert row["geometry"] and len(list(tmp_path.glob("*.png"))) == 1


def test_yl_readings_alone_are_told_what_is_needed():
    readings = [Reading("L", ao, 50, 2, "l-perpendicular") for ao in (20, 40, 80, 160, 320)]
    with pytest.raises(QgsProcessingException, match="xL readings"):
        run("transform", INPUT=readings_layer(readings, FIELDS), AB=100)
