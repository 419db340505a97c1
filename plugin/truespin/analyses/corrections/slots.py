"""Weights at a ring of fixed positions, such as bolt holes or blades."""

import cmath
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from truespin.analyses.corrections.method import Correction, CorrectionRecord, Method, ResidualUnbalance, Work
from truespin.diagnostics import phrase, warning
from truespin.frozen import frozen
from truespin.machine.plane import Plane
from truespin.machine.weights import PointMass
from truespin.report.page import Spot
from truespin.solve.slots import ring, split
from truespin.units.display import Display, counted

ROUNDING = 1e-8  # of an amount


@frozen
class SlotWeight(Correction):
    """`pieces` are the stock weights that make it up."""

    slot: int
    pieces: tuple[float, ...]

    def action(self, show: Display) -> str:
        pieces = (
            f"{count} × " * (count > 1) + show.mass(mass) for mass, count in Counter(self.pieces).items()
        )
        return f"slot {self.slot}" + f": {' + '.join(pieces)}" * (len(self.pieces) > 1)

    def cells(self) -> dict[str, str | float]:
        return {"slot": self.slot, "weights": " + ".join(f"{piece * 1e3:g} g" for piece in self.pieces)}

    def record(self) -> CorrectionRecord:
        return replace(super().record(), slot=self.slot, weights_kg=self.pieces or None)


class Slotting(Method):
    def place(self, plane: Plane, amount: complex) -> Work:
        slots, wanted, weights = plane.slots, amount / plane.radius, []
        assert slots
        found = split(wanted, ring(slots.count, slots.first, slots.blocked), slots.weights, slots.per_slot)
        for load in found.loads:
            number = slots.number_at(load.angle)
            weight = PointMass(
                f"{plane.name} {number}", load.mass, plane.radius, load.angle, plane.at, plane.shaft
            )
            weights.append(SlotWeight(plane, weight, number, load.pieces))
        work = Work(tuple(weights)) if weights else super().place(plane, 0j)
        if abs(found.residual) <= ROUNDING * abs(wanted):
            return work
        work += Work(residuals=(ResidualUnbalance(plane, found.residual * plane.radius, not found.reached),))
        mass, angle = cmath.polar(found.residual)
        if found.reached:
            left = "Stock weights leave {plane} heavy by {mass:mass} at {angle:angle}."
            return work + Work(remarks=(phrase(left, plane=plane.name, mass=mass, angle=angle),))
        short = warning(
            "slots-cannot-hold",
            'The slots of plane "{plane}" cannot take its correction: {mass:mass} at {angle:angle} is missing. '
            "Open more slots, or allow heavier weights or more of them.",
            plane=plane.name,
            mass=mass,
            angle=angle + math.pi,
        )
        return work + Work(diagnostics=(short.forcing("incomplete").about(key=plane.key),))

    def summary(self, work: Sequence[Correction], show: Display) -> str:
        return f"fit weights in {counted(len(work), 'slot')}"

    def marks(self, plane: Plane) -> Iterator[Spot]:
        assert plane.slots
        for number, angle in enumerate(ring(plane.slots.count, plane.slots.first), start=1):
            place = cmath.rect(plane.radius, angle)
            yield Spot(place, "blocked" if number in plane.slots.blocked else "slot", str(number))
