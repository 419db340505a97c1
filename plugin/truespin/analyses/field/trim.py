"""From a job's readings alone: the corrections, what they should leave, and whether to trust them."""

import cmath

import numpy as np

from truespin.analyses.corrections.method import Work, method_named
from truespin.diagnostics import Diagnostics
from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.machine.field import FieldJob, FieldPlane
from truespin.machine.frames import Complexes
from truespin.machine.plane import Plane
from truespin.solve.field.influence import Response, fit_response, other_response
from truespin.solve.field.optimum import best_weights
from truespin.solve.field.spread import Spread, spread
from truespin.solve.field.trust import reasons_for_distrust, two_answers, without_doubtful_columns


@frozen(eq=False)
class Trim:
    """`ideal` is the best weight for each plane, and `fitted` what the `work` there adds up to.

    `other` is a second answer that fits the runs as well.
    """

    job: FieldJob
    response: Response
    ideal: Complexes
    fitted: Complexes
    work: Work
    spread: Spread
    distrust: Diagnostics
    other: Complexes | None = None

    @property
    def residuals(self) -> Complexes:
        return self.response.under(self.fitted)

    @property
    def on_top_of_last_run(self) -> Complexes | None:
        """What to add instead, if the last run's weights stay where they are."""
        last = self.job.weights[-1]
        return self.ideal - last if last.any() else None

    @property
    def capped(self) -> tuple[str, ...]:
        pairs = zip(self.job.planes, self.ideal, strict=True)
        return tuple(plane.name for plane, weight in pairs if abs(weight) >= plane.max_weight * (1 - 1e-6))

    @property
    def short(self) -> bool:
        return any(each.short for each in self.work.residuals)


def response_of(job: FieldJob) -> Response:
    file = job.files[-1] if job.files else None
    try:
        response = fit_response(job)
    except InputError as error:
        raise InputError(error.message, file) from None
    if not (job.weighting[:, None] * response.influence).any():
        raise InputError("No trial weight moved the readings. Repeat the runs with heavier weights.", file)
    return response


def trim(job: FieldJob) -> Trim:
    response = response_of(job)
    job = without_doubtful_columns(job, response) if job.guessed else job
    ideal = best_weights(job, response)
    placed = [_place(plane, complex(weight)) for plane, weight in zip(job.planes, ideal, strict=True)]
    fitted = np.array(
        [sum(cmath.rect(each.weight.mass, each.weight.angle) for each in work.corrections) for work in placed]
    )
    scatter = spread(job, response, ideal, fitted)
    distrust = [each for each in job.diagnostics if each.status]
    other = None
    if second := other_response(job):
        other = best_weights(job, second)
        distrust.append(two_answers(job, (response, second), (complex(ideal[0]), complex(other[0]))))
    distrust += reasons_for_distrust(job, response, ideal, scatter)
    return Trim(job, response, ideal, fitted, sum(placed, Work()), scatter, tuple(distrust), other)


def _place(plane: FieldPlane, weight: complex) -> Work:
    """At a radius of one, a mass is its own unbalance."""
    settings = {"slots": plane.slots, "spread": plane.spread}.get(plane.method)
    return method_named(plane.method).place(
        Plane(plane.name, 0.0, 1.0, plane.method, settings=settings), weight
    )
