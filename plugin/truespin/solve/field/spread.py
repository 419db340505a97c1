"""A Monte Carlo estimate of how far errors in the readings could change the corrections."""

from dataclasses import replace

import numpy as np

from truespin.frozen import frozen
from truespin.machine.field import FieldJob
from truespin.machine.frames import Complexes, Floats
from truespin.solve.field.influence import Response, fit_response
from truespin.solve.field.optimum import best_weights

CONFIDENCE = 0.95
SAMPLES, SEARCHED_SAMPLES = 1000, 200  # fewer where each needs a search


@frozen(eq=False)
class Spread:
    """The limits that hold for CONFIDENCE of the samples: each plane's weight as a vector, its mass and its angle.

    `peak_residual` is of the vibration that the repeats' weights would leave.
    """

    vector: Floats
    mass: Floats
    angle: Floats
    peak_residual: float


def spread(job: FieldJob, response: Response, weights: Complexes, fitted: Complexes) -> Spread:
    """`fitted` are the weights as they can be put on. Stored coefficients count as exact."""
    generator = np.random.default_rng(0)
    direct = job.has_phase and job.objective == "least-squares" and np.isinf(job.caps).all()

    def repeat() -> Complexes:
        readings, runout = (job.error.disturb(each, generator) for each in (job.readings, job.runout))
        if job.scatter is not None:
            along, across = job.scatter * generator.standard_normal((2, *readings.shape))
            readings = readings + along + 1j * across * job.has_phase
        disturbed = replace(job, readings=readings, runout=runout)
        return best_weights(disturbed, fit_response(disturbed))

    repeats = np.array([repeat() for _ in range(SAMPLES if direct else SEARCHED_SAMPLES)])
    errors = [repeats - weights, np.abs(repeats) - np.abs(weights), np.angle(repeats * weights.conj())]
    vector, mass, angle = (np.quantile(np.abs(each), CONFIDENCE, axis=0) for each in errors)
    peaks = np.abs(response.under(fitted + repeats - weights)).max(axis=1)
    return Spread(vector, mass, angle, float(np.quantile(peaks, CONFIDENCE)))
