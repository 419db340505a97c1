"""A rotor on free bearings under gravity, with its axis level. Down is -y in the fixed frame."""

from collections.abc import Sequence

import numpy as np

from truespin.frozen import frozen
from truespin.machine.frames import Floats
from truespin.machine.mass import MassProperties
from truespin.simulation.spindle import point_masses
from truespin.simulation.world import LEAST_INERTIA, MOST_LINKS, Joint, open_world
from truespin.units.table import GRAVITY

MOST_BODIES = (MOST_LINKS - 1) // 6


@frozen(eq=False)
class Swing:
    """The rotor's angle, in radians, at each time since it was let go."""

    times: Floats
    angles: Floats

    @property
    def travel(self) -> float:
        """The furthest that it got from where it was put."""
        return float(np.abs(self.angles - self.angles[0]).max())


def let_go(
    bodies: Sequence[MassProperties], angle: float, seconds: float, steps: int, drag: float = 0.0
) -> Swing:
    """Release the bodies from rest. `drag` is the bearings' viscous torque per unit of speed."""
    if len(bodies) > MOST_BODIES:
        bodies = [MassProperties.total(bodies)]
    links = [link for body in bodies for link in point_masses(body)]
    with open_world(seconds / steps) as world:
        world.bullet.setGravity(0, -GRAVITY, 0)
        rotor = world.add([Joint("turn", inertia=LEAST_INERTIA), *links])
        world.bullet.changeDynamics(rotor, 0, jointDamping=drag)
        world.place(rotor, 0, angle)
        positions, _ = world.watch({rotor: (0,)}, steps + 1)
    return Swing(np.linspace(0, seconds, steps + 1), positions[0])
