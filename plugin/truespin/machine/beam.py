"""The rotor as a shaft that bends: how stiff it is from end to end, and where its mass and its unbalance lie."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from truespin.frozen import frozen
from truespin.machine.bearing import Bearing
from truespin.machine.frames import Complexes, Floats
from truespin.machine.mass import MassProperties

RIGID = 1e20  # N/m: a bearing that has no stiffness given
LOPSIDED = 0.02  # of the polar inertia: transverse inertias that differ by more drive higher harmonics


@frozen(eq=False)
class Slabs:
    """Pieces of the rotor's mass. Each is spread over `length` about `at`, or with none, is rigid and fixed there.

    With w = x + iy, and z from `at`: `static` is the integral over the mass of w, `couple` of w·z, `polar` of
    |w|², `oval` of w², and `axial` of z² for one that is rigid. `body` is its place in `Machine.bodies`.
    """

    body: NDArray[np.intp]
    at: Floats
    length: Floats
    mass: Floats
    polar: Floats
    axial: Floats
    oval: Complexes
    static: Complexes
    couple: Complexes

    @staticmethod
    def rigid(place: int, body: MassProperties) -> Slabs:
        inertia = body.inertia_about(body.center * (0, 0, 1))
        (xx, xy, xz), (_, yy, yz), (_, _, zz) = (inertia.trace() / 2 * np.eye(3) - inertia).tolist()
        x, y, z = body.center.tolist()
        turning = complex(xx - yy, 2 * xy), body.mass * complex(x, y), complex(xz, yz)
        return Slabs(*(np.array([each]) for each in (place, z, 0.0, body.mass, xx + yy, zz, *turning)))

    @staticmethod
    def joined(groups: Sequence[Slabs]) -> Slabs:
        return Slabs(*(np.concatenate([vars(each)[key.name] for each in groups]) for key in fields(Slabs)))

    def __getitem__(self, chosen: Any) -> Slabs:
        return Slabs(*(vars(self)[key.name][chosen] for key in fields(Slabs)))

    @property
    def gross_unbalance(self) -> float:
        return float(np.abs(self.static).sum())

    @property
    def lopsided(self) -> bool:
        return bool(np.abs(self.oval).sum() > LOPSIDED * np.abs(self.polar).sum())


@frozen(eq=False)
class Beam:
    """`bending` is E·I and `shear` is κ·G·A, between each of `edges` and the next.

    `fitted` names what sits on the shaft and is not said to stiffen it or not. `unplaced` is the unbalance that
    the parts' triangles miss, whose place along the shaft is not known. Over `bare` of its length there is mass
    beyond the shaft's end, on an arm that is taken as rigid. A section that is not round has its least stiffness,
    and the shaft is `flatness` times as stiff the other way.
    """

    edges: Floats
    bending: Floats
    shear: Floats
    slabs: Slabs
    fitted: tuple[str, ...] = ()
    unplaced: float = 0.0
    bare: float = 0.0
    flatness: float = 1.0

    @property
    def length(self) -> float:
        return float(self.edges[-1] - self.edges[0])

    def carrying(self, *bodies: MassProperties) -> Beam:
        return replace(self, slabs=Slabs.joined([self.slabs, *(Slabs.rigid(-1, each) for each in bodies)]))


def springs(bearings: Sequence[Bearing]) -> tuple[Floats, Floats]:
    """Stiffness and damping, with a row for each bearing."""
    stiffness = np.array([bearing.stiffness or (RIGID, RIGID) for bearing in bearings])
    return stiffness, np.array([bearing.damping for bearing in bearings])


def isotropic(bearings: Sequence[Bearing]) -> bool:
    return all(bool((each[:, 0] == each[:, 1]).all()) for each in springs(bearings))


def apart(positions: Sequence[float], gap: float, kept: Sequence[float] = ()) -> list[float]:
    """`kept`, and each of the positions in turn that is more than `gap` from all before it."""
    found = list(kept)
    for at in positions:
        if not found or np.abs(np.subtract(found, at)).min() > gap:
            found.append(float(at))
    return found


def subdivided(keys: Sequence[float], pitch: float, parts: int = 1) -> Floats:
    """The keys in order, with even steps of at most `pitch` between them, and each step cut into `parts`."""
    ends = np.sort(keys)
    counts = np.ceil(np.diff(ends) / pitch - 1e-9).astype(int).clip(1) * parts
    runs = (np.linspace(*run, endpoint=False) for run in zip(ends, ends[1:], counts, strict=False))
    return np.concatenate([*runs, ends[-1:]])
