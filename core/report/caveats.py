"""How the results were got, and how far they can be trusted."""

from __future__ import annotations

import textwrap
from collections import Counter
from statistics import median

from ..inversion.terms import FAILED, POOR_FIT
from ..reporter import counted, listed
from .document import Document, Number
from .facts import Facts, extent

# These say how the files were saved, or have a table of their own.
_NOT_SETTINGS = ("TITLE", "PICTURES", "LOAD", "SECTIONS", "ROCKS")
_LONGEST_VALUE = 400


def add_limits(document: Document, facts: Facts) -> None:
    def named(what: str, names: list[object]) -> str | None:
        return f"{what}: {listed(names)}." if names else None

    results, stations, readings = facts.results, facts.tables["stations"], facts.tables["readings"]
    basement = facts.tables["basement"]
    ranged = [row for row in basement if row["depth"] and row["depth_lo"] and row["depth_hi"]]
    seen = [result.doi for result in results if result.doi]
    unused = sum(not row["used"] for row in readings)
    outliers = sum(not row["used"] for row in facts.tables["fit"]) if results else 0
    noted = sum(bool(row["used"] and row["note"]) for row in readings)
    modelled = any(result.model for result in results)
    document.heading("Limits of the data")
    document.bullets(
        [
            "A sounding is read as horizontal layers. That is wrong near a fault or a steep "
            "contact, and a thin layer at depth can go unseen."
            if modelled
            else None,
            "A thin layer's thickness and resistivity can trade against each other with no change "
            "in the curve."
            + (
                " The 90 % ranges include this, but an unseen layer can put the truth outside them."
                if any(r.ranges for r in results)
                else " No ranges were estimated."
            )
            if modelled
            else None,
            "At the typical sounding, the 90 % range of the depth to basement runs from "
            f"{100 - 100 * median(r['depth_lo'] / r['depth'] for r in ranged):.0f}\xa0% less to "
            f"{100 * median(r['depth_hi'] / r['depth'] for r in ranged) - 100:.0f}\xa0% more than "
            "the depth given."
            if ranged
            else None,
            "No borehole was used to check the depths."
            if modelled and not facts.tables["residuals"]
            else None,
            f"The soundings see to {extent(seen, 'm')}. Nothing is known below that."
            if seen
            else None,
            named(
                "Fitted poorly, so to be used with care",
                [r.key for r in results if r.status == POOR_FIT],
            ),
            named("Not inverted", [r.key for r in results if r.status == FAILED]),
            named("Edited by hand", [r.key for r in results if r.edited]),
            named(
                "Basement not reached", [row["station"] for row in basement if not row["reached"]]
            )
            if any(row["reached"] for row in basement)
            else None,
            named(
                "With no position, so on no map",
                [row["station"] for row in stations if row.get("east") is None],
            )
            if facts.column("stations", "east")
            else None,
            f"{counted(unused, 'reading')} could not be used." if unused else None,
            f"In all, {counted(outliers, 'reading')} of the soundings went unfitted, outliers "
            "included."
            if outliers > unused
            else None,
            f"{counted(noted, 'reading')} in use had a flag or a remark, which the workbook gives."
            if noted
            else None,
            "Between stations the maps are interpolated, and show nothing smaller than the station "
            "spacing."
            if facts.column("stations", "east")
            else None,
        ]
    )


def add_method(document: Document, facts: Facts) -> None:
    document.heading("Method")
    results, setting = facts.results, facts.setting
    if any(result.model for result in results):
        smooth = any(result.smooth for result in results)
        count = (
            f"{setting('N_LAYERS')} layers"
            if setting("N_LAYERS")
            else "the fewest layers that its readings justify"
        )
        kind = count if facts.settings else "a layered model"
        kind = "a smooth model of many thin layers" if smooth else kind
        document.say(
            "Each sounding was fitted with "
            f"{kind}, by damped least squares in logarithms, with the electrode distances as "
            "recorded.",
            "A factor for each MN segment was fitted with the model."
            if setting("FIT_SHIFTS")
            else None,
            "Neighbouring soundings were tied to one another." if setting("LATERAL") else None,
            f"The aquifer was held at {setting('AQUIFER_RHO')} Ω·m."
            if setting("AQUIFER_RHO")
            else None,
            "Values marked * were fixed or bounded."
            if any(any(result.held) for result in results)
            else None,
            "The misfit is the root mean square of the relative differences between the fitted "
            "curve and the readings used.",
            "The 90 % ranges come from sampling the models that fit the readings."
            if any(result.ranges for result in results)
            else None,
        )
    if facts.tables["basement"]:
        basement = setting("BASEMENT_IS") or "a resistive unit that the sounding reaches"
        if setting("BASEMENT_LAYER"):
            basement = f"layer {setting('BASEMENT_LAYER')} of each model"
        document.say(
            f"Basement is {basement[0].lower()}{basement[1:]}.",
            "S, the longitudinal conductance, is the sum of thickness over resistivity of the "
            "layers above; it is what a sounding fixes best.",
            "Depths were calibrated at the boreholes." if facts.tables["residuals"] else None,
        )
    if setting("INTERPOLATION") and facts.numbers.get("N_SLICES"):
        document.say(
            f"The maps are interpolated ({setting('INTERPOLATION').lower()}), and left blank far "
            "from any station.",
            "They are not interpolated across the barriers that they show."
            if facts.numbers.get("N_BARRIERS") or setting("BARRIERS")
            else None,
        )
    if facts.tables["picks"]:
        document.say(
            "Each profile was divided into straight stretches by least squares. Steps and narrow "
            "lows were picked, and fault lines fitted through picks that line up."
        )
    document.say(
        "The survey was processed with VES Mapper for QGIS, whose manual gives the methods in full."
    )


def add_settings(document: Document, facts: Facts) -> None:
    if not facts.settings:
        return
    document.heading("Settings")
    document.table(
        "The settings that the survey was made with. Those that were off, empty or 0 are not "
        "listed.",
        ("Setting", "Value"),
        (
            (label, textwrap.shorten(facts.setting(name), _LONGEST_VALUE, placeholder=" …"))
            for name, (label, _) in facts.settings.items()
            if facts.setting(name) and name not in _NOT_SETTINGS
        ),
        small=True,
    )
    used = set(facts.column("lithology", "lithology"))
    rocks = [line.split(", ") for line in facts.setting("ROCKS").splitlines()]
    ranges = [(row[0], ", ".join(row[1:-3]), *map(Number, row[-3:])) for row in rocks]
    # The ground that was chosen from the models is the one whose names the layers have.
    named = Counter(ground.lower() for ground, name, *_ in ranges if ground and name in used)
    grounds = {"", *(ground for ground, count in named.items() if count == max(named.values()))}
    document.table(
        "The ranges of resistivity by which layers were named.",
        ("Ground", "Material", "From (Ω·m)", "Below (Ω·m)", "Worth as an aquifer, 0 to 1"),
        (row for row in ranges if used and row[0].lower() in grounds),
        small=True,
    )
