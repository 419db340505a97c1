"""The unbalance to put in each of a set of planes, so as to cancel a given one."""

from collections.abc import Sequence

import numpy as np

from truespin.machine.frames import Complexes, Floats
from truespin.machine.plane import Plane
from truespin.solve.unbalance import Unbalance

# The linear programme's circle is a polygon, which costs at most 1 - cos(π/720) = 1e-5 of the mass.
DIRECTIONS = 720


def can_cancel_couple(planes: Sequence[Plane]) -> bool:
    return len({plane.at for plane in planes}) > 1


def cancel(unbalance: Unbalance, planes: Sequence[Plane]) -> tuple[complex, ...]:
    """One position cancels the static unbalance, two cancel all, and more do so with the least mass."""
    wanted = unbalance * -1
    # Of planes at one position, the widest needs the least mass; equally wide ones share it.
    widest = {plane.at: plane.radius for plane in sorted(planes, key=lambda plane: plane.radius)}
    positions = list(widest)
    if len(positions) == 1:
        amounts: Sequence[complex] = [wanted.static]
    elif len(positions) == 2:
        amounts = wanted.in_planes(*positions)
    else:
        amounts = _least_mass(wanted, np.array(positions), np.array(list(widest.values()))).tolist()
    amount_at = dict(zip(positions, amounts, strict=True))
    used = [plane.at for plane in planes if plane.radius == widest[plane.at]]
    return tuple(
        amount_at[plane.at] / used.count(plane.at) if plane.radius == widest[plane.at] else 0j
        for plane in planes
    )


def _least_mass(wanted: Unbalance, positions: Floats, radii: Floats) -> Complexes:
    from scipy.optimize import linprog

    middle, span = float(positions.mean()), float(np.ptp(positions))
    effect = np.array([np.ones_like(positions), (positions - middle) / span])
    target = np.array([wanted.static, wanted.couple_about(middle) / span])
    # The larger component sets the scale and the phase, so that turning the rotor only turns the answer.
    scale = target[np.argmax(np.abs(target))]
    if scale == 0:
        return np.zeros(len(positions), dtype=complex)
    directions = np.exp(2j * np.pi * np.arange(DIRECTIONS) / DIRECTIONS)
    columns = np.kron(effect, directions)
    solution = linprog(
        np.repeat(radii.max() / radii, DIRECTIONS),
        A_eq=np.vstack([columns.real, columns.imag]),
        b_eq=np.concatenate([(target / scale).real, (target / scale).imag]),
    )
    amounts: Complexes = scale * (np.reshape(np.asarray(solution.x), (-1, DIRECTIONS)) @ directions)
    # The programme meets its constraints to 1e-7; its two busiest planes take up the rest.
    busiest = np.argsort(-np.abs(amounts))[:2]
    amounts[busiest] += np.linalg.solve(effect[:, busiest], target - effect @ amounts)
    return amounts
