"""Axes of rotational symmetry.

The search starts on the principal axes but ends where the surfaces that match put it, so a heavy
or missing blade, which moves the centre of mass, does not move the axis.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from scipy.spatial import KDTree

from truespin.frozen import frozen
from truespin.geometry.features.cylinder_fit import frame_about
from truespin.geometry.features.surface import Facets, at_most, lengths, model_facets
from truespin.machine.frames import Floats, Placement, unit
from truespin.machine.solid import Part
from truespin.recognition.choice import shape_of
from truespin.recognition.lines import Line, Symmetry

_ORDERS = (2, 3, 4, 5, 7)
_HIGHEST_ORDER = 200
_LEAST_SHARE = 0.6
_MATCH = 0.01  # lengths here are in radii of gyration
_SURFACE_POINTS = 30_000

Rows = tuple[Floats, Floats]


@frozen(eq=False)
class _Turn:
    point: Floats
    direction: Floats
    order: int

    @property
    def placement(self) -> Placement:
        # The longest step locates the axis best; an even order needs a step that its half lacks.
        steps = max(step for step in range(1, self.order // 2 + 1) if np.gcd(step, self.order) == 1)
        turn = Placement.turn(self.direction, 2 * np.pi * steps / self.order)
        return Placement.move(-self.point).then(turn).then(Placement.move(self.point))

    def slopes(self, points: Floats, normals: Floats) -> Floats:
        """How the points' images move along the normals with the axis's two shifts and two tilts."""
        rotation, across = self.placement.rotation, frame_about(self.direction)[:, :2]
        arms, turned_back = points - self.point, normals @ rotation
        tilting = np.cross(arms @ rotation.T, normals) - np.cross(arms, turned_back)
        return np.hstack([(normals - turned_back) @ across, tilting @ across])

    def moved(self, step: Floats) -> _Turn:
        across = frame_about(self.direction)[:, :2]
        direction = unit(self.direction + np.cross(across @ step[2:], self.direction))
        return _Turn(self.point + across @ step[:2], direction, self.order)


class _Surface:
    """Points spread evenly on the facets. Normals count in their distances, to tell a blade's two sides."""

    def __init__(self, facets: Facets, center: Floats, size: float) -> None:
        random = np.random.default_rng(0)
        chosen = random.choice(len(facets), _SURFACE_POINTS, p=facets.weights / facets.weights.sum())
        corners = (facets.corners - center) / size
        self.points = np.einsum("ij,ijk->ik", random.dirichlet(np.ones(3), len(chosen)), corners[chosen])
        self.normals = facets.normals[chosen]
        self.spacing = float(np.sqrt(facets.weights.sum() / _SURFACE_POINTS) / size)
        self.tree = KDTree(
            np.hstack([self.points, 0.1 * self.normals]), balanced_tree=False, compact_nodes=False
        )
        self.corners = corners.reshape(-1, 3)

    def rows(self, turn: _Turn, count: int) -> Rows:
        """Slopes and misses of the images of points. Faces square to the axis match any turn: left out."""
        telling = np.flatnonzero(np.abs(self.normals @ turn.direction) < 0.995)[:count]
        points, placement = self.points[telling], turn.placement
        images = placement.apply(points)
        sought = np.hstack([images, 0.1 * self.normals[telling] @ placement.rotation.T])
        _, nearest = self.tree.query(sought, eps=0.5)  # any near point of the same facet will do
        apart, normals = self.points[nearest] - images, self.normals[nearest]
        astray = lengths(apart) > 3 * self.spacing + _MATCH
        normals = np.where(astray[:, None], apart / np.maximum(lengths(apart), 1e-300)[:, None], normals)
        return turn.slopes(points, normals), np.einsum("ij,ij->i", apart, normals)

    def strongest_order(self, direction: Floats) -> int:
        """The count of teeth or blades: the strongest harmonic of the surface's lean, round the axis."""
        across = frame_about(direction)[:, :2] @ [1, 1j]
        angles = np.angle(self.points @ across)
        lean = ((self.normals @ across) * np.exp(-1j * angles)).imag
        harmonics = np.abs(np.fft.rfft(np.histogram(angles, 2048, (-np.pi, np.pi), weights=lean)[0]))
        return 2 + int(np.argmax(harmonics[2 : _HIGHEST_ORDER + 1]))


def symmetries(parts: Sequence[Part]) -> list[Symmetry]:
    """At most one for each principal axis, the highest order first."""
    shape = shape_of(parts)
    size = float(np.sqrt(np.trace(shape.inertia) / (2 * shape.mass)))
    surface = _Surface(model_facets(parts), shape.center, size)
    found: list[Symmetry] = []
    for direction in shape.principal()[1].T:
        if (best := _best_turn(surface, direction)) is None:
            continue
        fitted = _settled(best, lambda each: surface.rows(each, 3000), 0.5, 15)
        turn, error = min(fitted, _on_corners(surface, fitted[0]), key=lambda each: each[1])
        line = Line(shape.center + size * turn.point, turn.direction, size * error, error)
        if not any(line.runs_with(other.line) for other in found):
            found.append(Symmetry(line, turn.order, _share(surface, turn)))
    return sorted(found, key=lambda each: -each.order)


def _best_turn(surface: _Surface, direction: Floats) -> _Turn | None:
    """The highest order among those that match about as well as any."""
    orders = {*_ORDERS, surface.strongest_order(direction)}
    turns = [
        _settled(_Turn(np.zeros(3), direction, order), lambda turn: surface.rows(turn, 200), 0.7, 8)[0]
        for order in sorted(orders, reverse=True)
    ]
    shares = [_share(surface, turn) for turn in turns]
    good = max(_LEAST_SHARE, max(shares) - 0.15)
    return next((turn for turn, share in zip(turns, shares, strict=True) if share >= good), None)


def _share(surface: _Surface, turn: _Turn) -> float:
    misses = surface.rows(turn, 600)[1]
    return np.count_nonzero(np.abs(misses) < _MATCH) / max(len(misses), 1)


def _settled(turn: _Turn, rows: Callable[[_Turn], Rows], kept: float, steps: int) -> tuple[_Turn, float]:
    """Least squares on the share `kept` that matches best, and how far off that may leave the axis."""
    error = np.inf
    for _ in range(steps):
        slopes, misses = rows(turn)
        if len(misses) < 8:
            break
        close = np.abs(misses) <= 2 * np.quantile(np.abs(misses), kept)
        inverse = np.linalg.inv(slopes[close].T @ slopes[close] + 1e-9 * np.eye(4))
        step = inverse @ slopes[close].T @ misses[close]
        scatter = float(np.sqrt(np.mean(misses[close] ** 2)))
        turn, error = turn.moved(step), scatter * (1 + 3 * float(np.sqrt(np.trace(inverse))))
        if np.abs(step).max() < 1e-9 + 0.02 * scatter:
            break
    return turn, error


def _on_corners(surface: _Surface, turn: _Turn) -> tuple[_Turn, float]:
    """Where a quarter of the corners were copied round the axis, they give it to the last digit."""
    corners = np.unique(surface.corners, axis=0)
    points = corners[at_most(400, np.arange(len(corners)))]
    targets = corners[KDTree(corners).query(turn.placement.apply(points))[1]]
    normals = np.tile(np.eye(3), (len(points), 1))
    random = np.random.default_rng(0)
    error = np.inf
    for _ in range(3):
        slopes = turn.slopes(np.repeat(points, 3, axis=0), normals).reshape(-1, 3, 4)
        misses = targets - turn.placement.apply(points)
        trios = random.integers(len(points), size=(300, 3))
        steps = np.linalg.pinv(slopes[trios].reshape(-1, 9, 4)) @ misses[trios].reshape(-1, 9, 1)
        left = np.sort(lengths(misses - np.einsum("ijk,lk->lij", slopes, steps[..., 0])), axis=1)
        quartiles = left[:, min(max(len(points) // 4, 5), len(points) - 1)]
        turn, error = turn.moved(steps[np.argmin(quartiles), :, 0]), 3 * float(quartiles.min())
    return turn, error if error < 1e-4 else np.inf
