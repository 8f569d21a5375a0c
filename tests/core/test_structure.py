import numpy as np
import pytest
from support import Log

from ves_mapper.core import Reading
from ves_mapper.core.readings import by_station
from ves_mapper.core.structure.interpretation import interpret_structure
from ves_mapper.core.structure.stretches import fit_stretches
from ves_mapper.core.structure.traverses import find_traverses
from ves_mapper.core.survey.stations import Station


def trace(y):
    return 800 + 0.3 * y


def crossing_trace(y):
    return 1500 - 0.6 * y


def interpret(ground, seed=0, lines=5, step=40, spacings=(50,), log=None):
    """Synthetic lines 2 km long and 300 m apart, with 6 % noise; every other one runs backwards."""
    random = np.random.default_rng(seed)
    readings, stations = [], {}
    for n in range(lines):
        for x in np.arange(0.0, 2001, step):
            for spacing in spacings:
                value = ground(x, 300 * n) * np.exp(random.normal(0, 0.06))
                readings.append(Reading(f"{x}", spacing, value, line=f"L{n}"))
            key = readings[-1].key
            stations[key] = Station(key, (x, 300.0 * n), 2000 - x if n % 2 else x)
    log = log or Log()
    return interpret_structure(
        find_traverses(by_station(readings), stations, None, False, log), 1.3, 3, log
    )


def error(fault, true_trace):
    return max(abs(x - true_trace(y)) for x, y in (fault.start, fault.end))


def step(x, y):
    return 50 * 3.0 ** (x > trace(y))


GROUNDS = {
    "step": (step, "contact"),
    "ramp": (lambda x, y: 60 + 120 * np.clip(0.5 + (x - trace(y)) / 240, 0, 1), "contact"),
    "rounded ramp": (lambda x, y: 50 * 2 ** -np.tanh((x - trace(y)) / 100), "contact"),
    "step on a trend": (lambda x, y: step(x, y) * np.exp(-x / 1000), "contact"),
    "narrow low": (lambda x, y: 400 - 280 * np.exp(-(((x - trace(y)) / 60) ** 2)), "conductor"),
}


@pytest.mark.parametrize("name", GROUNDS)
def test_a_fault_is_found_once_and_in_its_place(name):
    ground, kind = GROUNDS[name]
    for seed in range(8):
        (fault,) = interpret(ground, seed).faults
        assert (fault.kind, len(fault.picks)) == (kind, 5)
        assert error(fault, trace) < 60


def test_two_crossing_faults_are_both_found():
    faults = interpret(lambda x, y: step(x, y) * 2.5 ** (x > crossing_trace(y))).faults
    assert len(faults) == 2
    assert all(min(error(fault, line) for fault in faults) < 60 for line in (trace, crossing_trace))


@pytest.mark.parametrize("ground", [lambda x, y: 100, lambda x, y: 50 * np.exp(x / 1500)])
def test_noise_and_a_regional_trend_are_no_fault(ground):
    assert not any(interpret(ground, seed).faults for seed in range(20))


def test_a_stray_pick_neither_joins_nor_bends_the_line():
    structure = interpret(lambda x, y: 50 * 3.0 ** (x > (1700 if y == 600 else trace(y))))
    (fault,) = structure.faults
    assert (len(structure.picks), len(fault.picks)) == (5, 4)
    assert error(fault, trace) < 30


def test_one_high_reading_is_no_pick():
    assert not interpret(lambda x, y: 1000 if x == 1000 else 100).picks


def test_one_line_gives_a_pick_and_says_why_no_fault():
    log = Log()
    structure = interpret(step, lines=1, log=log)
    assert [pick.contrast for pick in structure.picks] == [pytest.approx(3, rel=0.1)]
    assert not structure.faults
    assert log.warned("one profile")


def test_without_profiling_the_soundings_are_read_at_one_spacing():
    log = Log()
    (fault,) = interpret(step, step=250, spacings=(1.5, 5, 20, 75, 200, 500), log=log).faults
    assert error(fault, trace) < 125
    assert "soundings at a spacing of 75 m" in log.infos[0]


def test_stretches_give_back_the_lines_that_made_them():
    x = np.arange(0.0, 3000, 100)
    rhoa = np.where(x < 1000, 20, np.where(x < 1800, 0.1 * x - 60, 140))
    stretches = fit_stretches(x, rhoa, np.full(len(x), 0.02))
    assert [s.last for s in stretches] == [9, 17, 29]
    assert [(s.slope, s.intercept) for s in stretches] == [
        pytest.approx(line) for line in ((0, 20), (0.1, -60), (0, 140))
    ]
