"""Rigid bodies spun on one joint, whose sensor reads the force and moment that they put on the frame."""

from collections.abc import Sequence

import numpy as np

from truespin.frozen import frozen
from truespin.machine.frames import Complexes, Floats
from truespin.machine.loads import SAMPLES
from truespin.machine.mass import MassProperties
from truespin.simulation.world import LEAST_INERTIA, MOST_LINKS, Joint, open_world


@frozen(eq=False)
class SpindleReading:
    """`moment` is the moment vector about the sensor, as x + iy. `angles` has a row for each body spun."""

    force: Complexes
    moment: Complexes
    angles: Floats


def point_masses(body: MassProperties, parent: int = 0) -> list[Joint]:
    """Links that have the body's mass, centre and inertia, and no inertia of their own.

    The joint sensor counts a link's own gyroscopic term twice; point masses have none.
    """
    if not body.mass:
        return []
    points = body.center[None]
    if body.inertia.any():
        moments, axes = body.principal()
        # Two sixths of the mass, at ±a on a principal axis, give it the second moment m·a²/3.
        arms = (axes * np.sqrt(np.maximum(3 * (moments.sum() / 2 - moments) / body.mass, 0))).T
        points = body.center + np.vstack([arms, -arms])
    return [
        Joint("fixed", position=(x, y, z), mass=body.mass / len(points), parent=parent)
        for x, y, z in points.tolist()
    ]


def spin_bodies(
    bodies: Sequence[MassProperties], speed: float, sensor_at: float, order: int = 1
) -> SpindleReading:
    """Turn the bodies at `order` times `speed`, for as long as one revolution at `speed` takes."""
    shifted = (MassProperties(body.mass, body.center - (0, 0, sensor_at), body.inertia) for body in bodies)
    links = [link for body in shifted for link in point_masses(body)]
    size = MOST_LINKS - 1
    groups = [links[start : start + size] for start in range(0, max(len(links), 1), size)]
    angles, loads = zip(*(_spin_links(group, speed, order) for group in groups), strict=True)
    on_frame = -np.sum(loads, axis=0)
    return SpindleReading(on_frame[:, :2] @ [1, 1j], on_frame[:, 3:5] @ [1, 1j], np.array(angles))


def _spin_links(links: Sequence[Joint], speed: float, order: int) -> tuple[Floats, Floats]:
    # A balanced flywheel keeps the joint's inertia positive, whatever has been taken away.
    flywheel = 2 * sum(abs(link.mass) * (link.position[0] ** 2 + link.position[1] ** 2) for link in links)
    with open_world(2 * np.pi / speed / SAMPLES) as world:
        spindle = world.add([Joint("turn", inertia=max(flywheel, LEAST_INERTIA)), *links])
        world.place(spindle, 0, 0.0, order * speed)
        return world.sense(spindle, 0, SAMPLES)
