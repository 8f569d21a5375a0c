import pytest
from qgis_support import (
    TEMPORARY,
    Feedback,
    memory_layer,
    rows,
    run,
)
from support import DATA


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
