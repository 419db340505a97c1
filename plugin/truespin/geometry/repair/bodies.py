"""Mesh repair: from a file's pieces to closed bodies with outward normals."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import field, replace
from functools import cache
from itertools import chain
from pathlib import Path

import numpy as np

from truespin.diagnostics import Diagnostics
from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.geometry.formats.limits import check_bodies
from truespin.geometry.formats.pieces import Piece
from truespin.geometry.integrals import area_vectors, bounds, diagonal, joined, winding_number
from truespin.geometry.overlap import lies_within, to_manifold
from truespin.geometry.repair.cracks import Crack
from truespin.geometry.repair.edges import without_collapsed
from truespin.geometry.repair.gaps import OpenSurfaces, close_gaps, holders
from truespin.geometry.repair.shells import Shell, find_shells
from truespin.geometry.repair.uncertainty import Unknown
from truespin.geometry.repair.weld import weld
from truespin.machine.frames import Floats
from truespin.machine.mass import MassProperties
from truespin.machine.solid import Body, Mesh
from truespin.progress import announce
from truespin.units.display import counted

_MOST_WALLS = 200  # each takes a pass over every triangle


@frozen(eq=False)
class Repairs:
    """What was done to one body, and the `step` to which its coordinates were rounded.

    `surfaces` are the open surfaces of its piece, which were left out. Other bodies may share them.
    `piece` is the number of that piece, and `ignored` says why the file does not count the body as material.
    """

    step: float = 0.0
    flipped: int = 0
    duplicates: int = 0
    inside_out: bool = False
    cavities: int = 0
    holes: tuple[Unknown, ...] = ()
    cracks: tuple[Crack, ...] = ()
    surfaces: tuple[Unknown, ...] = ()
    piece: int = 0
    ignored: str = ""
    diagnostics: Diagnostics = ()


@frozen(eq=False)
class Repaired:
    """`loose` are the open surfaces of pieces that gave no body. `diagnostics` are about the whole file."""

    bodies: tuple[Body, ...]
    repairs: tuple[Repairs, ...]
    loose: tuple[Unknown, ...] = ()
    warps: Floats = field(default_factory=lambda: np.zeros((0, 4)))
    diagnostics: Diagnostics = ()
    companions: tuple[Path, ...] = ()  # the other files that were read

    @property
    def surfaces(self) -> list[Unknown]:
        return list(dict.fromkeys(chain(self.loose, *(each.surfaces for each in self.repairs))))

    @property
    def cracks(self) -> list[Crack]:
        return [crack for each in self.repairs for crack in each.cracks]

    def only(self, chosen: Sequence[int]) -> "Repaired":
        bodies = tuple(self.bodies[index] for index in chosen)
        return replace(self, bodies=bodies, repairs=tuple(self.repairs[index] for index in chosen))


def repair(pieces: Sequence[Piece]) -> Repaired:
    """`pieces` are in metres. The bodies have their pieces' names, which may be empty or alike."""
    announce("Checking that the surface is closed")
    closed, opened = _shells(pieces)
    surfaces: OpenSurfaces = []
    if opened:
        announce("Closing gaps")
        capped, surfaces = close_gaps(opened, pieces)
        closed = sorted(closed + capped, key=lambda shell: shell.piece)
        check_bodies(len(closed))
    flat = dict.fromkeys(
        shell for shell in closed if shell.is_flat or _is_seam(shell, pieces[shell.piece].step)
    )
    closed = [shell for shell in closed if shell not in flat]
    for shell, at in zip(flat, holders([each.mesh.vertices for each in flat], closed), strict=True):
        own = shell.mesh.vertices[at == len(closed)]
        # A wall where two bodies touch has no corner of its own, or lies within the material.
        if len(own) and (len(flat) > _MOST_WALLS or not _are_buried(own, closed)):
            surfaces.append((shell.piece, Unknown.among(shell.mesh.vertices, 0.0)))
    if not closed:
        raise InputError(_no_solid([surface for _, surface in surfaces]))
    closed = _with_inserts(closed)
    solid_pieces = {shell.piece for shell in closed}
    owned: dict[int | None, list[Unknown]] = defaultdict(list)
    for piece, surface in surfaces:
        owned[piece if piece in solid_pieces else None].append(surface)
    bodies, repairs = zip(*_bodies(closed, pieces, owned), strict=True)
    return Repaired(bodies, repairs, tuple(owned[None]), np.concatenate([piece.warps for piece in pieces]))


def _shells(pieces: Sequence[Piece]) -> tuple[list[Shell], list[Shell]]:
    """The closed shells and the open shells. Each piece is welded on its own, so parts that touch stay apart."""
    closed: list[Shell] = []
    opened: list[Shell] = []
    for number, piece in enumerate(pieces):
        vertices, faces = piece.mesh.vertices, piece.mesh.faces
        if not piece.welded:
            vertices, moved_to = weld(vertices)
            faces = moved_to[faces]
        shells, loose = find_shells(Mesh(vertices, without_collapsed(faces)))
        for shell in (*shells, Shell(loose, closed=False)) if len(loose.faces) else shells:
            (closed if shell.closed else opened).append(replace(shell, piece=number))
        check_bodies(len(closed))
    return closed, opened


def _is_seam(shell: Shell, step: float) -> bool:
    """Two bodies' triangles on one face, which only the file's rounding holds apart."""
    size, volume = diagonal(shell.mesh), abs(shell.properties.volume)
    thickest = min(step, 1e-4 * size)
    return (
        volume < thickest * size**2
        and 2 * volume < thickest * np.linalg.norm(area_vectors(shell.mesh), axis=1).sum()
    )


def _are_buried(points: Floats, shells: list[Shell]) -> bool:
    ends = points[np.unique([points.argmin(axis=0), points.argmax(axis=0)])]
    return all(sum(winding_number(shell.mesh, point) for shell in shells) for point in ends)


def _with_inserts(shells: list[Shell]) -> list[Shell]:
    """A shell that is drawn from both sides, within one that is not, is a cavity and the insert that fills it."""
    if len({shell.two_sided for shell in shells}) < 2:
        return shells

    def facing(shell: Shell, outward: bool) -> Shell:
        return replace(shell, mesh=_facing(shell.mesh, (shell.properties.volume > 0) == outward))

    trial = [facing(shell, not shell.two_sided) for shell in shells]
    outer_of = _enclosing([shell.mesh for shell in trial], [shell.properties.volume for shell in trial])
    found = []
    for shell, outer in zip(shells, outer_of, strict=True):
        if shell.two_sided and outer is not None:
            outward, single = shells[outer].properties.volume > 0, replace(shell, duplicates=0)
            found += [facing(single, not outward), facing(single, outward)]
        else:
            found.append(shell)
    return found


def _bodies(
    shells: list[Shell], pieces: Sequence[Piece], surfaces: Mapping[int | None, list[Unknown]]
) -> Iterator[tuple[Body, Repairs]]:
    outer_of = _enclosing([shell.mesh for shell in shells], [shell.properties.volume for shell in shells])
    families = {index: [shells[index]] for index, outer in enumerate(outer_of) if outer is None}
    for shell, outer in zip(shells, outer_of, strict=True):
        if outer is not None:
            families[outer].append(shell)
    for family in families.values():
        piece, outward = pieces[family[0].piece], family[0].properties.volume > 0
        properties = MassProperties.total(shell.properties for shell in family)
        mesh = _facing(joined([shell.mesh for shell in family]), outward)
        repairs = Repairs(
            piece.step,
            flipped=sum(shell.flipped for shell in family),
            duplicates=sum(shell.duplicates for shell in family),
            inside_out=not outward,
            cavities=sum(not shell.two_sided for shell in family[1:]),
            holes=tuple(hole for shell in family for hole in shell.holes),
            cracks=tuple(crack for shell in family for crack in shell.cracks),
            surfaces=tuple(surface for own in {shell.piece for shell in family} for surface in surfaces[own]),
            piece=family[0].piece,
        )
        yield Body(piece.name, mesh, properties if outward else properties.removed()), repairs


def _no_solid(surfaces: Sequence[Unknown]) -> str:
    advice = "Give the surfaces a thickness, or export the part as a solid."
    if not surfaces:
        return f"The model has no solid: every triangle has collapsed to a line or a point. {advice}"
    largest = max(surfaces, key=lambda surface: surface.reach)
    return (
        f"The model has no solid: it is {counted(len(surfaces), 'open surface')} with nothing inside. "
        f"The largest gap is {largest.place.text()}. {advice}"
    )


def _enclosing(shells: Sequence[Mesh], volumes: Sequence[float]) -> list[int | None]:
    """For each closed shell, the shell that it is a cavity of, if any.

    A cavity lies wholly within a solid and faces the other way, whichever way that is.
    """
    found: list[int | None] = [None] * len(shells)
    if len({volume > 0 for volume in volumes}) < 2:
        return found
    sizes, boxes = np.abs(volumes), np.array([bounds(shell) for shell in shells])
    outward = cache(lambda index: to_manifold(_facing(shells[index], volumes[index] > 0)))
    for inner in np.argsort(-sizes).tolist():
        allowance = 1e-4 * np.ptp(boxes[inner], axis=0).max()
        low, high = boxes[inner, 0] + allowance, boxes[inner, 1] - allowance
        around = ((boxes[:, 0] <= low) & (boxes[:, 1] >= high)).all(1) & (sizes > sizes[inner] * (1 + 1e-6))
        for outer in sorted(np.flatnonzero(around).tolist(), key=sizes.item):
            within = lies_within(shells[inner], shells[outer])
            if within is None:
                within = (outward(inner) - outward(outer)).volume() < 1e-4 * sizes[inner]
            if within:
                if found[outer] is None and volumes[outer] * volumes[inner] < 0:
                    found[inner] = outer
                break
    return found


def _facing(mesh: Mesh, as_it_is: bool) -> Mesh:
    return mesh if as_it_is else Mesh(mesh.vertices, np.ascontiguousarray(mesh.faces[:, ::-1]))
