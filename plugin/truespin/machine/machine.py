"""The whole machine. A rotor is an engine with no cylinders."""

from __future__ import annotations

from dataclasses import field, replace
from functools import cached_property
from pathlib import Path
from typing import Literal

from truespin.diagnostics import Diagnostics, Phrase
from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.machine.assembly import Assembly
from truespin.machine.bearing import Bearing, ShaftSection
from truespin.machine.features import Keys
from truespin.machine.findings import Outline, Resolution
from truespin.machine.frames import Axis
from truespin.machine.loads import Load, lever_rule
from truespin.machine.mass import MassProperties
from truespin.machine.mechanisms import Cylinder, Linkage, Mechanism
from truespin.machine.plane import Plane
from truespin.machine.scatter import ErrorSource
from truespin.machine.solid import Part
from truespin.machine.weights import PointMass, Shaft
from truespin.units.display import METRIC, Display

Assumption = Literal["unit", "speed", "axis", "bearings", "planes"]
Grade = float | Literal["API"]
Quantity = Literal["mass", "radius", "angle", "at", "piston_mass", "throw"]


@frozen
class Unknown:
    """A value typed as "?". Until it is solved for, the machine holds NaN in its place."""

    table: Literal["mass", "cylinder"]
    index: int
    quantity: Quantity
    removed: bool = False  # of a point mass, as NaN cannot carry the sign


@frozen(eq=False)
class Machine:
    """Parts are in the model's frame; everything else is in the rotor frame of `axis`.

    `grade` is in m/s. `assumed` names what the user did not give. The loader's `diagnostics` travel with the
    machine, so that no analysis can lose them. `axis_basis` is what the axis was found from, if it was.
    """

    name: str
    speed: float
    bearings: tuple[Bearing, ...]
    axis: Axis = field(default_factory=lambda: Axis.of((0, 0, 0), (0, 0, 1)))
    parts: tuple[Part, ...] = ()
    masses: tuple[PointMass, ...] = ()
    planes: tuple[Plane, ...] = ()
    cylinders: tuple[Cylinder, ...] = ()
    linkages: tuple[Linkage, ...] = ()
    shafts: tuple[Shaft, ...] = ()
    sections: tuple[ShaftSection, ...] = ()
    scatter: tuple[ErrorSource, ...] = ()
    balance_factor: float = 0.5
    balance_speeds: tuple[float, ...] = ()
    grade: Grade | None = None
    unknowns: tuple[Unknown, ...] = ()
    outline: Outline | None = None
    resolution: Resolution = field(default_factory=Resolution)
    axis_basis: Phrase | None = None
    axis_fit: float = 0.0
    assumed: frozenset[Assumption] = frozenset()
    diagnostics: Diagnostics = ()
    path: Path | None = None
    keys: Keys = field(default_factory=Keys)
    stamps: dict[Path, object] = field(default_factory=dict)  # of each file, as it was read
    assembly: Assembly = field(default_factory=Assembly)

    def axis_label(self, show: Display = METRIC) -> str:
        if self.axis_basis:
            return self.axis_basis.text(show)
        return "z, assumed" if "axis" in self.assumed else "given"

    @property
    def mechanisms(self) -> tuple[Mechanism, ...]:
        return (*self.cylinders, *self.linkages)

    @property
    def orders(self) -> range:
        """The multiples of its speed at which the machine is reported to shake."""
        return range(1, 9 if self.mechanisms or self.shafts else 2)

    @property
    def signed_orders(self) -> tuple[int, ...]:
        """Each order's forward part, then its backward part."""
        return tuple(way * order for order in self.orders for way in (1, -1))

    @property
    def shaft_names(self) -> tuple[str, ...]:
        """What may carry a weight besides the rotor: the geared shafts, and the linkages' rockers."""
        return (*(shaft.name for shaft in self.shafts), *(linkage.name for linkage in self.linkages))

    @cached_property
    def bodies(self) -> tuple[MassProperties, ...]:
        """The rotor's parts and point masses, in the rotor frame."""
        into_rotor = self.axis.rotor_from_model
        parts = (part.properties.placed(into_rotor) for part in self.parts)
        return (*parts, *(mass.properties for mass in self.masses_on(None)))

    @cached_property
    def rotor(self) -> MassProperties:
        """All that turns with the rotor, in the rotor frame."""
        return MassProperties.total(self.bodies)

    @property
    def outer_bearings(self) -> tuple[Bearing, ...]:
        """A balancing machine carries the rotor on these, however many it has in service."""
        first, *inner, last = sorted(self.bearings, key=lambda bearing: bearing.at)
        return (first, last) if inner else self.bearings

    def on_outer_bearings(self, force: Load, moment: Load) -> tuple[Load, Load]:
        """`moment` is about the middle."""
        first, second = (bearing.at - self.middle for bearing in self.outer_bearings)
        return lever_rule(force, moment, first, second)

    @property
    def middle(self) -> float:
        """The point midway between the outer bearings, about which moments are taken."""
        return min(bearing.at for bearing in self.bearings) + self.span / 2

    @property
    def span(self) -> float:
        positions = [bearing.at for bearing in self.bearings]
        return max(positions) - min(positions)

    @property
    def all_parts(self) -> tuple[Part, ...]:
        """The rotor's parts, then those of its pistons, rods and links."""
        pieces = [piece.parts for cylinder in self.cylinders for piece in (cylinder.piston, cylinder.rod)]
        pieces += [piece.parts for linkage in self.linkages for piece in (linkage.coupler, linkage.rocker)]
        return sum(pieces, self.parts)

    @property
    def files(self) -> tuple[Path, ...]:
        """Every file that the machine was read from."""
        sources = [part.solid.source for part in self.all_parts] + [
            each.source for each in self.assembly.left_out
        ]
        paths = (self.path, *(source.path for source in sources))
        return tuple(dict.fromkeys(path for path in paths if path))

    def require_known(self) -> None:
        if self.unknowns:
            raise InputError('The scene has unknowns ("?"), which only balance solves for.', self.path)

    def masses_on(self, shaft: str | None) -> tuple[PointMass, ...]:
        return tuple(mass for mass in self.masses if mass.shaft == shaft)

    def planes_on(self, shaft: str | None) -> tuple[Plane, ...]:
        return tuple(plane for plane in self.planes if plane.shaft == shaft)

    def carrying(self, *masses: PointMass) -> Machine:
        return replace(self, masses=(*self.masses, *masses))
