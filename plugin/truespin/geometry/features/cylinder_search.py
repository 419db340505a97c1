"""The cylinders of a mesh. Pairs of facets vote, first for directions and then for circles about each."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from truespin.frozen import frozen
from truespin.geometry.features import cylinder_fit
from truespin.geometry.features.cylinder_fit import MOST_TAPER, Cylinder, direction_of, fill, frame_about
from truespin.geometry.features.surface import Facets, Flags, Indices, at_most, lengths
from truespin.machine.findings import RoundFace
from truespin.machine.frames import Complexes, Floats, unit

_VOTERS = 2500
_VOTED_DIRECTIONS = 5
_SAME_DIRECTION = np.cos(np.radians(2))
_FITS_PER_DIRECTION = 48
_FAILURES_PER_DIRECTION = 5
_FAILURES_ASKEW = 2  # to all of a B-rep's cylinders and principal axes: such votes come from fillets
_SECTORS = 16
_FEWEST_SECTORS = 6
_OFF_GRID = 0.381966  # keeps round numbers away from the edges of the voting cells


@frozen(eq=False)
class Cylinders:
    """`depths` says how far each facet lies under the true surface, on average.

    It is NaN off the cylinders, and zero on a known one, a rough one or a polygon.
    """

    faces: list[RoundFace]
    depths: Floats


def mesh_cylinders(facets: Facets, principal_axes: Floats, known: Sequence[RoundFace] = ()) -> Cylinders:
    """The principal axes, as columns, are tried as well, since tapers cast no exact vote.

    Cylinders that are `known` are passed over. A model that has such true ones was not made from a mesh,
    so its corners lie on its surfaces.
    """
    depths = np.full(len(facets), np.nan)
    tried: list[Floats] = []
    faces: list[RoundFace] = []
    for direction in [*_voted_directions(facets), *principal_axes.T]:
        if all(abs(direction @ other) < _SAME_DIRECTION for other in tried):
            tried.append(direction)
            view = _EndView(direction, facets, np.isnan(depths))
            along = [face for face in known if abs(face.direction @ direction) > _SAME_DIRECTION]
            for face in along:
                view.pass_over(face)
            depths[view.indices[~view.free]] = 0
            is_likely = along or not known or np.abs(direction @ principal_axes).max() > _SAME_DIRECTION
            patience = _FAILURES_PER_DIRECTION + len(along) if is_likely else _FAILURES_ASKEW
            faces += _cylinders_along(view, depths, patience, may_be_cut=not known)
    return Cylinders(faces, depths)


def _neighbourly_order(points: Floats) -> Indices:
    """Distinct points along a Z-order curve, on which near points tend to follow one another."""
    columns = np.array(points.T, order="C")
    columns -= columns.min(axis=1, keepdims=True)
    cells = (columns * (4095 / max(columns.max(), 1e-300))).astype(np.intp)
    spread = sum(((np.arange(4096) >> bit) & 1) << (bit * len(cells)) for bit in range(12))
    codes = sum(np.take(spread, column) << index for index, column in enumerate(cells))
    return np.unique(codes, return_index=True)[1]


def _pairs(points: Floats) -> tuple[Indices, Indices]:
    """Pairs at every scale, so that a small bore has as many, facet for facet, as a large rim."""
    order = at_most(_VOTERS, _neighbourly_order(points))
    strides = [stride for stride in (1, 2, 3, 5, 9, 17, 37, 79, 173, 397, 907) if stride < len(order)] or [0]
    return np.tile(order, len(strides)), np.concatenate([np.roll(order, stride) for stride in strides])


def _cells(*coordinates: Floats) -> tuple[Indices, Indices, Indices]:
    """An order that brings the points of each unit cell together, each cell's start in it, and its count."""
    keys = np.zeros(len(coordinates[0]), np.int64)
    for coordinate in coordinates:
        keys = keys * 1_000_003 + np.floor(coordinate + _OFF_GRID).astype(np.int64)
    order = np.argsort(keys)
    starts = np.flatnonzero(np.diff(keys[order], prepend=keys[order[:1]] - 1))
    return order, starts, np.diff(starts, append=len(order))


def _voted_directions(facets: Facets) -> Iterator[Floats]:
    """Two facets of a cylinder are both parallel to its axis, and lean equally to the line between them."""
    centers = facets.centers
    first, second = _pairs(centers)
    normal, other = facets.normals[first], facets.normals[second]
    crossed, chord = np.cross(normal, other), centers[second] - centers[first]
    lean = np.abs(np.einsum("ij,ij->i", normal + other, chord))
    turn = np.abs(np.einsum("ij,ij->i", normal - other, chord))
    sine = lengths(crossed)
    # Right angles are left out: the flat faces of any part would outvote its bore.
    votes = (crossed / np.maximum(sine, 1e-300)[:, None])[(sine > 0.1) & (sine < 0.995) & (lean < turn)]
    votes *= np.sign(votes @ [0.31, 0.53, 0.79])[:, None]
    order, starts, counts = _cells(*(votes.T / 0.004))
    for cell in np.argsort(-counts, kind="stable")[:_VOTED_DIRECTIONS]:
        if counts[cell] >= 8:
            yield unit(np.median(votes[order[starts[cell] : starts[cell] + counts[cell]]], axis=0))


class _EndView:
    """The facets that are parallel to a direction, seen along it: each is a chord with a normal."""

    def __init__(self, direction: Floats, facets: Facets, free: Flags) -> None:
        self.frame = frame_about(direction)
        self.indices = np.flatnonzero(free & (np.abs(facets.normals @ direction) < MOST_TAPER))
        self.facets = facets[self.indices]
        self.across = self.frame[:, 0] + 1j * self.frame[:, 1]
        self.normals = direction_of(np.asarray(self.facets.normals @ self.across, complex))
        corners = (self.facets.corners.reshape(-1, 3) @ self.across).reshape(-1, 3).T * self.normals.conj()
        self.middles = _chord_middles(np.ascontiguousarray(corners), self.normals)
        sector = np.floor(np.angle(self.normals) * _SECTORS / (2 * np.pi) + _OFF_GRID).astype(np.int64)
        self.sectors = 1 << sector % _SECTORS
        self.free = np.ones(len(self.indices), bool)

    def circles(self) -> Iterator[tuple[complex, float]]:
        """Centres and radii, negative for holes, that chords all round agree on; the best covered first."""
        free = np.flatnonzero(self.free)
        if len(free) < _FEWEST_SECTORS:
            return
        first, second = (free[each] for each in _pairs(self.middles[free].view(np.float64).reshape(-1, 2)))
        wide = np.abs(self.normals[first] - self.normals[second]) > 0.4
        first, second = first[wide], second[wide]
        ratio = (self.middles[first] - self.middles[second]) / (self.normals[first] - self.normals[second])
        agree = np.abs(ratio.imag) < 0.12 * np.abs(ratio.real)
        first, second, radii = first[agree], second[agree], ratio.real[agree]
        centers = (self.middles[first] + self.middles[second]) / 2
        centers -= radii * (self.normals[first] + self.normals[second]) / 2
        for center, radius in _elected(centers, radii, self.sectors[first] | self.sectors[second]):
            yield center, self._of_one_step(center, radius)

    def _of_one_step(self, center: complex, radius: float) -> float:
        """Opposite chords of two steps of a shaft vote for a radius between them, where there is no face."""
        chords = self.near(center, radius, 0.1)
        if not len(chords) or self.surround(self.near(center, radius, 0.03)):
            return radius
        reach = np.sort(((self.middles[chords] - center) * self.normals[chords].conj()).real)
        step = float(reach[len(reach) // 2])
        return step if self.surround(self.near(center, step, 0.003)) else radius

    def near(self, center: complex, radius: float, allowance: float) -> Indices:
        """The free chords that touch this circle, give or take a share of its radius."""
        seen = (self.middles - center) * self.normals.conj() / radius
        return np.flatnonzero(self.free & (np.abs(seen.real - 1) < allowance) & (np.abs(seen.imag) < 0.6))

    def pass_over(self, face: RoundFace) -> None:
        chords = self.near(
            complex(face.center @ self.across), -face.radius if face.hole else face.radius, 0.03
        )
        along = (self.facets.centers[chords] - face.center) @ face.direction
        self.free[chords[np.abs(along) < face.length / 2]] = False

    def surround(self, chords: Indices) -> bool:
        return int(np.bitwise_or.reduce(self.sectors[chords])).bit_count() >= _FEWEST_SECTORS

    def guess(self, center: complex, radius: float, near: Facets) -> Cylinder:
        height = (near.centers @ self.frame[:, 2]).mean()
        origin = self.frame @ [center.real, center.imag, height]
        taper = -np.sign(radius) * np.average(near.normals @ self.frame[:, 2], weights=near.weights)
        arms = near.corners[:, 0] - origin
        reach = np.abs(arms @ self.across) - taper * (arms @ self.frame[:, 2])
        return Cylinder(origin, self.frame, float(np.sort(reach)[len(reach) // 2]), radius < 0, float(taper))


def _chord_middles(corners: Complexes, normals: Complexes) -> Complexes:
    """`corners` are turned so that each facet's normal is real. Facets that tile one flat share a chord."""
    if not len(normals):
        return normals
    offset = (corners.real.min(axis=0) + corners.real.max(axis=0)) / 2
    low, high = corners.imag.min(axis=0), corners.imag.max(axis=0)
    middles = (offset + 0.5j * (low + high)) * normals
    from_mean = middles - middles.mean()
    spacing = 2e-3 * np.abs(from_mean).max() + 1e-300
    order, starts, counts = _cells(
        np.angle(normals * np.exp(1j)) / 2e-3, (from_mean * normals.conj()).real / spacing
    )
    lowest, highest = np.minimum.reduceat(low[order], starts), np.maximum.reduceat(high[order], starts)
    tiled = (np.add.reduceat((high - low)[order], starts) > highest - lowest) & (counts > 4)
    shared = (offset[order] + np.repeat(0.5j * (lowest + highest), counts)) * normals[order]
    middles[order] = np.where(np.repeat(tiled, counts), shared, middles[order])
    return np.asarray(middles)


def _elected(
    centers: Complexes, radii: Floats, sectors: NDArray[np.int64]
) -> Iterator[tuple[complex, float]]:
    if not len(radii):
        return
    size_class = np.floor(np.log(np.abs(radii)) / 0.15 + _OFF_GRID)
    spots = centers / (0.25 * np.exp(0.15 * size_class))
    order, starts, counts = _cells(2 * size_class + (radii < 0), spots.real, spots.imag)
    covered = np.bitwise_count(np.bitwise_or.reduceat(sectors[order], starts)).astype(int)
    for cell in np.lexsort((-counts, -covered))[: min(np.count_nonzero(covered >= _FEWEST_SECTORS - 1), 100)]:
        voters = order[starts[cell] : starts[cell] + counts[cell]]
        votes = np.sort([centers[voters].real, centers[voters].imag, radii[voters]])
        x, y, radius = votes[:, len(voters) // 2]
        yield complex(x, y), float(radius)


def _cylinders_along(view: _EndView, depths: Floats, patience: int, may_be_cut: bool) -> list[RoundFace]:
    """Searches the facets that are free, and fills in the depth of those that it finds a cylinder for."""
    faces: list[RoundFace] = []
    fits = failures = 0
    for _ in range(3):  # what a larger face hid in one ballot comes out in the next
        before = len(faces)
        for center, radius in view.circles():
            if fits >= _FITS_PER_DIRECTION or failures >= patience + len(faces):
                break
            if view.surround(view.near(center, radius, 0.03)):
                found = _claim(view, center, radius, depths, may_be_cut)
                faces += found
                fits, failures = fits + 1, failures + (not found)
        if len(faces) == before:
            break
    return faces


def _claim(
    view: _EndView, center: complex, radius: float, depths: Floats, may_be_cut: bool
) -> list[RoundFace]:
    near = view.facets[view.near(center, radius, 0.06)]
    cylinder = cylinder_fit.fit(view.guess(center, radius, near), near, may_be_cut)
    if cylinder is None:
        return []
    around = view.near(center, radius, 0.4)
    belongs, below = cylinder_fit.members_of(cylinder, view.facets[around])
    members = around[belongs]
    faces = cylinder_fit.faces_of(cylinder, view.facets[members]) if view.surround(members) else []
    if faces:
        view.free[members] = False
        # Scattered flats, such as the tips of blades, may touch one circle and not be meant to follow it.
        meant = cylinder.is_exact and max(map(fill, faces)) > 0.5
        depths[view.indices[members]] = below[belongs] * meant
    return faces
