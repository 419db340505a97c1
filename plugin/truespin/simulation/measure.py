"""A whole machine through one revolution: every body in PyBullet, and the readings added up on the frame."""

import cmath
from collections.abc import Sequence
from functools import partial

import numpy as np

from truespin.frozen import frozen
from truespin.machine.frames import Complexes, Floats
from truespin.machine.loads import CRANK_ANGLES, SAMPLES, Loads, harmonic
from truespin.machine.machine import Machine
from truespin.machine.mass import MassProperties
from truespin.machine.mechanisms import Cylinder, Mechanism
from truespin.progress import announce
from truespin.simulation.linkwork import MechanismReading, Pose, run_finely
from truespin.simulation.mechanisms import run_cylinder, run_linkage
from truespin.simulation.spindle import spin_bodies


@frozen(eq=False)
class Recording:
    """`angles` are the rotor's as read, and `slip` is the furthest that any shaft lay from where it should.

    `poses` are in the fixed frame, a pair for each of the machine's mechanisms.
    `at_cranks` is each mechanism's share of the force on the crank's bearings.
    """

    loads: Loads
    angles: Floats
    slip: float
    poses: tuple[tuple[Pose, ...], ...]
    at_cranks: tuple[Complexes, ...]


def measure(machine: Machine) -> Recording:
    """At constant speed the bodies do not act on each other, so each loop runs in a world of its own."""
    announce("Spinning in PyBullet")
    rotor = spin_bodies(machine.bodies, machine.speed, machine.middle)
    slips = [np.abs(rotor.angles - CRANK_ANGLES).max()]
    # Rows of force and moment vector.
    on_crank = np.array([rotor.force, rotor.moment])
    elsewhere, torque = np.zeros_like(on_crank), np.zeros(SAMPLES)
    side_thrust, poses, at_cranks = [], [], []

    for shaft in machine.shafts:
        bodies = [mass.properties for mass in machine.masses_on(shaft.name)]
        geared = spin_bodies(bodies, machine.speed, machine.middle, shaft.order)
        slips.append(np.abs(geared.angles - shaft.order * CRANK_ANGLES).max())
        elsewhere += [geared.force, geared.moment]
        torque += _about_axis(shaft.position, geared.force)

    for done, mechanism in enumerate(machine.mechanisms):
        announce("Running the mechanisms in PyBullet", done / len(machine.mechanisms))
        loop = _run(machine, mechanism)
        kept = slice(None, None, len(loop.angles) // SAMPLES)
        slips.append(np.abs(loop.angles[kept] - CRANK_ANGLES).max())
        bank = cmath.rect(1, mechanism.bank)
        lever = bank * np.array([1, 1j * (mechanism.at - machine.middle)])
        on_crank += np.outer(lever, loop.at_crank[kept])
        at_cranks.append(bank * loop.at_crank[kept])
        elsewhere += np.outer(lever, loop.at_guide[kept])
        torque += _about_axis(loop.poses[1].position[kept], loop.at_guide[kept])
        poses.append(
            tuple(Pose(bank * pose.position[kept], mechanism.bank + pose.angle[kept]) for pose in loop.poses)
        )
        if isinstance(mechanism, Cylinder):
            side_thrust.append(loop.at_guide[kept].imag)

    force, moment = on_crank + elsewhere
    on_bearings = np.array([on_crank[0], -1j * on_crank[1]])
    loads = Loads(
        force, -1j * moment, torque, on_bearings, _at_bearings(machine, on_crank), tuple(side_thrust)
    )
    return Recording(loads, rotor.angles[0], float(np.max(slips)), tuple(poses), tuple(at_cranks))


def section_moment(
    machine: Machine, whole: Recording, solids: Sequence[MassProperties], at: float
) -> complex:
    """The bending moment: the rotor is cut at `at`, and one side of it spun on the joint sensor.

    It is the part that turns with the rotor, as the sum of each force before `at` times its distance from there.
    `solids` are the parts up to the section. The forces of the outer bearings and of the rods are those
    measured on the `whole` machine.
    """
    masses = [mass.properties for mass in machine.masses_on(None) if mass.at < at]
    moment = 1j * spin_bodies([*solids, *masses], machine.speed, at).moment
    force, about_middle = whole.loads.on_bearings[0], 1j * whole.loads.on_bearings[1]
    pair = -1j * about_middle / machine.span
    ends = machine.middle + machine.span * np.array([-0.5, 0.5])
    positions = (*ends, *(mechanism.at for mechanism in machine.mechanisms))
    for position, load in zip(
        positions, (pair - force / 2, -pair - force / 2, *whole.at_cranks), strict=True
    ):
        moment += load * max(at - position, 0.0)
    return harmonic(moment, 1)


def _run(machine: Machine, mechanism: Mechanism) -> MechanismReading:
    if isinstance(mechanism, Cylinder):
        run = partial(run_cylinder, mechanism, machine.speed)
    else:
        run = partial(run_linkage, mechanism, machine.masses_on(mechanism.name), machine.speed)
    return run_finely(run, mechanism, machine.speed)


def _about_axis(position: Complexes | complex, force: Complexes) -> Floats:
    return np.asarray(position.real * force.imag - position.imag * force.real)


def _at_bearings(machine: Machine, load: Complexes) -> tuple[Complexes, ...]:
    """The two forces that are in equilibrium with the sensor's. Statics cannot split it between more."""
    if len(machine.bearings) != 2:
        return ()
    equilibrium = [[1, 1], [1j * (bearing.at - machine.middle) for bearing in machine.bearings]]
    return tuple(np.linalg.solve(np.array(equilibrium), load))
