"""One cylinder, or slight cone, fitted to the facets near a first guess."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from truespin.frozen import frozen
from truespin.geometry.features.surface import Facets, Flags, Indices, at_most
from truespin.machine.findings import RoundFace
from truespin.machine.frames import Complexes, Floats, unit

MOST_TAPER = 0.15  # radius per length: a 1:5 taper bore has 0.1
FEWEST_SIDES = 6
_FACING = np.cos(np.radians(33))  # a hexagon's sides face the axis within 30 degrees
_ROUGHEST = 0.01  # scatter over radius
_EXACT = 3e-4  # scatter over radius
_DEEPEST = 0.05  # sagitta over radius: a polygon of nine sides or fewer was meant as one
_FITTED_FACETS = 500
_TRIOS = 100


@frozen(eq=False)
class Cylinder:
    """`frame` has the axis as its last column. The radius is `radius + taper * z`, from `origin`.

    A tessellator puts the corners of facets on the true surface. Once a mesh has been cut or
    subdivided they lie on the sides of a regular polygon instead, which `by_sides` measures.
    """

    origin: Floats
    frame: Floats
    radius: float
    hole: bool
    taper: float = 0.0
    by_sides: bool = False
    scatter: float = np.inf

    def local(self, facets: Facets) -> tuple[Complexes, Floats, Complexes]:
        """Corners across and along the axis, and each facet's direction away from the axis."""
        corners = ((facets.corners.reshape(-1, 3) - self.origin) @ self.frame).reshape(-1, 3, 3)
        normals = facets.normals @ self.frame[:, :2]
        outward = direction_of(normals[:, 0] + 1j * normals[:, 1])
        return corners[..., 0] + 1j * corners[..., 1], corners[..., 2], -outward if self.hole else outward

    def misses(self, across: Complexes, along: Floats, outward: Complexes) -> Floats:
        """How far each corner lies outside the surface."""
        reach = (across * outward.conj()[:, None]).real if self.by_sides else np.abs(across)
        return np.asarray(reach - self.radius - self.taper * along)

    def distances(self, facets: Facets) -> Floats:
        """Of each facet's worst corner; infinite for a facet that does not face the right way."""
        across, along, outward = self.local(facets)
        facing = (direction_of(across[:, 0] + across[:, 1] + across[:, 2]) * outward.conj()).real > _FACING
        return np.where(facing, _worst(self.misses(across, along, outward)), np.inf)

    def true_radius(self, outward: Complexes) -> float:
        """Through the corners of the polygon whose sides face these ways."""
        turns = np.diff(np.sort(np.angle(outward)))
        turns = turns[turns > np.radians(0.3)]
        return (
            self.radius / float(np.cos(np.median(turns) / 2)) if self.by_sides and len(turns) else self.radius
        )

    @property
    def is_exact(self) -> bool:
        """As a CAD program's cylinder is, and a scan's, or a band of some other surface, is not."""
        return self.scatter < _EXACT * self.radius

    @property
    def tolerance(self) -> float:
        return max(5 * self.scatter, 1e-7 * self.radius)


def direction_of(values: Complexes) -> Complexes:
    return np.asarray(values / np.maximum(np.abs(values), 1e-300))


def frame_about(direction: Floats) -> Floats:
    x, y, z = direction
    first = unit([-y, x, 0.0] if abs(z) < 0.7 else [0.0, -z, y])
    second = [y * first[2] - z * first[1], z * first[0] - x * first[2], x * first[1] - y * first[0]]
    return np.array([first, second, direction]).T


def fill(face: RoundFace) -> float:
    """How much of its arc and length the face covers."""
    return face.area / max(face.arc * face.radius * face.length, 1e-300)


def fit(guess: Cylinder, near: Facets, may_be_cut: bool) -> Cylinder | None:
    """The cylinder on which the closest of these facets lie, if they lie on one."""
    near = near[at_most(_FITTED_FACETS, np.arange(len(near)))]
    best = _converge(_likeliest(guess, near), near)
    if may_be_cut and best.scatter > 1e-5 * best.radius:
        start = replace(best if best.is_exact else guess, by_sides=True, scatter=np.inf)
        best = min(best, _converge(_likeliest(start, near), near), key=lambda each: each.scatter)
    return best if best.scatter < _ROUGHEST * best.radius and abs(best.taper) < MOST_TAPER else None


def members_of(cylinder: Cylinder, facets: Facets) -> tuple[Flags, Floats]:
    """Which facets belong to the cylinder, and how far each lies under the true surface, on average."""
    distances = cylinder.distances(facets)
    fitting = distances <= 2 * cylinder.tolerance
    if not fitting.any():
        return fitting, distances
    across, along, outward = cylinder.local(facets)
    reach = np.abs(across) - cylinder.taper * along
    radius = cylinder.true_radius(outward[fitting])
    side_middles = (across + np.roll(across, 1, axis=1)) / 2
    depths = radius - np.abs(side_middles) + cylinder.taper * (along + np.roll(along, 1, axis=1)) / 2
    sagittas = _worst(depths)
    # The flat of a D shaft has its corners on the circle too.
    fitting &= sagittas <= max(5 * np.median(sagittas[fitting]), 0.01 * radius)
    sagitta = sagittas[fitting].max()
    if sagitta > _DEEPEST * radius:
        return fitting, np.zeros(len(facets))
    # Where another face cuts through facets, their new corners lie inside the circle.
    cut = (
        np.isfinite(distances)
        & (reach.max(axis=1) < radius + 2 * cylinder.tolerance)
        & (sagittas < 1.5 * sagitta)
    )
    return fitting | cut, depths.mean(axis=1) * (-1 if cylinder.hole else 1)


def faces_of(cylinder: Cylinder, facets: Facets) -> list[RoundFace]:
    """The separate lengths of the cylinder that its facets cover."""
    across, along, outward = cylinder.local(facets)
    thinned = facets.weights.sum() > 1.01 * facets.areas.sum()
    low, high = along.min(axis=1), along.max(axis=1)
    order = np.argsort(low)
    widest_gap = 0.02 * cylinder.radius + thinned * 15 * np.ptp(along) / len(facets)
    breaks = np.flatnonzero(low[order][1:] > np.maximum.accumulate(high[order])[:-1] + widest_gap) + 1
    error = _axis_error(cylinder, across, along)
    true = replace(cylinder, radius=cylinder.true_radius(outward))
    faces = [
        _face(true, across[run], along[run], float(facets.weights[run].sum()), error)
        for run in np.split(order, breaks)
        if _has_sides_enough(cylinder, outward[run])
    ]
    # Scraps of teeth or blades lie near many a circle; only an exact fit shows that one was meant.
    return [face for face in faces if cylinder.is_exact or fill(face) > 0.6]


def _worst(misses: Floats) -> Floats:
    first, second, third = np.abs(misses).T
    return np.asarray(np.maximum(np.maximum(first, second), third))


def _likeliest(guess: Cylinder, near: Facets) -> Cylinder:
    """Of circles through three facets, the one that a fifth of them fit best: never a blend of two steps."""
    across, along, outward = guess.local(near)
    trios = np.random.default_rng(0).integers(len(near), size=(_TRIOS, 3))
    if guess.by_sides:
        rows, targets = outward, (across[:, 0] * outward.conj()).real - guess.taper * along[:, 0]
    else:
        rows, targets = direction_of(across[:, 0]), np.abs(across[:, 0]) - guess.taper * along[:, 0]
    slopes = np.column_stack([rows.real, rows.imag, np.ones(len(rows))])
    trios = trios[np.abs(np.linalg.det(slopes[trios])) > 0.05]
    if not len(trios):
        return replace(guess, radius=float(np.median(targets)))
    circles = np.linalg.solve(slopes[trios], targets[trios][..., None])[..., 0]
    misses = np.sort(np.abs(circles @ slopes.T - targets), axis=1)
    x, y, radius = circles[np.argmin(misses[:, min(max(len(near) // 5, 4), len(near) - 1)])]
    return replace(guess, origin=guess.origin + guess.frame @ [x, y, 0.0], radius=float(radius))


def _converge(cylinder: Cylinder, near: Facets) -> Cylinder:
    """Trimmed least squares: start from the closest fifth, then keep what lies within the scatter."""
    distances = cylinder.distances(near)
    members: Flags = distances <= min(
        4 * np.sort(distances)[min(max(len(near) // 5, FEWEST_SIDES), len(near) - 1)], 0.2 * cylinder.radius
    )
    for _ in range(8):
        if np.count_nonzero(members) < FEWEST_SIDES or cylinder.radius <= 0:
            return replace(cylinder, scatter=np.inf)
        before = cylinder.scatter
        cylinder = _step(cylinder, near[members])
        distances = cylinder.distances(near)
        kept = np.sort(distances[members])
        cylinder = replace(cylinder, scatter=float(kept[len(kept) // 2]))
        settled, members = members, distances <= cylinder.tolerance
        if cylinder.scatter > 0.8 * before and np.count_nonzero(settled != members) <= 0.02 * len(kept):
            break
    return cylinder


def _slopes(outward: Complexes, along: Floats) -> Floats:
    """Of a corner's miss, by the axis's two shifts and two tilts, the radius and the taper."""
    x, y, z = outward.real.ravel(), outward.imag.ravel(), along.ravel()
    return np.array([x, y, x * z, y * z, np.ones_like(z), z]).T


def _step(cylinder: Cylinder, members: Facets) -> Cylinder:
    across, along, outward = cylinder.local(members)
    misses = cylinder.misses(across, along, outward).ravel()
    middle, half = float(along.mean()), float(along.std()) + 1e-9 * cylinder.radius
    radial = np.repeat(outward, 3) if cylinder.by_sides else direction_of(across)
    slopes = _slopes(radial, (along - middle) / half)
    x, y, tilt_x, tilt_y, wider, steeper = np.linalg.solve(
        slopes.T @ slopes + 1e-9 * np.eye(6), slopes.T @ misses
    )
    return replace(
        cylinder,
        origin=cylinder.origin + cylinder.frame @ [x, y, middle],
        frame=frame_about(unit(cylinder.frame @ [tilt_x, tilt_y, half])),
        radius=cylinder.radius + cylinder.taper * middle + wider,
        taper=cylinder.taper + steeper / half,
    )


def _axis_error(cylinder: Cylinder, across: Complexes, along: Floats) -> float:
    """Three standard errors at the ends, but half the scatter at least, as a wrong shape does not average out.

    A corner belongs to several facets, but is one observation.
    """
    slopes = _slopes(
        direction_of(across), (along - along.mean()) / (np.ptp(along) / 2 + 1e-9 * cylinder.radius)
    )
    variances = np.diag(np.linalg.inv(slopes.T @ slopes / 4 + 1e-9 * np.eye(6)))
    return float(cylinder.scatter * max(3 * np.sqrt(variances[:4].sum()), 0.5))


def _has_sides_enough(cylinder: Cylinder, outward: Complexes) -> bool:
    """A few flats lie near some circle by chance, so few sides must fit exactly."""
    angles = np.sort(np.angle(outward))
    turns = np.diff(angles, append=angles[0] + 2 * np.pi)
    sides = np.minimum(turns / np.radians(5), 1).sum()
    return bool(sides > (FEWEST_SIDES if cylinder.is_exact else 2 * FEWEST_SIDES) - 0.1)


def _face(cylinder: Cylinder, across: Complexes, along: Floats, area: float, error: float) -> RoundFace:
    heading = direction_of(across.sum(axis=1))
    spread = np.angle(across * heading.conj()[:, None])
    arc, middle = covered_arc(np.angle(heading) + spread.min(axis=1), np.ptp(spread, axis=1))
    halfway = (along.min() + along.max()) / 2
    return RoundFace(
        center=cylinder.origin + halfway * cylinder.frame[:, 2],
        direction=cylinder.frame[:, 2],
        radius=float(cylinder.radius + cylinder.taper * halfway),
        length=float(np.ptp(along)),
        arc=arc,
        middle=cylinder.frame @ [np.cos(middle), np.sin(middle), 0.0],
        area=area,
        hole=cylinder.hole,
        error=error,
    )


def covered_arc(starts: Floats, widths: Floats) -> tuple[float, float]:
    """What is left of a turn without the widest gap between these arcs, and the angle of its middle."""
    starts = starts % (2 * np.pi)
    order: Indices = np.argsort(starts)
    starts, ends = starts[order], (starts + widths)[order]
    reached = np.maximum(np.maximum.accumulate(ends), ends.max() - 2 * np.pi)
    gaps = np.append(starts[1:], starts[0] + 2 * np.pi) - reached
    widest = int(np.argmax(gaps))
    gap = max(float(gaps[widest]), 0.0)
    return 2 * np.pi - gap, float(reached[widest]) + gap / 2 + np.pi
