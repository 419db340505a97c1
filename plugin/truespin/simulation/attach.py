"""Attaching a rotor to a caller's PyBullet world. Other bodies and settings are not changed."""

import math
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.machine.frames import Floats, Placement, vector
from truespin.silence import silenced
from truespin.simulation.world import ORIGIN, UNLIMITED, World, pybullet

FEWEST_STEPS = 18  # a revolution: the shaking then comes out 0.5 % high, and 21 % high at 3
_BASE, _SPIN = -1, 0
_MULTIBODY = 2  # a body's type


@frozen
class Carrier:
    """The link that carries the rotor: -1 is the body's base."""

    client: int
    body: int
    link: int


def check_carrier(carrier: Carrier, speed: float) -> None:
    client = carrier.client
    if not pybullet.isConnected(client):
        raise InputError(f"PyBullet has no connection {client}. Give the id that pybullet.connect returned.")
    bodies = [pybullet.getBodyUniqueId(index, client) for index in range(pybullet.getNumBodies(client))]
    if carrier.body not in bodies:
        raise InputError(
            f"The world has no body {carrier.body}. Give the id that loadURDF or createMultiBody returned."
        )
    if not _BASE <= carrier.link < (count := pybullet.getNumJoints(carrier.body, client)):
        raise InputError(
            f"The body has no link {carrier.link}. Give -1 for its base, or a number under {count}."
        )
    if pybullet.getDynamicsInfo(carrier.body, _BASE, client)[10] != _MULTIBODY:
        raise InputError("Only a multibody can carry a rotor. Make the body without useMaximalCoordinates.")
    settings = pybullet.getPhysicsEngineParameters(client)
    step = settings["fixedTimeStep"] / max(settings["numSubSteps"], 1)
    steps = math.tau / speed / step
    if steps < FEWEST_STEPS * (1 - 1e-9):
        rate = math.ceil(round(FEWEST_STEPS * speed / math.tau, 6))
        raise InputError(
            f"The world takes {steps:.3g} steps a revolution, but correct forces need at least "
            f"{FEWEST_STEPS}. First call pybullet.setTimeStep(1 / {rate}), or give numSubSteps."
        )


def mount(urdf: Path, carrier: Carrier, link_from_model: Placement, speed: float) -> int:
    """Load the rotor, hold its mount to the carrier's link, and start it. The result is its body."""
    client, world = carrier.client, World(carrier.client)
    world_from_carrier, velocity, rate = _motion(carrier)
    carrier_from_model = link_from_model.then(_link_from_center(client, carrier.body, carrier.link).inverse())
    with silenced():
        rotor: int = world.bullet.loadURDF(str(urdf), flags=pybullet.URDF_USE_INERTIA_FROM_FILE)
    world.undamp(rotor)
    carrier_from_mount = _link_from_center(client, rotor, _BASE).then(carrier_from_model)
    world_from_mount = carrier_from_mount.then(world_from_carrier)
    arm = world_from_mount.translation - world_from_carrier.translation
    pybullet.resetBasePositionAndOrientation(rotor, *_pose(world_from_mount), client)
    pybullet.resetBaseVelocity(rotor, (velocity + np.cross(rate, arm)).tolist(), rate.tolist(), client)
    ends, (position, orientation) = (carrier.body, carrier.link, rotor, _BASE), _pose(carrier_from_mount)
    weld = world.bullet.createConstraint(*ends, pybullet.JOINT_FIXED, ORIGIN, position, ORIGIN, orientation)
    world.bullet.changeConstraint(weld, maxForce=UNLIMITED)
    for link in range(_BASE, pybullet.getNumJoints(carrier.body, client)):
        pybullet.setCollisionFilterPair(carrier.body, rotor, link, _SPIN, False, client)
    world.place(rotor, _SPIN, 0.0, speed)
    world.drive(rotor, _SPIN, speed)
    return rotor


def _motion(carrier: Carrier) -> tuple[Placement, Floats, Floats]:
    """The pose, velocity and angular velocity of the link's inertial frame, in the world."""
    if carrier.link == _BASE:
        pose = pybullet.getBasePositionAndOrientation(carrier.body, carrier.client)
        velocity, rate = pybullet.getBaseVelocity(carrier.body, carrier.client)
    else:
        *pose, _, _, _, _, velocity, rate = pybullet.getLinkState(
            carrier.body, carrier.link, 1, 1, carrier.client
        )
    return _placement(*pose), vector(velocity), vector(rate)


def _link_from_center(client: int, body: int, link: int) -> Placement:
    """PyBullet gives poses and takes constraints in a link's inertial frame, not in its URDF frame."""
    return _placement(*pybullet.getDynamicsInfo(body, link, client)[3:5])


def _placement(position: list[float], orientation: list[float]) -> Placement:
    return Placement(vector(Rotation.from_quat(orientation).as_matrix()), vector(position))


def _pose(placement: Placement) -> tuple[list[float], list[float]]:
    return placement.translation.tolist(), Rotation.from_matrix(placement.rotation).as_quat().tolist()
