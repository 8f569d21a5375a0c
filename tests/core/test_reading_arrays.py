"""Each array's sheet, with resistances worked out here from where the electrodes stand."""

import cmath
import math

import pytest

RHO = 80.0
TILT = cmath.rect(1, math.radians(30))


def resistance(a, b, m, n):
    def potential(at):
        return (
            0 if at is None else sum(s / abs(at - c) for s, c in ((1, a), (-1, b)) if c is not None)
        )

    return abs(potential(m) - potential(n)) * RHO / (2 * math.pi)


def dipole(along):
    return lambda s: (-3, 3, s * TILT - along, s * TILT + along)


ANGLED = "spacing,AB,MN,angle", "{s},6,2,30"
SHEETS = {
    "pole-dipole": ("AO,MN", "{s},2", lambda s: (0, None, s - 1, s + 1)),
    "pole-pole": ("Pole-pole\na", "{s}", lambda s: (0, None, s, None)),
    "dipole-axial": ("Dipole-dipole\nr,AB,MN", "{s},6,2", lambda s: (-3, 3, s - 1, s + 1)),
    "dipole-equatorial": (
        "Equatorial dipole\nAB = 6 m\ndistance,MN",
        "{s},2",
        lambda s: (-3, 3, s * 1j - 1, s * 1j + 1),
    ),
    "dipole-azimuthal": (f"Azimuthal dipole\n{ANGLED[0]}", ANGLED[1], dipole(1j * TILT)),
    "dipole-radial": (f"Radial dipole\n{ANGLED[0]}", ANGLED[1], dipole(TILT)),
    "dipole-parallel": (f"Parallel dipole\n{ANGLED[0]}", ANGLED[1], dipole(1)),
    "dipole-perpendicular": (f"Perpendicular dipole\n{ANGLED[0]}", ANGLED[1], dipole(1j)),
    "l-perpendicular": (
        "array,AO,AB,MN",
        "yL,{s},50,2",
        lambda s: (0, 50, (s - 1) * 1j, (s + 1) * 1j),
    ),
    "l-parallel": ("array,AO,AB,MN", "xL,{s},50,2", lambda s: (0, 50, s * 1j - 1, s * 1j + 1)),
}


@pytest.mark.parametrize("array", SHEETS)
def test_uniform_ground_reads_its_own_resistivity_with_every_array(read, array):
    header, row, electrodes = SHEETS[array]
    spacings = (10, 20, 40, 80)
    lines = [f"{row.format(s=s)},{resistance(*electrodes(s))}" for s in spacings]
    readings = read("\n".join([f"{header},resistance", *lines]))
    assert [(r.array, r.spacing) for r in readings] == [(array, s) for s in spacings]
    assert [r.rhoa for r in readings] == pytest.approx([RHO] * 4)
    assert [
        abs(r.electrodes().geometric_factor) * resistance(*electrodes(r.spacing)) for r in readings
    ] == pytest.approx([RHO] * 4)


@pytest.mark.parametrize(
    ("title", "spacing", "distances"),
    [
        ("Dipole-dipole", 20, (15, 20, 20, 25)),
        ("", 20, (15, 20, 20, 25)),
        ("Pole-dipole", 17.5, (15, 20, None, None)),
        ("Wenner-Schlumberger", 17.5, (15, 20, 20, 15)),
    ],
)
def test_a_and_n_give_the_distances_of_the_array_that_is_named(read, title, spacing, distances):
    last = read(f"{title}\na,n,rhoa\n5,1,50\n,2,50\n,3,50\n")[-1]
    assert (last.spacing, last.am, last.an, last.bm, last.bn) == (spacing, *distances)
    assert read.log.warned("Set 'Array'") == (not title)


@pytest.mark.parametrize(
    ("electrodes", "array", "spacing"),
    [
        ((0, 30, 10, 20), "wenner", 10),
        ((0, 30, 14, 16), "schlumberger", 15),
        ((0, 5, 20, 25), "dipole-axial", 20),
        ((0, None, 20, 25), "pole-dipole", 22.5),
        ((None, 0, 25, 20), "pole-dipole", 22.5),
        ((0, None, 20, None), "pole-pole", 20),
        ((0, 100, 20, 25), "general", 50),
    ],
)
def test_positions_are_recognised_as_the_array_that_they_make(read, electrodes, array, spacing):
    cells = ",".join("9999999" if x is None else str(x) for x in electrodes)
    (reading,) = read(f"C1,C2,P1,P2,R (ohm)\n{cells},{-resistance(*electrodes)}\n")
    assert (reading.array, reading.spacing, reading.rhoa) == (array, spacing, pytest.approx(RHO))


def test_four_electrodes_may_stand_anywhere_on_the_ground(read):
    value = resistance(0, 10, 10j, 12 + 9j)
    (reading,) = read(f"xA,yA,xB,yB,xM,yM,xN,yN,V/I\n0,0,10,0,0,10,12,9,{value}\n")
    assert (reading.array, reading.am, reading.an, reading.rhoa) == (
        "general",
        10,
        15,
        pytest.approx(RHO),
    )


def test_readings_that_share_a_midpoint_are_a_sounding(read):
    rows = [f"{c - s},{c + s},{c - 1},{c + 1},50" for s in (3, 5, 9, 20) for c in (100, 140)]
    readings = read("\n".join(["Spa.1,Spa.2,Spa.3,Spa.4,Rho", *rows]), name="east.txt")
    assert [(r.line, r.chainage, r.array, r.spacing) for r in readings] == [
        ("east", c, "schlumberger", s) for c in (100, 140) for s in (3, 5, 9, 20)
    ]


def test_a_dipole_that_walks_away_is_one_sounding(read):
    readings = read("A,B,M,N,rhoa\n" + "".join(f"0,5,{m},{m + 5},50\n" for m in (10, 20, 40, 80)))
    assert {r.station for r in readings} == {"VES 1"}


def test_pygimli_errors_are_fractions_and_unnamed_ipi2win_stations_are_numbered(read):
    assert [
        r.error_pct for r in read("# a note\n1 0.3 50 0.03\n2 0.3 55 0.05\n", name="a.ves")
    ] == [3, 5]
    readings = read("\n\n2 0 2 S\n1 2\nVES_name\n2\n10 11\nVES_name\n1\n20\n", name="site.dat")
    assert [r.station for r in readings] == ["site-1", "site-1", "site-2"]
