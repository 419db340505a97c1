"""check: many designs, each as it is, against its tolerance."""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Literal

from truespin.analyses.balance.judged import VerdictRecord
from truespin.analyses.balance.steps import spin
from truespin.analyses.tolerance.analysis import Tolerance
from truespin.analyses.tolerance.assessment import Assessment, no_tolerance
from truespin.batch import Workers, run_all
from truespin.diagnostics import Diagnostics
from truespin.errors import InputError, TruespinError
from truespin.files import reason
from truespin.frozen import frozen
from truespin.geometry.formats.load import FORMATS
from truespin.machine.machine import Machine
from truespin.machine.materials import material_named
from truespin.scene.document import read_document
from truespin.scene.load import is_scene, load_machine
from truespin.scene.overrides import Overrides
from truespin.scene.parts import LARGEST, SMALLEST
from truespin.scene.reading import Reading
from truespin.units.display import METRIC


@frozen
class Checked:
    """`files` are all that the design was read from."""

    tolerance: Assessment
    verified: bool
    verdict: VerdictRecord
    assumed: tuple[str, ...]
    diagnostics: Diagnostics
    files: tuple[Path, ...]


@frozen
class Line:
    """Where it is `strict`, a design that is undecided does not pass."""

    path: Path
    outcome: Checked | TruespinError
    strict: bool

    @property
    def status(self) -> Literal["pass", "fail", "error"]:
        if isinstance(self.outcome, TruespinError):
            return "error"
        status = self.outcome.verdict.status
        return "fail" if status == "failed" or (self.strict and status == "undecided") else "pass"


@frozen
class Gate:
    """`passed_over` are models that no scene uses, and that have no grade to be judged by."""

    lines: tuple[Line, ...]
    passed_over: tuple[Path, ...]

    @property
    def errors(self) -> tuple[TruespinError, ...]:
        return tuple(line.outcome for line in self.lines if isinstance(line.outcome, TruespinError))

    @property
    def files(self) -> tuple[Path, ...]:
        read = (line.outcome.files for line in self.lines if isinstance(line.outcome, Checked))
        return sum(read, tuple(line.path for line in self.lines))


def check(inputs: Sequence[Path], overrides: Overrides, workers: Workers, strict: bool = False) -> Gate:
    found: list[Path] = []
    passed_over: list[Path] = []
    for path in inputs:
        scenes, models = designs_in(path) if os.path.isdir(path) else ([path], [])  # noqa: PTH112  never raises
        if scenes and not overrides.grade:
            passed_over, models = passed_over + models, []
        found += sorted(scenes + models) or [path]
    paths = list(dict.fromkeys(found))
    # Absolute, as a cluster's workers have a working folder of their own.
    jobs = [path.absolute() for path in paths]
    outcomes = run_all(partial(check_one, overrides=overrides), jobs, workers, "Checking")
    return Gate(tuple(_line(*each, strict) for each in zip(paths, outcomes, strict=True)), tuple(passed_over))


def check_one(path: Path, overrides: Overrides) -> Checked:
    if os.path.isdir(path):  # noqa: PTH112
        raise InputError("This folder holds no scene and no model.", path)
    if not is_scene(path):
        if not overrides.grade and os.path.exists(path):  # noqa: PTH110
            raise no_tolerance(path)
        # One material throughout cancels out of a grade, so a bare model need not name it.
        overrides = replace(overrides, fallback=material_named("steel"))
    machine = load_machine(path, overrides)
    _check_units(machine)
    spun = spin(machine)
    if (tolerance := spun.find(Tolerance)) is None:
        raise no_tolerance(path)
    judged = replace(tolerance.judged, machine=_without_bodies(machine))
    verdict = VerdictRecord(spun.verdict.status, spun.verdict.reasons, spun.summary(METRIC))
    said = spun.diagnostics
    return Checked(judged, bool(spun.verified), verdict, tuple(sorted(machine.assumed)), said, machine.files)


def _check_units(machine: Machine) -> None:
    """Nobody reads a gate's warnings, and a model read too small would always pass."""
    assumed = [part for part in machine.all_parts if part.solid.source.unit_basis == "assumed"]
    for part in assumed:
        if not SMALLEST <= (size := float(part.solid.extents.max())) <= LARGEST:
            raise InputError(
                f"{part.name} declares no unit, and in mm it would be {METRIC.length(size)} across. "
                "Give --units, or units in the scene.",
                machine.path,
            )


def _without_bodies(machine: Machine) -> Machine:
    """What is sent back from a worker: solids are large, and OpenCascade's cannot be sent at all."""
    return replace(machine, parts=(), cylinders=(), linkages=())


def _line(path: Path, outcome: Checked | TruespinError, strict: bool) -> Line:
    """An error names the input as it was typed."""
    if isinstance(outcome, TruespinError) and outcome.file in (None, str(path.absolute())):
        outcome = TruespinError(outcome.message, path, outcome.line)
    return Line(path, outcome, strict)


def designs_in(folder: Path) -> tuple[list[Path], list[Path]]:
    """The scenes at any depth, and the models that none of them uses."""
    files = list(_visible_files(folder))
    scenes: list[Path] = []
    used: set[str] = set()
    for path in filter(is_scene, files):
        # One that cannot be read stays in, to be reported.
        with suppress(InputError):
            document = read_document(path)
            if "run" in document.data or path.name == "pyproject.toml":
                continue
            for name in _named_files(document.data):
                with suppress(InputError):
                    used.add(os.path.realpath(Reading(document, Overrides()).find_file(name)))
        scenes.append(path)
    models = [path for path in files if path.suffix.lower() in FORMATS and os.path.realpath(path) not in used]
    return scenes, models


def _visible_files(folder: Path) -> Iterator[Path]:
    def refuse(error: OSError) -> None:
        raise InputError(f"The folder cannot be read: {reason(error)}.", error.filename)

    walked: set[str] = set()
    for parent, folders, names in os.walk(folder, onerror=refuse, followlinks=True):
        # Links are followed, so that no design is missed, but never into a folder seen before.
        again = os.path.realpath(parent) in walked
        walked.add(os.path.realpath(parent))
        folders[:] = [] if again else sorted(name for name in folders if not name.startswith("."))
        yield from (Path(parent, name) for name in sorted(names) if not (again or name.startswith(".")))


def _named_files(value: Any, key: str = "") -> Iterator[str]:
    if isinstance(value, dict):
        for name, item in value.items():
            yield from _named_files(item, name)
    elif isinstance(value, list):
        for item in value:
            yield from _named_files(item, key)
    elif key == "file":
        yield str(value)
