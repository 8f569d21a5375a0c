"""Each step by its id, chained as a model would chain them."""

import pytest
from osgeo import gdal
from qgis.core import (
    QgsApplication,
    QgsProcessingException,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelOutput,
    QgsProject,
    QgsRasterLayer,
)
from qgis_support import TEMPORARY, Feedback, memory_layer, moved, opened, rows, run, sample
from support import DATA

from ves_mapper.processing_provider import algorithm as algorithm_module

UTM = "EPSG:32637"
NAMES = ["import", "georeference", "invert", "slices", "basement", "faults", "zones", "mapsurvey"]


@pytest.mark.parametrize("name", NAMES)
def test_every_algorithm_explains_itself_and_every_parameter(name):
    algorithm = QgsApplication.processingRegistry().algorithmById(f"ves:{name}")
    assert algorithm.shortHelpString()
    assert not algorithm.icon().pixmap(16).isNull()
    assert [p.name() for p in algorithm.parameterDefinitions() if not p.help()] == []


@pytest.mark.parametrize("suffix", ["memory", "gpkg", "shp"])
def test_no_row_is_lost_from_step_to_step(small_survey, tmp_path, suffix):
    def step(name, outputs, **inputs):
        places = {
            o: TEMPORARY if suffix == "memory" else tmp_path / f"{name}_{o}.{suffix}"
            for o in outputs.split()
        }
        results = run(name, **inputs, **places)
        return results, [len(rows(results[output])) for output in places]

    imported, counts = step("import", "OUTPUT", FILES=small_survey)
    assert counts == [9 * 20 + 63]
    placed, counts = step("georeference", "OUTPUT STATIONS PROFILES", INPUT=imported["OUTPUT"])
    assert counts == [243, 72, 3]
    inverted, counts = step("invert", "OUTPUT MODELS FIT", INPUT=placed["OUTPUT"], N_LAYERS=4)
    assert counts == [36, 9, 180]
    assert all(row["geometry"] for row in rows(inverted["OUTPUT"]))
    _, counts = step("basement", "OUTPUT CONTOURS", INPUT=inverted["OUTPUT"])
    assert counts[0] == 9 and counts[1] > 0
    zones, counts = step("zones", "OUTPUT BOUNDARIES", INPUT=inverted["OUTPUT"])
    assert sum(row["n_stations"] for row in rows(zones["OUTPUT"])) == 9
    assert counts[1] > 0
    faults, counts = step("faults", "OUTPUT PICKS SEGMENTS", INPUT=placed["OUTPUT"])
    assert counts[:2] == [1, 3]
    assert sum(row["n_stations"] for row in rows(faults["SEGMENTS"])) == 63

    fields = opened(inverted["OUTPUT"]).fields()
    assert fields.field("thickness").alias() == "Thickness (m)"
    assert opened(zones["OUTPUT"]).renderer().classAttribute() == "curve_type"


def test_the_table_xvi_soundings_invert_with_no_positions():
    readings = run("import", FILES=[DATA / "table_xvi_profile.csv"])["OUTPUT"]
    results = run("invert", INPUT=readings, MODELS=TEMPORARY)
    models = rows(results["MODELS"])
    assert [(m["station"], m["chainage"]) for m in models] == [
        (f"VES{n + 1}", 500 * n) for n in range(5)
    ]
    # VES2 peaks more sharply than any layered earth can.
    assert [m["status"] for m in models] == ["ok", "poor fit", "ok", "ok", "ok"]
    assert [m["rms_pct"] < 8 for m in models] == [True, False, True, True, True]
    assert not results["OUTPUT"].isSpatial()
    for model in models:
        *cover, half_space = (
            r for r in rows(results["OUTPUT"]) if r["station"] == model["station"]
        )
        assert (half_space["thickness"], half_space["bottom"]) == (None, None)
        assert model["s_total"] == pytest.approx(sum(r["thickness"] / r["rho"] for r in cover))
        assert model["t_total"] == pytest.approx(sum(r["thickness"] * r["rho"] for r in cover))


def test_a_users_own_table_inverts_and_its_bad_station_is_reported():
    good = [(None, "=1+1 $x$", str(s), "50") for s in (1, 2, 4, 8, 16)]
    table = memory_layer(
        "None?field=STATION:string&field=Spacing:string&field=rhoa:string",
        [*good, (None, "lone", "3", "9")],
    )
    feedback = Feedback()
    results = run("invert", feedback, INPUT=table, MODELS=TEMPORARY, FIT=TEMPORARY)
    assert [(m["station"], m["status"], m["curve_type"]) for m in rows(results["MODELS"])] == [
        ("=1+1 $x$", "ok", "uniform"),
        ("lone", "failed", None),
    ]
    assert len(rows(results["FIT"])) == 6
    assert feedback.warned("lone", "not inverted")


def test_figures_stay_in_their_folder_whatever_the_station_is_called(tmp_path):
    features = [
        (None, name, s, 50.0 + s) for name in ("../a", r"$\frac$") for s in (1, 2, 4, 8, 16)
    ]
    table = memory_layer(
        "None?field=station:string&field=spacing:double&field=rhoa:double", features
    )
    run("invert", INPUT=table, FIGURES=tmp_path / "figures")
    assert sorted(str(p.relative_to(tmp_path)) for p in tmp_path.rglob("*.png")) == [
        "figures/a.png",
        "figures/frac.png",
    ]


def own_layers(crs=UTM, basement_rho=lambda x, y: 2000):
    """A hand-made table with only the four fields: 20 ohm-m, deepening eastward from 20 m."""
    features = []
    for x in range(0, 1001, 250):
        for y in range(0, 1001, 250):
            point = moved((420_000 + x, 725_000 + y), UTM, crs)
            features += [
                (point, f"{x},{y}", 2, basement_rho(x, y), None),
                (point, f"{x},{y}", 1, 20, 20 + x / 25),
            ]
    fields = "field=station:string&field=layer:integer&field=rho:double&field=thickness:double"
    return memory_layer(f"Point?crs={crs}&{fields}", features)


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


def test_the_steps_chain_in_a_processing_model(small_survey):
    import processing

    source = QgsProcessingModelChildParameterSource
    model = QgsProcessingModelAlgorithm()
    inputs = {"FILES": [source.fromStaticValue(str(path)) for path in small_survey]}
    for name in ("import", "georeference", "invert", "zones"):
        child = QgsProcessingModelChildAlgorithm(f"ves:{name}")
        child.setChildId(name)
        for parameter, sources in inputs.items():
            child.addParameterSources(parameter, sources)
        if name == "zones":
            output = QgsProcessingModelOutput("result")
            output.setChildOutputName("OUTPUT")
            child.setModelOutputs({"result": output})
        model.addChildAlgorithm(child)
        inputs = {"INPUT": [source.fromChildOutput(name, "OUTPUT")]}
    model.updateDestinationParameters()
    (destination,) = (d.name() for d in model.destinationParameterDefinitions())
    processing.runAndLoadResults(model, {destination: TEMPORARY})
    (zones,) = QgsProject.instance().mapLayers().values()
    assert sum(row["n_stations"] for row in rows(zones)) == 9
    assert zones.renderer().type() == "categorizedSymbol"


def test_outputs_that_processing_loads_are_styled(tmp_path):
    import processing

    outputs = {
        "OUTPUT": TEMPORARY,
        "DEPTH": str(tmp_path / "d.tif"),
        "CONTOURS": str(tmp_path / "c.gpkg"),
    }
    processing.runAndLoadResults("ves:basement", {"INPUT": own_layers(), **outputs})
    loaded = QgsProject.instance().mapLayers().values()
    assert sorted(m.renderer().type() for m in loaded) == [
        "categorizedSymbol",
        "singleSymbol",
        "singlebandpseudocolor",
    ]
    assert sum(m.labelsEnabled() for m in loaded if not isinstance(m, QgsRasterLayer)) == 2


def test_a_table_can_be_written_twice_into_a_shared_geopackage(tmp_path):
    destination = f"ogr:dbname='{tmp_path / 'all.gpkg'}' table=\"my zones\" (geom)"
    for _ in range(2):
        source = run("zones", INPUT=own_layers(), OUTPUT=destination)["OUTPUT"]
    assert opened(source).renderer().type() == "categorizedSymbol"
    assert len(rows(f"{tmp_path / 'all.gpkg'}|layername=layer_styles")) == 1


@pytest.mark.parametrize(
    ("name", "parameters", "cause"),
    [
        ("invert", {}, "no field rhoa"),
        ("slices", {"DEPTHS": "5, deep"}, "'deep'"),
        ("slices", {"CELL_SIZE": 0.01}, "over the limit"),
        ("basement", {"DEPTH": "/no/such/folder/d.tif"}, "/no/such/folder"),
    ],
)
def test_a_mistake_gets_a_plain_message_and_leaves_the_earlier_result(
    tmp_path, name, parameters, cause
):
    earlier = tmp_path / ("out.tif" if name == "slices" else "out.gpkg")
    earlier.write_text("earlier")
    with pytest.raises(QgsProcessingException, match=cause) as error:
        run(name, INPUT=own_layers(), OUTPUT=earlier, **parameters)
    assert "Traceback" not in str(error.value)
    assert earlier.read_text() == "earlier"


@pytest.mark.parametrize("name", NAMES[:-1])
def test_every_step_can_be_cancelled_and_then_writes_nothing(example, small_survey, tmp_path, name):
    table = "readings" if name in ("georeference", "invert", "faults") else "layers"
    feedback = Feedback()
    feedback.progressChanged.connect(lambda _: feedback.cancel())
    output = tmp_path / ("out.tif" if name == "slices" else "out.gpkg")
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run(
            name,
            feedback,
            FILES=small_survey,
            INPUT=opened(example, table),
            DEPTH=tmp_path / "d.tif",
            OUTPUT=output,
        )
    assert list(tmp_path.iterdir()) == []


def test_a_missing_library_is_named(monkeypatch):
    monkeypatch.setattr(algorithm_module, "_LIBRARIES", ("scipy", "absent_library"))
    runnable, reason = QgsApplication.processingRegistry().algorithmById("ves:zones").canExecute()
    assert not runnable
    assert "python3-absent_library" in reason and "scipy" not in reason
