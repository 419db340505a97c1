"""Mass, centre and inertia of a rigid body."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from truespin.frozen import frozen
from truespin.machine.frames import Floats, Placement, vector


@frozen(eq=False)
class MassProperties:
    """`inertia` is the tensor about `center`: its off-diagonals are minus the products.

    Material taken away has negative mass and inertia.
    """

    mass: float
    center: Floats
    inertia: Floats
    volume: float = 0.0

    @staticmethod
    def point(mass: float, position: ArrayLike) -> MassProperties:
        return MassProperties(mass, vector(position), np.zeros((3, 3)))

    @staticmethod
    def total(bodies: Iterable[MassProperties]) -> MassProperties:
        bodies = tuple(bodies)
        mass = sum(body.mass for body in bodies)
        if mass == 0:
            return MassProperties.point(0.0, np.zeros(3))
        # Summed about the first centre, which keeps the digits of a machine far from the origin.
        anchor = bodies[0].center
        center = anchor + np.sum([body.mass * (body.center - anchor) for body in bodies], axis=0) / mass
        inertia = np.sum([body.inertia_about(center) for body in bodies], axis=0)
        return MassProperties(mass, center, inertia, sum(body.volume for body in bodies))

    @property
    def size(self) -> float:
        """A length for the body: the root of the sum of its three squared radii of gyration."""
        return float(np.sqrt(abs(np.trace(self.inertia) / self.mass))) if self.mass else 0.0

    @property
    def gross_unbalance(self) -> float:
        """About z, roughly, if no piece of the body cancelled another. Rounding errors go with it."""
        return abs(self.mass) * (float(np.hypot(*self.center[:2])) + self.size)

    def inertia_about(self, point: ArrayLike) -> Floats:
        arm = self.center - vector(point)
        return np.asarray(self.inertia + self.mass * (arm @ arm * np.eye(3) - np.outer(arm, arm)))

    def placed(self, placement: Placement) -> MassProperties:
        turned = placement.rotation @ self.inertia @ placement.rotation.T
        return MassProperties(self.mass, placement.apply(self.center), turned, self.volume)

    def denser(self, factor: float) -> MassProperties:
        return MassProperties(self.mass * factor, self.center, self.inertia * factor, self.volume)

    def removed(self) -> MassProperties:
        return MassProperties(-self.mass, self.center, -self.inertia, -self.volume)

    def principal(self) -> tuple[Floats, Floats]:
        """Ascending principal moments, and a rotation whose columns are their axes."""
        moments, axes = np.linalg.eigh(self.inertia)
        axes[:, 2] = np.cross(axes[:, 0], axes[:, 1])
        return moments, axes
