"""The flexible rotor: Timoshenko beam elements with rotary inertia and gyroscopic moments, on any bearings.

Each element has two coordinates: its uniform bending, and its sliding under a uniform shear force. They give the
element's exact static shapes, and are scaled so that its stiffness matrix is the identity. So elements may be as
short or as stiff as they come. The model is then reduced to the journals' displacements and the lowest modes with
the journals held (Craig and Bampton), which keeps the bearing forces exact at low speed.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from truespin.frozen import frozen
from truespin.machine.beam import Beam, Slabs, isotropic, springs
from truespin.machine.bearing import Bearing
from truespin.machine.frames import Complexes, Floats
from truespin.solve.whirl import SprungRotor

MODES, MODES_A_BEARING = 18, 3
GAUSS = np.array([-0.5, 0.5]) / np.sqrt(3)


@frozen(eq=False)
class Shapes:
    """The shapes that the shaft may take in one plane. Each column of `mix` is one, in the elements' coordinates."""

    beam: Beam
    mix: Floats

    def at(self, positions: Floats) -> tuple[Floats, Floats]:
        """Deflection, and the turn of the section: a row for each position, and a column for each shape."""
        deflection, turn = _element_shapes(self.beam, positions)
        return deflection @ self.mix, turn @ self.mix

    def under(self, slabs: Slabs) -> tuple[Floats, Floats]:
        """The same at each slab's two Gauss points, along a first axis."""
        deflection, turn = self.at((slabs.at + np.outer(GAUSS, slabs.length)).ravel())
        return deflection.reshape(2, len(slabs.at), -1), turn.reshape(2, len(slabs.at), -1)

    def loads(self, slabs: Slabs) -> Complexes:
        """Each slab's unbalance, as it drives each shape."""
        return _loads(slabs, *self.under(slabs))


@frozen(eq=False, kw_only=True)
class BeamRotor(SprungRotor):
    shapes: Shapes


def flexible_rotor(beam: Beam, bearings: Sequence[Bearing]) -> BeamRotor:
    nearest = np.abs(beam.edges[:, None] - [each.at for each in bearings]).argmin(axis=0)
    held, shared = np.unique(nearest, return_inverse=True)
    shapes, slabs = _reduced(beam, beam.edges[held]), beam.slabs
    deflection, turn = shapes.under(slabs)
    strain, count = shapes.mix[2:], shapes.mix.shape[1]
    stiffness, damping = springs(bearings)
    return BeamRotor(
        mass=np.kron(np.eye(2), _mass(slabs, deflection, turn)).astype(float),
        lopsided=np.kron([[1, -1j], [-1j, -1]], _summed(slabs.oval / 4, turn)).astype(complex),
        gyroscopic=np.kron([[0, 1], [-1, 0]], _summed(slabs.polar, turn)).astype(float),
        unbalance=np.outer([1, -1j], _loads(slabs, deflection, turn).sum(axis=0)).ravel(),
        journals=_both_ways(np.eye(count)[shared]),
        springs=stiffness,
        dampers=damping,
        bending=np.kron(np.eye(2), strain.T @ strain).astype(float),
        points=_both_ways(shapes.at(beam.edges)[0]),
        weight=slabs.mass @ deflection.mean(axis=0),
        highest_harmonic=3 if slabs.lopsided and not isotropic(bearings) else 1,
        shapes=shapes,
    )


def _element_shapes(beam: Beam, positions: Floats) -> tuple[Floats, Floats]:
    """Columns for a shift and a tilt of the whole, then each element's bending, then each one's sliding."""
    lengths, arms = np.diff(beam.edges), positions[:, None] - beam.edges[:-1]
    inside = arms.clip(0, lengths)
    curvature = (lengths * beam.bending) ** -0.5
    force = (lengths**3 / (12 * beam.bending) + lengths / beam.shear) ** -0.5
    bent = curvature * inside
    turned = force * inside * (lengths - inside) / (2 * beam.bending)
    slid = force * inside * (inside * (lengths / 4 - inside / 6) / beam.bending + 1 / beam.shear)
    ones = np.ones((len(positions), 1))
    deflection = np.hstack([ones, arms[:, :1], bent * (arms - inside / 2), slid])
    return deflection, np.hstack([0 * ones, ones, bent, turned])


def _reduced(beam: Beam, supports: Floats) -> Shapes:
    """First a unit displacement of each journal, then the modes and the static sag with all of them held."""
    at_supports = _element_shapes(beam, supports)[0]
    line = np.linalg.inv(at_supports[[0, -1], :2])
    # Each element's strain, with the shift and tilt that put the outer journals back.
    strains = np.vstack([-line @ at_supports[[0, -1], 2:], np.eye(at_supports.shape[1] - 2)])
    lines = np.vstack([line, np.zeros((strains.shape[1], 2))])
    inner = at_supports[1:-1] @ strains
    lifting = np.linalg.pinv(inner)
    outer = lines - strains @ lifting @ at_supports[1:-1] @ lines
    free = strains @ np.linalg.svd(inner).Vh[len(inner) :].T if len(inner) else strains
    slabs = beam.slabs
    deflection, turn = Shapes(beam, free).under(slabs)
    slowness, modes = np.linalg.eigh(_mass(slabs, deflection, turn))
    lowest = modes[:, np.argsort(-np.abs(slowness))[: MODES + MODES_A_BEARING * len(supports)]]
    sag = _loads(slabs, deflection, turn).sum(axis=0)
    kept = np.linalg.qr(np.column_stack([lowest, sag.real, sag.imag])).Q
    return Shapes(beam, np.hstack([outer[:, :1], strains @ lifting, outer[:, 1:], free @ kept]))


def _summed(amounts: Floats | Complexes, shapes: Floats) -> Floats:
    """The sum, over the slabs' Gauss points, of amount·shapeᵀ·shape."""
    rows = shapes.reshape(-1, shapes.shape[-1])
    return np.asarray((rows.T * np.tile(amounts / 2, 2)) @ rows)


def _mass(slabs: Slabs, deflection: Floats, turn: Floats) -> Floats:
    return _summed(slabs.mass, deflection) + _summed(slabs.polar / 2 + slabs.axial, turn)


def _loads(slabs: Slabs, deflection: Floats, turn: Floats) -> Complexes:
    return np.asarray(
        slabs.static[:, None] * deflection.mean(axis=0) + slabs.couple[:, None] * turn.mean(axis=0)
    )


def _both_ways(rows: Floats) -> Floats:
    """Rows for one plane, as the x and y of each from the coordinates of both planes."""
    return np.asarray(np.einsum("de,pq->pdeq", np.eye(2), rows).reshape(len(rows), 2, -1))
