"""A weighted sample of a solid's facets, which keeps the work on a mesh of any size bounded."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from truespin.frozen import frozen
from truespin.machine.frames import Floats, Placement
from truespin.machine.solid import Body, Mesh, Part, Solid

SAMPLE_SIZE = 24_000
CHUNK = 16_384

Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]


@frozen(eq=False)
class Facets:
    """Each facet stands for `weights` of surface area: its own, or more where the mesh was thinned."""

    corners: Floats
    normals: Floats
    areas: Floats
    weights: Floats

    @staticmethod
    def of(corners: Floats, chances: Floats | float = 1.0) -> Facets:
        doubled = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
        areas = lengths(doubled) / 2
        return Facets(corners, doubled / np.maximum(2 * areas, 1e-300)[:, None], areas, areas / chances)

    @staticmethod
    def joined(pieces: Sequence[Facets]) -> Facets:
        if len(pieces) == 1:
            return pieces[0]
        rows = ((each.corners, each.normals, each.areas, each.weights) for each in pieces)
        return Facets(*map(np.concatenate, zip(*rows, strict=True)))

    def __len__(self) -> int:
        return len(self.areas)

    def __getitem__(self, chosen: Indices | Flags) -> Facets:
        rows = np.flatnonzero(chosen) if chosen.dtype == bool else chosen
        return Facets(
            *(each.take(rows, axis=0) for each in (self.corners, self.normals, self.areas, self.weights))
        )

    @cached_property
    def centers(self) -> Floats:
        return np.asarray((self.corners[:, 0] + self.corners[:, 1] + self.corners[:, 2]) / 3)

    def placed(self, placement: Placement) -> Facets:
        corners = placement.apply(self.corners.reshape(-1, 3)).reshape(-1, 3, 3)
        return Facets(corners, self.normals @ placement.rotation.T, self.areas, self.weights)


@frozen(eq=False)
class Sample:
    """The faces `chosen` of one body's mesh."""

    body: Body
    chosen: Indices
    facets: Facets


_samples: WeakKeyDictionary[Solid, tuple[Sample, ...]] = WeakKeyDictionary()


def lengths(vectors: Floats) -> Floats:
    return np.asarray(np.sqrt(np.einsum("...i,...i", vectors, vectors)))


def chunks(count: int) -> Iterator[slice]:
    return (slice(start, start + CHUNK) for start in range(0, count, CHUNK))


def at_most(limit: int, indices: Indices) -> Indices:
    """A fair share of them, in order, and the same on every run."""
    if len(indices) <= limit:
        return indices
    return indices[np.sort(np.random.default_rng(0).choice(len(indices), limit, replace=False))]


def real_bodies(solid: Solid) -> tuple[Body, ...]:
    return tuple(body for body in solid.bodies if not body.stray) or solid.bodies


def samples(solid: Solid) -> tuple[Sample, ...]:
    """Every facet of a small solid; of a large one, those that are big or near its middle by preference."""
    if solid not in _samples:
        bodies = real_bodies(solid)
        merits = [_merit(body.mesh, solid) for body in bodies]
        level = _level(np.concatenate(merits))
        random = np.random.default_rng(0)
        _samples[solid] = tuple(
            _draw(body, merit, level, random) for body, merit in zip(bodies, merits, strict=True)
        )
    return _samples[solid]


def own_facets(solid: Solid) -> Facets:
    return Facets.joined([sample.facets for sample in samples(solid)])


def model_facets(parts: Sequence[Part]) -> Facets:
    return Facets.joined([own_facets(part.solid).placed(part.placement) for part in parts])


def _merit(mesh: Mesh, solid: Solid) -> NDArray[np.float32]:
    """Area over distance from the middle, since a bore is small and central."""
    # The root-mean-square distance of the volume from its centre: a size that no stray body can upset.
    size = float(np.sqrt(np.trace(solid.properties.inertia) / (2 * solid.properties.mass)))
    merit = np.empty(len(mesh.faces), np.float32)
    points = np.subtract(mesh.vertices.T, solid.properties.center[:, None], order="C")
    reach = size * (np.sqrt(np.einsum("dv,dv->v", points, points)) + 0.1 * size)
    for chunk in chunks(len(merit)):
        first, second, third = points.take(mesh.faces[chunk].T, axis=1).swapaxes(0, 1)
        (ax, ay, az), (bx, by, bz) = second - first, third - first
        area = np.sqrt((ay * bz - az * by) ** 2 + (az * bx - ax * bz) ** 2 + (ax * by - ay * bx) ** 2)
        merit[chunk] = area / reach.take(mesh.faces[chunk, 0])
    return merit


def _level(merits: NDArray[np.float32]) -> float:
    """The merit from which a facet is always taken, such that about SAMPLE_SIZE are taken in all."""
    if np.count_nonzero(merits) <= SAMPLE_SIZE:
        return float(np.finfo(np.float32).tiny)
    level = float(merits.sum()) / SAMPLE_SIZE
    for _ in range(12):
        taken = float(np.minimum(merits, level).sum()) / level
        if taken > 0.9 * SAMPLE_SIZE:
            break
        level *= taken / SAMPLE_SIZE
    return level


def _draw(body: Body, merit: NDArray[np.float32], level: float, random: np.random.Generator) -> Sample:
    chosen = np.flatnonzero(random.random(len(merit), np.float32) * np.float32(level) < merit)
    chances = np.minimum(merit[chosen].astype(np.float64) / level, 1.0)
    return Sample(body, chosen, Facets.of(body.mesh.vertices.take(body.mesh.faces[chosen], axis=0), chances))
