"""Where bodies touch, or nearly do. Points on one are stepped along their normals into the other."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.geometry.features.surface import Facets, Indices, lengths
from truespin.geometry.integrals import area_vectors, bounds
from truespin.geometry.overlap import to_manifold
from truespin.machine.frames import Floats
from truespin.machine.solid import Body, Part, Solid, Source
from truespin.progress import announce

# In sizes of the smaller body. Within the first step bodies touch; the others measure a clearance.
STEPS = np.array([0.001, 0.005, 0.015, 0.04])
_POINTS, _FEW_POINTS = 4000, 500
_MOST_IN_DETAIL = 60  # bodies: the smaller ones beyond these are mostly fasteners
_FACETS = 12_000


class Shape:
    """A body with points spread evenly over its surface, each of which stands for `patch` of area."""

    def __init__(self, body: Body, count: int = _POINTS) -> None:
        self.body, self.volume, self.center = body, body.properties.volume, body.properties.center
        self.size = 2 * float(np.sqrt(np.trace(body.properties.inertia) / (2 * self.volume)))
        self.box = bounds(body.mesh)
        vectors = area_vectors(body.mesh)
        areas = lengths(vectors)
        self.patch = float(areas.sum()) / count
        chosen = np.searchsorted(np.cumsum(areas), (np.arange(count) + 0.381966) * self.patch)
        shares = np.random.default_rng(0).dirichlet(np.ones(3), count)
        self.points = np.einsum("ij,ijk->ik", shares, body.mesh.vertices[body.mesh.faces[chosen]])
        self.normals = vectors[chosen] / areas[chosen, None]
        largest = np.argsort(-areas, kind="stable")[:_FACETS]
        self.facets = Facets.of(body.mesh.vertices[body.mesh.faces[largest]])

    @cached_property
    def part(self) -> Part:
        """At unit density."""
        solid = Solid(Source(None, "mesh", 1.0, "given"), (self.body,), self.body.properties)
        return Part(self.body.name, solid, 1.0)

    @cached_property
    def _solid(self) -> Any:
        try:
            return to_manifold(self.body.mesh)
        except InputError:  # the other body's points then find the contact
            return None

    def holds(self, points: Floats) -> Indices:
        """Which of the points are inside."""
        near = np.flatnonzero(((points >= self.box[0]) & (points <= self.box[1])).all(axis=1))
        if not len(near) or self._solid is None:
            return near[:0]
        return near.take(np.flatnonzero(self._solid.winding_number(points[near])))


def shapes_of(bodies: Sequence[Body]) -> list[Shape]:
    sizes = np.array([np.trace(body.properties.inertia) for body in bodies])
    least = 1.01 * np.sort(sizes)[-_MOST_IN_DETAIL - 1] if len(bodies) > _MOST_IN_DETAIL else 0.0
    return [
        Shape(body, _POINTS if size > least else _FEW_POINTS)
        for body, size in zip(bodies, sizes, strict=True)
    ]


@frozen(eq=False)
class Contact:
    """Points of `first` that face `second`, with their normals and areas.

    `gaps` are upper bounds, and zero where the bodies touch or run into each other.
    """

    first: int
    second: int
    points: Floats
    normals: Floats
    areas: Floats
    gaps: Floats


def contacts(shapes: Sequence[Shape]) -> list[Contact]:
    boxes, sizes = np.array([shape.box for shape in shapes]), np.array([shape.size for shape in shapes])
    found = []
    for index, shape in enumerate(shapes):
        announce("Finding where the bodies touch", index / len(shapes))
        apart = np.maximum(boxes[:index, 0] - shape.box[1], shape.box[0] - boxes[:index, 1]).max(axis=1)
        for other in np.flatnonzero(apart < STEPS[-1] * np.minimum(sizes[:index], shape.size)).tolist():
            # Each side measures the same contact: the one with more points there does so better.
            both = [*_facing(shapes, index, other), *_facing(shapes, other, index)]
            found += sorted(both, key=lambda each: (each.gaps.min() > 0, -len(each.gaps)))[:1]
    return found


def _facing(shapes: Sequence[Shape], first: int, second: int) -> Iterator[Contact]:
    one, other = shapes[first], shapes[second]
    steps = STEPS * min(one.size, other.size)
    low, high = other.box[0] - steps[-1], other.box[1] + steps[-1]
    near = ((one.points > low) & (one.points < high)).all(axis=1)
    points, normals = one.points[near], one.normals[near]
    gaps = np.full(len(points), np.inf)
    for step in steps:
        left = np.flatnonzero(np.isinf(gaps))
        gaps[left[other.holds(points[left] + step * normals[left])]] = step * (step > steps[0])
    if (hit := np.isfinite(gaps)).sum() > 1:
        yield Contact(first, second, points[hit], normals[hit], np.full(hit.sum(), one.patch), gaps[hit])
