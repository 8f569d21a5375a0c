import numpy as np
import pytest
from field_sheets import table
from support import SPREADS, random_earth, schlumberger

EARTH = (200, 20, 5000), (3, 15)


def sheet(factors=None, earth=EARTH):
    factors = factors or {}
    rows = [
        (s, m, schlumberger(*earth, s, m) * factors.get(i, 1)) for i, (s, m) in enumerate(SPREADS)
    ]
    return table("AB/2,MN/2,rhoa", rows=rows)


def flagged(readings):
    return {i: r.note for i, r in enumerate(readings) if r.note}


def test_layered_earths_with_ordinary_noise_are_seldom_flagged(read):
    random = np.random.default_rng(5)
    curves = [
        sheet(dict(enumerate(np.exp(random.normal(0, 0.02, 20)))), random_earth(random))
        for _ in range(40)
    ]
    assert sum(bool(flagged(read(curve))) for curve in curves) <= 2


def test_a_rise_steeper_than_45_degrees_is_flagged_and_kept(read):
    readings = read(sheet({15: 1.4}))
    assert "45°" in flagged(readings)[15]
    assert all(r.used for r in readings)
    assert read.log.warned("row 17", "45°")


@pytest.mark.parametrize("factor", [4, 30, 1 / 4])
def test_a_segment_that_is_off_by_a_factor_is_flagged_where_it_starts(read, factor):
    notes = flagged(read(sheet(dict.fromkeys(range(16, 20), factor))))
    assert list(notes) == [16]
    assert "where MN changes" in notes[16]


def test_a_typed_resistivity_is_checked_against_its_voltage_and_current(read):
    content = table("AB/2,MN/2,K,V,I,rhoa", "{s},{m},{k:.1f},{mv:.3g},50,{r}")
    assert not any("K" in note for note in flagged(read(content)).values())
    readings = read(content.replace("98.2", "89.2"))
    assert (readings[1].rhoa, readings[1].used) == (89.2, True)
    assert read.log.warned("row 3", "typed as 89.2", "K·V/I is 98")


def test_a_geometric_factor_made_for_another_mn_is_flagged(read):
    read(table("AB/2,MN,K,R (ohm)", "{s},{m},{k},{ohm}"))
    assert read.log.warned("K is typed as")


def test_repeats_are_averaged_and_flagged_when_they_disagree(read):
    readings = read("Station,AB/2,rho1,rho2\nA,1,100,102\nA,2,60,120\n")
    assert [(r.rhoa, r.note) for r in readings] == [
        (101, None),
        (90, "the mean of repeats from 60 to 120"),
    ]
