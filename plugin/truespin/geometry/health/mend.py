"""The whole way from a file's pieces to closed, outward bodies."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from truespin.errors import InputError
from truespin.geometry.formats.limits import check_bodies
from truespin.geometry.formats.pieces import Piece
from truespin.geometry.health import cracks
from truespin.geometry.health.doubt import Unknown
from truespin.geometry.health.edges import is_collapsed, without_collapsed
from truespin.geometry.health.holes import Hole, cap_holes, unknowns
from truespin.geometry.health.nesting import facing, hosts
from truespin.geometry.health.shells import Shell, find_shells
from truespin.geometry.health.weld import first_equal, weld
from truespin.geometry.health.wording import count, place
from truespin.geometry.integrals import area_vectors, bounds, joined, mesh_properties
from truespin.machine.frames import Floats
from truespin.machine.mass import MassProperties
from truespin.machine.solid import Body, Mesh
from truespin.progress import announce


@dataclass(frozen=True, eq=False)
class Repairs:
    """What was done to one body, and the `step` to which its coordinates were rounded."""

    step: float = 0.0
    flipped: int = 0
    duplicates: int = 0
    inside_out: bool = False
    cavities: int = 0
    holes: tuple[Unknown, ...] = ()


@dataclass(frozen=True, eq=False)
class Mended:
    """`sheets` are surfaces that hold no volume. `crack` is the widest, where the file's was open."""

    bodies: tuple[Body, ...]
    repairs: tuple[Repairs, ...]
    sheets: tuple[Unknown, ...] = ()
    cracks: tuple[Unknown, ...] = ()
    crack: float = 0.0
    warps: Floats = field(default_factory=lambda: np.zeros((0, 4)))

    def only(self, chosen: Sequence[int]) -> "Mended":
        bodies, repairs = (self.bodies[index] for index in chosen), (self.repairs[index] for index in chosen)
        return replace(self, bodies=tuple(bodies), repairs=tuple(repairs))


@dataclass(frozen=True, eq=False)
class _Skin:
    """A closed shell, and the number of the piece that most of it came from."""

    piece: int
    shell: Shell
    holes: tuple[Unknown, ...] = ()
    properties: MassProperties = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "properties", mesh_properties(self.shell.mesh))

    def is_flat(self) -> bool:
        return abs(self.properties.volume) <= 1e-12 * _size(self.shell.mesh) ** 3


def mend(pieces: Sequence[Piece]) -> Mended:
    """`pieces` are in metres. The bodies bear their pieces' names, which may be empty or alike."""
    skins: list[_Skin] = []
    remains: list[tuple[int, Shell]] = []
    announce("Checking that the surface is closed")
    for number, piece in enumerate(pieces):
        shells, loose = find_shells(_welded(piece.mesh) if not piece.welded else _tidy(piece.mesh))
        check_bodies(len(skins) + sum(shell.closed for shell in shells))
        skins += [_Skin(number, shell) for shell in shells if shell.closed]
        remains += [(number, shell) for shell in (*shells, Shell(loose, False)) if not shell.closed]
    remains = [(number, shell) for number, shell in remains if len(shell.mesh.faces)]
    mended = Mended((), ())
    if remains:
        announce("Closing gaps")
        closed, mended = _close(remains, pieces)
        skins += closed
    flat = [Unknown.among(skin.shell.mesh.vertices, 0.0) for skin in skins if skin.is_flat()]
    skins = sorted((skin for skin in skins if not skin.is_flat()), key=lambda skin: skin.piece)
    sheets = (*mended.sheets, *flat)
    if not skins:
        raise InputError(_no_solid(sheets))
    check_bodies(len(skins))
    bodies, repairs = zip(*_bodies(skins, pieces), strict=True)
    warps = np.concatenate([piece.warps for piece in pieces])
    return replace(mended, bodies=bodies, repairs=repairs, sheets=sheets, warps=warps)


def _size(mesh: Mesh) -> float:
    return float(np.linalg.norm(np.ptp(bounds(mesh), axis=0)))


def _tidy(mesh: Mesh) -> Mesh:
    return Mesh(mesh.vertices, without_collapsed(mesh.faces))


def _welded(mesh: Mesh) -> Mesh:
    vertices, moved_to = weld(mesh.vertices)
    return _tidy(Mesh(vertices, moved_to[mesh.faces]))


def _close(remains: list[tuple[int, Shell]], pieces: Sequence[Piece]) -> tuple[list[_Skin], Mended]:
    """Open shells are taken together: exporters cut one surface into pieces by colour or by face."""
    apart = joined([shell.mesh for _, shell in remains])
    origins = np.repeat([number for number, _ in remains], [len(shell.mesh.vertices) for _, shell in remains])
    # Unwelded vertices stay in the list, so that each still tells which piece it came from.
    first = first_equal(list(np.add(apart.vertices.T, 0, order="C").view(np.uint64)))
    cracked = Mesh(apart.vertices, first[apart.faces])
    extent = np.ptp(np.concatenate([bounds(piece.mesh) for piece in pieces]), axis=0)
    step = max(pieces[number].step for number, _ in remains)
    pooled = cracks.close_cracks(cracked, _size(apart), step)
    moves = cracks.moves(cracked, pooled)
    is_cracked = moves.max() > min(2 * step, cracks.HAIRLINE * _size(apart)) + 1e-12 * _size(apart)

    shells, loose = find_shells(Mesh(pooled.vertices, pooled.faces[~is_collapsed(pooled.faces)]))
    if shells:  # counted before the shells were pooled, and owed to the user still
        flipped = shells[0].flipped + sum(shell.flipped for _, shell in remains)
        duplicates = shells[0].duplicates + sum(shell.duplicates for _, shell in remains)
        shells[0] = replace(shells[0], flipped=flipped, duplicates=duplicates)
    skins, sheets = _cap(shells, _origins(shells, apart.vertices, origins), extent)
    if len(loose.faces):
        sheets.append(_scraps(loose, extent))
    swept = (cracks.swept(cracked, moves),) if is_cracked else ()
    return skins, Mended((), (), tuple(sheets), swept, float(moves.max()) * is_cracked)


def _origins(shells: list[Shell], vertices: Floats, origins: np.ndarray) -> list[int]:
    points = np.concatenate([vertices, *(shell.mesh.vertices for shell in shells)])
    first = first_equal(list(np.add(points.T, 0, order="C").view(np.uint64)))
    ends = np.cumsum([len(vertices), *(len(shell.mesh.vertices) for shell in shells)])
    return [int(np.bincount(origins[rows]).argmax()) for rows in np.split(first, ends)[1:-1]]


def _cap(shells: list[Shell], origins: list[int], extent: Floats) -> tuple[list[_Skin], list[Unknown]]:
    capped: list[tuple[Mesh | None, list[Hole]]] = [
        (shell.mesh, []) if shell.closed else cap_holes(shell.mesh) for shell in shells
    ]
    doubts = iter(unknowns([hole for _, holes in capped for hole in holes], extent))
    skins, sheets = [], []
    for shell, origin, (mesh, holes) in zip(shells, origins, capped, strict=True):
        own = tuple(next(doubts) for _ in holes)
        if mesh is None:
            sheets.append(Unknown.among(shell.mesh.vertices, sum(each.volume for each in own)))
        else:
            skins.append(_Skin(origin, replace(shell, mesh=mesh), own))
    return skins, sheets


def _scraps(loose: Mesh, extent: Floats) -> Unknown:
    """Lone triangles, each taken to stand for material as thick as it is wide."""
    areas = np.linalg.norm(area_vectors(loose), axis=1)
    return Unknown.among(loose.vertices, float(areas @ np.minimum(np.sqrt(areas), extent.min())))


def _bodies(skins: list[_Skin], pieces: Sequence[Piece]) -> Iterator[tuple[Body, Repairs]]:
    volumes = [skin.properties.volume for skin in skins]
    host_of = hosts([skin.shell.mesh for skin in skins], volumes)
    families = {index: [skins[index]] for index, host in enumerate(host_of) if host is None}
    for skin, host in zip(skins, host_of, strict=True):
        if host is not None:
            families[host].append(skin)
    for family in families.values():
        piece, outward = pieces[family[0].piece], family[0].properties.volume > 0
        properties = MassProperties.total(skin.properties for skin in family)
        mesh = facing(joined([skin.shell.mesh for skin in family]), outward)
        repairs = Repairs(
            piece.step,
            flipped=sum(skin.shell.flipped for skin in family),
            duplicates=sum(skin.shell.duplicates for skin in family),
            inside_out=not outward,
            cavities=len(family) - 1,
            holes=tuple(hole for skin in family for hole in skin.holes),
        )
        yield Body(piece.name, mesh, properties if outward else properties.removed()), repairs


def _no_solid(sheets: Sequence[Unknown]) -> str:
    advice = "Give the surfaces a thickness, or export the part as a solid."
    if not sheets:
        return f"No solid can be made out: every triangle has collapsed to a line or a point. {advice}"
    largest = max(sheets, key=lambda sheet: sheet.reach)
    return (
        f"No solid can be made out: the model is {count(len(sheets), 'open surface')} with nothing inside. "
        f"The largest gap is {place(largest)}. {advice}"
    )
