import math
import random

import pytest
from support import Log, read_csv

from ves_mapper.core import VesError, read_files
from ves_mapper.core.reading import text

CURVE = [(1.5, 0.5, 120.5), (3, 0.5, 98.2), (6, 0.5, 61), (6, 2, 64.1), (12, 2, 1250.5)]


def table(header, row="{s},{m},{r}", rows=CURVE):
    def resistance(s, m, r):
        return r * 2 * m / (math.pi * (s * s - m * m))

    lines = [
        row.format(
            s=s,
            m=m,
            r=r,
            ab=2 * s,
            mn=2 * m,
            sf=s / 0.3048,
            mf=m / 0.3048,
            ohm=resistance(s, m, r),
            mv=50 * resistance(s, m, r),
        )
        for s, m, r in rows
    ]
    return "\n".join([header, *lines]).strip("\n") + "\n"


@pytest.fixture
def read(tmp_path):
    def read(content, name="VES 1.csv", **options):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        read.log = Log()
        return read_files([path], reporter=read.log, **options).readings

    return read


CLEAN = table("AB/2,MN/2,rhoa")
TWINS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "code page": table("AB/2,MN/2,Résistivité apparente").encode("cp1252"),
    "old mac": CLEAN.replace("\n", "\r"),
    "decimal commas": table("AB/2;MN/2;rhoa", "{s};{m};{r}").replace(".", ","),
    "quoted decimal commas": table("AB/2,MN/2,rhoa", '"{s}","{m}","{r}"').replace(".", ","),
    "thousands": table("AB/2,MN/2,rhoa", '{s},{m},"{r:,}"'),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": table("AB/2 (m)  MN/2 (m) App. Res. (ohm m)", "  {s}   {m} {r}"),
    "no headings": table("# AB/2 in metres", "{s} {m} {r}"),
    "commented headings": table("# AB/2 MN/2 rhoa", "{s} {m} {r}"),
    "columns swapped": table("ρa (Ω·m),MN_2,ab2", "{r},{m},{s}"),
    "full lengths": table("AB,MN,Ro_a", "{ab},{mn},{r}"),
    "feet": table("AB/2 (ft),MN/2 [ft],rhoa_ohm_m", "{sf},{mf},{r}"),
    "units row": table("AB/2,MN/2,rhoa\nft,ft,ohm.m", "{sf},{mf},{r}"),
    "units in cells": table("AB/2,MN/2,rhoa", "{sf} ft,{m} m,{r} ohm-m"),
    "long headings": table(
        "Electrode spacing (AB/2),Potential spacing MN/2 (m),Apparent resistivity in ohm-m"
    ),
    "resistance": table("AB/2,MN/2,R (ohm)", "{s},{m},{ohm}"),
    "voltage and current": table("AB/2,MN/2,V (mV),I (A)", "{s},{m},{mv},0.05"),
    "title and remarks": table(
        "Survey of the north field\n\n,No,AB/2,MN/2,rhoa,", ",7,{s},{m},{r},"
    )
    + "\nRain after noon\n",
    "total row": table("Station,AB/2,MN/2,rhoa", "VES 1,{s},{m},{r}") + "Total,28.5,5.5,1594.3\n",
    "MN where it changes": "AB/2,MN/2,rhoa\n1.5,0.5,120.5\n3,,98.2\n6,,61\n6,2,64.1\n12,,1250.5\n",
    "headings repeated": table("AB/2,MN/2,rhoa", rows=CURVE[:3])
    + table("AB/2,MN/2,rhoa", rows=CURVE[3:]),
    "geometric factor beside a station": table("AB/2,MN/2,G.F,VES 1", "{s},{m},{ab},{r}"),
    "rows counted as stations": table("Station No,AB/2,MN/2,rhoa", "{r},{s},{m},{r}"),
    "interpretation below": CLEAN + "Layer,Resistivity,Thickness\n1,120,2\n2,40,9\n3,900\n",
    "ditto marks": table("Station,AB/2,MN/2,rhoa", "-do-,{s},{m},{r}").replace("-do-", "VES 1", 1),
    "one station column": table("AB/2,MN/2,VES 1"),
}


@pytest.mark.parametrize("form", TWINS)
def test_every_form_gives_the_readings_of_its_clean_twin(read, form):
    readings = read(TWINS[form])
    assert [(r.spacing, r.mn2, r.rhoa) for r in readings] == [pytest.approx(row) for row in CURVE]
    assert {(r.station, r.array, r.used) for r in readings} == {("VES 1", "schlumberger", True)}
    assert [r.segment for r in readings] == [1, 1, 1, 2, 2]
    assert (readings[0].am, readings[0].an, readings[0].bm, readings[0].bn) == pytest.approx(
        (1, 2, 2, 1)
    )


@pytest.mark.parametrize(
    "names", [("S1", "S2", "S3"), ("1", "2", "3"), ("A", "B", "C"), ("V1", "V2", "V3")]
)
def test_a_column_per_station_may_have_curves_of_different_lengths(read, names):
    readings = read(f"AB/2,{','.join(names)}\n1,10,20,30\n2,11,21,31\n4,12,,32\n")
    assert [(r.station, r.rhoa) for r in readings if r.spacing == 4] == [
        (names[0], 12),
        (names[2], 32),
    ]
    assert len(readings) == 8


def test_a_name_written_once_covers_the_rows_below(read):
    readings = read(
        "Station,Easting,Northing,AB/2,rhoa\nA,500,900,1,10\n,,,2,11\nB,600,950,1,12\n,,,2,13\n"
    )
    assert [(r.station, r.x) for r in readings] == [("A", 500), ("A", 500), ("B", 600), ("B", 600)]


def test_labels_above_each_table_name_and_place_its_station(read):
    first = "Station:,W 4\nLatitude: 7°30'00\"N,Longitude: 5°15'W\nElevation,410 m\n"
    readings = read(first + CLEAN + "\nStation: W 5\n" + CLEAN)
    assert {(r.station, r.x, r.y, r.elev, r.crs) for r in readings} == {
        ("W 4", -5.25, 7.5, 410, "EPSG:4326"),
        ("W 5", None, None, None, None),
    }


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("a (m),rhoa\n2,10\n4,20\n", {}),
        ("Wenner array\nspacing,rhoa\n2,10\n4,20\n", {}),
        ("array,AB/2,rhoa\nWenner,3,10\nWenner,6,20\n", {}),
        ("2 10\n4 20\n", {"array": "wenner"}),
        (f"a,resistance\n2,{10 / (4 * math.pi)}\n4,{20 / (8 * math.pi)}\n", {}),
    ],
)
def test_wenner_soundings_are_recognised(read, content, options):
    readings = read(content, **options)
    assert [(r.spacing, r.am, r.an, r.rhoa) for r in readings] == [
        pytest.approx((2, 2, 4, 10)),
        pytest.approx((4, 4, 8, 20)),
    ]
    assert {r.array for r in readings} == {"wenner"}


@pytest.mark.parametrize(
    ("spacings", "segments"),
    [
        ([1, 2, 4, 4, 8, 16, 16, 32, 64], [1, 1, 1, 2, 2, 2, 3, 3, 3]),
        ([1, 2, 4, 8, 4, 8, 16, 32], [1, 1, 1, 1, 2, 2, 2, 2]),
        ([1, 2, 4, 4, 8, 8, 16, 32], [1, 1, 1, 2, 1, 2, 2, 2]),
        ([1, 1, 2, 2, 4, 4], [1] * 6),
    ],
)
def test_without_mn_an_overlap_starts_a_segment(read, spacings, segments):
    readings = read("AB/2,rhoa\n" + "".join(f"{s},50\n" for s in spacings))
    assert [r.segment for r in readings] == segments
    assert {r.mn2 for r in readings} == {None}


@pytest.mark.parametrize(
    ("heading", "pegs", "chainages"),
    [
        ("station", ["0", "10", "20"], [0, 10, 20]),
        ("station", ["200W", "100W", "100E"], [-200, -100, 100]),
        ("station", ["1", "2", "3"], [None] * 3),
        ("chainage", ["0+900", "1+000", "1+100"], [900, 1000, 1100]),
        ("distance (km)", ["0.1", "0.2", "0.3"], [100, 200, 300]),
    ],
)
def test_a_profile_takes_its_line_from_the_file_and_its_chainage_from_the_pegs(
    read, heading, pegs, chainages
):
    readings = read(f"{heading},rho\n" + "".join(f"{peg},80\n" for peg in pegs), name="north.csv")
    assert [r.chainage for r in readings] == chainages
    assert len({r.station for r in readings}) == 3
    assert {(r.line, r.used) for r in readings} == {("north", True)}


@pytest.mark.parametrize(
    "content",
    [
        "Station: V 1  Lat: 14.3 S  Long: -45.2  Elev: 400 m\nClient name: Ministry\n" + CLEAN,
        "VES No: V 1\nLatitude (S):,14:18:00,Longitude (W):,45.2,Elevation,400\n" + CLEAN,
        table("Station,Latitude (S),Long (°W),z,AB/2,rhoa", "V 1,14.3,45.2,400,{s},{r}"),
    ],
)
def test_labels_and_hemispheres_are_read_as_crews_write_them(read, content):
    assert {(r.station, r.x, round(r.y, 6), r.elev) for r in read(content)} == {
        ("V 1", -45.2, -14.3, 400)
    }


def test_a_title_may_give_the_spread_of_a_profile(read):
    readings = read("Profiling AB/2 = 100 m  MN/2 = 10 m\nchainage,rho\n0,50\n20,55\n40,52\n")
    assert {(r.spacing, r.mn2) for r in readings} == {(100, 10)}


def test_a_bad_row_is_kept_switched_off_and_reported(read):
    readings = read(
        "AB/2,MN/2,rhoa\n0,0.5,10\n2,0.5,-4\n3,5,10\n4,0.5,1O\n5,0.5,n/a\n#REF!,0.5,9\n6,0.5,12\n"
    )
    assert [r.used for r in readings] == [False] * 6 + [True]
    for row, cause in enumerate(
        ["spacing is 0", "is -4", "MN/2 (5)", "'1O'", "no apparent", "#REF!"], start=2
    ):
        assert read.log.warned(f"VES 1.csv, row {row}:", cause, "not used")


def test_namesakes_stay_apart_and_a_table_of_positions_places_the_rest(tmp_path):
    (tmp_path / "east.csv").write_text("AB/2,SE1,VES 07\n1,10,20\n2,11,21\n")
    (tmp_path / "west.csv").write_text("AB/2,SE1\n1,30\n2,31\n")
    (tmp_path / "gps.csv").write_text("Name,Lat,Lon,Line\nves-7,7.5,5.25,L1\nSE1,7.6,5.3,L1\n")
    log = Log()
    readings = read_files([tmp_path, tmp_path / "east.csv"], reporter=log).readings
    assert len(readings) == 6
    assert {(r.station, r.x, r.line) for r in readings} == {
        ("east/SE1", None, None),
        ("west/SE1", None, None),
        ("VES 07", 5.25, "L1"),
    }
    assert log.warned("east/SE1", "more than one")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (bytes(range(256)) * 4, "not a text table"),
        (b"PK\x03\x04....", "workbook"),
        ("Dear colleague,\nthe data follow.\n", "no table of readings"),
        ("AB/2,MN/2,rhoa\n", "no rows of numbers"),
        ("AB/2,MN/2\n1,0.5\n2,0.5\n", "apparent resistivity"),
        ("AB/2,rhoa\n1,5,120,5\n3,98,2\n", "row 2 has 4 cells"),
        ("AB/2 MN/2 rhoa\n1.5 0.5 120\n3 98\n", "row 3 has 2 cells"),
        ("AB/2,MN/2,R\n2,0.5,12\n3,0.5,9\n", "resistance or apparent"),
        ("AB/2 (yd),rhoa\n2,12\n3,9\n", "unit"),
        ("AB/2;rhoa\n2;1,250\n3;980\n", "Decimal mark"),
        ("AB/2,rhoa,AB/2,rhoa\n2,12,2,14\n", "2 columns"),
        ("a,n,rhoa\n5,1,20\n5,2,30\n", "dipole"),
        ("Dipole-dipole\nspacing,rhoa\n5,20\n10,30\n", "dipole-dipole"),
        ("station,layer,rho,thickness\nA,1,100,5\nA,2,10,\n", "table of layers"),
        (
            "Bohrung,AB/2,rhoa\n" + "A,1,9\nA,2,9\nA,4,9\nB,1,7\nB,2,7\nB,4,7\n",
            "row 5: the spacings",
        ),
        ("AB/2,MN/2,K,R1,R2\n2,0.5,11.8,9.1,9.2\n3,0.5,27.5,4,4.1\n", "may hold resistances"),
        ("Resistance readings\nAB/2,S1,S2\n2,9.1,9.2\n3,4,4.1\n", "may hold resistances"),
        ("Schlumberger\nL,a,rhoa\n2,1,50\n3,1,60\n", "'a' is a Wenner spacing"),
        ("VES 2 Schlumberger\nDistance,Resistivity\n2,50\n3,60\n4,70\n", "head them AB/2"),
        ("year,rain\n1990,812\n1991,640\n", "not known"),
        ("AB/2,rhoa\n1,10\n2,11\nStation: B\n1,20\n2,21\n", "row 4 names a station"),
    ],
)
def test_a_file_that_cannot_be_read_is_named_with_the_cause(read, content, cause):
    with pytest.raises(VesError) as error:
        read(content, name="odd.csv")
    assert "odd.csv" in str(error.value)
    assert cause in str(error.value)


def test_options_settle_what_a_file_leaves_open(read):
    ambiguous = "AB/2;rhoa\n2;1,250\n3;980\n"
    assert read(ambiguous, decimal_mark=",")[0].rhoa == 1.25
    assert read(ambiguous, decimal_mark=".")[0].rhoa == 1250
    russian = "station,AB/2,rhoa\nВЭЗ 1,2,10\n".encode("cp1251")
    assert read(russian)[0].station != "ВЭЗ 1"
    assert read.log.warned("Text encoding")
    assert read(russian, encoding="cp1251")[0].station == "ВЭЗ 1"


def test_one_bad_file_costs_only_itself(tmp_path):
    (tmp_path / "good.csv").write_text(CLEAN)
    log = Log()
    imported = read_files([tmp_path / "good.csv", tmp_path / "gone.csv"], reporter=log)
    assert len(imported.readings) == len(CURVE)
    assert imported.failures == ("gone.csv: there is no such file.",)
    assert log.warned("gone.csv")


def test_a_file_over_the_limit_is_refused_unread(tmp_path):
    with open(tmp_path / "huge.csv", "wb") as file:
        file.truncate(text.MOST_BYTES + 1)
    with pytest.raises(VesError, match="over the limit"):
        read_files([tmp_path / "huge.csv"])


def test_damaged_files_give_readings_or_a_plain_error(read):
    chance = random.Random(3)
    originals = [form if isinstance(form, bytes) else form.encode() for form in TWINS.values()]
    scraps = [
        b",",
        b"\n",
        b'"',
        b" ",
        b"-",
        b"0",
        b"\x00",
        b"\xff",
        b"1e999",
        b":",
        b"(",
        b"Station",
        b"x,y",
        b";",
    ]
    outcomes = set()
    for _ in range(1500):
        data = bytearray(chance.choice(originals))
        for _ in range(chance.randint(1, 5)):
            at = chance.randrange(len(data) + 1)
            data[at : at + chance.choice([0, 0, 1, 3, 30])] = chance.choice(scraps)
        try:
            readings = read(bytes(data))
        except VesError as error:
            assert "VES 1.csv" in str(error)
            outcomes.add("refused")
        else:
            assert all(0 < r.rhoa < math.inf for r in readings if r.used)
            outcomes.add("read")
    assert outcomes == {"read", "refused"}


def test_real_files_are_read_value_by_value(field):
    for path in sorted((field / "basiri").glob("*.DAT")):
        typed = [tuple(map(float, line.split())) for line in path.read_text().splitlines()[1:]]
        assert [(r.spacing, r.rhoa) for r in read_files([path]).readings] == typed
    for name in ("dcves_gbalo.csv", "semien_ves.csv"):
        rows = read_csv(field / "cote-divoire" / name)
        typed = [
            (s, float(r["AB/2"]), float(r["MN/2"]), float(r[s]))
            for s in list(rows[0])[2:]
            for r in rows
        ]
        readings = read_files([field / "cote-divoire" / name]).readings
        assert [(r.station, r.spacing, r.mn2, r.rhoa) for r in readings] == typed
    for path in (field / "myanmar").glob("*.csv"):
        typed = [float(row["App. Res. (Ohm m)"]) for row in read_csv(path)]
        assert [r.rhoa for r in read_files([path]).readings] == typed
