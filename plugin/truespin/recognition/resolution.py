"""How much eccentricity, and how much couple, a model could hide."""

from collections.abc import Sequence

import numpy as np

from truespin.geometry.brep.exact import seams_of
from truespin.geometry.by_shape import by_shape
from truespin.geometry.features.round_faces import fitted_cylinders
from truespin.geometry.features.surface import (
    Indices,
    Sample,
    chunks,
    lengths,
    own_facets,
    real_bodies,
    samples,
)
from truespin.machine.findings import Resolution
from truespin.machine.frames import Axis, Complexes, Floats
from truespin.machine.mass import MassProperties
from truespin.machine.solid import Mesh, Part

_SHARPEST_CURVE = np.radians(35)  # beyond this, facets meet at an edge that was meant
_SHIFT_MARGIN = 2.0
_SCATTER_SHARE = 0.1
_QUADRATURE = 3e-8  # of a solid's size: three times what its least exact faces are integrated to
_END = 3**0.5  # of an even bar, in root-mean-square distances from its middle


@by_shape(2, made_of=[Resolution], weighed=True)
def resolution(parts: Sequence[Part], axis: Axis, axis_fit: float, axis_tilt: float = 0.0) -> Resolution:
    if not parts:
        return Resolution(axis_fit=axis_fit)
    whole = MassProperties.total(part.properties for part in parts)
    into_rotor = axis.rotor_from_model
    # A tilted axis sees the difference between the polar and a transverse inertia as a couple.
    inertia = whole.placed(into_rotor).inertia
    couple = axis_tilt * float(np.abs(np.linalg.eigvalsh(inertia[:2, :2]) - inertia[2, 2]).max())
    faceting = storage = gaps = 0.0
    for part in parts:
        own, unknown = part.properties, part.solid.uncertainty
        slivers, sliver_couple = _faceting(part, axis, whole)
        seams, seam_couple = _seams(part, axis, whole)
        exact = any(body.exact is not None for body in part.solid.bodies)
        rounding = unknown.storage + _QUADRATURE * own.size * exact
        faceting += slivers + abs(own.mass) * unknown.overlaps
        storage += abs(own.mass) * rounding
        gaps += seams + abs(own.mass) * unknown.gaps
        # Where these act is not known. They are placed as far along the axis as the part's mass lies.
        spread = np.trace(own.inertia) / 2 - axis.direction @ own.inertia @ axis.direction
        arm = _END * np.sqrt(abs(spread / own.mass)) + abs((own.center - whole.center) @ axis.direction)
        couple += (
            sliver_couple + seam_couple + abs(own.mass) * (unknown.overlaps + rounding + unknown.gaps) * arm
        )
    mass = abs(whole.mass)
    return Resolution(faceting / mass, storage / mass, axis_fit, gaps / mass, float(couple))


def _seams(part: Part, axis: Axis, whole: MassProperties) -> tuple[float, float]:
    """The static and couple unbalance that the slits between a B-rep's faces leave open."""
    exact = [body for body in real_bodies(part.solid) if body.exact is not None]
    if not exact:
        return 0.0, 0.0
    volumes, centers = (np.concatenate(each) for each in zip(*map(seams_of, exact), strict=True))
    arms = (part.placement.apply(centers) - whole.center) @ axis.model_from_rotor.rotation
    amounts = volumes * (arms[..., 0] + 1j * arms[..., 1]) * part.density
    static, couple = (
        float(_SHIFT_MARGIN * abs(each.sum()) + _SCATTER_SHARE * np.linalg.norm(each.sum(axis=1)))
        for each in (amounts, amounts * arms[..., 2])
    )
    return static, couple


def _faceting(part: Part, axis: Axis, whole: MassProperties) -> tuple[float, float]:
    """The static and couple unbalance of the slivers between the facets and the true surface.

    Slivers that are copied round the axis cancel, here as in the part. Those on cylinders are known;
    the rest are estimates, so a share of what they would add up to at random is allowed besides.
    """
    if all(body.exact is not None for body in real_bodies(part.solid)):
        return 0.0, 0.0
    facets = own_facets(part.solid)
    on_cylinders = np.nan_to_num(fitted_cylinders(part.solid).depths) * facets.areas
    from_folds = np.concatenate([_slivers(sample) for sample in samples(part.solid)])
    # A band of a ball fits a cone, yet bulges both ways: the larger of the two counts.
    known = np.abs(from_folds) < 1.2 * np.abs(on_cylinders)
    volumes = np.where(known, on_cylinders, from_folds) * facets.weights / facets.areas
    arms = (part.placement.apply(facets.centers) - whole.center) @ axis.model_from_rotor.rotation
    amounts = np.asarray(volumes * (arms[:, 0] + 1j * arms[:, 1]) * part.density, np.complex128)

    def added_up(each: Complexes) -> float:
        sampling_variance = np.abs(each) ** 2 @ (1 - facets.areas / facets.weights)
        net = np.sqrt(max(abs(each.sum()) ** 2 - 5 * sampling_variance, 0.0))
        scatter = np.sqrt(np.sum(np.abs(each[~known]) ** 2) + max(sampling_variance, 0.0))
        return float(_SHIFT_MARGIN * net + _SCATTER_SHARE * scatter)

    return added_up(amounts), added_up(amounts * arms[:, 2])


def _slivers(sample: Sample) -> Floats:
    """The volume between each facet and the smooth surface: negative where the surface is hollow.

    A fold of angle a and length l, between facets of width w, cuts off l a w² / 12. The narrower
    facet sets w, since a flat that runs into a fillet stays flat.
    """
    mesh, facets = sample.body.mesh, sample.facets
    owners, sides, beyond = _neighbours(mesh, sample.chosen)
    start = facets.corners[owners, sides]
    edge = facets.corners[owners, (sides + 1) % 3] - start
    length = lengths(edge)
    apex = mesh.vertices[beyond] - start
    normal = facets.normals[owners]
    drop = -np.einsum("ij,ij->i", apex, normal)
    run = np.einsum("ij,ij->i", apex, np.cross(edge, normal)) / length
    fold = np.arctan2(drop, run)
    width = np.minimum(2 * facets.areas[owners] / length, np.hypot(drop, run))
    volumes = np.where(np.abs(fold) < _SHARPEST_CURVE, length * fold * width**2 / 24, 0.0)
    return np.asarray(np.bincount(owners, volumes, len(facets)), np.float64)


def _neighbours(mesh: Mesh, chosen: Indices) -> tuple[Indices, Indices, Indices]:
    """For each side of a chosen face that has a neighbour: which face, which side, and the far corner."""
    own = mesh.faces[chosen].astype(np.intp)
    used = np.zeros(len(mesh.vertices), bool)
    used[own] = True
    wanted = (np.roll(own, -1, axis=1) * len(used) + own).ravel()
    order = np.argsort(wanted)
    wanted = np.append(wanted[order], -1)
    beyond, near = np.full(len(order), -1), []
    for chunk in chunks(len(mesh.faces)):
        a, b, c = used.view(np.int8).take(mesh.faces[chunk]).T
        near.append(mesh.faces[chunk].compress(a + b + c > 1, axis=0))
    corners = np.array(np.concatenate(near).T, np.intp, order="C")
    flags = used.take(corners)
    for side in ([0, 1, 2], [1, 2, 0], [2, 0, 1]):
        start, end, far = corners.compress(flags[side[0]] & flags[side[1]], axis=1)[side]
        keys = start * len(used) + end
        places = np.searchsorted(wanted[:-1], keys)
        found = wanted[places] == keys
        beyond[order[places[found]]] = far[found]
    paired = np.flatnonzero(beyond >= 0)
    return paired // 3, paired % 3, beyond[paired]
