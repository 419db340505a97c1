"""Sorting welded triangles into shells that face one way, without duplicates.

A patch is a set of triangles joined by edges that have just two. Where more meet, at a junction,
patches are put together so that their rims cancel.
"""

from collections import Counter, defaultdict
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from truespin.frozen import frozen
from truespin.geometry.formats.limits import check_shells
from truespin.geometry.integrals import area_vectors, diagonal, mesh_properties
from truespin.geometry.repair.cracks import Crack
from truespin.geometry.repair.edges import Edges
from truespin.geometry.repair.pairs import sound_pairs
from truespin.geometry.repair.uncertainty import Unknown
from truespin.geometry.repair.weld import Indices, compact, components, first_equal, members, renumber
from truespin.machine.mass import MassProperties
from truespin.machine.solid import Mesh


@frozen(eq=False)
class Shell:
    """`flipped` and `duplicates` count the triangles that were turned over and dropped.

    `piece` is the number of the file's piece that it came from. `holes` and `cracks` have been closed.
    """

    mesh: Mesh
    closed: bool
    flipped: int = 0
    duplicates: int = 0
    piece: int = 0
    holes: tuple[Unknown, ...] = ()
    cracks: tuple[Crack, ...] = ()
    two_sided: bool = False  # the file has every triangle facing both ways

    @cached_property
    def properties(self) -> MassProperties:
        return mesh_properties(self.mesh)

    @cached_property
    def is_flat(self) -> bool:
        return abs(self.properties.volume) <= 1e-9 * diagonal(self.mesh) ** 3


@frozen(eq=False)
class _Patch:
    """`copies` is how often the file has it, net: none for a wall that is drawn from both sides."""

    faces: Indices
    area: float
    copies: int
    rim: dict[int, int]
    has_free_edge: bool
    flipped: int
    duplicates: int


def find_shells(mesh: Mesh) -> tuple[list[Shell], Mesh]:
    """The shells of a welded mesh, and apart from them the triangles that touch no other."""
    if (pairs := sound_pairs(mesh.faces)) is not None:
        return _sound_shells(mesh, *pairs)
    alone = (Edges.of(mesh.faces).valence.reshape(-1, 3) == 1).all(axis=1)
    patches = _patches(Mesh(mesh.vertices, mesh.faces[~alone]))
    return [_shell(mesh, patches, group) for group in _assemble(patches)], _part(mesh, mesh.faces[alone])


def _sound_shells(mesh: Mesh, a: Indices, b: Indices) -> tuple[list[Shell], Mesh]:
    """The usual case, in which each patch is a shell and already faces one way."""
    labels = components(len(mesh.faces), a, b)
    if len(a) and not labels.any():
        return [Shell(_part(mesh, mesh.faces), 2 * len(a) == mesh.faces.size)], _part(mesh, mesh.faces[:0])
    sizes = np.bincount(labels)
    check_shells(int((sizes > 1).sum()))
    closed = 2 * np.bincount(labels[a], minlength=len(sizes)) == 3 * sizes
    order, ends = np.argsort(labels, kind="stable"), np.cumsum(sizes)
    shells = [
        Shell(_part(mesh, mesh.faces[order[ends[label] - sizes[label] : ends[label]]]), bool(closed[label]))
        for label in np.flatnonzero(sizes > 1)
    ]
    return shells, _part(mesh, mesh.faces[sizes[labels] == 1])


def _part(mesh: Mesh, faces: Indices) -> Mesh:
    return Mesh(*compact(mesh.vertices, faces))


def _distinct(faces: Indices) -> tuple[Indices, NDArray[np.intp], NDArray[np.intp]]:
    """Each triangle once, and how often the file has it facing that way and the other."""
    a, b, c = faces.T
    even = (a < b) ^ (b < c) ^ (c < a)
    first = first_equal(list(np.sort(faces, axis=1).T))
    kept, place = renumber(first)
    alike = even == even[first]
    return faces[kept], np.bincount(place[alike]), np.bincount(place[~alike], minlength=len(kept))


def _orient(edges: Edges) -> tuple[Indices, NDArray[np.bool_]]:
    """Each face's patch, and whether to turn it over so that the patch faces one way."""
    count = len(edges.faces)
    seconds = np.flatnonzero((edges.valence == 2) & (edges.first != np.arange(3 * count)))
    firsts = edges.first[seconds]
    a, b = (firsts // 3).astype(np.int32), (seconds // 3).astype(np.int32)
    clash = edges.rising[firsts] == edges.rising[seconds]
    if not clash.any():
        return components(count, a, b), np.zeros(count, dtype=bool)
    # Item 2f is the front of face f and 2f + 1 its back; where neighbours clash, a front joins a back.
    sides = components(2 * count, np.r_[2 * a, 2 * a + 1], np.r_[2 * b + clash, 2 * b + ~clash])
    return components(count, a, b), sides[0::2] > sides[1::2]


def _patches(mesh: Mesh) -> list[_Patch]:
    faces, forward, backward = _distinct(mesh.faces)
    edges = Edges.of(faces)
    labels, turned = _orient(edges)
    check_shells(int(labels.max()) + 1)
    areas = np.linalg.norm(area_vectors(Mesh(mesh.vertices, faces)), axis=1)
    # The greater part of a patch's area says which way the file meant it to face.
    votes = np.bincount(labels, areas * np.sign(forward - backward) * np.where(turned, -1, 1))
    turned ^= votes[labels] < 0
    faces = np.where(turned[:, None], faces[:, ::-1], faces)
    rims = _rims(edges, labels, turned)
    free = (edges.valence.reshape(-1, 3) == 1).any(axis=1)
    net, drawn = np.abs(forward - backward), forward + backward
    flipped = np.where(turned, backward, forward) == 0
    return [
        _Patch(
            faces[rows],
            float(areas[rows].sum()),
            int(net[rows].min() or net[rows].any()) if rims[label] else int(net[rows].any()),
            rims[label],
            bool(free[rows].any()),
            int(flipped[rows].sum()),
            int(drawn[rows].sum()) - len(rows),
        )
        for label, rows in enumerate(members(labels))
    ]


def _rims(edges: Edges, labels: Indices, turned: NDArray[np.bool_]) -> dict[int, dict[int, int]]:
    """For each patch, its net direction along each junction edge."""
    sides = np.flatnonzero(edges.valence > 2)
    directions = np.where(edges.rising[sides] ^ turned[sides // 3], 1, -1)
    net: dict[int, Counter[int]] = defaultdict(Counter)
    rows = np.column_stack([labels[sides // 3], edges.first[sides], directions])
    for label, edge, direction in rows.tolist():
        net[label][edge] += direction
    rims = {label: {edge: way for edge, way in rim.items() if way} for label, rim in net.items()}
    return defaultdict(dict, rims)


def _assemble(patches: list[_Patch]) -> list[dict[int, int]]:
    """Groups of patches whose rims cancel as far as they can, each patch with the way it faces."""
    on_edge = defaultdict(list)
    for index, patch in enumerate(patches):
        for edge in patch.rim:
            on_edge[edge].append(index)
    left = [max(patch.copies, 1) for patch in patches]
    rank = [(patch.copies == 0, patch.has_free_edge, -patch.area) for patch in patches]
    groups, reached = [], set[int]()
    for seed in sorted(range(len(patches)), key=rank.__getitem__):
        is_contact = patches[seed].copies == 0 and not reached.isdisjoint(patches[seed].rim)
        while left[seed] and not is_contact:
            groups.append(_grow(seed, patches, on_edge, left))
            reached.update(edge for index in groups[-1] for edge in patches[index].rim)
    return sorted(groups, key=min)


def _grow(seed: int, patches: list[_Patch], on_edge: dict[int, list[int]], left: list[int]) -> dict[int, int]:
    group, rim, waiting = {seed: 1}, Counter(patches[seed].rim), list(patches[seed].rim)
    left[seed] -= 1

    def merit(choice: tuple[int, int]) -> tuple[bool, bool, bool, float, float]:
        patch, facing = patches[choice[0]], choice[1]
        cancelled = sum(rim[edge] * facing * direction < 0 for edge, direction in patch.rim.items())
        return patch.copies > 0, not patch.has_free_edge, facing > 0, cancelled / len(patch.rim), patch.area

    while waiting:
        edge = waiting.pop()
        choices = [
            (index, -1 if rim[edge] * patches[index].rim[edge] > 0 else 1)
            for index in on_edge[edge]
            if rim[edge] and left[index] and index not in group
        ]
        if choices:
            index, facing = max(choices, key=merit)
            group[index] = facing
            left[index] -= 1
            rim.update({edge: facing * direction for edge, direction in patches[index].rim.items()})
            waiting.extend(patches[index].rim)
    return group


def _shell(mesh: Mesh, patches: list[_Patch], group: dict[int, int]) -> Shell:
    chosen = [(patches[index], facing) for index, facing in group.items()]
    part = _part(mesh, np.concatenate([patch.faces[:, ::facing] for patch, facing in chosen]))
    return Shell(
        part,
        closed=len(Edges.of(part.faces).uncancelled()) == 0,
        flipped=sum(patch.flipped if way > 0 else len(patch.faces) - patch.flipped for patch, way in chosen),
        duplicates=sum(patch.duplicates for patch, _ in chosen if patch.copies < 2),
        two_sided=all(patch.copies == 0 for patch, _ in chosen),
    )
