"""What every reader returns, and the tree of placed instances that the scene formats share."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from truespin.diagnostics import Diagnostics
from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.geometry.formats import limits
from truespin.geometry.formats.polygons import triangulate
from truespin.geometry.repair.weld import compact
from truespin.machine.frames import Floats
from truespin.machine.solid import Mesh

# Why a piece is not material, in words that follow its name.
HIDDEN, UNPRINTED = "hidden in the file", "marked as not to be printed"
NEGATIVE = "a slicer's negative volume, which is cut away"

_SAMPLE = 3000
# So few distinct values with so few digits are dimensions as drawn, not rounded ones.
_FEW_VALUES, _FEW_DIGITS = 24, 4


@frozen(eq=False)
class Piece:
    """Triangles that the file keeps together. `step` is that to which their coordinates were rounded.

    `warps` has a row for each polygon that is not flat: its centre, and the volume that depends on how
    it is cut into triangles. `welded` promises that no two vertices are equal. `ignored` says why it is
    not material, and `owner` is the number of the top-level object that it belongs to.
    """

    name: str
    mesh: Mesh
    step: float
    warps: Floats = field(default_factory=lambda: np.zeros((0, 4)))
    welded: bool = False
    ignored: str = ""
    owner: int = 0

    def transformed(self, matrix: Floats) -> Piece:
        linear, shift = matrix[:3, :3], matrix[:3, 3]
        check_coordinates(matrix)
        scale = float(np.linalg.det(linear))
        vertices = self.mesh.vertices @ linear.T + shift
        check_coordinates(vertices)
        mesh = Mesh(vertices, self.mesh.faces if scale >= 0 else self.mesh.faces[:, ::-1])
        warps = np.column_stack([self.warps[:, :3] @ linear.T + shift, self.warps[:, 3] * abs(scale)])
        return Piece(self.name, mesh, self.step * float(np.linalg.norm(linear, 2)), warps)

    def scaled(self, factor: float) -> Piece:
        mesh = Mesh(self.mesh.vertices * factor, self.mesh.faces)
        warps = self.warps * [factor, factor, factor, factor**3]
        return replace(self, mesh=mesh, step=self.step * factor, warps=warps)


@frozen(eq=False)
class Contents:
    """`unit` is the declared one, in metres. `companions` are the other files that were read."""

    pieces: list[Piece]
    unit: float | None = None
    diagnostics: Diagnostics = ()
    companions: tuple[Path, ...] = ()


def piece_of(
    name: str, vertices: NDArray[Any], indices: NDArray[Any], sizes: NDArray[Any] | None = None
) -> Piece:
    """From triangles, or from polygons whose `sizes` corners follow one another in `indices`."""
    limits.check_triangles(indices.size // 3 if sizes is None else int(np.maximum(sizes - 2, 0).sum()))
    if indices.size and not 0 <= indices.min() <= indices.max() < len(vertices):
        raise InputError(
            f"A face names a vertex that is not among the file's {len(vertices):,}: "
            "the file is damaged or cut short. Export it again."
        )
    used, corners = compact(vertices, indices.astype(np.int32, copy=False))
    check_coordinates(used)
    used = used.astype(np.float64, copy=False)
    step = rounding_step(used)
    if sizes is None:
        return Piece(name, Mesh(used, corners.reshape(-1, 3)), step)
    faces, warps = triangulate(used, corners, sizes, step)
    return Piece(name, Mesh(*compact(used, faces)), step, warps)


def check_coordinates(values: NDArray[Any]) -> None:
    ends = np.abs([values.min(initial=0), values.max(initial=0)], dtype=np.float64)
    if not np.isfinite(ends).all():
        raise InputError(
            "A coordinate is not a number (NaN or infinite). Repair the part and export it again."
        )
    if ends.max() > limits.LARGEST_COORDINATE:
        raise InputError(f"A coordinate is {ends.max():.3g}: the file is damaged. Export it again.")


def cut_short(detail: str) -> InputError:
    return InputError(f"The file is cut short: {detail}. Download or export it again.")


@frozen(eq=False)
class Node:
    """A node may have many parents, so a small tree can stand for very many pieces."""

    name: str = ""
    matrix: Floats = field(default_factory=lambda: np.eye(4))
    pieces: tuple[Piece, ...] = ()
    children: tuple[Node, ...] = ()
    ignored: str = ""

    @cached_property
    def instances(self) -> int:
        return len(self.pieces) + sum(child.instances for child in self.children)

    @cached_property
    def triangles(self) -> int:
        return sum(len(piece.mesh.faces) for piece in self.pieces) + sum(c.triangles for c in self.children)


def flatten(roots: Iterable[Node]) -> list[Piece]:
    """Every instance in its place, named by the nearest node above it, or else by its mesh."""
    top = Node(children=tuple(roots))
    limits.check_triangles(top.triangles)
    limits.check_bodies(top.instances)
    return [
        replace(piece, owner=owner)
        for owner, root in enumerate(top.children)
        for piece in _placed(root, np.eye(4), "", "")
    ]


def _placed(node: Node, outer: Floats, outer_name: str, ignored: str) -> Iterator[Piece]:
    matrix = outer @ node.matrix
    if ignored in (
        "",
        HIDDEN,
        UNPRINTED,
    ):  # what a slicer calls a volume says more than that it is not printed
        ignored = node.ignored or ignored
    for piece in node.pieces:
        yield replace(piece.transformed(matrix), name=node.name or piece.name or outer_name, ignored=ignored)
    for child in node.children:
        if child.instances:
            yield from _placed(child, matrix, node.name or outer_name, ignored)


def affine(linear: Floats | None = None, shift: ArrayLike = 0.0) -> Floats:
    matrix = np.eye(4)
    matrix[:3, :3], matrix[:3, 3] = np.eye(3) if linear is None else linear, shift
    return matrix


def rounding_step(vertices: Floats) -> float:
    """The spacing of the numbers that could be stored, at the largest coordinate."""
    values = np.array(sorted(set(np.abs(vertices[:: len(vertices) // _SAMPLE + 1]).ravel().tolist())))
    values = values[values > 1e-9 * values.max(initial=0.0)]
    if len(values) == 0:
        return 0.0
    single = float(np.spacing(np.float32(values[-1])))
    decades = 10.0 ** np.floor(np.log10(values))
    for digits in range(1, 12):
        # This finds a fixed number of decimals too: the largest values then have the most digits.
        steps = decades * 10.0 ** (1 - digits)
        if np.abs(values / steps - np.rint(values / steps)).max() < 1e-4 * 10.0 ** min(digits - 9, 0):
            if digits <= _FEW_DIGITS and len(values) < _FEW_VALUES:
                break
            was_single = (np.abs(values - values.astype(np.float32)) <= steps).all()
            return max(float(steps[-1]), single * bool(was_single))
    return single if (values == values.astype(np.float32)).all() else 0.0
