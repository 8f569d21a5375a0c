"""Each step by its id, chained as a model would chain them."""

import pytest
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
from qgis_support import (
    TEMPORARY,
    Feedback,
    opened,
    own_layers,
    rows,
    run,
)

from ves_mapper.processing_provider import algorithm as algorithm_module
from ves_mapper.processing_provider.provider import ALGORITHMS

NAMES = ["import", "georeference", "invert", "slices", "basement", "faults", "zones", "mapsurvey"]


@pytest.mark.parametrize("name", [kind.NAME for kind in ALGORITHMS])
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


def test_two_outputs_cannot_be_sent_to_one_file(tmp_path):
    with pytest.raises(QgsProcessingException, match="another output"):
        run("zones", INPUT=own_layers(), OUTPUT=tmp_path / "a.gpkg", BOUNDARIES=tmp_path / "a.gpkg")
