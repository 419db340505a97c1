"""The shape of a part: what was read from a model file, in metres and in the file's own frame."""

from __future__ import annotations

from dataclasses import field, replace
from functools import cached_property
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from truespin.diagnostics import Diagnostics, Phrase
from truespin.frozen import frozen
from truespin.machine.frames import Complexes, Floats, Placement
from truespin.machine.mass import MassProperties
from truespin.machine.materials import Material

UnitBasis = Literal["given", "declared", "assumed"]


@frozen(eq=False)
class Mesh:
    """Triangles, counter-clockwise from outside."""

    vertices: Floats
    faces: NDArray[np.int32]

    def placed(self, placement: Placement) -> Mesh:
        return Mesh(placement.apply(self.vertices), self.faces)


@frozen(eq=False)
class Body:
    """One closed solid of a model, cavities included. `properties` are at unit density.

    `exact` holds a B-rep's true solid, for `geometry.brep.exact` to open. A `stray` body is
    very small. It has mass, but is ignored when the size and the axis are found. `density` is the one
    that the file states, in kg/m³, if it is plausible, and `material` is the file's name for that material.
    """

    name: str
    mesh: Mesh
    properties: MassProperties
    exact: object | None = None
    stray: bool = False
    density: float | None = None
    material: str = ""


@frozen
class IgnoredBody:
    """A body that its file marks as hidden, or as not material. `reason` follows its name in a table."""

    name: str
    reason: Phrase


@frozen
class Source:
    """Where a solid came from. `unit` is the length of one file unit in metres."""

    path: Path | None
    format: str
    unit: float
    unit_basis: UnitBasis
    cavities: tuple[str, ...] = ()  # bodies of the file that were cut from those round them

    @staticmethod
    def of(path: Path | None, format: str, given: float | None, declared: float | None) -> Source:
        """A given unit overrides a declared one. With neither, mm is assumed."""
        basis: UnitBasis = "given" if given else "declared" if declared else "assumed"
        return Source(path, format, given or declared or 1e-3, basis)


@frozen
class Uncertainty:
    """How far rounding and mesh repair could have moved the centre of mass, in metres."""

    storage: float = 0.0
    gaps: float = 0.0
    gap_volume: float = 0.0
    overlaps: float = 0.0  # of exact bodies, which are measured on their triangles


@frozen(eq=False)
class Solid:
    """The chosen bodies of one model. `properties` are at unit density, with overlaps counted once."""

    source: Source
    bodies: tuple[Body, ...]
    properties: MassProperties
    uncertainty: Uncertainty = Uncertainty()
    diagnostics: Diagnostics = ()
    ignored: tuple[IgnoredBody, ...] = ()

    @cached_property
    def extents(self) -> Floats:
        """The sides of the box around the solid, without its stray bodies."""
        meshes = [body.mesh for body in self.bodies if not body.stray]
        # A column at a time, which numpy reduces several times faster than along the first axis.
        ends = [[(column.min(), column.max()) for column in mesh.vertices.T] for mesh in meshes]
        return np.asarray(np.max(ends, axis=(0, 2)) - np.min(ends, axis=(0, 2)))


@frozen(eq=False)
class Part:
    """A solid of one density, placed in the model's frame.

    `weighed_by` says where the density came from, and `chosen` that the file has other bodies too.
    `stiffens` is False for a laminated core or a loose hub, and None where the user did not say.
    """

    name: str
    solid: Solid
    density: float
    material: Material | None = None
    placement: Placement = field(default_factory=Placement)
    chosen: bool = False
    weighed_by: Literal["density", "mass", "assumption", "file"] = "density"
    stiffens: bool | None = None

    @property
    def material_label(self) -> str:
        if self.weighed_by == "file":
            names = dict.fromkeys(body.material for body in self.solid.bodies if body.material)
            return ", ".join([*names, "from the file"])
        if self.material is None:
            return f"{self.weighed_by} given"
        return self.material.name + ", assumed" * (self.weighed_by == "assumption")

    @cached_property
    def properties(self) -> MassProperties:
        return self.solid.properties.denser(self.density).placed(self.placement)

    def placed(self, placement: Placement) -> Part:
        return replace(self, placement=self.placement.then(placement))


@frozen(eq=False)
class Slices:
    """Integrals over the mass between each of `edges` and the next, with w = x + iy in the rotor frame.

    `static` is that of w, `moment` that of w·z, `polar` that of |w|², and `oval`, if asked for, that of w².
    """

    edges: Floats
    mass: Floats
    static: Complexes
    moment: Complexes
    polar: Floats
    oval: Complexes | None = None

    @property
    def middles(self) -> Floats:
        return (self.edges[:-1] + self.edges[1:]) / 2
