"""A private PyBullet world, built to avoid the library's known pitfalls (see docs/methods/verification.md)."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, Literal

import numpy as np

from truespin.errors import TruespinError
from truespin.frozen import frozen
from truespin.machine.frames import Floats
from truespin.silence import silenced

with silenced():
    import pybullet as pybullet

Triple = tuple[float, float, float]
ORIGIN, X, Y, Z = (0.0, 0.0, 0.0), (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)

MOST_LINKS = 127  # createMultiBody drops the rest without a word
UNLIMITED = 1e30
LEAST_INERTIA = 4e-16  # Bullet freezes a joint whose inertia is under its epsilon, 2e-16
_IN_WORLD_AXES_AT_THE_JOINT = 3
_JOINTS = {"fixed": pybullet.JOINT_FIXED, "turn": pybullet.JOINT_REVOLUTE, "slide": pybullet.JOINT_PRISMATIC}


@frozen
class Joint:
    """A joint and the link after it, whose centre of mass is on the joint.

    Its inertia is the same about every axis, so it has no gyroscopic term for the sensor to count twice.
    `parent` is a link's index, or -1 for the ground; None is the link before.
    """

    kind: Literal["fixed", "turn", "slide"]
    axis: Triple = Z
    position: Triple = ORIGIN
    mass: float = 0.0
    inertia: float = 0.0
    parent: int | None = None


@frozen
class Bullet:
    """PyBullet's functions, on one connection."""

    client: int

    def __getattr__(self, name: str) -> Any:
        return partial(getattr(pybullet, name), physicsClientId=self.client)


class World:
    def __init__(self, client: int) -> None:
        self.client, self.bullet = client, Bullet(client)

    def add(self, joints: Sequence[Joint]) -> int:
        """A tree of links on a fixed base, with every joint free: no motor, damping or speed limit."""
        count, upright = len(joints), (0, 0, 0, 1)
        body: int = self.bullet.createMultiBody(
            baseMass=0,
            linkMasses=[joint.mass for joint in joints],
            linkCollisionShapeIndices=[-1] * count,
            linkVisualShapeIndices=[-1] * count,
            linkPositions=[joint.position for joint in joints],
            linkOrientations=[upright] * count,
            linkInertialFramePositions=[ORIGIN] * count,
            linkInertialFrameOrientations=[upright] * count,
            linkParentIndices=[
                index if joint.parent is None else joint.parent + 1 for index, joint in enumerate(joints)
            ],
            linkJointTypes=[_JOINTS[joint.kind] for joint in joints],
            linkJointAxis=[joint.axis for joint in joints],
        )
        if self.bullet.getNumJoints(body) != count:
            raise TruespinError(f"PyBullet did not build all {count} links of a body.")
        self.undamp(body)
        for index, joint in enumerate(joints):
            self.bullet.changeDynamics(body, index, localInertiaDiagonal=[joint.inertia] * 3)
            if joint.kind != "fixed":
                self.drive(body, index, 0.0, force=0.0)
        return body

    def undamp(self, body: int) -> None:
        self.bullet.changeDynamics(body, -1, linearDamping=0, angularDamping=0, maxJointVelocity=UNLIMITED)

    def drive(self, body: int, joint: int, speed: float, force: float = UNLIMITED) -> None:
        """Hold a joint at a speed. Held at zero, its motor is a load cell."""
        mode = pybullet.VELOCITY_CONTROL
        self.bullet.setJointMotorControl2(body, joint, mode, targetVelocity=speed, force=force)

    def place(self, body: int, joint: int, position: float, speed: float = 0.0) -> None:
        pybullet.resetJointState(body, joint, position, speed, physicsClientId=self.client)

    def pin(self, first: tuple[int, int, complex], second: tuple[int, int, complex]) -> None:
        """Hold together two points, each given as a body, a link, and x + iy in that link's frame."""
        points = [(point.real, point.imag, 0.0) for *_, point in (first, second)]
        ends = *first[:2], *second[:2]
        constraint = self.bullet.createConstraint(*ends, pybullet.JOINT_POINT2POINT, ORIGIN, *points)
        self.bullet.changeConstraint(constraint, maxForce=UNLIMITED, erp=1.0)

    def solve_directly(self) -> None:
        """Dantzig's solver. It needs constraints that join separate bodies, and none that is redundant."""
        dantzig = pybullet.CONSTRAINT_SOLVER_LCP_DANTZIG
        with silenced():
            self.bullet.setPhysicsEngineParameter(
                constraintSolverType=dantzig, globalCFM=0, erp=1.0, numSolverIterations=1
            )

    def step(self) -> None:
        pybullet.stepSimulation(self.client)

    def sense(self, body: int, joint: int, steps: int) -> tuple[Floats, Floats]:
        """Step, and give one joint's positions and the six components of the load on its link."""
        self.bullet.enableJointForceTorqueSensor(body, joint, True)
        states = [pybullet.getJointState(body, joint, self.client)]
        for _ in range(steps):
            self.step()
            states.append(pybullet.getJointState(body, joint, self.client))
        # A reading belongs to the position before the step.
        return np.array([state[0] for state in states[:-1]]), np.array([state[2] for state in states[1:]])

    def watch(self, joints: dict[int, Sequence[int]], steps: int) -> tuple[Floats, Floats]:
        """Step, and give the positions and motor forces of these joints of these bodies, a row for each."""
        read, client, watched = pybullet.getJointStates, self.client, list(joints.items())
        states = [state for body, indices in watched for state in read(body, indices, client)]
        count = len(states)
        for _ in range(steps):
            self.step()
            for body, indices in watched:
                states += read(body, indices, client)
        positions = np.reshape([state[0] for state in states[:-count]], (steps, count))
        return positions.T, np.reshape([state[3] for state in states[count:]], (steps, count)).T


@contextmanager
def open_world(time_step: float) -> Iterator[World]:
    """An empty world without gravity, on a connection of its own."""
    with silenced():
        client = pybullet.connect(pybullet.DIRECT)
    try:
        pybullet.setPhysicsEngineParameter(
            fixedTimeStep=time_step, jointFeedbackMode=_IN_WORLD_AXES_AT_THE_JOINT, physicsClientId=client
        )
        yield World(client)
    finally:
        pybullet.disconnect(client)
