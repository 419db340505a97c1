"""The result of field."""

import math
from collections.abc import Iterable

import numpy as np

from truespin.analyses.corrections.method import Correction
from truespin.analyses.field.rehearsal import Rehearsal
from truespin.analyses.field.trim import Trim
from truespin.analyses.study import Keys
from truespin.frozen import frozen
from truespin.machine.field import FieldJob
from truespin.machine.frames import Complexes
from truespin.report.record import JsonObject, Record, polar
from truespin.solve.field.spread import CONFIDENCE


class WorkRecord(JsonObject):
    plane: str
    method: str
    mass_kg: float
    angle_deg: float
    radius_m: float | None
    slot: int | None
    weights_kg: tuple[float, ...] | None


class WeightRecord(JsonObject):
    """A mass to add."""

    plane: str
    mass_kg: float
    angle_deg: float


class ReadingRecord(JsonObject):
    """In the readings' unit, and with the phase as the instrument counts it, if it has one."""

    sensor: str
    amplitude: float
    angle_deg: float | None


class RunRecord(JsonObject):
    """`errors` are the standard errors that its recordings show, one for each reading."""

    name: str
    speed_rad_s: float | None
    readings: tuple[ReadingRecord, ...]
    errors: tuple[float, ...] | None


class TrialRadiusRecord(JsonObject):
    """It is `assumed` where some trial weight had no radius of its own."""

    plane: str
    radii_m: tuple[float, ...]
    assumed: bool


class InfluenceRecord(JsonObject):
    plane: str
    per_kg: tuple[ReadingRecord, ...]


class PlaneSpreadRecord(JsonObject):
    plane: str
    vector_kg: float
    mass_kg: float
    angle_deg: float


class SpreadRecord(JsonObject):
    amplitude_error: float
    phase_error_deg: float
    confidence: float
    planes: tuple[PlaneSpreadRecord, ...]
    peak_residual: float


class RehearsalRecord(JsonObject):
    bearings: str
    speed_rad_s: float
    trial_weights: tuple[WeightRecord, ...]
    before: tuple[ReadingRecord, ...]
    after: tuple[ReadingRecord, ...]
    balance: tuple[WeightRecord, ...]


@frozen(kw_only=True)
class FieldRecord(Record):
    name: str
    objective: str
    phase: str | None
    unit: str | None
    corrections: tuple[WorkRecord, ...]
    with_last_weights_left_on: tuple[WeightRecord, ...] | None
    as_found: tuple[ReadingRecord, ...]
    residuals: tuple[ReadingRecord, ...]
    peak_residual: float
    influence: tuple[InfluenceRecord, ...]
    spread: SpreadRecord
    trusted: bool
    runs: tuple[RunRecord, ...] = ()
    trial_radii: tuple[TrialRadiusRecord, ...] = ()
    other_answer: tuple[WeightRecord, ...] | None = None
    sensor_columns: tuple[str, ...] | None = None
    ignored_columns: tuple[str, ...] | None = None
    rehearsal: RehearsalRecord | None = None
    verified: bool | None = None
    exported: tuple[str, ...] | None = None


def field_record(trim: Trim) -> Keys:
    job, left_on = trim.job, trim.on_top_of_last_run
    columns = zip(job.planes, trim.response.influence.T, strict=True)
    return {
        "name": job.name,
        "objective": job.objective,
        "phase": job.phase if job.has_phase else None,
        "unit": job.unit or None,
        "corrections": tuple(_work(job, each) for each in trim.work.corrections),
        "with_last_weights_left_on": None if left_on is None else _weights(job, left_on),
        "as_found": _readings(job, trim.response.as_found),
        "residuals": _readings(job, trim.residuals),
        "peak_residual": float(np.abs(trim.residuals).max()),
        "influence": tuple(InfluenceRecord(plane.name, _readings(job, column)) for plane, column in columns),
        "spread": _spread(trim),
        "trusted": not trim.distrust,
        "runs": tuple(_run(job.as_given, index) for index in range(len(job.as_given.runs))),
        "trial_radii": tuple(TrialRadiusRecord(x.name, x.trial_radii, x.radius_assumed) for x in job.planes),
        "other_answer": None if trim.other is None else _weights(job, trim.other),
        "sensor_columns": job.columns or None,
        "ignored_columns": job.left_out or None,
    }


def _run(job: FieldJob, index: int) -> RunRecord:
    errors = tuple(job.scatter[index].tolist()) if job.scatter is not None and job.spectra[index] else None
    return RunRecord(job.runs[index], job.speeds[index], _readings(job, job.readings[index]), errors)


def rehearsal_record(rehearsal: Rehearsal) -> RehearsalRecord:
    job, stand = rehearsal.trim.job, rehearsal.stand
    return RehearsalRecord(
        "elastic" if stand.elastic else "rigid",
        stand.machine.speed,
        _weights(job, rehearsal.trial_weights),
        _readings(job, rehearsal.before),
        _readings(job, rehearsal.after),
        _weights(job, rehearsal.designed),
    )


def _work(job: FieldJob, correction: Correction) -> WorkRecord:
    each, radii = correction.record(), {plane.name: plane.radius for plane in job.planes}
    return WorkRecord(
        each.plane, each.method, each.mass_kg, each.angle_deg, radii[each.plane], each.slot, each.weights_kg
    )


def _weights(job: FieldJob, weights: Iterable[complex]) -> tuple[WeightRecord, ...]:
    pairs = zip(job.planes, weights, strict=True)
    return tuple(WeightRecord(plane.name, *polar(weight)) for plane, weight in pairs)


def _readings(job: FieldJob, values: Complexes) -> tuple[ReadingRecord, ...]:
    pairs = zip(job.sensors, map(polar, job.as_read(values)), strict=True)
    return tuple(ReadingRecord(name, size, angle if job.has_phase else None) for name, (size, angle) in pairs)


def _spread(trim: Trim) -> SpreadRecord:
    job, spread = trim.job, trim.spread
    rows = zip(job.planes, spread.vector, spread.mass, np.degrees(spread.angle), strict=True)
    planes = tuple(PlaneSpreadRecord(plane.name, *figures) for plane, *figures in rows)
    measured = 0.0 if job.scatter is None else float(job.scatter.max() / np.abs(job.readings).max())
    amplitude, phase = math.hypot(job.error.amplitude, measured), math.hypot(job.error.phase, measured)
    return SpreadRecord(amplitude, math.degrees(phase), CONFIDENCE, planes, spread.peak_residual)
