"""The pieces of a closed-loop mechanism: a driven crank, floating links, and load cells under the frame.

Each link floats on joints at its own centre of mass and is held only by its pins. Its mass matrix is then
constant, which makes the error fall with the square of the step; hinged links give only the first power.
"""

import cmath
import math
from collections.abc import Callable

import numpy as np

from truespin.frozen import frozen
from truespin.machine.frames import Complexes, Floats
from truespin.machine.loads import SAMPLES, peak
from truespin.machine.mechanisms import Link, Mechanism
from truespin.simulation.world import LEAST_INERTIA, Joint, World, X, Y, Z

STEPS = 4 * SAMPLES
MOST_STEPS = 256 * SAMPLES
LEAD_IN = 12  # steps before angle zero, in which the pins bring the links up to speed
SMOOTH = 7e-5  # the largest second difference of a force, over m·r·ω², that needs no finer step
SETTLED = 2e-5  # the error, over m·r·ω², that a finer step aims for
# Of the moving mass: what a massless link is given, as PyBullet cannot move nothing. Less costs digits in its solver.
TRACE = 1e-7

CRANK_JOINTS = LINK_JOINTS = (0, 1, 2)  # x, y, angle


@frozen(eq=False)
class Pose:
    """Where a link's first pin was, and the angle of its x axis."""

    position: Complexes
    angle: Floats


@frozen(eq=False)
class MechanismReading:
    """Forces on the frame at each step, in the mechanism's frame, whose x points along the bank.

    The guide is the cylinder wall or the rocker's pivot. `poses` are of the rod and the piston,
    or of the coupler and the rocker.
    """

    angles: Floats
    at_crank: Complexes
    at_guide: Complexes
    poses: tuple[Pose, Pose]


@frozen
class Floating:
    body: int
    link: Link

    def point(self, position: complex) -> tuple[int, int, complex]:
        """For World.pin, a point given in the link's frame."""
        return self.body, 4, position - self.link.center

    def pose(self, x: Floats, y: Floats, angle: Floats) -> Pose:
        return Pose(x + 1j * y - self.link.center * np.exp(1j * angle), angle)


def add_load_cells(world: World, mass: float, position: complex = 0j, *carried: Joint) -> int:
    """Two locked slides, whose motors read the force in x and y on whatever they carry."""
    first = Joint("slide", X, (position.real, position.imag, 0.0), mass)
    body = world.add([first, Joint("slide", Y, mass=mass), *carried])
    world.drive(body, 0, 0.0)
    world.drive(body, 1, 0.0)
    return body


def add_crank(world: World, mechanism: Mechanism, speed: float, steps: int) -> tuple[int, complex, complex]:
    """A driven, balanced crank on load cells: its body, its pin in its own frame, and where that starts."""
    mass, start = mechanism.moving_mass, -LEAD_IN * math.tau / steps
    inertia = max(mass * mechanism.crank_radius**2, LEAST_INERTIA)
    crank = add_load_cells(world, mass, 0j, Joint("turn", inertia=inertia))
    world.place(crank, 2, start, speed)
    world.drive(crank, 2, speed)
    pin = cmath.rect(mechanism.crank_radius, mechanism.throw - mechanism.bank)
    return crank, pin, pin * cmath.rect(1, start)


def add_floating(world: World, link: Link, first_pin: complex, angle: float, moving_mass: float) -> Floating:
    mass = max(link.mass, TRACE * moving_mass)
    inertia = max(link.inertia, TRACE * moving_mass * link.length**2, LEAST_INERTIA)
    # It may also lift and pitch, though nothing makes it: otherwise its pins would be redundant in z.
    joints = [Joint("slide", X), Joint("slide", Y), Joint("turn", Z), Joint("slide", Z)]
    body = world.add([*joints, Joint("turn", Y, mass=mass, inertia=inertia)])
    center = first_pin + link.center * cmath.rect(1, angle)
    for joint, position in zip(LINK_JOINTS, (center.real, center.imag, angle), strict=True):
        world.place(body, joint, position)
    return Floating(body, link)


def watch_revolution(world: World, joints: dict[int, tuple[int, ...]], steps: int) -> tuple[Floats, Floats]:
    """Positions and motor forces from crank angle zero on."""
    for _ in range(LEAD_IN):
        world.step()
    return world.watch(dict(joints), steps)


def run_finely(
    run: Callable[[int], MechanismReading], mechanism: Mechanism, speed: float
) -> MechanismReading:
    """Run at the usual step, and at finer ones for as long as sharp forces still change with it."""
    unit = mechanism.moving_mass * mechanism.crank_radius * speed**2
    steps, reading = STEPS, run(STEPS)
    if not peak(np.diff([reading.at_crank, reading.at_guide], 2)) > SMOOTH * unit:
        return reading
    finer = 2 * steps
    while True:
        coarse, reading = reading, run(finer)
        # The error goes with the square of the step, so two runs tell how much is left in the finer.
        error = peak(_sampled(reading) - _sampled(coarse)) / ((finer / steps) ** 2 - 1)
        if not error > SETTLED * unit or finer >= MOST_STEPS:
            return reading
        needed = 1.2 * finer * math.sqrt(error / (SETTLED * unit))
        steps, finer = finer, SAMPLES * math.ceil(min(needed, MOST_STEPS) / SAMPLES)


def _sampled(reading: MechanismReading) -> Complexes:
    return np.array([reading.at_crank, reading.at_guide])[:, :: len(reading.angles) // SAMPLES]
