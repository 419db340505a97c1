"""What only an engine has: the two-mass split, bob weights, and the orders that still shake."""

import math
from collections.abc import Iterator

from truespin.analyses.study import Analysis, Keys
from truespin.diagnostics import Diagnostic, warning
from truespin.frozen import frozen
from truespin.machine.machine import Machine
from truespin.report.page import Block, Section, Table, Text
from truespin.report.record import JsonObject
from truespin.solve.engine_advice import BobWeight, ResidualOrder
from truespin.solve.main_bearings import can_relieve_mains
from truespin.solve.slider_crank import PistonForces
from truespin.units.display import Display, digits


class RodRecord(JsonObject):
    length_m: float
    mass_kg: float
    center_m: float
    inertia_kg_m2: float


class CylinderRecord(JsonObject):
    name: str
    piston_mass_kg: float
    rod: RodRecord
    revolving_mass_kg: float
    reciprocating_mass_kg: float
    primary_force_n: float
    secondary_force_n: float
    textbook_primary_force_n: float
    textbook_secondary_force_n: float
    crank_radius_m: float
    offset_m: float
    bank_deg: float
    throw_deg: float
    at_m: float


class BobWeightRecord(JsonObject):
    cylinders: tuple[str, ...]
    mass_kg: float
    revolving_mass_kg: float
    reciprocating_mass_kg: float


class RemainingRecord(JsonObject):
    """`order` is negative for a part that turns against the crank."""

    order: int
    force_n: float
    moment_n_m: float
    remedy: str


@frozen(eq=False)
class Engine(Analysis):
    """`remaining` is what still shakes once it is corrected, if it was."""

    machine: Machine
    pistons: tuple[PistonForces, ...]
    bob_weights: tuple[BobWeight, ...]
    factor_as_found: float | None
    foremost: bool
    remaining: tuple[ResidualOrder, ...] | None = None

    def diagnostics(self) -> Iterator[Diagnostic]:
        if self.machine.balance_speeds and not can_relieve_mains(self.machine):
            yield warning(
                "mains-not-relieved",
                "balance_speeds changes nothing here. To size counterweights for the main bearings, the crank "
                "needs more than two bearings and more than two planes. Give every main, and a plane on each web.",
            ).about(key="balance_speeds")

    def record(self) -> Keys:
        remaining = tuple(
            RemainingRecord(each.order, each.force, each.moment, _remedy(self.machine, each)[0])
            for each in self.remaining or ()
        )
        bobs = (
            BobWeightRecord(bob.cylinders, bob.mass, bob.revolving, bob.reciprocating)
            for bob in self.bob_weights
        )
        return {
            "cylinders": tuple(map(_cylinder_record, self.pistons)) or None,
            "bob_weights": tuple(bobs) or None,
            "balance_factor_as_found": self.factor_as_found,
            "remaining": None if self.remaining is None else remaining,
        }

    def headline(self, show: Display) -> Iterator[Text]:
        """Beside corrections there is no room for it, so it goes under the bob-weight card."""
        return self._as_found() if self.remaining is None else iter(())

    def _as_found(self) -> Iterator[Text]:
        if self.factor_as_found is not None and self.machine.bodies:
            short = ", so it does not even cancel what revolves" * (round(self.factor_as_found, 2) < 0)
            yield Text(f"The crank as it is has a balance factor of {self.factor_as_found:z.2f}{short}.")

    def sections(self, show: Display) -> Iterator[Section]:
        rows = []
        for each in self.remaining or ():
            remedy, at = _remedy(self.machine, each)
            remedy += "" if at is None else f" at {show.position(at)}"
            order = f"{abs(each.order)} {'forward' if each.order > 0 else 'backward'}"
            rows.append((order, remedy, show.force(each.force), show.moment(each.moment)))
        if rows:
            table = Table(("order", "would be cancelled by", "force", "moment"), rows, labels=2)
            torque = Text("Weights on the crank cannot cancel the torque about its axis.", "quiet")
            yield Section(
                "What these planes and shafts cannot cancel, as predicted", [table, torque], optional=True
            )
        yield _pistons_section(self, show)
        if self.bob_weights:
            as_found = () if self.remaining is None else self._as_found()
            yield Section(
                "Bob-weight card", [bob_weight_card(self, show), *as_found], detail=not self.foremost
            )


def _cylinder_record(forces: PistonForces) -> CylinderRecord:
    cylinder, rod = forces.cylinder, forces.cylinder.rod
    link = RodRecord(rod.length, rod.mass, rod.center.real, rod.inertia)
    masses = forces.revolving_mass, forces.reciprocating_mass
    sizes = forces.primary, forces.secondary, forces.textbook_primary, forces.textbook_secondary
    angles = (round(math.degrees(angle), 9) % 360 for angle in (cylinder.bank, cylinder.throw))
    layout = cylinder.crank_radius, cylinder.offset, *angles, cylinder.at
    return CylinderRecord(cylinder.name, cylinder.piston.mass, link, *masses, *sizes, *layout)


def _remedy(machine: Machine, left: ResidualOrder) -> tuple[str, float | None]:
    """What would cancel it, and the position of the plane if one is enough."""
    order = left.order
    if order == 1 and machine.cylinders and machine.balance_factor != 0.5:
        return "a balance factor of 0.5", None
    if order == 1 and not machine.planes_on(None):
        return "planes on the crank", None
    if order == 1 and not machine.linkages:
        return "a second plane on the crank", None
    planes = "two planes" if left.at is None else "one plane"
    shafts = [shaft.name for shaft in machine.shafts if shaft.order == order]
    if any(machine.planes_on(name) for name in shafts):
        return f"two planes on the shaft of order {order:+d}", None
    return f"{'the' if shafts else 'a'} shaft of order {order:+d} with {planes}", left.at


def _pistons_section(engine: Engine, show: Display) -> Section:
    """Identical cylinders share a row."""
    alike: dict[tuple[str, ...], list[str]] = {}
    for piston in engine.pistons:
        figures = (
            show.mass(piston.revolving_mass),
            show.mass(piston.reciprocating_mass),
            f"{show.force(piston.primary)} ({show.force(piston.textbook_primary)})",
            f"{show.force(piston.secondary)} ({show.force(piston.textbook_secondary)})",
        )
        alike.setdefault(figures, []).append(piston.cylinder.name)
    if not alike:
        return Section("Cylinders", [])
    rows = [("each" if len(alike) == 1 else ", ".join(names), *figures) for figures, names in alike.items()]
    series = "The textbook's series stops at r/l; the exact motion adds about (r/l)²/4 to the secondary."
    blocks: list[Block] = [
        Table(("cylinder", "revolving", "reciprocating", "primary", "secondary"), rows),
        Text(series, "quiet"),
    ]
    return Section(
        "Two-mass split and predicted forces: exact (textbook)", blocks, detail=not engine.foremost
    )


def bob_weight_card(engine: Engine, show: Display) -> Table:
    """Like pins share a row. A bob weight is made in two equal halves."""
    alike: dict[tuple[str, ...], list[str]] = {}
    for bob in engine.bob_weights:
        masses = bob.revolving, bob.reciprocating, bob.factor * bob.reciprocating, bob.mass, bob.mass / 2
        alike.setdefault(tuple(map(show.mass, masses)), []).append(" + ".join(bob.cylinders))
    share = f"{digits(100 * engine.machine.balance_factor)} % of that"
    rows = [("each" if len(alike) == 1 else ", ".join(pins), *masses) for masses, pins in alike.items()]
    return Table(("crankpin", "big ends", "reciprocating", share, "bob weight", "each half"), rows)
