"""Closing whatever is open: seams between pieces first, then cracks, then holes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from truespin.geometry.formats.pieces import Piece
from truespin.geometry.health.cracks import Crack, close_cracks
from truespin.geometry.health.doubt import Unknown
from truespin.geometry.health.holes import cap_holes, unknowns
from truespin.geometry.health.shells import Shell, find_shells
from truespin.geometry.health.weld import first_alike
from truespin.geometry.integrals import area_vectors, bounds, diagonal, joined
from truespin.machine.frames import Floats
from truespin.machine.solid import Mesh

_CRUMB = 1e-7
_MOST_SCRAPS_LISTED = 1000


def close_gaps(
    opened: Sequence[Shell], pieces: Sequence[Piece]
) -> tuple[list[Shell], list[Unknown], list[Crack]]:
    """Closed shells, the sheets that hold no volume, and the cracks that were closed.

    Open shells are taken together, since exporters cut one surface into pieces by colour or by face.
    """
    apart = joined([shell.mesh for shell in opened])
    step = max(pieces[shell.piece].step for shell in opened)
    pooled = Mesh(apart.vertices, first_alike(apart.vertices)[apart.faces])
    pooled, cracks = close_cracks(pooled, diagonal(apart), step)
    shells, loose = find_shells(pooled)
    capped = [(shell.mesh, []) if shell.closed else cap_holes(shell.mesh) for shell in shells]
    extent = np.ptp(np.concatenate([bounds(piece.mesh) for piece in pieces]), axis=0)
    doubts = iter(unknowns([hole for _, holes in capped for hole in holes], extent))
    closed, sheets = [], _scraps(loose, extent)
    for shell, (mesh, holes), origin in zip(shells, capped, _origins(shells, opened), strict=True):
        own = tuple(next(doubts) for _ in holes)
        if mesh is None:
            sheets.append(Unknown.among(shell.mesh.vertices, sum(each.volume for each in own)))
        else:
            closed.append(replace(shell, mesh=mesh, closed=True, piece=origin, holes=own))
    # Closing leaves crumbs where slivers meet, which were never bodies.
    crumb = _CRUMB * max((abs(shell.properties.volume) for shell in closed), default=0.0)
    for shell in closed:
        if (volume := abs(shell.properties.volume)) < crumb:
            sheets.append(
                Unknown.among(shell.mesh.vertices, volume + sum(hole.volume for hole in shell.holes))
            )
    closed = [shell for shell in closed if abs(shell.properties.volume) >= crumb]
    if closed:  # what was mended before the shells were pooled is still to be told
        flipped = closed[0].flipped + sum(shell.flipped for shell in opened)
        duplicates = closed[0].duplicates + sum(shell.duplicates for shell in opened)
        closed[0] = replace(closed[0], flipped=flipped, duplicates=duplicates)
    return closed, sheets, cracks


def _origins(shells: Sequence[Shell], opened: Sequence[Shell]) -> list[int]:
    """For each shell, the piece that most of its vertices came from."""
    sizes = [len(shell.mesh.vertices) for shell in (*opened, *shells)]
    origins: NDArray[np.intp] = np.repeat([shell.piece for shell in opened], sizes[: len(opened)])
    first = first_alike(np.concatenate([shell.mesh.vertices for shell in (*opened, *shells)]))
    return [
        int(np.bincount(origins[rows]).argmax())
        for rows in np.split(first, np.cumsum(sizes))[len(opened) : -1]
    ]


def _scraps(loose: Mesh, extent: Floats) -> list[Unknown]:
    """Lone triangles, each taken to stand for material as thick as it is wide."""
    areas = np.linalg.norm(area_vectors(loose), axis=1)
    volumes = areas * np.minimum(np.sqrt(areas), extent.min())
    if len(volumes) > _MOST_SCRAPS_LISTED:
        return [Unknown.among(loose.vertices, float(volumes.sum()))]
    return [
        Unknown.among(loose.vertices[face], float(each))
        for face, each in zip(loose.faces, volumes, strict=True)
    ]
