"""The textbook's graphical method: each unbalance on the rotor as one side of two polygons."""

import cmath
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from truespin.analyses.corrections.method import Correction
from truespin.frozen import frozen
from truespin.machine.machine import Machine
from truespin.machine.mechanisms import Cylinder
from truespin.machine.weights import PointMass
from truespin.report.page import Chart, Curve, Section, Table, Text, Topic
from truespin.solve.plan import for_counterweights
from truespin.solve.unbalance import Unbalance
from truespin.units.display import METRIC, Display, Unit, at_angle

MOST_SIDES = 24
HEAVY = 0.01  # kg·m: from here on the table is in the textbook's units, which keep its figures short
CLOSED = 1e-5  # of the longest side: less is written as zero
DRAWN = 0.005  # of the longest side: a shorter one would be all arrowhead
LABELLED = 0.08  # of the polygon's size: a shorter side has no room for its name


@frozen
class Side:
    """`force` is m·r and `couple` is m·r·x. A part's own tilt, or several sides as one, has no m, r or x."""

    name: str
    force: complex
    couple: complex
    mass: float | None = None
    radius: float | None = None
    arm: float | None = None


@frozen
class Polygons:
    """x is measured from `reference`, which is the first plane where there is one."""

    reference: float
    given: tuple[Side, ...]
    corrections: tuple[Side, ...]

    @property
    def total(self) -> Side:
        return added_up("sum", (*self.given, *self.corrections))


def added_up(name: str, sides: Sequence[Side]) -> Side:
    return Side(name, sum((side.force for side in sides), 0j), sum((side.couple for side in sides), 0j))


def polygons(machine: Machine, corrections: Sequence[Correction] = ()) -> Polygons:
    planes = machine.planes_on(None)
    reference = planes[0].at if planes else min(bearing.at for bearing in machine.bearings)
    masses = (*machine.masses_on(None), *_on_crankpins(machine))
    given = (*_parts(machine, reference), *(_side(mass, reference) for mass in masses))
    weights = (each.centroid for each in corrections)
    work = tuple(_side(weight, reference) for weight in weights if weight.mass and weight.shaft is None)
    return Polygons(reference, given, work)


def _side(mass: PointMass, reference: float) -> Side:
    force, arm = mass.mass * mass.position, mass.at - reference
    return Side(mass.name, force, force * arm, mass.mass, mass.radius, arm)


def _parts(machine: Machine, reference: float) -> Iterator[Side]:
    """Each as its mass at its centre, and the couple that its products of inertia add."""
    for part, body in zip(machine.parts, machine.bodies, strict=False):
        x, y, z = body.center.tolist()
        yield _side(PointMass(part.name, body.mass, *cmath.polar(complex(x, y)), z), reference)
        yield Side(f"{part.name}, own couple", 0j, Unbalance.of([body]).couple_about(z))


def _on_crankpins(machine: Machine) -> Iterator[PointMass]:
    """The mass that the counterweights balance: all that revolves, and a share of what reciprocates."""
    bare = replace(machine, parts=(), masses=(), cylinders=(), linkages=())
    for each in machine.mechanisms:
        alone = (
            replace(bare, cylinders=(each,))
            if isinstance(each, Cylinder)
            else replace(bare, linkages=(each,))
        )
        size, angle = cmath.polar(for_counterweights(alone).static)
        yield PointMass(f"pin {each.name}", size / each.crank_radius, each.crank_radius, angle, each.at)


def polygons_section(machine: Machine, corrections: Sequence[Correction], show: Display) -> Section:
    found, total = _tidied(polygons(machine, corrections), machine.span)
    sides = (*found.given, *found.corrections)
    if show is METRIC and any(abs(side.force) >= HEAVY for side in sides):
        show = replace(show, unbalance=Unit("kg·m", 1.0), couple=Unit("kg·m²", 1.0))
    charts = [
        _chart(found, total, quantity, symbol, unit)
        for quantity, symbol, unit in (("force", "m·r", show.unbalance), ("couple", "m·r·x", show.couple))
        if any(getattr(side, quantity) for side in sides)
    ]
    table = Table(("", "m", "r", "m·r", "x", "m·r·x"), [_row(side, show) for side in (*sides, total)])
    note = f"x is measured along the axis from {show.position(found.reference)}."
    if machine.mechanisms:
        note += (
            " Each pin carries what revolves with it, and the balance factor's share of what reciprocates."
        )
    return Section(
        "The graphical method", [*charts, table, Text(note, "quiet")] if charts else [], topic=Topic.CURVES
    )


def _tidied(found: Polygons, span: float) -> tuple[Polygons, Side]:
    """With few enough sides to read, and their sum. Rounding is never drawn as a side or a gap."""
    given = found.given
    if len(given) > MOST_SIDES:
        given = (*given[:MOST_SIDES], added_up("the others", given[MOST_SIDES:]))
    sizes = (max(abs(side.force), abs(side.couple) / span) for side in (*given, *found.corrections))
    least = CLOSED * max(sizes, default=0.0)

    def cleaned(side: Side) -> Side:
        force, couple = (
            value if abs(value) > least * arm else 0j for value, arm in ((side.force, 1), (side.couple, span))
        )
        return replace(side, force=force, couple=couple)

    given = tuple(side for side in map(cleaned, given) if side.mass or side.force or side.couple)
    return Polygons(found.reference, given, tuple(map(cleaned, found.corrections))), cleaned(found.total)


def _row(side: Side, show: Display) -> tuple[str, ...]:
    mass, radius, arm = (
        "" if value is None else unit(value)
        for value, unit in ((side.mass, show.mass), (side.radius, show.position), (side.arm, show.position))
    )
    force, couple = at_angle(side.force, show.unbalance), at_angle(side.couple, show.couple)
    return side.name, mass, radius, force, arm, couple


def _chart(found: Polygons, total: Side, quantity: str, symbol: str, unit: Unit) -> Chart:
    chains = {"on the rotor": found.given, "corrections": found.corrections}
    steps = np.array([getattr(side, quantity) / unit.size for sides in chains.values() for side in sides])
    corners = np.cumsum([0j, *steps])
    size, start, curves = max(np.ptp(corners.real), np.ptp(corners.imag)), 0, []
    for name, sides in chains.items():
        drawn = {
            index: side.name if abs(steps[index]) > LABELLED * size else ""
            for index, side in enumerate(sides, start)
            if abs(steps[index]) > DRAWN * np.abs(steps).max()
        }
        start += len(sides)
        if drawn:
            points = corners[[*drawn, start]]
            curves.append(Curve(name, points.real, points.imag, "arrows", labels=list(drawn.values())))
    if gap := getattr(total, quantity):
        curves.append(Curve("gap", [corners[-1].real, 0], [corners[-1].imag, 0], "dashed"))
    title = f"The {symbol} polygon {f'is open by {unit(abs(gap))}' if gap else 'closes'}"
    x_label, y_label = (f"{symbol} toward {angle}°, {unit.symbol}" for angle in (0, 90))
    return Chart(title, x_label, y_label, curves, "square")
