"""A rotor on elastic, damped bearings, for small motions.

The coordinates q are those of the x plane, then those of the y plane. A rigid rotor has two in each: the axis's
displacement and slope, level with the centre of mass. A flexible one has those of `beam.py`.

    d/dt (M(φ) q') + (Ω G + C) q' + K q = Ω² Re(F e^iφ),    φ = Ω t

M turns with the rotor unless its two transverse inertias are equal, so q is a series in odd multiples of φ.
"""

from __future__ import annotations

from dataclasses import field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from truespin.frozen import frozen
from truespin.machine.frames import Complexes, Floats
from truespin.machine.machine import Machine
from truespin.machine.whirl import Whirl, backward, forward
from truespin.solve.unbalance import Unbalance

ALIKE = 0.01  # critical speeds closer than this are one
MASSLESS = 1e-6  # of the first mode's 1/ω²: a mode a thousand times as fast is rounding, or a point mass's
FASTEST = 1e7  # rad/s: beyond this a mode is that of a mass on a rigid bearing
EXCITED = 1e-6  # the least share of forward whirl in a mode of the bearings, for unbalance to drive it
EXCITED_BENDING = 1e-3  # the same for a mode of the shaft, of which there are many
BENDS = 0.25  # the least share of a mode's strain energy in the shaft, for it to be called bending
BRANCHES, SPINNING_MODES = 12, 32  # of the Campbell diagram, and the modes at rest that they are made from
AT_ONCE = 16  # speeds, which bounds the memory

_SLOPE = np.diag([0.0, 1.0])


@frozen
class Critical:
    """Undamped. `conical` is a mode in which the two ends move against each other.

    `in_shaft` is the shaft's share of the strain energy. `deflection` is at the rotor's points, at most 1.
    """

    speed: float
    damping_ratio: float
    forward: bool
    conical: bool
    in_shaft: float = 0.0
    deflection: tuple[float, ...] = field(default=(), repr=False)

    @property
    def whirl(self) -> str:
        return "forward" if self.forward else "backward"

    @property
    def shape(self) -> str:
        return "bending" if self.in_shaft >= BENDS else "conical" if self.conical else "cylindrical"


@frozen(eq=False)
class SprungRotor:
    """`lopsided` is the part of M that goes with e^2iφ, and `bending` is the shaft's part of K.

    `journals` gives each bearing's x and y from q, and `points` those of places along the axis, in order.
    `weight` is the load on one plane's coordinates under a unit of gravity.
    """

    mass: Floats
    lopsided: Complexes
    gyroscopic: Floats
    unbalance: Complexes
    journals: Floats
    springs: Floats
    dampers: Floats
    bending: Floats
    points: Floats
    weight: Floats
    highest_harmonic: int = 7

    @staticmethod
    def of(machine: Machine) -> SprungRotor:
        """The rigid rotor. Every bearing must have a stiffness."""
        level, unbalance = float(machine.rotor.center[2]), Unbalance.of(machine.bodies)
        inertia = machine.rotor.inertia_about((0, 0, level))
        difference = complex((inertia[1, 1] - inertia[0, 0]) / 2, -inertia[0, 1])
        journals = np.array([np.kron(np.eye(2), [1, bearing.at - level]) for bearing in machine.bearings])
        return SprungRotor(
            mass=np.diag([machine.rotor.mass, (inertia[0, 0] + inertia[1, 1]) / 2] * 2),
            lopsided=np.asarray(np.kron([[1, -1j], [-1j, -1]], _SLOPE) * difference / 2, dtype=complex),
            gyroscopic=np.asarray(np.kron([[0, 1], [-1, 0]], _SLOPE) * inertia[2, 2]),
            unbalance=np.outer([1, -1j], [unbalance.static, unbalance.couple_about(level)]).ravel(),
            journals=journals,
            springs=np.array([bearing.stiffness for bearing in machine.bearings]),
            dampers=np.array([bearing.damping for bearing in machine.bearings]),
            bending=np.zeros((4, 4)),
            points=journals[np.argsort(journals[:, 0, 1])],
            weight=np.array([machine.rotor.mass, 0.0]),
        )

    def response(self, speeds: Floats | float) -> Whirl:
        """The steady whirl at one speed, or at each of several."""
        orders, speed = self._harmonics, np.asarray(speeds)[..., None, None]
        forcing = np.outer(orders == 1, self.unbalance) + np.outer(orders == -1, self.unbalance.conj())
        series = np.concatenate(
            [
                np.linalg.solve(self._dynamic_stiffness(some), some**2 * forcing.reshape(-1, 1))
                for some in _in_batches(speed)
            ]
        )
        first = series.reshape(*speed.shape[:-2], len(orders), -1)[..., len(orders) // 2, :]
        displacement, along = (
            np.einsum("bdq,...q->...bd", each, first) for each in (self.journals, self.points)
        )
        return Whirl(displacement, (self.springs + 1j * speed * self.dampers) * displacement, along)

    def influence(self, speed: float) -> Complexes:
        """Each bearing's force along x and y, for a unit of unbalance on each of one plane's coordinates.

        It takes the mean of the two transverse inertias.
        """
        damping, inertia = self._at_journals(self.dampers), self.mass - 1j * self.gyroscopic
        dynamic = self._stiffness * (1 + 1e-14j) + 1j * speed * damping - speed**2 * inertia
        moved = np.linalg.solve(dynamic, speed**2 * np.kron([[1], [-1j]], np.eye(len(self.weight))))
        return np.asarray((self.springs + 1j * speed * self.dampers)[..., None] * (self.journals @ moved))

    def weight_shares(self) -> Floats:
        """The mass that each bearing carries, on a level shaft whose bearings are in line."""
        sag = np.linalg.solve(self._stiffness, np.kron([0, 1], self.weight))
        return np.asarray(self.springs[:, 1] * (self.journals[:, 1] @ sag))

    def criticals(self) -> tuple[Critical, ...]:
        """The speeds at which unbalance resonates, ascending."""
        unit_energy = np.kron(np.eye(len(self._harmonics)), self._at_rest[1])
        slowness, modes = np.linalg.eigh(unit_energy.T @ self._series[2] @ unit_energy)
        groups: list[list[Critical]] = []
        for value, mode in zip(slowness[::-1], (unit_energy @ modes).T[::-1], strict=True):
            if value <= max(MASSLESS * slowness[-1] / self.highest_harmonic**2, FASTEST**-2):
                break
            if critical := self._resonance(float(value**-0.5), mode.reshape(-1, len(self.mass))):
                if groups and critical.speed < groups[-1][0].speed * (1 + ALIKE):
                    groups[-1].append(critical)
                elif not groups or MASSLESS * critical.speed**2 < groups[0][0].speed ** 2:
                    groups.append([critical])
        return tuple(self._as_one(group) for group in groups)

    def modes_at_rest(self) -> list[tuple[float, float]]:
        """Each natural frequency, ascending, with the shaft's share of its strain energy."""
        slowness, modes = self._at_rest
        shares = np.einsum("pm,pm->m", modes, self.bending @ modes).clip(0, 1)
        kept = slowness > max(MASSLESS**2 * slowness[0], FASTEST**-2)
        return list(zip((slowness[kept] ** -0.5).tolist(), shares[kept].tolist(), strict=True))

    def natural_frequencies(self, speeds: Floats) -> Floats:
        """A row to a speed, ascending, undamped, with the mean transverse inertia. A massless mode's is NaN."""
        at_rest, modes = (each[..., :SPINNING_MODES] for each in self._at_rest)
        count = len(at_rest)
        # In μ = 1/ω, which stays finite where the rotor has no inertia: μ² K + μ iΩG - M = 0.
        companion = np.zeros((len(speeds), 2 * count, 2 * count), dtype=complex)
        companion[:, count:, :count] = np.diag(np.sqrt(at_rest.clip(0)))
        companion[:, :count, :count] = -1j * speeds[:, None, None] * (modes.T @ self.gyroscopic @ modes)
        slowness = np.linalg.eigvalsh(companion)[:, ::-1][:, : min(count, BRANCHES)]
        least = max(MASSLESS**0.5 * slowness[0, 0], 1 / FASTEST)
        return np.asarray(1 / np.where(slowness > least, slowness, np.nan))

    def diverges(self, speeds: Floats) -> NDArray[np.bool_]:
        """Where unequal transverse inertias overcome the damping, so that the whirl grows by itself."""
        signs = [np.linalg.slogdet(self._dynamic_stiffness(some)).sign for some in _in_batches(speeds)]
        return np.asarray(np.concatenate(signs).real < -0.5)

    @cached_property
    def _harmonics(self) -> NDArray[np.intp]:
        return np.arange(-self.highest_harmonic, self.highest_harmonic + 1, 2)

    @cached_property
    def _stiffness(self) -> Floats:
        return self.bending + self._at_journals(self.springs)

    @cached_property
    def _at_rest(self) -> tuple[Floats, Floats]:
        """1/ω² of each mode, the slowest first, and its shape as a column of unit strain energy."""
        unit_energy = np.linalg.inv(np.linalg.cholesky(self._stiffness)).T
        slowness, modes = np.linalg.eigh(unit_energy.T @ self.mass @ unit_energy)
        return slowness[::-1], unit_energy @ modes[:, ::-1]

    @cached_property
    def _series(self) -> tuple[Floats, Floats, Complexes]:
        """K, C and A of (K + iΩ C - Ω² A) q = Ω² F, for all the harmonics of q together."""
        count, order = len(self._harmonics), np.diag(self._harmonics)
        turning = np.kron(order @ np.eye(count, k=-1) @ order, self.lopsided)
        inertia = np.kron(order**2, self.mass) - 1j * np.kron(order, self.gyroscopic)
        return (
            np.asarray(np.kron(np.eye(count), self._stiffness), dtype=float),
            np.asarray(np.kron(order, self._at_journals(self.dampers)), dtype=float),
            inertia + turning + turning.conj().T,
        )

    def _dynamic_stiffness(self, speed: Floats) -> Complexes:
        stiffness, damping, inertia = self._series
        # A trace of loss keeps an undamped rotor's response finite at its critical.
        return np.asarray(stiffness * (1 + 1e-14j) + speed * (1j * damping - speed * inertia))

    def _at_journals(self, rates: Floats) -> Floats:
        return np.asarray(np.einsum("bdp,bd,bdq->pq", self.journals, rates, self.journals))

    def _resonance(self, speed: float, mode: Complexes) -> Critical | None:
        """A mode of unit strain energy, unless it is mostly a higher harmonic or purely backward."""
        pair = np.array([mode[len(mode) // 2], mode[len(mode) // 2 - 1].conj()])
        at_journals, moves = (np.moveaxis(each @ pair.T, -1, 0) for each in (self.journals, self.points))
        ahead, behind = (float(np.sum(np.abs(part(moves)) ** 2)) for part in (forward, backward))
        in_shaft = float(np.vdot(pair, pair @ self.bending).real)
        energy = in_shaft + float(np.sum(self.springs * np.abs(at_journals) ** 2))
        if energy < 0.5 or ahead < (EXCITED_BENDING if in_shaft >= BENDS else EXCITED) * behind:
            return None
        conical = bool(np.vdot(moves[:, 0], moves[:, -1]).real < 0)
        ratio = speed * float(np.sum(self.dampers * np.abs(at_journals) ** 2)) / 2
        half, point, way = np.unravel_index(np.abs(moves).argmax(), moves.shape)
        deflection = tuple((moves[half, :, way] / moves[half, point, way]).real.tolist())
        return Critical(speed, ratio, ahead > behind * (1 - EXCITED), conical, in_shaft / energy, deflection)

    def _as_one(self, group: list[Critical]) -> Critical:
        return replace(
            group[0],
            speed=(group[0].speed + group[-1].speed) / 2,
            damping_ratio=min(each.damping_ratio for each in group),
            forward=any(each.forward for each in group)
            or bool((self.springs[:, 0] == self.springs[:, 1]).all()),
            conical=all(each.conical for each in group),
        )


def _in_batches(speeds: Floats) -> list[Floats]:
    return np.array_split(speeds.reshape(-1, 1, 1), speeds.size // AT_ONCE + 1)
