"""Saying what was mended. Notes leave nothing in doubt; warnings are for the user to weigh."""

from collections.abc import Sequence

from truespin.geometry.health.doubt import Unknown


def count(number: int, thing: str, things: str = "") -> str:
    return f"{number:,} {thing if number == 1 else things or thing + 's'}"


def listed(names: Sequence[str]) -> str:
    shown = ", ".join(f'"{name}"' for name in names[:4])
    return shown if len(names) <= 4 else f"{shown} and {len(names) - 4:,} more"


def length(metres: float) -> str:
    value, unit = (metres * 1e6, "µm") if metres < 1e-3 else (metres * 1e3, "mm")
    return f"{float(f'{value:.2g}'):g} {unit}"


def share(part: float, whole: float) -> str:
    return f"{float(f'{100 * part / whole:.2g}'):g} %" if part > 1e-6 * whole else "less than 0.0001 %"


def place(region: Unknown) -> str:
    position = ", ".join(f"{round(value * 1e3, 2) + 0.0:.6g}" for value in region.center)
    return f"around ({position}) mm"
