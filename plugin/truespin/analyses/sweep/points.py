"""sweep: a scene balanced again at each value of one or more of its keys."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path

from truespin.analyses.balance.loads import Measured
from truespin.analyses.balance.steps import balance
from truespin.analyses.balance.unbalance import RotorUnbalance
from truespin.analyses.corrections.applied import AppliedCorrections
from truespin.analyses.monte_carlo.sampling import vary
from truespin.analyses.runs import SimulationRun, outer_bearing_force
from truespin.analyses.study import Keys
from truespin.analyses.tolerance.analysis import Tolerance
from truespin.analyses.tolerance.assessment import Assessment
from truespin.batch import Workers, run_all
from truespin.diagnostics import Diagnostic, Diagnostics, phrase
from truespin.errors import ErrorRecord, InputError, TruespinError
from truespin.frozen import frozen
from truespin.machine.loads import peak
from truespin.report.record import JsonObject, Record
from truespin.scene.document import Document
from truespin.scene.load import build_machine, open_input
from truespin.scene.overrides import Overrides
from truespin.scene.settings import MOST_POINTS, Setting, with_setting
from truespin.verdict import Verdict


class ForcesRecord(JsonObject):
    """Peaks, measured in PyBullet. The bearing is the worse of the outer two, and shaking is of the frame."""

    bearing_force_n: float
    shaking_force_n: float
    shaking_moment_n_m: float
    tolerance_usage: float | None


@frozen
class Outcome:
    """`corrections` are masses by plane.

    What lies under the verification's rounding floor is given as zero, or a plot would magnify it.
    """

    static: float
    couple: float
    before: ForcesRecord
    after: ForcesRecord
    corrections: dict[str, float]
    share_within: float | None
    verified: bool
    is_engine: bool
    assumed: tuple[str, ...]
    verdict: Verdict
    diagnostics: Diagnostics
    files: tuple[Path, ...]


@frozen
class Point:
    values: tuple[float, ...]
    outcome: Outcome | TruespinError


@frozen
class Sweep:
    """Every combination of the settings' values, the first changing fastest."""

    name: str
    settings: tuple[Setting, ...]
    points: tuple[Point, ...]

    @property
    def outcomes(self) -> list[Outcome]:
        return [point.outcome for point in self.points if isinstance(point.outcome, Outcome)]

    @property
    def verified(self) -> bool:
        return all(outcome.verified for outcome in self.outcomes)

    @property
    def files(self) -> tuple[Path, ...]:
        return self.outcomes[0].files

    @property
    def errors(self) -> list[TruespinError]:
        return [
            TruespinError(f"At {self.label(point)}: {error.message}", error.file, error.line)
            for point in self.points
            if isinstance(error := point.outcome, TruespinError)
        ]

    @property
    def diagnostics(self) -> Iterator[Diagnostic]:
        """Those that differ only in their figures are said once, as at the first point that has one."""
        alike: dict[Diagnostic, list[tuple[Point, Diagnostic]]] = {}
        for point in self.points:
            for each in point.outcome.diagnostics if isinstance(point.outcome, Outcome) else ():
                alike.setdefault(replace(each, message=phrase("")), []).append((point, each))
        for found in alike.values():
            first, others = found[0][0], len({point.values for point, _ in found}) - 1
            said = [each for point, each in found if point is first]
            everywhere = others + 1 == len(self.outcomes) and all(each in said for _, each in found)
            heading = f"At {self.label(first)}" + f" (and likewise at {others} more)" * bool(others)
            yield from said if everywhere else (each.under(heading) for each in said)

    def label(self, point: Point) -> str:
        pairs = zip(self.settings, point.values, strict=True)
        return ", ".join(f"{setting.key} = {setting.typed(value)}" for setting, value in pairs)


def sweep(path: Path, settings: Sequence[Setting], overrides: Overrides, workers: Workers) -> Sweep:
    _check_settings(settings, overrides)
    # Absolute, as a cluster's workers have a working folder of their own.
    document = open_input(path.absolute())
    for setting in settings:
        with_setting(document, setting, setting.values[0])  # a wrong key is refused before any work
    grid = [values[::-1] for values in product(*(setting.values for setting in reversed(settings)))]
    work = partial(_run_point, document, tuple(settings), overrides)
    outcomes = run_all(work, grid, workers, "Sweeping")
    found = Sweep(path.stem, tuple(settings), tuple(map(Point, grid, outcomes)))
    if not found.outcomes:
        raise found.errors[0]
    return found


def _check_settings(settings: Sequence[Setting], overrides: Overrides) -> None:
    if math.prod(len(setting.values) for setting in settings) > MOST_POINTS:
        raise InputError(f"That is more than {MOST_POINTS} combinations. Take fewer values.")
    keys = [setting.key.lower() for setting in settings]
    for setting, key in zip(settings, keys, strict=True):
        if keys.count(key) > 1:
            raise InputError(f"--set {setting.key} is given twice. Keep one.")
        last = key.rpartition(".")[2]
        flags = {"speed": ["speed"], "grade": ["grade"], "axis": ["axis"]}.get(setting.table, [])
        if last == "units":
            flags = ["units"]
        elif (last == "density" and setting.table != "scatter") or (setting.table, last) == ("part", "mass"):
            flags = ["material", "density", "mass"]
        for flag in flags:
            if getattr(overrides, flag) is not None:
                raise InputError(f"--{flag} would take the place of --set {setting.key}. Leave one out.")


def _run_point(
    document: Document, settings: Sequence[Setting], overrides: Overrides, values: Sequence[float]
) -> Outcome:
    for setting, value in zip(settings, values, strict=True):
        document = with_setting(document, setting, value)
    found = balance(build_machine(document, overrides))
    machine, measured, tolerance = found.machine, found[Measured], found.find(Tolerance)
    judged, as_found = (tolerance.judged, tolerance.as_found) if tolerance else (None, None)
    corrections = dict.fromkeys((plane.name for plane in machine.planes), 0.0)
    for correction in found[AppliedCorrections].work.corrections:
        corrections[correction.plane.name] += abs(correction.weight.mass)
    floor, diagnosis = measured.verification.floor, found[RotorUnbalance].diagnosis
    least = floor / machine.speed**2
    outcome = Outcome(
        static=_above(least, abs(diagnosis.unbalance.static)),
        couple=_above(least * machine.span, abs(diagnosis.couple)),
        before=_forces(measured.before, as_found, floor),
        after=_forces(measured.after or measured.before, judged, floor),
        corrections=corrections,
        share_within=None,
        verified=bool(found.verified),
        is_engine=bool(machine.mechanisms or machine.shafts),
        assumed=tuple(sorted(machine.assumed)),
        verdict=found.verdict,
        diagnostics=found.diagnostics,
        files=machine.files,
    )
    if not (machine.scatter and judged):
        return outcome
    varied = vary(machine)
    return replace(
        outcome,
        share_within=varied.share_within,
        verified=outcome.verified and varied.verified,
        diagnostics=tuple(dict.fromkeys([*outcome.diagnostics, *varied.diagnostics])),
    )


def _above(floor: float, value: float) -> float:
    return 0.0 if value <= floor else value


def _forces(run: SimulationRun, judged: Assessment | None, floor: float) -> ForcesRecord:
    loads, least = run.measured, floor / run.machine.speed**2
    on_outer = outer_bearing_force(run.machine, loads.force, loads.moment)
    return ForcesRecord(
        _above(floor, max(map(peak, loads.bearings), default=on_outer)),
        _above(floor, peak(loads.force)),
        _above(floor * run.machine.span, peak(loads.moment)),
        _above(least / judged.worst.allowance.permissible, judged.worst.usage) if judged else None,
    )


class SettingRecord(JsonObject):
    """A point's `values` are in these units, which are the ones typed."""

    key: str
    unit: str


class PlaneMassRecord(JsonObject):
    plane: str
    mass_kg: float


class PointRecord(JsonObject):
    values: tuple[float, ...]
    static_kg_m: float | None = None
    couple_kg_m2: float | None = None
    before: ForcesRecord | None = None
    after: ForcesRecord | None = None
    corrections: tuple[PlaneMassRecord, ...] | None = None
    yield_: float | None = None
    verified: bool | None = None
    verdict: Verdict | None = None
    error: ErrorRecord | None = None


@frozen(kw_only=True)
class SweepRecord(Record):
    name: str
    assumed: tuple[str, ...]
    settings: tuple[SettingRecord, ...]
    points: tuple[PointRecord, ...]
    verified: bool
    error: ErrorRecord | None


def sweep_record(found: Sweep) -> Keys:
    return {
        "name": found.name,
        "assumed": found.outcomes[0].assumed,
        "settings": tuple(SettingRecord(setting.key, setting.unit) for setting in found.settings),
        "points": tuple(map(_point_record, found.points)),
        "error": found.errors[0].to_dict() if found.errors else None,
    }


def _point_record(point: Point) -> PointRecord:
    found = point.outcome
    if isinstance(found, TruespinError):
        return PointRecord(point.values, error=found.to_dict())
    work = any(found.corrections.values())
    corrections = tuple(PlaneMassRecord(*each) for each in found.corrections.items() if work)
    figures = found.static, found.couple, found.before, found.after, corrections, found.share_within
    return PointRecord(point.values, *figures, found.verified, found.verdict)
