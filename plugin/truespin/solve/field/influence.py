"""Influence coefficients, fitted to the runs: vibration = as found + influence · weights."""

import numpy as np

from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.machine.field import FieldJob
from truespin.machine.frames import Complexes, Floats
from truespin.solve.least_squares import SINGULAR


@frozen(eq=False)
class Response:
    """`influence` has a row for each sensor, and a column for each plane."""

    as_found: Complexes
    influence: Complexes

    def under(self, weights: Complexes) -> Complexes:
        return self.as_found + weights @ self.influence.T


def fit_response(job: FieldJob) -> Response:
    return _from_vectors(job) if job.has_phase else _from_amplitudes(job)


def other_response(job: FieldJob) -> Response | None:
    """Without phase, two trial runs fit two responses equally well. This is the second."""
    return _two_circles(job)[1] if _has_two_trials(job) else None


def misfit(job: FieldJob, response: Response) -> Floats:
    """How far each reading is from the response. It is zero unless there are more runs than needed."""
    fitted = response.under(job.weights)
    return np.asarray(np.abs((fitted if job.has_phase else np.abs(fitted)) - job.vibration))


def _from_vectors(job: FieldJob) -> Response:
    nothing = np.zeros(len(job.sensors), dtype=complex)
    influence = np.column_stack(
        [nothing if each.influence is None else each.influence for each in job.planes]
    )
    trials = job.weights[:, job.on_trial]
    sizes = np.abs(trials).max(axis=0)
    design = np.column_stack([np.ones(len(trials)), trials / sizes])
    fitted, _, rank, _ = np.linalg.lstsq(design, job.vibration - job.weights @ influence.T, SINGULAR)
    if rank < design.shape[1]:
        raise InputError(
            "These runs cannot separate the effects of the planes. "
            "Give a run with no weights, and for each plane a run in which its weight alone changes."
        )
    # An unchanged reading means no influence, not one of rounding's size.
    fitted[np.abs(fitted) < 1e-14 * np.abs(job.vibration).max(axis=0)] = 0
    influence[:, job.on_trial] = fitted[1:].T / sizes
    return Response(fitted[0], influence)


def _from_amplitudes(job: FieldJob) -> Response:
    """The four-run method. Each sensor's phase is counted from its own reading as found."""
    amplitudes, bare = np.abs(job.readings), ~job.weights.any(axis=1)
    if not bare.any():
        raise InputError("Without phase, one run must be of the machine as found, with no weights.")
    if _has_two_trials(job):
        return _two_circles(job)[0]
    as_found = amplitudes[bare].mean(axis=0)
    sizes = np.abs(job.weights).max(axis=0)
    trials = job.weights[~bare] / sizes
    rows = [
        _circles_meet(job, trials, found, column)
        for found, column in zip(as_found, amplitudes[~bare].T, strict=True)
    ]
    return Response(as_found + 0j, np.array(rows) / sizes)


def _design(weights: Complexes) -> Floats:
    """|v + a·w|² - v² = 2v·Re(a·w) + |a|²·|w|² is linear in v·a and in |a|²."""
    return np.column_stack([2 * weights.real, -2 * weights.imag, np.abs(weights) ** 2])


def _has_two_trials(job: FieldJob) -> bool:
    if job.has_phase or len(job.planes) > 1 or not job.weights.any():
        return False
    return bool(np.linalg.matrix_rank(_design(job.weights[:, 0] / np.abs(job.weights).max()), 1e-8) == 2)


def _two_circles(job: FieldJob) -> tuple[Response, Response]:
    """The runs leave a line of (v·a, |a|²), on which |v·a|² = v²·|a|² is a quadratic."""
    amplitudes, bare, size = np.abs(job.readings), ~job.weights.any(axis=1), np.abs(job.weights).max()
    as_found, design = amplitudes[bare].mean(axis=0), _design(job.weights[~bare, 0] / size)
    line = np.linalg.svd(design)[2][-1]
    way = complex(line[0], line[1])
    roots = []
    for found, measured in zip(as_found, amplitudes[~bare].T, strict=True):
        real, imaginary, squared = np.linalg.lstsq(design, measured**2 - found**2, 1e-8)[0]
        start = complex(real, imaginary)
        middle = (found**2 * line[2] / 2 - (start * way.conjugate()).real) / abs(way) ** 2
        apart = np.sqrt(max(middle**2 - (abs(start) ** 2 - found**2 * squared) / abs(way) ** 2, 0.0))
        roots.append([(start + (middle + side * apart) * way) / (found or 1.0) / size for side in (1, -1)])
    first, second = (Response(as_found + 0j, np.array(roots)[:, [side]]) for side in (0, 1))
    return first, second


def _circles_meet(job: FieldJob, trials: Complexes, as_found: float, amplitudes: Floats) -> Complexes:
    """One sensor's influences: those that fit its amplitudes best, as measured circles never quite meet."""
    from scipy.optimize import least_squares

    scale = max(as_found, amplitudes.max()) or 1.0
    found, measured = as_found / scale, amplitudes / scale
    starts = [
        _closed_forms(plane.name, trials, index, found, measured) for index, plane in enumerate(job.planes)
    ]

    def errors(parts: Floats) -> Floats:
        return np.asarray(np.abs(found + trials @ np.ascontiguousarray(parts).view(complex)) - measured)

    fits = (
        least_squares(errors, np.array(start).view(float), method="lm", xtol=1e-12, ftol=1e-12)
        for start in zip(*starts, strict=True)
    )
    return np.asarray(scale * min(fits, key=lambda fit: fit.cost).x.view(complex))


def _closed_forms(
    name: str, trials: Complexes, index: int, found: float, measured: Floats
) -> tuple[complex, complex]:
    """Both v·a and |a|² give a size for a."""
    alone = (trials[:, index] != 0) & (np.count_nonzero(trials, axis=1) == 1)
    design = _design(trials[alone, index])
    (real, imaginary, squared), _, rank, _ = np.linalg.lstsq(
        design, measured[alone] ** 2 - found**2, SINGULAR
    )
    if rank < 3:
        raise InputError(
            f'Without phase, plane "{name}" needs three runs with its weight alone at three angles, '
            'such as 0, 120 and 240 deg. With phase, write each reading as "170 @ 112".'
        )
    along = complex(real, imaginary)
    return along / (found or 1.0), complex(np.sqrt(abs(squared)) * np.exp(1j * np.angle(along)))
