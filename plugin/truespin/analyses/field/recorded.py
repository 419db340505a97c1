"""Runs that name recordings, given the readings, errors and speeds that are measured from them."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from truespin.analyses.field.channels import CLIPPED, Measured, measure
from truespin.diagnostics import Diagnostic, note, phrase, warning
from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.machine.field import FieldJob, ReadingError
from truespin.machine.frames import Complexes, Floats
from truespin.machine.recording import Edge, Spectrum
from truespin.progress import announce
from truespin.scene.field.headings import Column
from truespin.scene.field.sources import Layers, Source
from truespin.scene.field.values import Phasor
from truespin.solve.field.clipping import compression
from truespin.solve.field.orders import first_order_share, strongest_other
from truespin.solve.field.speeds import SAME_SPEED, differ

MOSTLY = 0.5  # of the overall level
DWARFED = 4.0  # times the first order: a peak so high is the machine's main fault, at any frequency
_NOT_ACCELERATION = re.compile(r"(mm/s|in/s|m/s|ips|[uµμm]m|mils?|n)( .*)?", re.IGNORECASE)


@frozen(eq=False)
class RecordedRun:
    """`columns` has, for each repeat, where the job's sensors are among its own."""

    repeats: Sequence[Measured]
    columns: Sequence[list[int]]

    def _each(self, name: str) -> Complexes:
        pairs = zip(self.repeats, self.columns, strict=True)
        return np.array([getattr(each.first, name)[columns] for each, columns in pairs])

    @property
    def readings(self) -> Complexes:
        return np.asarray(self._each("readings").mean(axis=0))

    @property
    def thirds(self) -> Complexes:
        return np.asarray(self._each("thirds").mean(axis=0))

    @property
    def errors(self) -> Floats:
        """Of the mean: from the scatter between turns, or between repeats if that is more."""
        count, ways = len(self.repeats), 1 + self.repeats[0].has_phase
        between = self._each("readings").var(axis=0, ddof=1) / ways if count > 1 else 0.0
        return np.asarray(np.sqrt(np.maximum((self._each("errors") ** 2).mean(axis=0), between) / count))

    @property
    def speeds(self) -> list[float]:
        return [each.first.speed for each in self.repeats]

    def spectrum(self, sensors: Sequence[int] | slice = slice(None)) -> Spectrum:
        """The repeats' mean power."""
        orders = self.repeats[0].first.spectrum.orders
        power = [
            [np.interp(orders, spectrum.orders, row**2, right=0) for row in spectrum.amplitudes[columns]]
            for spectrum, columns in zip(
                (each.first.spectrum for each in self.repeats), self.columns, strict=True
            )
        ]
        return Spectrum(orders, np.sqrt(np.mean(power, axis=0))[sensors])


@frozen(eq=False)
class Recordings:
    """`runs` are by their place in the file. The `sources` have readings for every run."""

    sources: Sequence[Source]
    runs: dict[int, RecordedRun]
    sensors: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ()
    edge: Edge | None = None

    def onto(self, job: FieldJob) -> FieldJob:
        if not self.runs:
            return job
        every = [self.runs.get(index) for index in range(len(job.runs))]
        stated = Layers(self.sources).value("reading_error")
        chosen = Layers(self.sources).value("recording").channels
        columns = (Column(index, name.replace("_", " "), "") for index, name in enumerate(self.sensors))
        return replace(
            job,
            guessed=tuple(each.index for each in columns if not (chosen or each.is_vibration)),
            error=stated or (ReadingError(0.0, 0.0) if all(every) else job.error),
            scatter=np.array([run.errors if run else np.zeros(len(job.sensors)) for run in every]),
            spectra=tuple(run.spectrum() if run else None for run in every),
            columns=self.sensors,
            left_out=self.left_out,
            edge=self.edge,
            files=(*(each.path for run in self.runs.values() for each in run.repeats), *job.files),
            diagnostics=tuple(dict.fromkeys(self._diagnostics(job))),
        )

    def _diagnostics(self, job: FieldJob) -> Iterator[Diagnostic]:
        yield from job.diagnostics
        used = np.flatnonzero(job.weighting).tolist()
        for index, run in self.runs.items():
            for each, columns in zip(run.repeats, run.columns, strict=True):
                yield from each.diagnostics
                faults = _sensor_faults(each, [columns[sensor] for sensor in used])
                yield from (found.forcing("undecided").under(each.path.name) for found in faults)
            if differ(run.speeds):
                text = 'The repeats of "{name}" are at speeds that differ by more than {limit:percent}: {files}. '
                text += "Keep those at the job's speed, or repeat the others."
                files = tuple(
                    phrase("{file} ({speed:speed})", file=each.path.name, speed=each.first.speed)
                    for each in run.repeats
                )
                found = warning("speeds-differ", text, name=job.runs[index], limit=SAME_SPEED, files=files)
                yield found.forcing("undecided")
        yield from self._saturation(used)
        # A trial weight may rightly cancel the first order, so only the machine as found is judged.
        as_found = [run.spectrum(used) for index, run in self.runs.items() if not job.weights[index].any()]
        if as_found:
            integrate = not _NOT_ACCELERATION.fullmatch(job.unit)
            yield from _other_vibration(
                max(as_found, key=lambda each: first_order_share(each, integrate)), integrate
            )

    def _saturation(self, used: list[int]) -> Iterator[Diagnostic]:
        runs = self.runs.values()
        if any(each.first.thirds is None for run in runs for each in run.repeats):
            return
        firsts, errors = np.array([run.readings for run in runs]), np.array([run.errors for run in runs])
        thirds = np.array([run.thirds for run in runs])
        for sensor in used:
            if share := compression(firsts[:, sensor], thirds[:, sensor], errors[:, sensor]):
                text = (
                    'The peaks of "{name}" are flattened, so that its largest reading is low by {share:.0%} '
                )
                text += "or more. Lower the gain, use a wider range, or look for a rub."
                found = warning("signal-clipped", text, name=self.sensors[sensor], share=share)
                yield found.forcing("undecided")


def _sensor_faults(measured: Measured, sensors: list[int]) -> Iterator[Diagnostic]:
    for sensor in sensors:
        name, share = measured.sensors[sensor], measured.clipped[sensor]
        if share > CLIPPED:
            text = '"{name}" is clipped in {share:.1%} of its samples. Lower the gain, or use a wider range.'
            yield warning("signal-clipped", text, name=name, share=share)
        if measured.silent[sensor]:
            yield warning("sensor-silent", '"{name}" never changes. Check its cable.', name=name)


def _other_vibration(spectrum: Spectrum, integrate: bool) -> Iterator[Diagnostic]:
    """Severity is judged as velocity, as in ISO 20816. An acceleration makes much of harmless fast noise."""
    share, (order, height) = first_order_share(spectrum, False), strongest_other(spectrum)
    if first_order_share(spectrum, integrate) < MOSTLY or height > DWARFED:
        text = "The vibration as found is mostly not once a revolution: only {share:.0%} of it is, and the highest "
        text += "other peak is at {order:.2f} times the speed. Balancing will not cure it. Look for {cause}."
        marks = any(math.isclose(order, 1 / count, abs_tol=0.02) for count in (2, 3))
        cause = (
            "more than one mark or blade under the tachometer, or a rub"
            if marks
            else "misalignment, looseness or a bad bearing"
        )
        yield warning("not-once-a-revolution", text, share=share, order=order, cause=cause).forcing(
            "undecided"
        )
    elif share < MOSTLY:
        text = "Only {share:.0%} of the signal as found is once a revolution. The rest is faster, counts for less "
        yield note("fast-vibration", text + "as a velocity, and will stay after balancing.", share=share)


def measure_runs(sources: Sequence[Source]) -> Recordings:
    layers = Layers(sources)
    source, table = layers.giving("run"), layers.value("recording")
    named = {index: run for index, run in enumerate(source.table.run) if run.recording}
    if not named or not source.document.path:
        return Recordings(sources, {})
    measured: dict[int, list[Measured]] = {}
    for index, run in named.items():
        announce("Reading the recordings", len(measured) / len(named))
        speed = run.speed or table.speed or layers.value("speed")
        paths = (source.document.path.parent / name.replace("\\", "/") for name in run.recording)
        measured[index] = [measure(path, table, speed, layers.value("ignore")) for path in paths]
    every = [each for repeats in measured.values() for each in repeats]
    sensors = _common_sensors(every)
    runs, tables = {}, list(source.table.run)
    for index, repeats in measured.items():
        runs[index] = run_of = RecordedRun(repeats, [_places(each, every[0], sensors) for each in repeats])
        units = (repeats[0].units[column] for column in run_of.columns[0])
        pairs = zip(run_of.readings.tolist(), units, strict=True)
        readings = [Phasor(value, every[0].has_phase, unit) for value, unit in pairs]
        tables[index] = tables[index].model_copy(
            update={"readings": readings, "speed": float(np.mean(run_of.speeds))}
        )
    names = tuple(every[0].sensors[each] for each in sensors)
    filled = source.with_keys(run=tables, sensors=source.table.sensors or list(names))
    left_out = (*every[0].left_out, *(name for name in every[0].sensors if name not in names))
    edge = table.edge if every[0].has_phase else None
    return Recordings([filled if each is source else each for each in sources], runs, names, left_out, edge)


def _common_sensors(every: list[Measured]) -> list[int]:
    """The first recording's, without an input that nothing was plugged into."""
    first = every[0]
    for each in every:
        if each.has_phase != first.has_phase:
            lacking = first if each.has_phase else each
            message = "No channel of this recording looks like a tachometer, though the others have one."
            raise InputError(f'{message} Name it under [recording], or write tacho = "none".', lacking.path)
        theirs, ours = (sorted(zip(map(str.lower, x.sensors), x.units, strict=True)) for x in (each, first))
        if theirs != ours:
            message = f"The channels or their units differ from those of {first.path.name}: "
            raise InputError(
                f"{message}{', '.join(first.sensors)}. Record every run the same way.", each.path
            )
    live = [
        sensor
        for sensor in range(len(first.sensors))
        if not all(each.silent[_places(each, first, [sensor])[0]] for each in every)
    ]
    if not live:
        raise InputError("No channel of the recordings ever changes. Check the sensor's cable.", first.path)
    return live


def _places(measured: Measured, first: Measured, sensors: list[int]) -> list[int]:
    names = [name.lower() for name in measured.sensors]
    return (
        sensors
        if measured.sensors == first.sensors
        else [names.index(first.sensors[x].lower()) for x in sensors]
    )
