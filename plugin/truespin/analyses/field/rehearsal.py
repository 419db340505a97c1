"""A field job played through in PyBullet: trial runs, a trim from their readings alone, and a check run."""

import cmath
import math
from collections.abc import Callable, Iterator

import numpy as np

from truespin.analyses.field.files import as_field_file
from truespin.analyses.field.stand import Stand
from truespin.analyses.field.trim import Trim, trim
from truespin.analyses.rotordynamics.modal import plan_at_speed
from truespin.diagnostics import Diagnostic, warning
from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.machine.field import FieldJob, FieldMethod, FieldPlane, ReadingError
from truespin.machine.frames import Complexes
from truespin.machine.machine import Machine
from truespin.machine.plane import Plane, SpreadWeights
from truespin.progress import announce
from truespin.scene.field.load import USUAL_ERROR
from truespin.scene.field.sources import Source
from truespin.solve.field.trust import trial_effect
from truespin.solve.slots import ring
from truespin.units.table import GRAVITY

GENTLE = 0.1  # of the rotor's weight: the force of the first weight that is tried
CLEAR_EFFECT, TARGET_EFFECT = 0.35, 0.5  # of a reading
HEAVY = 1e-3  # of the rotor's mass: near a critical speed, enough to change the response by 1 %
MOST_SHOTS = 4
CLOSE = 1e-3  # of the vibration as found: a check run further than this from what was expected is used again
MOST_GROWTH, MOST_TRIES = 10.0, 10
ANGLE_STEP = math.radians(15)


@frozen(eq=False)
class Rehearsal:
    """`before` and `after` are free of noise. `designed` is what balance finds from the mass properties."""

    stand: Stand
    noise: ReadingError | None
    trial_weights: Complexes
    trim: Trim
    before: Complexes
    after: Complexes
    floor: float
    designed: Complexes

    @property
    def verified(self) -> bool | None:
        """Whether the check run read what was expected. With noise it is not meant to."""
        if self.noise:
            return None
        allowed = self.stand.agreement * np.abs(self.before).max() + self.floor
        return bool(np.abs(self.after - self.trim.residuals).max() <= allowed)

    @property
    def diagnostics(self) -> Iterator[Diagnostic]:
        stand, machine = self.stand, self.stand.machine
        yield from machine.diagnostics
        if np.linalg.norm(self.after) > np.linalg.norm(self.before) * (1 + stand.agreement) + self.floor:
            yield warning("check-run-worse", "The check run shook more than the machine as found.")
        heavy = np.abs(self.trim.fitted).sum() > HEAVY * machine.rotor.mass
        if self.verified is False and stand.moves and heavy:
            yield warning(
                "weights-too-heavy",
                "The weights are heavy enough to change the rotor's own mass and inertia, so the readings are not "
                "in proportion to them. Use planes of a larger radius, or a speed further from the critical speeds.",
            )
        if any(each.stiffness for each in machine.bearings) and not stand.moves:
            said = "The bearings were taken as rigid. Elastic bearings need a plain rotor, and a stiffness in each."
            yield warning("bearings-taken-as-rigid", said).about(key="bearing")
        if machine.mechanisms or machine.shafts:
            said = "Only the crank's planes are trimmed, against the first order. The balance factor is not used."
            yield warning("crank-planes-only", said)


def rehearse(machine: Machine, flags: Source, noise: ReadingError | None = None, seed: int = 0) -> Rehearsal:
    stand, generator = Stand(machine), np.random.default_rng(seed)
    machine.require_known()
    if not stand.planes:
        raise InputError(
            "There is no plane on the rotor to put a trial weight in. Add a [[plane]].", machine.path
        )
    bare = np.zeros(len(stand.planes), dtype=complex)
    before, floor = stand.run(bare)

    def shown(readings: Complexes, floor: float) -> Complexes:
        readings = np.where(np.abs(readings) > floor, readings, 0)
        return noise.disturb(readings, generator) if noise else readings

    runs = [(bare, shown(before, floor))]
    for index in range(len(stand.planes)):
        announce("Making the trial runs in PyBullet", index / len(stand.planes))
        runs.append(_trial_run(stand, shown, index, runs[0][1]))
    trials = np.sum([weights for weights, _ in runs], axis=0)
    names = ["as found", *(f"trial in {plane.name}" for plane in stand.planes)]
    replaced = 0
    for _ in range(MOST_SHOTS if stand.moves and not noise else 1):
        found = trim(as_field_file(_job(stand, names, runs, noise or USUAL_ERROR), flags))
        after, _ = stand.run(found.fitted)
        if np.abs(after - found.residuals).max() <= CLOSE * np.abs(before).max() + floor:
            break
        # On springs, a weight's own mass makes the response nonlinear. A run near the answer reduces that.
        replaced = replaced or 1 + int(np.abs(found.fitted / trials).argmax())
        names[replaced], runs[replaced] = "earlier correction", (found.fitted, after)
    amounts = plan_at_speed(machine)[0].amounts
    designed = np.array([amounts[plane] / plane.radius for plane in stand.planes])
    return Rehearsal(stand, noise, trials, found, before, after, floor, designed)


def _trial_run(
    stand: Stand, shown: Callable[[Complexes, float], Complexes], index: int, as_found: Complexes
) -> tuple[Complexes, Complexes]:
    """Start gently. While the effect is unclear, try a heavier weight on the side that lessens the vibration."""
    machine, plane = stand.machine, stand.planes[index]
    load = GRAVITY * (abs(machine.rotor.mass) + sum(each.moving_mass for each in machine.mechanisms))
    weight = complex(GENTLE * load / (plane.radius * machine.speed**2))
    for _ in range(MOST_TRIES):
        weights = np.zeros(len(stand.planes), dtype=complex)
        weights[index] = weight = _practical(weight, plane)
        readings = shown(*stand.run(weights))
        change = readings - as_found
        if (effect := trial_effect(as_found, change)) >= CLEAR_EFFECT:
            break
        growth = TARGET_EFFECT / max(effect, TARGET_EFFECT / MOST_GROWTH)
        weight *= cmath.rect(growth, cmath.phase(-np.vdot(change, as_found)))
    return weights, readings


def _practical(weight: complex, plane: Plane) -> complex:
    """Two digits of mass, in the nearest slot or at a round angle."""
    mass, angle = cmath.polar(weight)
    slots = plane.slots
    places = ring(slots.count, slots.first, slots.blocked) if slots else ring(round(math.tau / ANGLE_STEP))
    return cmath.rect(float(f"{mass:.2g}"), max(places, key=lambda place: math.cos(place - angle)))


def _job(
    stand: Stand, names: list[str], runs: list[tuple[Complexes, Complexes]], error: ReadingError
) -> FieldJob:
    planes = []
    for plane in stand.planes:
        method: FieldMethod = "slots" if plane.slots else "remove" if plane.removes else "add"
        pair = plane.settings if isinstance(plane.settings, SpreadWeights) else None
        planes.append(
            FieldPlane(plane.name, plane.radius, "spread" if pair else method, plane.slots, spread=pair)
        )
    weights, readings = zip(*runs, strict=True)
    count = len(stand.sensors)
    return FieldJob(
        name=stand.machine.name,
        planes=tuple(planes),
        sensors=stand.sensors,
        runs=tuple(names),
        weights=np.array(weights),
        readings=np.array(readings),
        runout=np.zeros(count, dtype=complex),
        weighting=np.ones(count),
        error=error,
        unit=stand.unit,
        speeds=(stand.machine.speed,) * len(runs),
    )
