"""A machine run in PyBullet beside the solver's prediction, and whether the two agree."""

from collections.abc import Iterable, Sequence

import numpy as np

from truespin.analyses.corrections.applied import AppliedCorrections
from truespin.diagnostics import Phrase, Status, phrase
from truespin.frozen import frozen
from truespin.machine.frames import Complexes
from truespin.machine.loads import Loads, harmonic, peak
from truespin.machine.machine import Machine
from truespin.machine.mechanisms import Linkage
from truespin.simulation.measure import Recording, measure
from truespin.solve.plan import Target
from truespin.solve.predict import predict

AGREEMENT = 1e-6  # of the uncorrected force
STEPPING = 1e-4  # of each mechanism's m·r·ω²: a closed loop is integrated, where a rotor is only turned
ROUNDING = 1e-13  # of the force that all the mass would exert if none of it cancelled
SLIP = 1e-6  # rad


@frozen(eq=False)
class SimulationRun:
    machine: Machine
    recording: Recording
    predicted: Loads

    @property
    def measured(self) -> Loads:
        return self.recording.loads


_DISAGREE = phrase("PyBullet did not measure the predicted forces. Do not use this result.")
_MISSED = phrase(
    "PyBullet measured forces that the corrections should have cancelled. Do not use this result."
)


@frozen
class Comparison:
    """A force that should be zero, and how large it may be."""

    code: str
    name: str
    error: float
    allowed: float
    failure: Phrase = _DISAGREE
    status: Status = "failed"

    @property
    def passed(self) -> bool:
        return self.error <= self.allowed


@frozen
class Verification:
    """`allowed` is the force by which solver and simulation may disagree. `floor` is the rounding within it."""

    comparisons: tuple[Comparison, ...]
    turned: bool
    allowed: float
    floor: float

    @property
    def verified(self) -> bool:
        return self.turned and all(each.passed for each in self.comparisons)

    @property
    def noise(self) -> float:
        """A measured force that is no more than this is shown as 0."""
        return max(each.allowed for each in self.comparisons)


def simulate(machine: Machine) -> SimulationRun:
    return SimulationRun(machine, measure(machine), predict(machine))


def verify(
    before: SimulationRun,
    corrected: tuple[SimulationRun, AppliedCorrections] | None = None,
    solved: Sequence[Target] = (),
) -> Verification:
    """`solved` is what the unknowns set out to do, before any correction."""
    runs = [before, corrected[0]] if corrected else [before]
    floor = max(rounding_floor(run.machine) for run in runs)
    allowed = force_allowance(runs[-1].machine, before.predicted) + floor
    found = [Comparison("agreement-before", "agreement before correction", _disagreement(before), allowed)]
    if solved:
        missed = _worst(miss(before.machine, before.measured, target) for target in solved)
        name = "left of what the unknowns were to cancel"
        found.append(Comparison("unknowns-target", name, missed, allowed, _MISSED))
    if corrected:
        after, applied = corrected
        found.append(
            Comparison("agreement-after", "agreement after correction", _disagreement(after), allowed)
        )
        if applied.targets:
            missed = _worst(miss(after.machine, after.measured, target) for target in applied.targets)
            name, limit = "left of what was to be cancelled", allowed + applied.work.allowance
            # A method that says it cannot do its work is expected to miss.
            status: Status = "incomplete" if applied.work.falls_short else "failed"
            found.append(Comparison("corrections-target", name, missed, limit, _MISSED, status))
    return Verification(tuple(found), all(run.recording.slip <= SLIP for run in runs), allowed, floor)


def force_allowance(machine: Machine, uncorrected: Loads) -> float:
    force = outer_bearing_force(machine, uncorrected.force, uncorrected.moment)
    return AGREEMENT * force + STEPPING * _mechanism_force(machine)


def outer_bearing_force(machine: Machine, force: Complexes | complex, moment: Complexes | complex) -> float:
    """A force and a moment as one figure: the most that they would put on either outer bearing."""
    return peak(np.array(machine.on_outer_bearings(np.asarray(force), np.asarray(moment))))


def rounding_floor(machine: Machine) -> float:
    geared = [mass.properties for mass in machine.masses if mass.shaft]
    gross = sum(
        body.gross_unbalance * (1 + (abs(body.center[2] - machine.middle) + body.size) / machine.span)
        for body in (*machine.bodies, *geared)
    )
    fastest = max((abs(shaft.order) for shaft in machine.shafts), default=1) * machine.speed
    return float(ROUNDING * gross * fastest**2)


def _mechanism_force(machine: Machine) -> float:
    """Each loop's m·r·ω², with its rocker's weights, as it falls on the nearer outer bearing."""
    total = 0.0
    for each in machine.mechanisms:
        weights = machine.masses_on(each.name) if isinstance(each, Linkage) else ()
        mass = each.moving_mass + sum(weight.mass for weight in weights)
        total += mass * each.crank_radius * (0.5 + abs(each.at - machine.middle) / machine.span)
    return total * machine.speed**2


def _disagreement(run: SimulationRun) -> float:
    machine, measured, predicted = run.machine, run.measured, run.predicted
    pairs = zip(
        measured.bearings + measured.side_thrust, predicted.bearings + predicted.side_thrust, strict=True
    )
    force, moment = measured.force - predicted.force, measured.moment - predicted.moment
    errors = [
        outer_bearing_force(machine, force, moment),
        outer_bearing_force(machine, *(measured.on_bearings - predicted.on_bearings)),
        peak(measured.torque - predicted.torque) / _reach(machine),
    ]
    return _worst(errors + [peak(first - second) for first, second in pairs])


def _reach(machine: Machine) -> float:
    """The longest arm that a force on the frame has about the axis."""
    arms = [cylinder.crank_radius + cylinder.rod.length for cylinder in machine.cylinders]
    arms += [linkage.ground for linkage in machine.linkages]
    arms += [abs(shaft.position) for shaft in machine.shafts]
    return max(arms, default=0.0) or machine.span


def miss(machine: Machine, loads: Loads, target: Target) -> float:
    force = harmonic(loads.force, target.order) - target.force
    if target.moment is None:
        return abs(force)
    return outer_bearing_force(machine, force, harmonic(loads.moment, target.order) - target.moment)


def _worst(errors: Iterable[float]) -> float:
    """Unlike max(), this never passes over a NaN."""
    return float(np.nan_to_num(np.max(list(errors)), nan=np.finfo(float).max))
