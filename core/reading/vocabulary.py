"""What headings and units mean. Spellings are as `headings.plain` leaves them."""

from __future__ import annotations

from enum import Enum

from ..forward.electrodes import POLE_DIPOLE, SCHLUMBERGER, WENNER


class Meaning(Enum):
    """What a column holds. The value is how the log names it."""

    STATION = "station"
    LINE = "line"
    CHAINAGE = "chainage"
    X = "easting"
    Y = "northing"
    LONGITUDE = "longitude"
    LATITUDE = "latitude"
    CRS = "CRS"
    ELEVATION = "elevation"
    AZIMUTH = "azimuth"
    ARRAY = "array"
    AB2 = "AB/2"
    AB = "AB"
    A = "Wenner a"
    AO = "AO"
    SPACING = "spacing"
    N = "dipole separation n"
    MN2 = "MN/2"
    MN = "MN"
    RHOA = "apparent resistivity"
    RESISTANCE = "resistance"
    R = "R"
    VOLTAGE = "voltage"
    CURRENT = "current"
    K = "geometric factor"
    ERROR = "error"
    USED = "used"
    NOTE = "note"
    RESISTANCE_TITLE = "title"
    MODEL = "layer of a model"
    OTHER = "not needed"


_SPELLINGS = {
    Meaning.STATION: "station stations stationname stationid stationno stn sta name site siteid "
    "ves vesno vesid vesname vesstation vespoint sounding soundingno soundingid point pointid "
    "pointname location sev sondage sondeo estacion estacao titik nom",
    Meaning.LINE: "line lineid lineno linename profile profileid profileno profil perfil "
    "traverse ligne linea linha lintasan",
    Meaning.CHAINAGE: "chainage distance dist pk position offset distancia jarak",
    Meaning.X: "x easting eastings east e utme utmx xutm utmeasting xcoord xcoordinate este",
    Meaning.Y: "y northing northings north utmn utmy yutm utmnorthing ycoord ycoordinate norte",
    Meaning.LONGITUDE: "longitude lon long lng longitud bujur",
    Meaning.LATITUDE: "latitude lat latitud lintang",
    Meaning.CRS: "crs epsg srs",
    Meaning.ELEVATION: "elevation elev ele z altitude alt height cota elevacion elevasi",
    Meaning.AZIMUTH: "azimuth azimut bearing",
    Meaning.ARRAY: "array arraytype configuration config dispositif",
    Meaning.AB2: "ab/2 ab2 l/2 1/2ab halfab abhalf c1c2/2 oa",
    Meaning.AB: "ab c1c2",
    Meaning.A: "a aspacing spacinga wennera electrodespacinga ab/3",
    Meaning.AO: "ao",
    Meaning.SPACING: "spacing electrodespacing",
    Meaning.N: "n",
    Meaning.MN2: "mn/2 mn2 1/2mn halfmn mnhalf p1p2/2",
    Meaning.MN: "mn p1p2",
    Meaning.RHOA: "rhoa rho roa ro ρa ρ pa ra res resa appres apres appresistivity apprho rhoapp "
    "resapp resistivity apparentresistivity apparentres apparentrho rhoapparent resistivite "
    "resistiviteapparente resistividad resistividadaparente resistividade "
    "resistividadeaparente resistivitas resistivitassemu ρк ρk",
    Meaning.RESISTANCE: "resistance v/i dv/i δv/i u/i resistencia",
    Meaning.R: "r",
    Meaning.VOLTAGE: "v dv δv deltav u du δu vmn vp voltage potential",
    Meaning.CURRENT: "i iab current",
    Meaning.K: "k g gf kfactor factork factor constant geomfactor geometricfactor "
    "geometricalfactor",
    Meaning.ERROR: "error err errorpct",
    Meaning.USED: "used",
    Meaning.NOTE: "note notes remark remarks comment comments",
    Meaning.MODEL: "layer thickness",
    Meaning.OTHER: "no nr num number sn s/n sno slno index id fid row reading date time operator "
    "sp ip chargeability stack stacks segment depth am an bm bn source",
}
MEANINGS = {word: meaning for meaning, words in _SPELLINGS.items() for word in words.split()}
# These name the station only when nothing better does: as often they are the village or client.
VAGUE_NAMES = ("site", "location", "name", "nom")

# Factors to metres, ohm-m, ohms, volts, amperes and per cent.
_LENGTH = {
    **dict.fromkeys(("m", "metre", "metres", "meter", "meters", "м", "masl"), 1.0),
    **dict.fromkeys(("ft", "feet", "foot"), 0.3048),
    "cm": 0.01,
    "km": 1000.0,
}
_RESISTIVITY = {
    ohm + length: factor
    for ohm in ("ohm", "ohms", "ω", "ом")
    for length, factor in {**_LENGTH, "/m": 1.0}.items()
}
RESISTANCE_UNITS = {
    "ohm": 1.0,
    "ohms": 1.0,
    "ω": 1.0,
    "mohm": 1e-3,
    "mω": 1e-3,
    "kohm": 1e3,
    "kω": 1e3,
}
_DEGREES = ("", "deg", "degrees")
SOUTH_OR_WEST = tuple(d + side for d in _DEGREES for side in ("s", "w", "south", "west"))
_NORTH_OR_EAST = tuple(d + side for d in _DEGREES for side in ("n", "e", "north", "east"))
_AS_TYPED = dict.fromkeys((*_LENGTH, "deg", "degrees", "dd", *SOUTH_OR_WEST, *_NORTH_OR_EAST), 1.0)

_LENGTHS = (Meaning.CHAINAGE, Meaning.ELEVATION, Meaning.MN2, Meaning.MN)
SPACINGS = (Meaning.AB2, Meaning.AB, Meaning.A, Meaning.AO, Meaning.SPACING)
VALUES = (Meaning.RHOA, Meaning.RESISTANCE, Meaning.R, Meaning.VOLTAGE)
COORDINATES = (Meaning.X, Meaning.Y, Meaning.LONGITUDE, Meaning.LATITUDE)
UNITS = {
    **dict.fromkeys((*_LENGTHS, *SPACINGS), _LENGTH),
    **dict.fromkeys(COORDINATES, _AS_TYPED),
    Meaning.RHOA: _RESISTIVITY,
    Meaning.RESISTANCE: RESISTANCE_UNITS,
    Meaning.R: {**_RESISTIVITY, **RESISTANCE_UNITS},
    Meaning.VOLTAGE: {"v": 1.0, "mv": 1e-3, "uv": 1e-6, "μv": 1e-6},
    Meaning.CURRENT: {"a": 1.0, "ma": 1e-3},
    Meaning.K: _LENGTH,
    Meaning.ERROR: {"%": 1.0},
}
KNOWN_UNITS = {unit for units in UNITS.values() for unit in units}

# Looked for in this order. Some are recognised only in order to refuse them.
ARRAY_WORDS = {
    "dipoledipole": "dipole-dipole",
    "halfschlumberger": POLE_DIPOLE,
    "poledipole": POLE_DIPOLE,
    "wennerschlumberger": SCHLUMBERGER,
    "schlumb": SCHLUMBERGER,
    "wenner": WENNER,
    "polepole": "pole-pole",
    "dipole": "dipole",
}

# In a column of names, these repeat the name above.
DITTO_MARKS = ('"', "''", "〃", "//", "do", "-do-", "ditto", "idem")
SWITCHED_OFF = ("0", "no", "false", "n")
