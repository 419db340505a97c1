"""inspect, spin and balance: each takes the one before it a step further."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from truespin.errors import InputError
from truespin.machine.machine import Machine
from truespin.solve.engine_advice import BobWeight, Leftover, bob_weights, leftovers
from truespin.solve.plan import plan_corrections
from truespin.solve.plane_choice import PlaneChoice, choose_planes
from truespin.solve.slider_crank import PistonForces, piston_forces
from truespin.solve.unbalance import Diagnosis, diagnose
from truespin.solve.unknowns import Solution, solve_unknowns
from truespin.workflows import cautions
from truespin.workflows.fitting import Fitting, fit
from truespin.workflows.roll import Roll, assess_roll
from truespin.workflows.trial import Trial, Verification, run_trial, verify


@dataclass(frozen=True)
class Resolved:
    """The couple that remains with the static unbalance put in one plane."""

    name: str
    at: float
    couple: complex


@dataclass(frozen=True, eq=False)
class Study:
    """All that is known of a machine. What a command has not worked out is None or empty."""

    machine: Machine
    diagnosis: Diagnosis
    resolved: tuple[Resolved, ...]
    pistons: tuple[PistonForces, ...]
    bob_weights: tuple[BobWeight, ...]
    plane_choice: PlaneChoice | None
    warnings: tuple[str, ...]
    solution: Solution | None = None
    before: Trial | None = None
    fitting: Fitting | None = None
    after: Trial | None = None
    verification: Verification | None = None
    leftovers: tuple[Leftover, ...] = ()
    roll: Roll | None = None

    @property
    def passed(self) -> bool:
        return self.verified is not False

    @property
    def verified(self) -> bool | None:
        """None where nothing was measured."""
        if self.verification is None:
            return None
        return self.verification.verified and (self.roll is None or self.roll.agrees)


def inspect(machine: Machine, resolve_at: Sequence[float] = ()) -> Study:
    if machine.unknowns:
        raise InputError('The scene has unknowns ("?"), which only balance solves for.', machine.path)
    diagnosis = diagnose(machine)
    choice = choose_planes(machine, diagnosis)
    planes = [("chosen", at) for at in resolve_at] or [
        (plane.name, plane.at) for plane in machine.planes_on(None)
    ]
    return Study(
        machine,
        diagnosis,
        tuple(Resolved(name, at, diagnosis.unbalance.couple_about(at)) for name, at in planes),
        tuple(piston_forces(cylinder, machine.speed) for cylinder in machine.cylinders),
        bob_weights(machine),
        choice,
        (
            *machine.warnings,
            *cautions.about_unbalance(machine, diagnosis),
            *cautions.about_planes(machine, choice),
        ),
    )


def spin(machine: Machine, roll: bool = False) -> Study:
    study = inspect(machine)
    before = run_trial(machine)
    warnings = (*study.warnings, *cautions.about_bearings(machine))
    return replace(
        study,
        before=before,
        verification=verify(before),
        roll=assess_roll(machine) if roll else None,
        warnings=warnings,
    )


def balance(machine: Machine) -> Study:
    solution = None
    if machine.unknowns:
        solution = solve_unknowns(machine)
        machine = solution.machine
    study = inspect(machine)
    fitting = fit(machine, plan_corrections(machine))
    before, after = run_trial(machine), run_trial(fitting.machine)
    verification = verify(before, after, fitting.aims, solution.aims if solution else ())
    return replace(
        study,
        solution=solution,
        before=before,
        fitting=fitting,
        after=after,
        verification=verification,
        leftovers=leftovers(machine, after.predicted),
        warnings=(
            *study.warnings,
            *cautions.about_bearings(machine),
            *cautions.about_correction(before, after, verification),
        ),
    )
