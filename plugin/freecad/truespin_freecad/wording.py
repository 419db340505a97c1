"""The command's JSON as the few lines that the panel and the labels show, in the user's own units."""

from __future__ import annotations

from typing import Any

from FreeCAD import Units

MOST_LINES = 10
_KINDS = {
    "balanced": "It is balanced as drawn.",
    "static": "Static unbalance: the mass centre is off the axis.",
    "couple": "Couple unbalance: the principal axis is tilted.",
    "quasi-static": "Quasi-static unbalance: one weight, in the right plane, would cancel it.",
    "dynamic": "Dynamic unbalance: it takes two planes.",
}


def headline(result: dict[str, Any]) -> tuple[str, bool]:
    """The verdict, and whether it is good."""
    if any(each["short"] for each in result.get("remainders", ())):
        return "The planes cannot take the whole correction. Do not use this result.", False
    if not result["verified"]:
        return "NOT VERIFIED. Do not use this result.", False
    if "tolerance" in result and not result["tolerance"]["within"]:
        return "Outside tolerance, even when corrected.", False
    if not work(result):
        return "Nothing to correct. Verified in PyBullet.", True
    within = "Within tolerance once corrected" if "tolerance" in result else "Correction found"
    return f"{within}. Verified in PyBullet.", True


def diagnosis(result: dict[str, Any]) -> str:
    unbalance = result["unbalance"]
    mass, offset = result["mass_properties"]["mass_kg"], unbalance["eccentricity_m"]
    where = f"{quantity(offset, 'm')} off" if round(offset, 9) else "on"
    return f"{_KINDS.get(unbalance['kind'], '')} {quantity(mass, 'kg')}, with its centre {where} the axis."


def work(result: dict[str, Any]) -> list[dict[str, Any]]:
    """The corrections that amount to something."""
    if result["unbalance"]["kind"] == "balanced":
        return []
    return [each for each in result["corrections"] if each["mass_kg"]]


def holes(result: dict[str, Any]) -> list[dict[str, Any]]:
    return [each for each in work(result) if "entry_m" in each]


def instruction(correction: dict[str, Any]) -> str:
    if "entry_m" in correction:
        return f"drill ⌀{quantity(correction['diameter_m'], 'm')} × {quantity(correction['depth_m'], 'm')}"
    slot = f" in slot {correction['slot']}" if "slot" in correction else ""
    return f"{'remove' if correction['method'] == 'remove' else 'add'} {quantity(correction['mass_kg'], 'kg')}{slot}"


def work_rows(result: dict[str, Any]) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = [
        (each["plane"], instruction(each), f"{each['angle_deg']:.1f}°", quantity(each["radius_m"], "m"))
        for each in work(result)
    ]
    if len(rows) > MOST_LINES:
        rows[MOST_LINES - 1 :] = [("", f"{len(rows) - MOST_LINES + 1} more in the report")]
    return [("", "", "angle", "radius"), *rows] if rows else []


def force_rows(result: dict[str, Any]) -> list[tuple[str, ...]]:
    after = {each["name"]: each["force_n"] for each in result["after"]["bearings"]}
    rows = [
        (
            each["name"].title(),
            *(quantity(round(force, 5), "N") for force in (each["force_n"], after[each["name"]])),
        )
        for each in result["before"]["bearings"]
    ]
    return [("force on", "as drawn", "corrected"), *rows] if rows else []


def assumptions(result: dict[str, Any]) -> list[str]:
    def positions(key: str) -> str:
        return " and ".join(quantity(round(each["at_m"], 7), "m") for each in result[key])

    said = {
        "speed": "the speed is 1000 rpm",
        "axis": f"the axis is from {result['axis']['basis']}",
        "bearings": f"the bearings are at {positions('bearings')}",
        "planes": f"the planes are at {positions('planes')}",
    }
    assumed = [text for key, text in said.items() if key in result["assumed"]]
    return [*([f"Assumed: {'; '.join(assumed)}."] if assumed else []), *result["notes"]]


def quantity(value: float, unit: str) -> str:
    """In the unit that FreeCAD would choose, to four digits: its own two decimals are too few for inches."""
    if not value:
        return "0"
    typed = Units.Quantity(f"{value:.12e} {unit}")
    _, size, symbol = typed.getUserPreferred()
    return f"{float(f'{typed.Value / size:.4g}'):g} {symbol}"
