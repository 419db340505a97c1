"""The page of field: the weights, the vibration that they should leave, and the runs."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from truespin.analyses.corrections.method import Correction
from truespin.analyses.field.record import field_record, rehearsal_record
from truespin.analyses.field.rehearsal import Rehearsal
from truespin.analyses.field.run_charts import (
    clock_position,
    effects_section,
    reading,
    runs_section,
    spectra_section,
)
from truespin.analyses.field.trim import Trim
from truespin.analyses.study import Analysis, Keys
from truespin.diagnostics import Diagnostic, Diagnostics, note, phrase
from truespin.frozen import frozen
from truespin.machine.field import FieldPlane
from truespin.machine.frames import Complexes
from truespin.report.page import Block, Facts, Section, Table, Text
from truespin.solve.field.spread import CONFIDENCE
from truespin.units.display import Display, at_angle, digits
from truespin.verdict import Check

_SHORT = "A plane cannot take its whole correction."
_PHASE = {
    "with": "counted with the weights' angles: a weight moved on by 10° adds 10° to its effect",
    "against": "counted against the weights' angles: a weight moved on by 10° takes 10° from its effect",
}


@frozen(eq=False)
class FieldBalance(Analysis):
    """With a `rehearsal`, the runs were made in PyBullet."""

    trim: Trim
    rehearsal: Rehearsal | None = None

    @property
    def measures(self) -> bool:
        return bool(self.rehearsal and not self.rehearsal.noise)

    def checks(self) -> Iterator[Check]:
        failure = phrase(_SHORT)
        name = "every plane takes its correction"
        yield Check("corrections-complete", name, not self.trim.short, failure, simulation=False)
        if self.rehearsal:
            failure = phrase("The check run in PyBullet did not read what was expected.")
            yield Check("check-run", "check run", self.rehearsal.verified, failure)

    def diagnostics(self) -> Diagnostics:
        rehearsed = self.rehearsal.diagnostics if self.rehearsal else ()
        job = self.trim.job
        notes = [each for each in job.diagnostics if not each.status]
        notes += [_assumed_radius(plane) for plane in job.planes if plane.radius_assumed and plane.radius]
        return *rehearsed, *self.trim.distrust, *self.trim.work.diagnostics, *notes

    def record(self) -> Keys:
        rehearsal = rehearsal_record(self.rehearsal) if self.rehearsal else None
        return field_record(self.trim) | {"rehearsal": rehearsal}

    def headline(self, show: Display) -> Iterator[Text]:
        trim, rehearsal = self.trim, self.rehearsal
        if trim.distrust:
            yield Text("Do not trust these corrections until you have dealt with the warnings.", "bad")
        if trim.short:
            yield Text(_SHORT, "bad")
        yield Text(
            f"The largest reading should go from {_peak(trim, trim.response.as_found)} to "
            f"{_peak(trim, trim.residuals)}, or up to {_peak(trim, trim.spread.peak_residual)} "
            "with errors in the readings."
        )
        if rehearsal and rehearsal.verified is None:
            yield Text(f"With noisy readings, the check run in PyBullet read {_peak(trim, rehearsal.after)}.")
        elif rehearsal and rehearsal.verified:
            yield Text("The check run in PyBullet read what was expected.", "quiet")
        elif rehearsal:
            yield Text("NOT VERIFIED: the check run in PyBullet did not read what was expected.", "bad")

    def sections(self, show: Display) -> Iterator[Section]:
        trim, rehearsal = self.trim, self.rehearsal
        yield _corrections_section(trim, show, offer_left_on=rehearsal is None)
        yield from [_rehearsal_section(rehearsal, show)] if rehearsal else []
        yield from (_vibration_section(trim, rehearsal), _spread_section(trim, show))
        yield from (runs_section(trim, show), spectra_section(trim))
        yield from (effects_section(trim, show), _settings_section(trim, show))


def _assumed_radius(plane: FieldPlane) -> Diagnostic:
    text = 'The trial weights in plane "{name}" were assumed to be at radius {radii:position}. '
    text += "If they were elsewhere, give --trial-radius."
    return note("trial-radius-assumed", text, name=plane.name, radii=plane.trial_radii).about(
        key=f"plane.{plane.name}"
    )


def _radii(planes: Sequence[FieldPlane], show: Display) -> Iterator[str]:
    if not all(plane.radius for plane in planes):
        yield "Each goes at the radius of its plane's trial weight."
    if names := [x.name for x in planes if x.radius and not x.trial_radii and x.influence is None]:
        yield f"The trial weights were given as unbalances, so no radius is assumed for them ({', '.join(names)})."
    for assumed, words in ((False, "were at"), (True, "are assumed to have been at")):
        places = [
            f"{' and '.join(map(show.position, plane.trial_radii))} ({plane.name})"
            for plane in planes
            if plane.trial_radii and plane.radius_assumed == assumed
        ]
        if places:
            yield (
                f"The trial weights {words} radius {', '.join(places)}."
                + " If not, give --trial-radius." * assumed
            )


def _peak(trim: Trim, values: Complexes | float) -> str:
    size, found = float(np.abs(values).max()), np.abs(trim.response.as_found).max()
    return f"{digits(size if size > 1e-9 * found else 0.0, 3)} {trim.job.unit}".strip()


def _corrections_section(trim: Trim, show: Display, offer_left_on: bool) -> Section:
    header = ("plane", "work", "mass", "angle", "radius")[: 4 + any(each.radius for each in trim.job.planes)]
    blocks: list[Block] = [
        Table(header, [_row(trim, work, show)[: len(header)] for work in trim.work.corrections], labels=2)
    ]
    if trim.other is not None:
        other = _as_work(trim.other[0], trim.job.planes[0].method, show)
        blocks.append(Text(f"Or {other}: a third trial run decides.", "unsure"))
    blocks += [Text(line, "quiet") for line in _radii(trim.job.planes, show)]
    blocks += [Text(each.text(show), "quiet") for each in trim.work.remarks]
    if trim.capped:
        blocks.append(Text(f"Limited to the largest weight allowed: {', '.join(trim.capped)}."))
    if offer_left_on and (instead := trim.on_top_of_last_run) is not None:
        pairs = zip(trim.job.planes, instead, strict=True)
        weights = "; ".join(f"{plane.name}, {at_angle(weight, show.mass)}" for plane, weight in pairs)
        blocks.append(Text(f"To leave the last run's weights on, add instead: {weights}.", "quiet"))
    return Section("Corrections, with all trial weights taken off", blocks)


def _row(trim: Trim, work: Correction, show: Display) -> tuple[str, ...]:
    name, weight = work.plane.name, work.weight
    radius = next(
        show.position(each.radius) if each.radius else "" for each in trim.job.planes if each.name == name
    )
    if not weight.mass:
        return name, "nothing", "", "", ""
    angle = show.angle(weight.angle) + f" ({clock_position(weight.angle)})" * trim.job.clock
    return name, work.action(show), show.mass(abs(weight.mass)), angle, radius


def _as_work(weight: complex, method: str, show: Display) -> str:
    return f"remove {at_angle(-weight, show.mass)}" if method == "remove" else at_angle(weight, show.mass)


def _vibration_section(trim: Trim, rehearsal: Rehearsal | None) -> Section:
    job = trim.job
    columns = {"as found": trim.response.as_found, "expected after": trim.residuals}
    if rehearsal:
        columns["check run"] = rehearsal.after
    floor = max(1e-9 * np.abs(trim.response.as_found).max(), rehearsal.floor if rehearsal else 0.0)
    rows = [
        (sensor, *(reading(job, values[index], floor) for values in columns.values()))
        for index, sensor in enumerate(job.sensors)
    ]
    title = "Vibration, less the runout" if job.runout.any() else "Vibration"
    return Section(f"{title} ({job.unit})" if job.unit else title, [Table(("sensor", *columns), rows)])


def _spread_section(trim: Trim, show: Display) -> Section:
    job, spread, rough = trim.job, trim.spread, replace(show.mass, significant=2)
    rows = [
        (plane.name, _as_work(weight, plane.method, show), f"± {rough(mass)}", f"± {np.degrees(angle):.1f}°")
        for plane, weight, mass, angle in zip(job.planes, trim.ideal, spread.mass, spread.angle, strict=True)
    ]
    phase = f" and {digits(math.degrees(job.error.phase), 2)}°" if job.has_phase else ""
    stored = " Stored coefficients count as exact." if len(job.on_trial) < len(job.planes) else ""
    errors = [f"by {digits(100 * job.error.amplitude)} %{phase}"] * (
        job.scatter is None or job.error.amplitude > 0
    )
    errors += ["as the recordings scatter"] * (job.scatter is not None)
    said = f"For {100 * CONFIDENCE:g} % of repeats, with readings that err {', and '.join(errors)}"
    table = Table(("plane", "ideal weight", "mass", "angle"), rows)
    return Section(
        "Spread", [table, Text(f"{said} (one standard deviation).{stored}", "quiet")], optional=True
    )


def _rehearsal_section(rehearsal: Rehearsal, show: Display) -> Section:
    stand = rehearsal.stand
    rows = [
        (
            plane.name,
            f"{show.mass(abs(weight))} at {show.angle(cmath.phase(weight))}",
            show.force(abs(weight) * plane.radius * stand.machine.speed**2),
            _as_work(designed, "remove" if plane.removes else "add", show),
        )
        for plane, weight, designed in zip(
            stand.planes, rehearsal.trial_weights, rehearsal.designed, strict=True
        )
    ]
    table = Table(("plane", "trial weight", "its force", "ideal weight by balance"), rows)
    bearings = "elastic" if stand.elastic else "rigid"
    return Section(
        f"Rehearsal at {show.speed(stand.machine.speed)}, on {bearings} bearings", [table], optional=True
    )


def _settings_section(trim: Trim, show: Display) -> Section:
    job = trim.job
    rows = [
        ("objective", job.objective),
        ("phase", _PHASE[job.phase] if job.has_phase else "none: amplitudes alone, by the four-run method"),
    ]
    if job.edge:
        way = "in the direction of" if job.phase == "with" else "against the"
        rows[1] = ("phase", f"from the {job.edge} edge; the weights' angles are counted {way} rotation")
    if job.clock:
        rows.append(("clock", "12:00 is 0°, and degrees go clockwise: 3:00 is 90°"))
    if job.columns:
        rows.append(
            (
                "sensors",
                ", ".join(job.columns) + f" (not used: {', '.join(job.left_out)})" * bool(job.left_out),
            )
        )
    if job.job_speeds:
        rows.append(("speed", ", ".join(map(show.speed, job.job_speeds))))
    rows += [("note", each.text(show)) for each in job.diagnostics if not each.status]
    if (job.weighting != 1).any():
        rows.append(("weighting", ", ".join(map(digits, job.weighting))))
    if job.runout.any():
        rows.append(("runout", ", ".join(reading(job, each) for each in job.runout)))
    if caps := [
        f"{each.name} {show.mass(each.max_weight)}" for each in job.planes if each.max_weight < math.inf
    ]:
        rows.append(("at most", ", ".join(caps)))
    if stored := [plane.name for plane in job.planes if plane.influence is not None]:
        rows.append(("stored", f"the coefficients of {', '.join(stored)}"))
    return Section("Method", [Facts(rows)])
