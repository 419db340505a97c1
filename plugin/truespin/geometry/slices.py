"""Parts cut across the axis: into thin slices, or in two."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from truespin.geometry.by_shape import by_shape
from truespin.geometry.integrals import CHUNK, moments
from truespin.machine.frames import Axis, Floats, vector
from truespin.machine.mass import MassProperties
from truespin.machine.solid import Mesh, Part, Slices

_EDGE_ON = 1e-13  # of a triangle's size squared: the shadow of a wall that is parallel to the axis
_SAMPLE = 2048
_ROWS = 10, 14  # of fluxes, without and with the ovals


@by_shape(4, made_of=[Slices], weighed=True)
def sliced(parts: Sequence[Part], axis: Axis, edges: Floats, ovals: bool = False) -> tuple[Slices, ...]:
    return tuple(slice_part(part, axis, edges, ovals) for part in parts)


@by_shape(2, made_of=[MassProperties], weighed=True)
def parts_below(parts: Sequence[Part], axis: Axis, level: float) -> tuple[MassProperties, ...]:
    return tuple(part_below(part, axis, level) for part in parts)


def slice_part(part: Part, axis: Axis, edges: Floats, ovals: bool = False) -> Slices:
    """Exact for the part's triangles. Only a beam needs the `ovals`, which take time.

    By the divergence theorem, the integral of g(x, y) over all that lies below the level h is that of
    g·(z - h) over the surface below h, projected on the cut. The cut itself adds nothing, so is never built.
    """
    origin = float(edges.mean())
    levels, below = edges - origin, np.zeros((_ROWS[ovals], len(edges)))
    placement = part.placement.then(axis.rotor_from_model)
    for body in part.solid.bodies:
        points = placement.rotation @ body.mesh.vertices.T
        points += (placement.translation - vector((0, 0, origin)))[:, None]
        below += _fluxes_below(points, body.mesh.faces, levels, ovals)
    plain, once, twice = below[:4], below[4:8], below[8:10]
    mass, x, y, polar = part.density * np.diff(once - levels * plain)
    xz, yz = part.density * np.diff(twice - levels**2 * plain[1:3]) / 2
    squares = part.density * np.diff(below[12:] - levels * below[10:12])
    oval = squares[0] + 1j * squares[1] if ovals else None
    return Slices(edges, mass, x + 1j * y, xz + 1j * yz + origin * (x + 1j * y), polar, oval)


def part_below(part: Part, axis: Axis, level: float) -> MassProperties:
    """What lies below a level, in the rotor frame, as tetrahedra whose common apex is on the cut."""
    placement = part.placement.then(axis.rotor_from_model)
    turn, apex = placement.rotation, placement.inverse().apply(vector((0, 0, level)))
    volume, first, second = 0.0, np.zeros(3), np.zeros((3, 3))
    for body in part.solid.bodies:
        # In the file's frame, which spares a large mesh a copy of its vertices.
        vertices, faces = body.mesh.vertices, body.mesh.faces
        heights = vertices @ turn[2] - apex @ turn[2]
        a, b, c = (heights < 0).view(np.int8).take(faces).T
        under = a + b + c
        cut = faces.compress((under == 1) | (under == 2), axis=0)
        tips, signs = _tips(np.dstack([vertices[cut], heights[cut]]).T)
        tips[:, :, signs < 0] = tips[:, ::-1, signs < 0]
        loose = np.arange(3 * len(signs), dtype=np.int32).reshape(-1, 3)
        for mesh in (
            Mesh(vertices, faces.compress(under >= 2, axis=0)),
            Mesh(tips[:3].T.reshape(-1, 3), loose),
        ):
            more = moments(mesh, apex)
            volume, first, second = volume + more[0], first + more[1], second + more[2]
    if volume <= 0:
        return MassProperties.point(0.0, (0, 0, level))
    spread = second - np.outer(first, first) / volume
    below = MassProperties(volume, apex + first / volume, np.trace(spread) * np.eye(3) - spread, volume)
    return below.denser(part.density).placed(placement)


@by_shape(2, made_of=[])
def sloping_length(parts: Sequence[Part], axis: Axis) -> float:
    """The sum of the lengths, along the axis, of the triangles that slicing has to clip. From a sample."""
    total = 0.0
    for part in parts:
        for body in part.solid.bodies:
            stride = len(body.mesh.faces) // _SAMPLE + 1
            placement = part.placement.then(axis.rotor_from_model)
            corners = placement.apply(body.mesh.vertices[body.mesh.faces[::stride]]).T
            total += stride * float(np.ptp(corners[2], axis=0) @ _casts_shadow(corners))
    return total


def _fluxes_below(points: Floats, faces: NDArray[np.int32], levels: Floats, ovals: bool) -> Floats:
    count = len(levels)
    storeys = np.searchsorted(levels, points[2], side="right")  # the first level above each vertex
    whole, clipped = np.zeros((2, _ROWS[ovals], count + 1))
    for start in range(0, len(faces), CHUNK):
        chunk = np.ascontiguousarray(faces[start : start + CHUNK].T, dtype=np.intp)
        chunk = chunk.compress(_casts_shadow(points[:2].take(chunk, axis=1)), axis=1)
        corners, (a, b, c) = points.take(chunk, axis=1), storeys.take(chunk)
        low, high = np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)
        # A triangle counts whole once two corners are below. Where it is cut, its tip is added or taken off.
        whole += _binned(_fluxes(corners, ovals), a + b + c - low - high, count + 1)
        cut = np.flatnonzero(high > low)
        if len(cut):
            which = np.repeat(cut, (high - low)[cut])
            level = low[which] + np.arange(len(which)) - np.searchsorted(which, which)
            lowered = corners.take(which, axis=2)
            lowered[2] -= levels[level]
            tips, signs = _tips(lowered)
            tips[2] += levels[level]
            clipped += _binned(_fluxes(tips, ovals) * signs, level, count + 1)
    return np.asarray((np.cumsum(whole, axis=1) + clipped)[:, :count])


def _binned(rows: Floats, bins: NDArray[np.intp], count: int) -> Floats:
    runs = np.append(0, np.flatnonzero(bins[1:] != bins[:-1]) + 1)
    if 8 * len(runs) < len(bins):  # neighbours mostly share a bin, and adding them first is much quicker
        rows, bins = np.add.reduceat(rows, runs, axis=1), bins[runs]
    return np.array([np.bincount(bins, row, count) for row in rows])


def _shadow(corners: Floats) -> Floats:
    """The signed area of each triangle, seen along the axis. Indexed by coordinate, corner and triangle."""
    x, y = corners[:2]
    return np.asarray(((x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])) / 2)


def _casts_shadow(corners: Floats) -> NDArray[np.bool_]:
    return np.asarray(np.abs(_shadow(corners)) > _EDGE_ON * (corners[0, 0] ** 2 + corners[1, 0] ** 2))


def _fluxes(corners: Floats, ovals: bool) -> Floats:
    """Over each triangle's shadow: the integrals of 1, x, y and r², of those times z, and of x·z² and y·z².

    Those of w² and w²·z, with w = x + iy, follow if `ovals` are wanted.
    """
    center = (corners[:, 0] + corners[:, 1] + corners[:, 2]) / 3
    (x, y, z), arms = center, corners - center[:, None]
    # About the centroid, the mean of a product is the corners' sum over 12, or over 30 for three factors.
    xx, yy = np.einsum("dct,dct->dt", arms[:2], arms[:2]) / 12
    tall = arms * arms[2]
    xz, yz, zz = (tall[:, 0] + tall[:, 1] + tall[:, 2]) / 12
    xzz, yzz = np.einsum("dct,ct->dt", arms[:2], tall[2]) / 30
    rrz = np.einsum("dct,dct->t", arms[:2], tall[:2]) / 30
    rr, zz = x * x + y * y + xx + yy, z * z + zz
    once = [z, x * z + xz, y * z + yz, rr * z + 2 * (x * xz + y * yz) + rrz]
    rows = np.array([np.ones_like(x), x, y, rr, *once, x * zz + 2 * z * xz + xzz, y * zz + 2 * z * yz + yzz])
    if ovals:
        w, squares = x + 1j * y, (arms[0] + 1j * arms[1]) ** 2
        ww = w * w + squares.sum(axis=0) / 12
        wwz = ww * z + 2 * w * (xz + 1j * yz) + (squares * arms[2]).sum(axis=0) / 30
        rows = np.vstack([rows, ww.real, ww.imag, wwz.real, wwz.imag])
    rows *= _shadow(corners)
    return rows


def _tips(corners: Floats) -> tuple[Floats, Floats]:
    """Where the last coordinate crosses 0, the piece at the corner alone on its side: +1 below, -1 above."""
    under = corners[-1] < 0
    one_under = under.sum(axis=0) == 1
    order = ((under == one_under).argmax(axis=0) + np.arange(3)[:, None]) % 3
    tips = np.take_along_axis(corners, order[None], axis=1)
    alone = tips[:, :1]
    tips[:, 1:] = alone + (tips[:, 1:] - alone) * (alone[-1] / (alone[-1] - tips[-1, 1:]))
    return tips, np.where(one_under, 1.0, -1.0)
