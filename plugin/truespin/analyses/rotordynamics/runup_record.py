"""The result of runup."""

from collections.abc import Iterator

import numpy as np

from truespin.analyses.corrections.applied import ResidualRecord
from truespin.analyses.corrections.method import CorrectionRecord
from truespin.analyses.rotordynamics.criticals import BendingCriticalRecord, bending_record
from truespin.analyses.rotordynamics.life import BearingLifeRecord
from truespin.analyses.rotordynamics.model import Comparison
from truespin.analyses.rotordynamics.runup import Run, Runup
from truespin.analyses.study import Keys
from truespin.frozen import frozen
from truespin.machine.machine import Machine
from truespin.machine.whirl import Whirl, forward, reach
from truespin.report.record import JsonObject, Record, polar


class CriticalRecord(JsonObject):
    speed_rad_s: float
    damping_ratio: float
    whirl: str
    shape: str
    in_range: bool
    shaft_energy_share: float


class JournalRecord(JsonObject):
    """Sizes are the orbit's largest radius, and angles are of its forward circle, in the rotor frame."""

    name: str
    displacement_m: float
    displacement_angle_deg: float
    force_n: float
    angle_deg: float


class ComparisonRecord(JsonObject):
    """A run that did not settle has no reading, and so no error."""

    bearings: tuple[JournalRecord, ...] | None
    predicted: tuple[JournalRecord, ...]
    error: float | None
    settled: bool


class SpotRecord(JsonObject):
    speed_rad_s: float
    place: str
    before: ComparisonRecord
    after: ComparisonRecord


class CurveRecord(JsonObject):
    name: str
    displacement_m: tuple[float, ...]
    displacement_angle_deg: tuple[float, ...]
    force_n: tuple[float, ...]


class ResponseRecord(JsonObject):
    """Predicted. There is one value, or one list of natural frequencies, for each of `speeds_rad_s`."""

    speeds_rad_s: tuple[float, ...]
    before: tuple[CurveRecord, ...]
    after: tuple[CurveRecord, ...]
    natural_frequencies_rad_s: tuple[tuple[float, ...], ...]


@frozen(kw_only=True)
class RunupRecord(Record):
    name: str
    speed_rad_s: float
    to_rad_s: float
    assumed: tuple[str, ...]
    critical_speeds_rad_s: tuple[float, ...]
    criticals: tuple[CriticalRecord, ...]
    unstable_rad_s: tuple[tuple[float, float], ...]
    bending_critical: BendingCriticalRecord | None
    test_unbalance_kg_m: float | None
    corrections: tuple[CorrectionRecord, ...]
    remainders: tuple[ResidualRecord, ...] | None
    life: tuple[BearingLifeRecord, ...] | None
    verified: bool
    measured: tuple[SpotRecord, ...]
    response: ResponseRecord


def runup_record(result: Runup) -> Keys:
    machine, weight = result.machine, result.test_weight
    return {
        "to_rad_s": result.top,
        "critical_speeds_rad_s": tuple(each.speed for each in result.criticals),
        "criticals": tuple(
            CriticalRecord(
                each.speed,
                each.damping_ratio,
                each.whirl,
                each.shape,
                each.speed <= result.top,
                each.in_shaft,
            )
            for each in result.criticals
        ),
        "unstable_rad_s": result.unstable,
        "bending_critical": bending_record(result.model),
        "test_unbalance_kg_m": weight.mass * weight.radius if weight else None,
        "measured": tuple(
            SpotRecord(spot.speed, spot.place, _comparison(machine, before), _comparison(machine, after))
            for spot, before, after in result.measured
        ),
        "response": ResponseRecord(
            tuple(result.speeds.tolist()),
            tuple(_curves(result.before)),
            tuple(_curves(result.after)),
            tuple(tuple(row[np.isfinite(row)].tolist()) for row in result.natural_frequencies),
        ),
    }


def _comparison(machine: Machine, comparison: Comparison) -> ComparisonRecord:
    predicted = tuple(_journals(machine, comparison.predicted))
    if not comparison.settled:
        return ComparisonRecord(None, predicted, None, False)
    return ComparisonRecord(tuple(_journals(machine, comparison.measured)), predicted, comparison.error, True)


def _journals(machine: Machine, whirl: Whirl) -> Iterator[JournalRecord]:
    for bearing, *phasors in zip(machine.bearings, whirl.displacement, whirl.force, strict=True):
        moved, force = ((float(reach(each)), polar(complex(forward(each)))[1]) for each in phasors)
        yield JournalRecord(bearing.name, *moved, *force)


def _curves(run: Run) -> Iterator[CurveRecord]:
    for index, bearing in enumerate(run.machine.bearings):
        moved, force = run.response.displacement[:, index], run.response.force[:, index]
        angles = tuple(polar(each)[1] for each in forward(moved).tolist())
        yield CurveRecord(bearing.name, tuple(reach(moved).tolist()), angles, tuple(reach(force).tolist()))
