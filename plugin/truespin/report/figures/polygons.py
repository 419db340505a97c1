"""The m·r and m·r·x polygons, and their table."""

from dataclasses import replace

import numpy as np

from truespin.report.page import Chart, Curve, Section, Table, Text
from truespin.report.sections.unbalance import at_angle
from truespin.units.display import Display, Unit
from truespin.workflows.polygon import Polygons, Side, added_up, polygons
from truespin.workflows.study import Study

MOST_SIDES = 24
CLOSED = 1e-5  # of the longest side: less is written as zero
LABELLED = 0.08  # of the polygon's size: a shorter side has no room for its name


def polygons_section(study: Study, show: Display) -> Section:
    machine, found = (
        study.machine,
        polygons(study.machine, study.fitting.corrections if study.fitting else ()),
    )
    if len(found.given) > MOST_SIDES:
        rest = added_up(f"{len(found.given) - MOST_SIDES + 1} others", found.given[MOST_SIDES - 1 :])
        found = replace(found, given=(*found.given[: MOST_SIDES - 1], rest))
    sides = (*found.given, *found.corrections)
    # Forces and couples are compared across the span, so that rounding is never drawn as a polygon.
    least = CLOSED * max(
        (max(abs(side.force), abs(side.couple) / machine.span) for side in sides), default=0.0
    )
    if not least or (machine.parts and not machine.mechanisms and study.diagnosis.kind == "balanced"):
        return Section("", [])

    def cleaned(side: Side) -> Side:
        force, couple = (
            side.force * (abs(side.force) > least),
            side.couple * (abs(side.couple) > least * machine.span),
        )
        return replace(side, force=force, couple=couple)

    total = cleaned(found.total)
    given = tuple(side for side in map(cleaned, found.given) if side.mass or side.force or side.couple)
    found = replace(found, given=given, corrections=tuple(map(cleaned, found.corrections)))
    charts = [
        _chart(found, total, quantity, symbol, unit)
        for quantity, symbol, unit in (("force", "m·r", show.unbalance), ("couple", "m·r·x", show.couple))
        if any(getattr(side, quantity) for side in (*found.given, *found.corrections))
    ]
    rows = [_row(side, show) for side in (*found.given, *found.corrections, total)]
    note = f"x is measured along the axis from {show.length(found.reference)}."
    if machine.mechanisms:
        note += (
            " Each pin carries what revolves with it, and the balance factor's share of what reciprocates."
        )
    table = Table(("", "m", "r", "m·r", "x", "m·r·x"), rows)
    return Section("The graphical method", [*charts, table, Text(note, "quiet")])


def _row(side: Side, show: Display) -> tuple[str, ...]:
    mass, radius, arm = (
        "" if value is None else unit(value)
        for value, unit in ((side.mass, show.mass), (side.radius, show.length), (side.arm, show.length))
    )
    return (
        side.name,
        mass,
        radius,
        at_angle(side.force, show.unbalance),
        arm,
        at_angle(side.couple, show.couple),
    )


def _chart(found: Polygons, total: Side, quantity: str, symbol: str, unit: Unit) -> Chart:
    chains = {"on the rotor": found.given, "corrections": found.corrections}
    steps = {
        name: [(side.name, getattr(side, quantity) / unit.size) for side in sides if getattr(side, quantity)]
        for name, sides in chains.items()
    }
    corners = np.cumsum([0j, *(step for chain in steps.values() for _, step in chain)])
    size, start, curves = max(np.ptp(corners.real), np.ptp(corners.imag)), 0, []
    for name, chain in steps.items():
        points = corners[start : start + len(chain) + 1]
        labels = [label if abs(step) > LABELLED * size else "" for label, step in chain]
        curves += [Curve(name, points.real, points.imag, "arrows", labels=labels)] if chain else []
        start += len(chain)
    if gap := getattr(total, quantity):
        curves.append(Curve("gap", [corners[-1].real, 0], [corners[-1].imag, 0], "dashed"))
    title = f"The {symbol} polygon {f'is open by {unit(abs(gap))}' if gap else 'closes'}"
    return Chart(title, *(f"{symbol} toward {angle}°, {unit.symbol}" for angle in (0, 90)), curves, "square")
