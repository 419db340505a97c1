"""How triangles meet. A surface is closed when each directed edge is cancelled by an opposite one."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from truespin.frozen import frozen
from truespin.geometry.repair.weld import Indices, first_equal


@frozen(eq=False)
class Edges:
    """Side `3 f + k` runs from corner k of face f to the next. `first` is the first side on its edge."""

    faces: Indices
    first: Indices
    rising: NDArray[np.bool_]

    @staticmethod
    def of(faces: Indices) -> "Edges":
        tails, heads = faces.ravel(), np.stack([faces[:, 1], faces[:, 2], faces[:, 0]], axis=1).ravel()
        return Edges(faces, first_equal([np.minimum(tails, heads), np.maximum(tails, heads)]), tails < heads)

    @cached_property
    def valence(self) -> NDArray[np.intp]:
        """For each side, the number of faces on its edge."""
        return np.bincount(self.first)[self.first]

    def uncancelled(self) -> Indices:
        """The tail and head of each directed edge that is left over."""
        sides, rises = _left_over(self.first, self.rising)
        face, corner = np.divmod(sides, 3)
        ends = np.sort(np.column_stack([self.faces[face, corner], self.faces[face, (corner + 1) % 3]]))
        return np.where(rises[:, None], ends, ends[:, ::-1])


def cancel(directed: Indices) -> Indices:
    """What is left of these tails and heads, once opposites and those of no length are taken out."""
    directed = directed[directed[:, 0] != directed[:, 1]]
    ends = np.sort(directed)
    rows, rises = _left_over(first_equal(list(ends.T)), directed[:, 0] < directed[:, 1])
    return np.where(rises[:, None], ends[rows], ends[rows, ::-1])


def _left_over(first: Indices, rising: NDArray[np.bool_]) -> tuple[NDArray[np.intp], NDArray[np.bool_]]:
    net = np.bincount(first, weights=2.0 * rising - 1)
    rows = np.flatnonzero(net)
    rows = np.repeat(rows, np.abs(net[rows]).astype(np.intp))
    return rows, net[rows] > 0


def without_collapsed(faces: Indices) -> Indices:
    a, b, c = faces.T
    collapsed = (a == b) | (b == c) | (c == a)
    return faces[~collapsed] if collapsed.any() else faces
