"""Capping the holes of an open shell, and bounding what the missing surface could have held."""

import heapq
from collections import defaultdict

import numpy as np

from truespin.frozen import frozen
from truespin.geometry.formats.polygons import triangulate_flat
from truespin.geometry.integrals import area_vectors, mesh_properties
from truespin.geometry.repair.edges import Edges, without_collapsed
from truespin.geometry.repair.uncertainty import Unknown
from truespin.geometry.repair.weld import Indices
from truespin.machine.frames import Floats
from truespin.machine.solid import Mesh

# A rim is flat if it leaves its plane by less than this share of its width.
_FLAT = 0.02
# A curved surface whose cap is nearly as large as itself is an open surface, not the skin of a solid.
_OPEN_SURFACE = 0.8
_MOST_RIMS_COMPARED = 1000


class Rim:
    """The edge of one hole, running the way its cap does."""

    def __init__(self, indices: Indices, points: Floats) -> None:
        self.indices, self.points, self.center = indices, points, points.mean(axis=0)
        arms = points - self.center
        area_vector = np.cross(arms, np.roll(arms, -1, axis=0)).sum(axis=0) / 2
        self.area = float(np.linalg.norm(area_vector))
        self.normal = area_vector / (self.area or 1.0)
        self.length = float(np.linalg.norm(points - np.roll(points, 1, axis=0), axis=1).sum())
        self.warp = float(np.ptp(points @ self.normal))
        self.is_flat = self.warp * self.length < _FLAT * 4 * self.area

    def surrounds(self, other: "Rim") -> bool:
        """Whether `other` is an island in this hole, as a bore is in a missing end face."""
        if other.normal @ self.normal > -0.999 or other.area >= self.area:
            return False
        if np.abs((other.points - self.center) @ self.normal).max() > 2 * self.warp + 1e-6 * self.length:
            return False
        arms = self.points - other.points[0]
        following = np.roll(arms, -1, axis=0)
        return bool(np.arctan2(np.cross(arms, following) @ self.normal, (arms * following).sum(1)).sum() > 4)


@frozen(eq=False)
class Hole:
    """`flush` says that the surface around the hole lies in its plane, as it does round a bore."""

    rim: Rim
    cap: Indices
    area: float
    length: float
    flush: bool


def cap_holes(mesh: Mesh) -> tuple[Mesh | None, list[Hole]]:
    """The closed mesh, or None if this is an open surface that holds no volume."""
    areas = area_vectors(mesh)
    around = np.zeros_like(mesh.vertices)
    for corner in mesh.faces.T:
        np.add.at(around, corner, areas)
    holes = []
    for rim, *islands in _with_islands(_rims(mesh)):
        cap = _flat_cap([rim, *islands]) if rim.is_flat and len(rim.indices) + len(islands) > 3 else _zip(rim)
        area = float(np.linalg.norm(area_vectors(Mesh(mesh.vertices, cap)), axis=1).sum())
        nearby = around[rim.indices]
        flush = bool(np.abs(nearby @ rim.normal).sum() > 0.7 * np.linalg.norm(nearby, axis=1).sum())
        holes.append(Hole(rim, cap, area, rim.length + sum(island.length for island in islands), flush))
    closed = Mesh(mesh.vertices, np.concatenate([mesh.faces, *(hole.cap for hole in holes)]))
    own_area = float(np.linalg.norm(areas, axis=1).sum())
    curved = sum(hole.area for hole in holes if not hole.rim.is_flat)
    is_surface = (
        curved > _OPEN_SURFACE * own_area or abs(mesh_properties(closed).volume) <= 1e-5 * own_area**1.5
    )
    return None if is_surface else closed, holes


def _rims(mesh: Mesh) -> list[Rim]:
    """The uncancelled edges, reversed and split into loops that visit no vertex twice."""
    onward: dict[int, list[int]] = defaultdict(list)
    for tail, head in Edges.of(mesh.faces).uncancelled().tolist():
        onward[head].append(tail)
    loops = []
    for start in list(onward):
        path, place = [start], {start: 0}
        while onward[path[-1]]:
            vertex = onward[path[-1]].pop()
            if vertex in place:
                loops.append(np.array(path[place[vertex] :], dtype=np.int32))
                while path[-1] != vertex:
                    del place[path.pop()]
            else:
                place[vertex] = len(path)
                path.append(vertex)
    return [Rim(loop, mesh.vertices[loop]) for loop in loops]


def _with_islands(rims: list[Rim]) -> list[list[Rim]]:
    groups: list[list[Rim]] = []
    for rim in sorted(rims, key=lambda rim: -rim.area):
        outer = [group for group in groups[:20] if group[0].is_flat and group[0].surrounds(rim)]
        if outer:
            outer[-1].append(rim)
        else:
            groups.append([rim])
    return groups


def _flat_cap(loops: list[Rim]) -> Indices:
    triangles = triangulate_flat([loop.points for loop in loops], loops[0].normal)
    # Where an island touches the rim, a triangle may have that one vertex twice.
    return without_collapsed(np.concatenate([loop.indices for loop in loops])[triangles].reshape(-1, 3))


def _zip(rim: Rim) -> Indices:
    """Cut off the corner with the shortest diagonal again and again, which follows a curved slit."""
    count = len(rim.indices)
    before, after = [count - 1, *range(count - 1)], [*range(1, count), 0]

    def corner(index: int) -> tuple[float, int, int, int]:
        diagonal = rim.points[before[index]] - rim.points[after[index]]
        return float(diagonal @ diagonal), before[index], index, after[index]

    corners = sorted(corner(index) for index in range(count))
    triangles: list[tuple[int, int, int]] = []
    while len(triangles) < count - 2:
        _, a, b, c = heapq.heappop(corners)
        if after[a] == b and after[b] == c:
            triangles.append((a, b, c))
            after[a], before[c], after[b] = c, a, -1
            heapq.heappush(corners, corner(a))
            heapq.heappush(corners, corner(c))
    return rim.indices[np.array(triangles, dtype=np.intp).reshape(-1, 3)]


def unknowns(holes: list[Hole], extent: Floats) -> list[Unknown]:
    """For each hole, the volume between its cap and the surface that is missing.

    That surface is taken to bulge either way no more than a hemisphere does on a round hole, and no
    more than the model's own `extent`, beyond its rim's unevenness; or to be the wall of a bore that
    runs to a like hole opposite.
    """
    found = []
    for hole, bore in zip(holes, _bore_depths(holes), strict=True):
        radius = 2 * hole.area / hole.length if hole.length else 0.0
        bulge = min(2 / 3 * radius, float(np.abs(hole.rim.normal) @ extent) or radius)
        # A slit is uneven only because it is long: the rounder a hole, the more its unevenness counts.
        roundness = min(2 * np.pi * radius / hole.length, 1.0) if hole.length else 0.0
        depth = max(bulge + min(hole.rim.warp / 2, radius) + roundness * hole.rim.warp, bore)
        found.append(Unknown.among(hole.rim.points, hole.area * depth, depth))
    return found


def _bore_depths(holes: list[Hole]) -> Floats:
    depths = np.zeros(len(holes))
    order = sorted(range(len(holes)), key=lambda index: -holes[index].rim.area)
    mouths = [index for index in order if holes[index].flush and holes[index].area][:_MOST_RIMS_COMPARED]
    centers = np.array([holes[index].rim.center for index in mouths])
    normals = np.array([holes[index].rim.normal for index in mouths])
    for index in mouths:
        rim = holes[index].rim
        along = (centers - rim.center) @ rim.normal
        aside = np.linalg.norm(centers - rim.center - np.outer(along, rim.normal), axis=1)
        opposite = (normals @ rim.normal < -0.7) & (aside < np.sqrt(rim.area) / 2)
        depths[index] = np.abs(along[opposite]).max(initial=0.0)
    return depths
