"""The rotor's ends and largest radius."""

from collections.abc import Sequence

import numpy as np

from truespin.geometry.by_shape import by_shape
from truespin.geometry.features.sections import placed_meshes
from truespin.geometry.features.surface import Facets, chunks, model_facets
from truespin.machine.findings import Outline
from truespin.machine.frames import Axis
from truespin.machine.solid import Part

_BODY = 0.5  # the body is where the rotor reaches this share of its largest radius


@by_shape(2, made_of=[Outline])
def outline(parts: Sequence[Part], axis: Axis) -> Outline:
    meshes = placed_meshes(parts, axis)
    start, end, radius = np.inf, -np.inf, 0.0
    for mesh, placement in meshes:
        for chunk in chunks(len(mesh.vertices)):
            x, y, z = placement.rotation @ mesh.vertices[chunk].T + placement.translation[:, None]
            start, end = min(start, float(z.min())), max(end, float(z.max()))
            radius = max(radius, float(np.sqrt((x * x + y * y).max())))
    return Outline(start, end, radius, _body_span(model_facets(parts).placed(axis.rotor_from_model)))


def _body_span(facets: Facets) -> tuple[float, float]:
    """Facets that straddle the threshold radius count up to where their edges cross it."""
    radii, along = np.hypot(facets.corners[..., 0], facets.corners[..., 1]), facets.corners[..., 2]
    beyond = radii - _BODY * radii.max()
    following, further = np.roll(beyond, 1, axis=1), np.roll(along, 1, axis=1)
    crossing = beyond * following < 0
    share = beyond[crossing] / (beyond - following)[crossing]
    reached = np.concatenate([along[beyond >= 0], along[crossing] + share * (further - along)[crossing]])
    low, high = (reached.min(), reached.max()) if np.ptp(reached) > 0 else (along.min(), along.max())
    return float(low), float(high)
