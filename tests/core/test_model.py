import pytest
from support import DATA, read_csv

from ves_mapper.core import LayeredModel, VesError


def test_the_tendaho_models_get_their_printed_types():
    rows = read_csv(DATA / "tendaho_models.csv")
    assert len(rows) == 16
    for row in rows:
        rho = [row[f"rho{n}"] for n in range(1, 8) if row[f"rho{n}"]]
        thickness = [row[f"h{n}"] for n in range(1, 7) if row[f"h{n}"]]
        assert LayeredModel(rho, thickness).curve_type == row["printed_type"]


@pytest.mark.parametrize(
    ("rho", "curve_type"),
    [
        ((50,), "uniform"),
        ((50, 52), "uniform"),
        ((10, 100), "ascending"),
        ((100, 10), "descending"),
        ((10, 100, 1000), "A"),
        ((1000, 100, 10), "Q"),
        ((10, 100, 10), "K"),
        ((100, 10, 10.5, 1000), "H"),
    ],
)
def test_curve_types_count_similar_neighbours_as_one(rho, curve_type):
    assert LayeredModel(rho, [5] * (len(rho) - 1)).curve_type == curve_type


def test_dar_zarrouk_sums_leave_out_the_half_space():
    earth = LayeredModel((16, 4, 41), (3, 15))
    assert 18 / earth.conductance == pytest.approx(4.57, abs=0.005)  # the book's H point
    assert earth.transverse_resistance == 108


def test_a_boundary_belongs_to_the_layer_below():
    earth = LayeredModel((16, 4, 41), (3, 15))
    assert [earth.rho_at(depth) for depth in (0, 2.9, 3, 18, 999)] == [16, 16, 4, 41, 41]


@pytest.mark.parametrize(("rho", "thickness"), [((1, 2), ()), ((1, 0), (3,)), ((1, 2), (-1,))])
def test_an_impossible_model_is_refused(rho, thickness):
    with pytest.raises(VesError):
        LayeredModel(rho, thickness)
