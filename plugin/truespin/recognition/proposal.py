"""What recognition takes a model to be, with its evidence. A scene can be written from it."""

from collections.abc import Mapping

from truespin.diagnostics import Diagnostics, Phrase
from truespin.frozen import frozen
from truespin.machine.assembly import Role
from truespin.machine.findings import FoundAxis
from truespin.machine.frames import Floats


@frozen
class FoundRole:
    """`reason` follows the body's name in a table, as "turns clear of the housing" does."""

    role: Role
    reason: Phrase


@frozen(eq=False)
class FoundCylinder:
    """The values of a [[cylinder]] table, in SI and in the rotor frame of the proposal's axis.

    `piston` and `rod` are names of bodies. The centres of the rod's two eyes are in the model's frame.
    """

    at: float
    bank: float
    throw: float
    crank_radius: float
    offset: float
    piston: tuple[str, ...]
    rod: tuple[str, ...]
    big_end: Floats
    small_end: Floats


@frozen(eq=False)
class Proposal:
    """`roles` has every body, by name. `summary` says in one sentence what turns, and why.

    With no `axis`, it is found from the rotor's own faces. `bearings` are positions along the axis: two or
    more, or none. A diagnostic that forces `undecided` gives the flag that settles it.
    """

    roles: Mapping[str, FoundRole]
    summary: Phrase
    axis: FoundAxis | None = None
    bearings: tuple[float, ...] = ()
    cylinders: tuple[FoundCylinder, ...] = ()
    diagnostics: Diagnostics = ()

    def named(self, role: Role) -> list[str]:
        return [name for name, found in self.roles.items() if found.role == role]
