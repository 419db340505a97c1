"""What the methods that change the solid share: solve against it, round, cut, write out and read back."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import field, replace

import numpy as np

from truespin.analyses.corrections.method import Amounts, Method, ResidualUnbalance, Work, method_named
from truespin.diagnostics import Diagnostic, Phrase, phrase, warning
from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.geometry.machining.cutting import cut
from truespin.geometry.machining.tools import Tool
from truespin.geometry.machining.workpiece import Workpiece
from truespin.geometry.write import read_back
from truespin.machine.machine import Machine
from truespin.machine.plane import Plane
from truespin.machine.solid import Part
from truespin.progress import announce
from truespin.solve.planes import can_cancel_couple
from truespin.solve.unbalance import Unbalance

SETTLED = 1e-7  # of the amounts
FREE_STEPS = 3  # in which the work may still change places
STEPS = 20
CUTS = 3
MISCUT = 0.02  # of the amounts: a cut model that differs more from its list of work is faulty
NOT_WORTH_IT = 5e-4  # of the amounts: a plane with less is left as it is
MICRON = 1e-6  # m: how far a cut surface may be from the listed one

_MISCUT = warning(
    "holes-miscut",
    "The cut model does not match its list of work. Move the planes a little, or repair the model.",
).forcing("incomplete")
_UNSETTLED = warning(
    "holes-unsettled",
    "No sizes were found for the work, because it reaches too far from its planes. "
    "Put each plane on the face that it is worked from, or give a smaller max_depth.",
).forcing("incomplete")


@frozen(eq=False)
class Finished:
    """One plane's work, in figures that a machine can be set to.

    `faceted` is what it changes on the triangles that it was solved on, and `true` on the true surfaces.
    `resolution` is the unbalance that a MICRON on every cut surface is worth. `inserts` are new parts.
    """

    work: Work
    tools: Sequence[Tool] = ()
    faceted: Unbalance = field(default_factory=Unbalance)
    true: Unbalance = field(default_factory=Unbalance)
    resolution: float = 0.0
    inserts: Sequence[Part] = ()


class Job(ABC):
    """The work in one plane, while it is being solved."""

    def __init__(self, machine: Machine, workpiece: Workpiece, plane: Plane) -> None:
        self.machine, self.workpiece, self.plane = machine, workpiece, plane

    @abstractmethod
    def solve(self, amount: complex, afresh: bool) -> Unbalance:
        """Find the work that comes nearest to adding `amount`, and give what it changes.

        Unless `afresh`, the work keeps its places and changes only its sizes.
        """

    @abstractmethod
    def finish(self) -> Finished:
        """Round the work that was last solved."""

    @abstractmethod
    def shortage(self, missing: Phrase) -> Diagnostic:
        """Why the plane cannot take its correction, and what would help."""


class Machining(Method):
    """A method that changes the solid. The planes of all such methods are solved together."""

    changes_solid = True
    job: type[Job]

    def apply(self, machine: Machine, planes: Sequence[Plane], amounts: Amounts) -> Work:
        if not machine.parts:
            said = f'Plane "{planes[0].name}" has method = "{planes[0].method}", and there is no solid. '
            raise InputError(said + 'Add a [[part]], or write method = "add" or "remove".', machine.path)
        least = NOT_WORTH_IT * sum(abs(amounts[plane]) for plane in machine.planes_on(None))
        if not least:
            return super().apply(machine, planes, amounts)
        workpiece = Workpiece(machine.parts, machine.axis, planes)
        jobs = {plane: _job(machine, workpiece, plane) for plane in planes}
        planned, unforeseen, faults = amounts, Unbalance(), []
        for attempt in range(CUTS):
            wanted, ideal, settled = _settled(machine, planned, jobs, least, attempt == 0)
            done = {
                plane: job.finish() if abs(wanted[plane]) > least else Finished(Work())
                for plane, job in jobs.items()
            }
            announce("Cutting")
            made, models = _as_made(machine, list(done.values()))
            change = Unbalance.of(made.bodies) + Unbalance.of(machine.bodies) * -1
            short = {plane: ideal[plane].static - wanted[plane] for plane in planes}
            noise = sum(each.resolution for each in done.values())
            allowed = MISCUT * sum(abs(wanted[each]) for each in planes) + noise
            if _apart(amounts, change, sum((each.true for each in done.values()), Unbalance())) > allowed:
                faults.append(_MISCUT)
                break
            # Facets stand in for true surfaces while solving, and a file rounds: the next cut allows for both.
            before, unforeseen = unforeseen, sum((each.faceted * -1 for each in done.values()), change)
            if _apart(amounts, unforeseen, before) < (noise + sum(map(abs, short.values()))) / 4:
                break
            own = {plane: each.true.static - each.faceted.static for plane, each in done.items()}
            planned = _plus(amounts, own, unforeseen)
        rounding = {plane: done[plane].faceted + ideal[plane] * -1 for plane in planes}
        lacking = {
            plane: left
            for plane, left in short.items()
            if abs(left) > max(done[plane].resolution, least / 100)
        }
        residuals = _residuals(amounts, rounding, lacking)
        missing = [jobs[each.plane].shortage(_missing(each)) for each in residuals if each.short]
        faults += missing if settled or missing else [_UNSETTLED]
        levered = (
            each.resolution * (1 + abs(plane.at - machine.middle) / machine.span)
            for plane, each in done.items()
        )
        work = Work((), residuals, tuple(faults), (), made, models, wanted, sum(levered) * machine.speed**2)
        for plane, each in done.items():
            work += each.work if each.work.corrections else self.place(plane, 0j)
        if left := sum(abs(each.unbalance) for each in residuals if not each.short):
            work += Work(
                remarks=(phrase("The figures are rounded, which leaves {left:unbalance}.", left=left),)
            )
        return replace(work, remarks=tuple(dict.fromkeys(work.remarks)), faulty=_MISCUT in faults)


def _job(machine: Machine, workpiece: Workpiece, plane: Plane) -> Job:
    method = method_named(plane.method)
    assert isinstance(method, Machining)
    return method.job(machine, workpiece, plane)


def _missing(residual: ResidualUnbalance) -> Phrase:
    plane = residual.plane
    weight = plane.weight(-residual.unbalance)
    return phrase(
        "{mass:mass} at radius {radius:position} and {angle:angle} is missing ({size:unbalance})",
        mass=abs(weight.mass),
        radius=plane.radius,
        angle=weight.angle,
        size=abs(residual.unbalance),
    )


def _residuals(
    amounts: Amounts, rounding: Mapping[Plane, Unbalance], lacking: Amounts
) -> tuple[ResidualUnbalance, ...]:
    own = {plane: each.static for plane, each in rounding.items()}
    left = _shares(amounts, own, sum(rounding.values(), Unbalance()))
    noise = SETTLED * sum(map(abs, amounts.values()))
    return tuple(
        ResidualUnbalance(plane, each + lacking.get(plane, 0j), plane in lacking)
        for plane, each in left.items()
        if plane in lacking or abs(each) > noise
    )


def _shares(amounts: Amounts, own: Amounts, whole: Unbalance) -> dict[Plane, complex]:
    """An unbalance in the rotor's planes. Each has its `own` share, and the busiest take most of the rest."""
    planes = [plane for plane in amounts if not plane.shaft]
    rest = sum((Unbalance.at(plane.at, -each) for plane, each in own.items()), whole)
    positions, sizes = np.array([(plane.at, abs(amounts[plane])) for plane in planes]).T
    weights = sizes + 1e-6 * sizes.sum()
    middle = float(np.average(positions, weights=weights))
    shares = weights / weights.sum() * rest.static
    if can_cancel_couple(planes):
        arms = positions - middle
        shares = shares + weights * arms / (weights @ arms**2) * rest.couple_about(middle)
    return {plane: own.get(plane, 0j) + each for plane, each in zip(planes, shares.tolist(), strict=True)}


def _plus(amounts: Amounts, own: Amounts, extra: Unbalance) -> Amounts:
    """The amounts that also cancel an extra unbalance."""
    shares = _shares(amounts, own, extra)
    return {plane: amount - shares.get(plane, 0j) for plane, amount in amounts.items()}


def _apart(amounts: Amounts, one: Unbalance, other: Unbalance) -> float:
    """How far two unbalances differ, as the sum over the planes."""
    return sum(map(abs, _shares(amounts, {}, one + other * -1).values()))


def _settled(
    machine: Machine, planned: Amounts, jobs: Mapping[Plane, Job], least: float, afresh: bool
) -> tuple[Amounts, dict[Plane, Unbalance], bool]:
    """Work that reaches off its plane adds a couple, which changes the amounts, which change the work."""
    planes = machine.planes_on(None)
    scale = sum(abs(planned[plane]) for plane in planes) * np.ptp([plane.at for plane in planes])
    tried: list[tuple[complex, complex]] = []
    couple = 0j
    for step in range(STEPS):
        announce("Placing the work")
        amounts, free = _plus(planned, {}, Unbalance(0j, couple)), afresh and step < FREE_STEPS
        changes = {
            plane: job.solve(amount, free)
            if abs(amount := amounts[plane]) > least
            else Unbalance.at(plane.at, amount)
            for plane, job in jobs.items()
        }
        added = sum((change.couple_about(plane.at) for plane, change in changes.items()), 0j)
        if not can_cancel_couple(planes) or abs(added - couple) <= SETTLED * scale:
            return amounts, changes, True
        tried = [(couple, added)] if free else [*tried[-2:], (couple, added)]
        couple = _extrapolated(tried)
    return amounts, changes, bool(abs(tried[-1][1] - tried[-1][0]) < 1e-4 * scale)


def _extrapolated(tried: list[tuple[complex, complex]]) -> complex:
    """Anderson's step toward a fixed point: the blend of earlier results whose misses cancel best."""
    guesses, results = np.array(tried).T
    misses = results - guesses
    changes = np.diff(misses)
    blend = np.linalg.lstsq([changes.real, changes.imag], [misses[-1].real, misses[-1].imag], rcond=1e-4)[0]
    return complex(results[-1] - np.diff(results) @ blend)


def _as_made(machine: Machine, done: Sequence[Finished]) -> tuple[Machine, dict[int, bytes]]:
    """Each changed or new part is what its file holds."""
    inserts = [part for each in done for part in each.inserts]
    parts, models = [*machine.parts, *inserts], {}
    tools = [tool for each in done for tool in each.tools]
    for number, part in enumerate(parts):
        if bodies := part.solid.bodies if part in inserts else cut(part, machine.axis, tools):
            models[number], solid = read_back(part, bodies)
            source = replace(solid.source, path=None) if part in inserts else solid.source
            parts[number] = replace(part, solid=replace(solid, source=source), chosen=False)
    return replace(machine, parts=tuple(parts)), models
