"""Closing cracks: free edges that almost coincide, for example where each face was meshed separately."""

import numpy as np
from numpy.typing import NDArray

from truespin.frozen import frozen
from truespin.geometry.formats.polygons import fan
from truespin.geometry.integrals import area_vectors
from truespin.geometry.repair.edges import Edges, cancel, without_collapsed
from truespin.geometry.repair.uncertainty import Unknown
from truespin.geometry.repair.weld import Indices, components
from truespin.machine.frames import Floats
from truespin.machine.solid import Mesh

# As shares of the model's size. The wider two apply only between edges much longer than the crack is wide.
_HAIRLINE, _WIDEST_WELD, _WIDEST_SEAM = 1e-6, 1e-3, 5e-3
_NEIGHBOURS = 8
_MOST_CANDIDATES = 5_000_000


@frozen(eq=False)
class Crack:
    width: float
    uncertainty: Unknown


@frozen(eq=False)
class Seams:
    """A row for each triangle that was stretched or added: its corners, and the volume it can have swept."""

    corners: Floats
    widths: Floats
    volumes: Floats

    def crack(self, rows: NDArray[np.intp]) -> Crack:
        uncertainty = Unknown.among(self.corners[rows].reshape(-1, 3), float(self.volumes[rows].sum()))
        return Crack(float(self.widths[rows].max()), uncertainty)


def close_cracks(mesh: Mesh, size: float, step: float) -> tuple[Mesh, Seams]:
    """Cracks no wider than the file's rounding, `step`, are closed without being listed."""
    vertices, hairline = mesh.vertices, min(max(_HAIRLINE * size, 2 * step), _WIDEST_WELD * size)
    free, target = Edges.of(mesh.faces).uncancelled(), np.arange(len(vertices), dtype=np.int32)
    for at_most in (hairline, _WIDEST_WELD * size):
        merged = _merge(vertices, free, hairline, at_most)
        free, target = cancel(merged[free]), merged[target]
    moves = np.linalg.norm(vertices - vertices[target], axis=1)[mesh.faces]
    moved = moves.any(axis=1) & (moves.max() > min(2 * step, _HAIRLINE * size) + 1e-12 * size)
    slivers, widths = _stitches(vertices, free, _WIDEST_SEAM * size)
    areas = np.linalg.norm(area_vectors(Mesh(vertices, np.concatenate([mesh.faces[moved], slivers]))), axis=1)
    seams = Seams(
        vertices[np.concatenate([target[mesh.faces[moved]], slivers])],
        np.concatenate([moves[moved].max(axis=1), widths]),
        areas * np.concatenate([moves[moved].mean(axis=1), widths]),
    )
    return Mesh(vertices, np.concatenate([without_collapsed(target[mesh.faces]), slivers])), seams


def _merge(vertices: Floats, free: Indices, always: float, at_most: float) -> Indices:
    """What each vertex becomes when the ends of free edges that lie close are made one."""
    target = np.arange(len(vertices), dtype=np.int32)
    if len(free) == 0:
        return target
    from scipy.spatial import KDTree

    ends, place = np.unique(free.ravel(), return_inverse=True)
    points, along = vertices[ends], vertices[free[:, 1]] - vertices[free[:, 0]]
    shortest = np.full(len(ends), np.inf)
    np.minimum.at(shortest, place, np.repeat(np.linalg.norm(along, axis=1), 2))
    reach = np.clip(shortest / 5, always, at_most)
    found = KDTree(points).query(points, _NEIGHBOURS, distance_upper_bound=at_most)
    distances, nearest = np.asarray(found[0]), np.asarray(found[1])
    a, column = np.nonzero(distances <= reach[:, None])
    b = nearest[a, column]
    mutual = distances[a, column] <= reach[b]
    labels = components(len(ends), a[mutual], b[mutual])
    target[ends] = ends[np.unique(labels, return_index=True)[1]][labels]
    return target


def _stitches(vertices: Floats, free: Indices, widest: float) -> tuple[Indices, Floats]:
    """Slivers that lead each free edge through the free vertices beside it, and the crack's width at each."""
    none = np.zeros((0, 3), dtype=np.int32), np.zeros(0)
    if len(free) == 0:
        return none
    from scipy.spatial import KDTree

    tails, along = vertices[free[:, 0]], vertices[free[:, 1]] - vertices[free[:, 0]]
    tree, middles, lengths = KDTree(tails), tails + along / 2, np.linalg.norm(along, axis=1)
    stride = len(free) // 100 + 1
    sampled = tree.query_ball_point(middles[::stride], lengths[::stride] / 2, return_length=True)
    if stride * np.sum(sampled) > _MOST_CANDIDATES:  # a heap of triangles, not a surface with seams
        return none
    beside = tree.query_ball_point(middles, lengths / 2)
    edge = np.repeat(np.arange(len(free)), [len(each) for each in beside])
    other = np.concatenate(beside).astype(np.intp)
    arms = tails[other] - tails[edge]
    shares = (arms * along[edge]).sum(axis=1) / lengths[edge] ** 2
    widths = np.linalg.norm(arms - shares[:, None] * along[edge], axis=1)
    # Across a crack the free edges run opposite ways.
    opposed = (along[edge] * along[other]).sum(axis=1) < -0.5 * lengths[edge] * lengths[other]
    is_end = (free[other, :1] == free[edge]).any(axis=1)
    rows = np.flatnonzero(opposed & ~is_end & (widths <= np.minimum(lengths[edge] / 10, widest)))
    if len(rows) == 0:
        return none
    rows = rows[np.argsort(widths[rows], kind="stable")]
    rows = rows[np.unique(free[other[rows], 0], return_index=True)[1]]  # each vertex joins its nearest edge
    rows = rows[np.lexsort([shares[rows], edge[rows]])]
    slivers, spans = [], []
    for run in np.split(rows, np.flatnonzero(np.diff(edge[rows])) + 1):
        tail, head = free[edge[run[0]]]
        slivers.append(np.array([tail, *free[other[run], 0], head], dtype=np.int32)[fan(len(run) + 2)])
        spans.append(np.full(len(run), widths[run].max()))
    return np.concatenate(slivers), np.concatenate(spans)
