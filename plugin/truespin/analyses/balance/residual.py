"""Whether the corrections did their job: what PyBullet measured as left of what they were to cancel."""

import math
from collections.abc import Iterator

from truespin.analyses.corrections.applied import AppliedCorrections
from truespin.analyses.runs import SimulationRun, miss
from truespin.analyses.study import Analysis
from truespin.diagnostics import Diagnostic, phrase, warning
from truespin.frozen import frozen
from truespin.machine.loads import Loads, harmonic
from truespin.machine.machine import Machine
from truespin.solve.plan import Plan, first_order_target
from truespin.solve.planes import can_cancel_couple

MOST_LEFT = 0.1  # of the force that was to be cancelled, unless a tolerance allows more


def to_cancel(machine: Machine, plan: Plan, loads: Loads) -> float:
    """The force between these loads and a finished job. The couple counts, even if one plane cannot cancel it."""
    targets = {target.order: target for target in plan.targets}
    if not any(shaft.order == 1 for shaft in machine.shafts):
        targets[1] = first_order_target(machine)
    return max((miss(machine, loads, target) for target in targets.values()), default=0.0)


@frozen(eq=False)
class ResidualForce(Analysis):
    """`was` and `left` are forces on the worse outer bearing. `couple` is the share of that which planes at
    one position cannot reach. It is `allowed` if the corrected machine is within its tolerance.
    """

    applied: AppliedCorrections
    was: float
    left: float
    couple: float
    allowed: bool

    def diagnostics(self) -> Iterator[Diagnostic]:
        machine, most = self.applied.machine, math.inf if self.allowed else MOST_LEFT * self.was
        stock = tuple(
            each.plane for each in self.applied.work.residuals if each.plane.slots and not each.short
        )
        share = self.left / (self.was or math.inf)
        said = "{left:force} is left on a bearing ({share:percent} of the force before)"
        left = phrase(said, left=self.left, share=share)
        if self.couple > most or (self.couple and not machine.mechanisms):
            if not machine.planes_on(None):
                found = warning(
                    "no-planes",
                    "{left}. The unknowns cannot cancel that. Add two correction planes.",
                    left=left,
                )
            elif self.left > self.was:
                advice = "Move the plane toward the centre of mass, or use two planes."
                found = warning(
                    "one-plane-worse", "{left}: one plane makes things worse. " + advice, left=left
                )
            else:
                found = warning(
                    "one-plane-couple",
                    "{left}: one plane cannot cancel a couple. Add a second plane.",
                    left=left,
                )
            yield found.about(
                key="plane", status="incomplete" if min(self.couple, self.left) > most else None
            )
        if self.left > most >= self.couple and stock:
            yield warning(
                "stock-weights-too-coarse",
                '{left}: the stock weights of plane "{planes}" cannot make up its correction. '
                "Add lighter weights, or open more slots.",
                left=left,
                planes=tuple(plane.name for plane in stock),
            ).about(key=stock[0].key, status="incomplete")
        elif (
            self.left > most >= self.couple
            and self.applied.work.residuals
            and not self.applied.work.falls_short
        ):
            said = "{left}: the holes are too shallow to be set to 0.01 mm. Use a smaller drill."
            yield warning("depths-too-coarse", said, left=left).about(key="plane", status="incomplete")
        elif self.left > most >= self.couple and not self.applied.work.falls_short:
            yield warning("residual-too-large", "{left}. Check the planes.", left=left).forcing("incomplete")


def assess_residual(
    before: SimulationRun,
    after: SimulationRun,
    plan: Plan,
    applied: AppliedCorrections,
    noise: float,
    allowed: bool,
) -> ResidualForce:
    machine, planes = before.machine, before.machine.planes_on(None)
    was, left = (to_cancel(machine, plan, run.measured) for run in (before, after))
    if machine.mechanisms and machine.balance_speeds:  # counterweights for the mains may cancel each other
        was = max([was, *(abs(amount) * machine.speed**2 for amount in plan.amounts.values())])
    couple = 0.0 if planes else left
    if planes and not can_cancel_couple(planes):
        target = first_order_target(machine)
        force = harmonic(after.measured.force, 1) - target.force
        moment = harmonic(after.measured.moment, 1) - (target.moment or 0j)
        couple = min(abs(moment - force * (planes[0].at - machine.middle)) / machine.span, left)
    # Within the noise nothing is left, and nothing has grown.
    left = 0.0 if left <= noise else was if abs(left - was) <= noise else left
    return ResidualForce(applied, was, left, couple if couple > noise else 0.0, allowed)
