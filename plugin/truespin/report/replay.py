"""What to draw of a run: shapes, with their poses and forces.

Everything is in metres and newtons in the fixed frame, which is the rotor frame at angle zero.
"""

from dataclasses import field
from typing import Literal

import numpy as np

from truespin.frozen import frozen
from truespin.machine.frames import Complexes, Floats, Placement, vector
from truespin.machine.solid import Body, Mesh
from truespin.machine.weights import PointMass

Role = Literal[
    "rotor",
    "shaft",
    "bearing",
    "link",
    "piston",
    "mass",
    "added",
    "removed",
    "plane",
    # the bodies of an assembly, by what they do
    "turns",
    "slides",
    "swings",
    "carries",
    "stands",
    "moves apart",
]
# How a body is drawn, by its role in an assembly.
LOOKS: dict[str, Role] = {
    "rotor": "turns",
    "piston": "slides",
    "rod": "swings",
    "bearing": "carries",
    "stationary": "stands",
    "other": "moves apart",
}


@frozen(eq=False)
class Motion:
    """A rotation matrix and a translation for each sample, or one of each for what stands still."""

    rotations: Floats = field(default_factory=lambda: np.eye(3)[None])
    translations: Floats = field(default_factory=lambda: np.zeros((1, 3)))

    @staticmethod
    def planar(angles: Floats, position: Complexes | complex = 0j, at: float = 0.0) -> "Motion":
        cos, sin, zero = np.cos(angles), np.sin(angles), np.zeros(len(angles))
        rotations = np.array([[cos, -sin, zero], [sin, cos, zero], [zero, zero, zero + 1]]).transpose(2, 0, 1)
        return Motion(rotations, _points(position + zero * 1j, at))

    @staticmethod
    def leaning(angles: Floats, position: Complexes, at: float, slope: Complexes) -> "Motion":
        """Spun, and then tilted to `slope` by the shortest turn."""
        along = _points(slope, 1.0) / np.hypot(np.abs(slope), 1)[:, None]
        cross = np.cross(np.eye(3), np.cross([0, 0, 1], along)[:, None])
        tilts = np.eye(3) + cross + cross @ cross / (1 + along[:, 2, None, None])
        return Motion(tilts @ Motion.planar(angles).rotations, _points(position, at))

    def at(self, sample: int) -> Placement:
        sample %= len(self.rotations)
        return Placement(self.rotations[sample], self.translations[sample])


@frozen(eq=False)
class Piece:
    """`mesh` is in the piece's own frame. A point mass, added or removed, has its `weight`."""

    name: str
    role: Role
    mesh: Mesh
    motion: Motion
    weight: PointMass | None = None
    bodies: tuple[Body, ...] = ()  # of a piston or a link


@frozen(eq=False)
class Arrow:
    """A force on the frame at each sample, as rows of x, y and z.

    Unless it is the bearing's `own`, it is a share of the whole frame's shaking, put at that bearing.
    """

    name: str
    origin: Floats
    forces: Floats
    own: bool = True

    @staticmethod
    def across(name: str, at: float, forces: Complexes, own: bool = True) -> "Arrow":
        return Arrow(name, vector((0, 0, at)), _points(forces, 0.0), own)


@frozen(eq=False)
class Line:
    """Through two `ends`, in the frame that `motion` moves."""

    role: Literal["spin axis", "principal axis", "zero mark"]
    ends: Floats
    motion: Motion


@frozen(eq=False)
class Replay:
    """`clock` labels each sample, in `clock_unit`. Where it `loops`, the first sample follows the last."""

    pieces: tuple[Piece, ...]
    arrows: tuple[Arrow, ...]
    lines: tuple[Line, ...]
    clock: Floats
    clock_unit: str = "°"
    loops: bool = True


def _points(across: Complexes, at: float) -> Floats:
    return np.column_stack([across.real, across.imag, np.full(len(across), at)])
