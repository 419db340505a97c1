"""The material in a correction plane."""

from collections.abc import Sequence

import numpy as np

from truespin.geometry.features.sections import cuts
from truespin.geometry.integrals import diagonal
from truespin.machine.frames import Complexes, Placement
from truespin.machine.solid import Mesh

NUDGE = 2e-3  # of the size: a plane often lies on a face, where a cut would find nothing


def section_at(meshes: Sequence[Mesh], at: float) -> Complexes:
    """A row for each edge, from the side of the plane that has more material. Empty if it is too intricate."""
    if not meshes:
        return np.zeros((0, 2), complex)
    levels = at + NUDGE * max(map(diagonal, meshes)) * np.array([-1.0, 1.0])
    both = cuts([(mesh, Placement()) for mesh in meshes], levels)
    cut = max(both, key=lambda each: float((each.starts.conj() * each.ends).imag @ each.weights))
    edges = np.column_stack([cut.starts, cut.ends])
    return edges if (cut.weights == 1).all() else edges[:0]
