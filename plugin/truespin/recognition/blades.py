"""Blades: slender arms of material, repeated round the axis, with free tips or with a pitch.

Teeth are not slender. Spokes neither end freely nor have a pitch, and are not plates as flat vanes are.
"""

from collections.abc import Sequence

import numpy as np

from truespin.geometry.by_shape import by_shape
from truespin.geometry.features.sections import Cut, cuts, placed_meshes, ring_fill
from truespin.geometry.features.surface import Flags, model_facets
from truespin.machine.features import Blades
from truespin.machine.findings import Outline
from truespin.machine.frames import Axis, Complexes, Floats
from truespin.machine.solid import Part

_LEVELS, _RINGS, _MOST_BLADES = 16, 48, 128
_OPEN = 0.55  # the most of a ring that blades fill
_SLENDER = 2.5  # length over thickness: a gear's tooth has 1.5
_PLATE = 10.0  # depth along the axis over thickness, from which an arm inside a rim is a vane
_REACH, _SHORTEST = 0.7, 0.12  # of the rotor's radius: ribs end nearer the axis, and knurls are shorter
_OWN = 0.6  # of a ring's strongest harmonic: that of the blades, if the ring passes through them
_PITCH = 0.15  # the mean product of the normal's axial and tangential parts, which is 0.5 at 45°


@by_shape(2, made_of=[Blades])
def find_blades(parts: Sequence[Part], axis: Axis, outline: Outline) -> Blades | None:
    facets = model_facets(parts).placed(axis.rotor_from_model)
    outer = facets.corners[np.hypot(*facets.centers.T[:2]) > outline.radius / 4][..., 2]
    if not outer.size:
        return None
    levels = outer.min() + np.ptp(outer) * (np.arange(_LEVELS) + 0.5) / _LEVELS
    step = outline.radius / _RINGS
    radii = step * (np.arange(_RINGS) + 0.5)
    sections = cuts(placed_meshes(parts, axis), levels, thin=False)
    fills = np.array([ring_fill(cut, radii) for cut in sections])
    open_ = (fills > 1e-3) & (fills < _OPEN)
    if not open_.any():
        return None
    # Only what lies outside the hub, and at first only where no rim closes round it.
    rimmed = np.maximum.accumulate((fills > 0.9)[:, ::-1], axis=1)[:, ::-1]
    across = facets.centers[:, :2] @ [1, 1j]
    ring = np.minimum(np.abs(across) / step, _RINGS - 1).astype(int)
    among = open_[np.abs(facets.centers[:, 2, None] - levels).argmin(axis=1), ring]
    tangential = ((facets.normals[:, :2] @ [1, 1j]) * np.exp(-1j * np.angle(across))).imag
    pitch = (facets.weights * tangential * facets.normals[:, 2])[among].sum()
    harmonics = np.abs([_harmonics(cut, radii) for cut in sections])

    def count_of(arms: Flags) -> int:
        return 1 + int(np.argmax(np.einsum("lr,lrk->k", arms * radii, harmonics**2)))

    if abs(pitch) <= _PITCH * facets.weights[among].sum():
        depth = np.median(open_.sum(axis=0)[open_.any(axis=0)]) * np.ptp(outer) / _LEVELS
        if depth < _PLATE * 2 * np.pi * np.median((fills * radii)[open_]) / count_of(open_):
            open_ &= ~rimmed
    count = count_of(open_)
    open_ &= harmonics[..., count - 1] > _OWN * harmonics.max(axis=2)
    if count < 2 or not open_.any():
        return None
    volumes = fills * open_ * radii
    used = radii[volumes.sum(axis=0) > 0.05 * volumes.sum(axis=0).max()]
    thickness = 2 * np.pi * np.median(volumes[open_]) / count
    length = len(used) * step
    if used.max() < _REACH * outline.radius or length < max(_SLENDER * thickness, _SHORTEST * outline.radius):
        return None
    shares = volumes / volumes.sum()
    return Blades(count, float(shares.sum(axis=0) @ radii), float(shares.sum(axis=1) @ levels))


def _harmonics(cut: Cut, radii: Floats) -> Complexes:
    """Of the material round each ring, from the angles at which the section's edges cross it."""
    starts, ends = np.abs(cut.starts), np.abs(cut.ends)
    crossing = np.flatnonzero(
        np.searchsorted(radii, starts, "right") != np.searchsorted(radii, ends, "right")
    )
    ring, edge = np.nonzero((starts[crossing] < radii[:, None]) != (ends[crossing] < radii[:, None]))
    edge = crossing[edge]
    share = (radii[ring] - starts[edge]) / (ends - starts)[edge]
    angles = np.angle(cut.starts[edge] + share * (cut.ends - cut.starts)[edge])
    orders = np.arange(1, _MOST_BLADES + 1)
    terms = np.cumprod(np.broadcast_to(np.exp(-1j * angles)[:, None], (len(angles), len(orders))), axis=1)
    steps = np.sign(ends - starts)[edge] * (ring == np.arange(len(radii))[:, None])
    return np.asarray((steps @ terms.view(np.float64)).view(np.complex128) / orders)
