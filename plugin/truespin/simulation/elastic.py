"""The rotor free on its springs and dampers. Only its spin is driven.

A lightly damped start-up takes thousands of turns to die away, and an undamped one never does. So the simulation
uses the shooting method. It measures what half a turn does to the rotor, from rest and from perturbed
starts. Then it releases the rotor from the start that repeats. See docs/methods/runup.md.
"""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from truespin.frozen import frozen
from truespin.machine.frames import Complexes, Floats
from truespin.machine.machine import Machine
from truespin.machine.mass import MassProperties
from truespin.machine.whirl import Whirl
from truespin.simulation.spindle import point_masses
from truespin.simulation.world import LEAST_INERTIA, Joint, World, X, Y, Z, open_world, pybullet

STEPS = (48, 96, 192, 384, 768, 1536, 3072, 6144)  # in half a turn
CONVERGED = 2e-3  # the change, from one step size to the next, at which halving stops
REPEATS = 1e-6  # of the motion: how closely half a turn must lead to the mirror image of its start
MOST_RELEASES = 12
NUDGE = 1e-6  # of the rotor's size
ROUNDING = 1e-12  # of the rotor's size: how far off the axis rounding may put its centre of mass

_SPIN, _FREE = 2, (0, 1, 3, 4)
# Half a turn on, the slides have changed sign. The tilts turn with the rotor, and so have not.
_MIRROR = np.array([-1, -1, 1, 1] * 2)


@frozen(eq=False)
class WhirlReading:
    """`whirl` is extrapolated to a step of zero. It is NaN unless the rotor `settled`: repeated, and converged.

    `journals` is the finest run as recorded: x + iy of each bearing's journal, evenly over one turn.
    `floor` is the displacement below which a reading is rounding.
    """

    whirl: Whirl
    settled: bool
    journals: Complexes
    floor: float


def measure_whirl(machine: Machine, speed: float) -> WhirlReading:
    """The steady whirl at this speed. Every bearing must have a stiffness."""
    softest = min(min(bearing.stiffness or [math.inf]) for bearing in machine.bearings)
    floor = ROUNDING * _size(machine) * min(machine.rotor.mass * speed**2 / softest, 1.0)
    start, runs, settled = np.zeros(8), list[Complexes](), False
    for steps in STEPS:
        with open_world(math.pi / speed / steps) as world:
            start, paths, repeats = _shoot(_Mount(world, machine, speed, steps), start, floor)
        turning = np.exp(-1j * np.pi * np.arange(steps) / steps)
        phasors = np.asarray(2 * np.stack([paths.real, paths.imag], axis=-2) @ turning / steps, dtype=complex)
        if not repeats:
            start, runs = np.zeros(8), []
            if steps >= STEPS[2]:
                break
        elif np.abs(phasors[0]).max() <= floor:
            settled = True
            break
        else:
            runs.append(phasors)
            phasors = _at_no_step(runs)
            if settled := len(runs) > 1 and _alike(phasors, _at_no_step(runs[:-1])):
                break
    displacement, force = phasors if settled else np.full_like(phasors, np.nan)
    whirl = Whirl(displacement, force, displacement[np.argsort([each.at for each in machine.bearings])])
    return WhirlReading(whirl, settled, np.hstack([paths[0], -paths[0]]), floor)


def _at_no_step(runs: Sequence[Complexes]) -> Complexes:
    """Richardson's extrapolation over halving steps, of the reciprocal, which stays smooth at a resonance."""

    def reciprocal(phasors: Complexes) -> Complexes:
        return np.asarray(phasors / np.sum(np.abs(phasors) ** 2, axis=(1, 2), keepdims=True))

    column = [reciprocal(run) for run in runs[-4:]]
    for order in range(1, len(column)):
        column = [finer + (finer - coarser) / (2**order - 1) for coarser, finer in pairwise(column)]
    return reciprocal(column[0])


def _alike(phasors: Complexes, others: Complexes) -> bool:
    change, size = (np.abs(each).max(axis=(1, 2)) for each in (phasors - others, phasors))
    return bool((change <= CONVERGED * size).all())


def _size(machine: Machine) -> float:
    rotor = machine.rotor
    gyration = math.sqrt(abs(np.trace(rotor.inertia_about((0, 0, machine.middle)))) / rotor.mass)
    return machine.span + gyration


class _Mount:
    """A state is the positions, then the speeds, of the free joints, each divided by its `scale`."""

    def __init__(self, world: World, machine: Machine, speed: float, steps: int) -> None:
        self.world, self.speed, self.steps = world, speed, steps
        rotor, step = machine.rotor, math.pi / speed / steps
        level = float(rotor.center[2])
        flywheel = max(rotor.mass * _size(machine) ** 2, LEAST_INERTIA)
        # With the tilts after the spin, a forward whirl holds them still, and stepping adds no false damping.
        joints = [Joint("slide", X), Joint("slide", Y), Joint("turn", Z, inertia=flywheel)]
        joints += [Joint("turn", X), Joint("turn", Y)]
        self.springs = []
        for bearing in machine.bearings:
            (kx, ky), (cx, cy) = bearing.stiffness or (0.0, 0.0), bearing.damping
            self.springs.append((len(joints), kx, ky, cx, cy))
            # This mass vanishes with the step. It keeps the step stable, however stiff the bearing.
            journal = (max(cx, cy) + max(kx, ky) * step) * step / 2
            joints.append(Joint("fixed", position=(0, 0, bearing.at - level), mass=journal, parent=_FREE[-1]))
        centered = MassProperties(rotor.mass, rotor.center - (0, 0, level), rotor.inertia)
        self.body = world.add([*joints, *point_masses(centered, parent=_FREE[-1])])
        world.drive(self.body, _SPIN, speed)
        self.scale = np.outer([1, speed], [_size(machine), _size(machine), 1, 1]).ravel()

    def release(self, start: Floats) -> tuple[Floats, Complexes]:
        """Half a turn: the mirror image of its end, and each journal's displacements and forces on the way."""
        world, body, client = self.world, self.body, self.world.client
        world.place(body, _SPIN, 0.0, self.speed)
        for joint, position, rate in zip(_FREE, *(start * self.scale).reshape(2, 4), strict=True):
            world.place(body, joint, position, rate)
        readings = []
        for _ in range(self.steps):
            for link, kx, ky, cx, cy in self.springs:
                state = pybullet.getLinkState(body, link, 1, 1, client)
                point, velocity = state[0], state[6]
                x, y = kx * point[0] + cx * velocity[0], ky * point[1] + cy * velocity[1]
                pybullet.applyExternalForce(body, link, (-x, -y, 0.0), point, pybullet.WORLD_FRAME, client)
                readings.append((complex(point[0], point[1]), complex(x, y)))
            world.step()
        end = np.array([state[:2] for state in pybullet.getJointStates(body, _FREE, client)]).T.ravel()
        return _MIRROR * end / self.scale, np.reshape(readings, (self.steps, -1, 2)).T


def _shoot(mount: _Mount, start: Floats, floor: float) -> tuple[Floats, Complexes, bool]:
    """Newton's method on the half turn: the start that repeats, its readings, and whether it was found."""
    end, paths = mount.release(start)
    slopes = None
    for _ in range(MOST_RELEASES):
        miss = end - start
        if not np.abs(end).max() < 1e3:
            break
        if np.abs(miss).max() <= REPEATS * np.abs(start).max() + 1e-4 * floor / mount.scale[0]:
            return start, paths, True
        if slopes is None:
            nudged = np.array([mount.release(start + nudge)[0] for nudge in NUDGE * np.eye(8)])
            slopes = np.nan_to_num((nudged - end).T / NUDGE - np.eye(8))
        move = -np.linalg.lstsq(slopes, miss)[0]
        start = start + move
        end, paths = mount.release(start)
        # Broyden's update
        slopes = slopes + np.outer(np.nan_to_num(end - start), move) / (move @ move or 1.0)
    return start, np.nan_to_num(paths), False
