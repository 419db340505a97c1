"""The role of each body of a model: what turns, what slides, and what stands still."""

from typing import Literal

from truespin.diagnostics import Phrase
from truespin.frozen import frozen
from truespin.machine.frames import Placement
from truespin.machine.mass import MassProperties
from truespin.machine.solid import Mesh, Source

# "other" moves, but is not analysed, as a second rotor or a camshaft. "ignored" is not material.
Role = Literal["rotor", "piston", "rod", "bearing", "stationary", "other", "ignored"]


@frozen(eq=False)
class Member:
    """One body. Its `mesh` is in the model's frame, where it has a place there.

    Only what is analysed has a `mass`, and its properties `as_read`: in its file's frame, at unit density.
    """

    name: str
    role: Role
    reason: Phrase
    mesh: Mesh | None = None
    mass: float | None = None
    as_read: MassProperties | None = None


@frozen(eq=False)
class LeftOut:
    """Bodies of one file that are not weighed, as a scene names them."""

    role: Role
    source: Source
    bodies: tuple[str, ...]
    placement: Placement


@frozen(eq=False)
class Assembly:
    """`summary` says what was taken to turn and why, if that was recognised."""

    members: tuple[Member, ...] = ()
    summary: Phrase | None = None
    left_out: tuple[LeftOut, ...] = ()

    @property
    def surroundings(self) -> tuple[Mesh, ...]:
        """What the rotor must keep clear of: stationary bodies, bearings and other moving ones."""
        return tuple(member.mesh for member in self.members if member.mesh and member.mass is None)
