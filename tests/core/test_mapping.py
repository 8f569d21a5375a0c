import math

import numpy as np
import pytest
from shapely.geometry import MultiPoint, Point
from shapely.ops import unary_union
from support import Log

from ves_mapper.core import LayeredModel, VesError
from ves_mapper.core.errors import NotEnoughData
from ves_mapper.core.mapping.basement import BasementRule, basement_surfaces, find_basement
from ves_mapper.core.mapping.sites import LayerRow, Site, assemble_sites
from ves_mapper.core.mapping.slices import depth_slices, parse_depths
from ves_mapper.core.mapping.zones import curve_type_zones
from ves_mapper.core.names import StationKey
from ves_mapper.core.survey.stations import Station

RULE = BasementRule(100, 5)
GRID = [(x, y) for x in range(0, 501, 100) for y in range(0, 501, 100)]


def site(point, rho, thickness=(), doi=None):
    station = Station(StationKey("", str(point)), point and tuple(map(float, point)), elev=300)
    return Site(station, LayeredModel(rho, thickness), (None,) * len(rho), doi)


def at(surface, x, y):
    grid = surface.grid
    return surface.values[int((grid.north - y) / grid.cell), int((x - grid.west) / grid.cell)]


def slice_of(sites, depth=5, cell=0, log=None):
    return depth_slices(sites, [depth], cell, log or Log())[0].surface


def test_midway_between_10_and_1000_is_100():
    surface = slice_of([site(p, [10 if p[0] < 250 else 1000]) for p in GRID])
    assert at(surface, 250, 250) == pytest.approx(100, rel=0.05)
    assert at(surface, 100, 300) == pytest.approx(10, rel=0.02)
    assert 9.999 < np.nanmin(surface.values) < np.nanmax(surface.values) < 1000.1


@pytest.mark.parametrize("count", [60, 2100])
def test_a_smooth_field_is_recovered_between_scattered_stations(count):
    def truth(x, y):
        return 50 * math.exp(x / 600 + math.sin(y / 400))

    random = np.random.default_rng(2)
    sites = [site(tuple(p), [truth(*p)]) for p in random.uniform(0, 1000, (count, 2))]
    surface = slice_of(sites, cell=8)
    for x, y in random.uniform(200, 800, (40, 2)):
        assert at(surface, x, y) == pytest.approx(truth(x, y), rel=0.06)


def test_a_slice_is_blank_below_the_depth_of_investigation():
    sites = [site(p, [50], doi=20 if p[0] > 250 else 80) for p in GRID]
    surface = slice_of(sites, depth=50)
    assert at(surface, 100, 100) == pytest.approx(50)
    assert np.isnan(at(surface, 400, 100))
    with pytest.raises(NotEnoughData, match="80 m or less"):
        slice_of(sites, depth=100)


@pytest.mark.parametrize("width", [1, 3])
def test_the_hollow_of_an_l_shaped_survey_is_blank(width):
    points = [(100 * i, 100 * j) for i in range(21) for j in range(21) if min(i, j) < width]
    surface = slice_of([site(p, [50]) for p in points])
    assert np.isnan(at(surface, 900, 900))
    assert at(surface, 1550, 10) == pytest.approx(50)


def test_dense_lines_far_apart_are_bridged():
    surface = slice_of([site((x, y), [50]) for x in range(0, 3000, 50) for y in (0, 1000, 2000)])
    assert at(surface, 1500, 500) == pytest.approx(50)


def test_one_line_gives_a_strip_and_says_so():
    log = Log()
    surface = slice_of([site((n * 100, n * 100), [50]) for n in range(8)], log=log)
    assert at(surface, 350, 350) == pytest.approx(50)
    assert np.isnan(at(surface, 500, 200))
    assert log.warned("one line")


def test_two_stations_on_one_spot_are_averaged():
    sites = [site((0, 0), [10]), site((0, 0), [1000]), site((100, 0), [100]), site((0, 100), [100])]
    assert at(slice_of(sites), 1, 1) == pytest.approx(100)


@pytest.mark.parametrize(
    ("points", "cell", "cause"),
    [(GRID[:2], 0, "3 or more"), (GRID, 1e-3, "limit"), (GRID, 1e5, "too large")],
)
def test_an_impossible_map_gets_a_plain_message(points, cell, cause):
    with pytest.raises(VesError, match=cause):
        slice_of([site(p, [50]) for p in points], cell=cell)


def test_depths_are_read_as_typed():
    assert parse_depths("5, 10,20 m 10") == [5, 10, 20]
    assert parse_depths("2,5; 7,5") == [2.5, 7.5]
    with pytest.raises(VesError, match="'deep'"):
        parse_depths("5, deep")


@pytest.mark.parametrize(
    ("rho", "thickness", "depth", "conductance"),
    [
        ((100, 11, 5000), (5, 10.45), 15.45, 1.0),  # the book's worked example
        ((100, 11, math.inf), (10, 30.8), 40.8, 2.9),
        ((20, 1500, 3000), (10, 30), 10, 0.5),  # basement fitted as two layers
        ((30, 150, 3000), (3, 30), 33, 0.3),
        ((300, 100, 20), (3, 10), None, 0.11),
        ((20, 2000, 200), (10, 20), None, 0.51),  # a resistive bed, with a conductor under it
        ((5, 2, 20), (5, 40), None, 21),  # sand under clay
        ((300, 100, 350), (3, 10), None, 0.11),
        ((500,), (), None, 0),
    ],
)
def test_basement_is_a_resistive_unit_with_nothing_conductive_under_it(
    rho, thickness, depth, conductance
):
    found = find_basement(site((0, 0), rho, thickness), RULE)
    assert found.depth == (depth and pytest.approx(depth))
    assert found.elevation == (depth and pytest.approx(300 - depth))
    assert found.conductance == pytest.approx(conductance)
    assert found.reached == (found.note is None) == (depth is not None)


def test_a_layer_below_the_depth_of_investigation_has_no_say_in_basement():
    assert find_basement(site((0, 0), (600, 34, 5500, 200), (2, 10, 67), doi=70), RULE).depth == 12
    assert not find_basement(site((0, 0), (600, 34, 5500), (2, 80), doi=70), RULE).reached


@pytest.mark.parametrize(
    ("rho", "depth", "other"), [((30, 700, 2500), 10, "40 m"), ((50, 400, 4000), 40, "10 m")]
)
def test_of_two_rises_the_far_greater_or_else_the_deeper_is_basement_and_the_other_is_noted(
    rho, depth, other
):
    found = find_basement(site((0, 0), rho, (10, 30)), RULE)
    assert found.depth == depth
    assert other in found.note


def test_a_mistyped_coordinate_costs_that_station_only():
    log = Log()
    surface = slice_of([site(p, [50]) for p in [*GRID, (200, 7e6)]], log=log)
    assert surface.grid.cell <= 2
    assert log.warned("very far", "7000000")


def test_no_depth_is_mapped_around_a_station_that_did_not_reach_basement():
    sites = [site(p, (50, 20 if p == (200, 200) else 2000), [30]) for p in GRID]
    conductance, depth = basement_surfaces([find_basement(s, RULE) for s in sites], 0, Log())
    assert (at(depth, 400, 400), at(conductance, 400, 400)) == pytest.approx((30, 0.6))
    assert np.isnan([at(depth, 200, 200), at(conductance, 200, 200)]).all()


def test_a_station_whose_rows_make_no_model_is_named_and_left_out():
    good, bad = (Station(StationKey("", name)) for name in ("good", "bad"))
    rows = [
        LayerRow(good, 2, 900, None),
        LayerRow(good, 1, 10, 5),
        LayerRow(bad, 1, 10, None),
        LayerRow(bad, 2, 9, None),
    ]
    log = Log()
    assert [s.model for s in assemble_sites(rows, log)] == [LayeredModel((10, 900), (5,))]
    assert log.warned("bad", "thickness")


MODELS = {"H": (100, 10, 1000), "K": (10, 100, 10), "A": (10, 100, 1000)}


@pytest.mark.parametrize("seed", range(12))
def test_zones_tile_the_survey_and_hold_their_own_stations(seed):
    random = np.random.default_rng(seed)
    if seed % 2:
        points = random.uniform(0, 2000, (random.integers(3, 60), 2))
    else:  # a turned grid, whose Voronoi vertices nearly coincide
        turn = random.uniform(0, 3) * (seed > 0)
        points = np.array(GRID) @ [
            [math.cos(turn), math.sin(turn)],
            [-math.sin(turn), math.cos(turn)],
        ]
    points = points + np.array([500_000, 9_000_000])
    types = random.choice(list(MODELS), len(points))
    zones, boundaries = curve_type_zones(
        [site(tuple(p), MODELS[t], (3, 9)) for p, t in zip(points, types)], Log()
    )

    union = unary_union([zone.polygon for zone in zones])
    assert all(zone.polygon.is_valid and zone.n_stations for zone in zones)
    assert sum(zone.polygon.area for zone in zones) == pytest.approx(union.area)
    assert MultiPoint(points).convex_hull.difference(union).area < 1e-6
    assert sum(zone.n_stations for zone in zones) == len(points)
    for point, curve_type in zip(points, types):
        assert [z.curve_type for z in zones if z.polygon.contains(Point(point))] == [curve_type]
    shared = (sum(zone.polygon.length for zone in zones) - union.length) / 2
    assert sum(boundary.line.length for boundary in boundaries) == pytest.approx(shared, abs=0.01)


def test_one_type_makes_one_zone_with_no_boundary():
    zones, boundaries = curve_type_zones([site(p, MODELS["H"], (3, 9)) for p in GRID], Log())
    assert [(z.curve_type, z.n_stations) for z in zones] == [("H", 36)]
    assert boundaries == []


def test_zones_leave_no_hole_inside_a_ring_of_stations():
    ring = [(1000 * math.cos(a), 1000 * math.sin(a)) for a in np.linspace(0, 6.2, 50)]
    (zone,), _ = curve_type_zones([site(p, MODELS["H"], (3, 9)) for p in ring], Log())
    assert zone.polygon.contains(Point(0, 0))
