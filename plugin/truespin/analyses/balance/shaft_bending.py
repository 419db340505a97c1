"""Where along the rotor its unbalance lies, and how much that bends the shaft, before and after correction."""

from collections.abc import Iterator

import numpy as np

from truespin.analyses.runs import SimulationRun
from truespin.analyses.slicing import part_slices, stations
from truespin.analyses.study import Analysis, Keys
from truespin.diagnostics import phrase
from truespin.frozen import frozen
from truespin.machine.frames import Complexes
from truespin.machine.machine import Machine
from truespin.report.page import Chart, Curve, Section, Text
from truespin.report.record import JsonObject, polar
from truespin.simulation.measure import section_moment
from truespin.solve.shaft_loads import Distribution, bending_moment, distribute
from truespin.units.display import Display, digits
from truespin.verdict import Check

BENT = 0.25  # of the moment before: more than this gets a note


@frozen(eq=False)
class Bending:
    """`moment` is at each of the loads' edges. One `section` of them is `measured`, to within `allowed`."""

    loads: Distribution
    moment: Complexes
    section: int
    measured: complex
    allowed: float

    @property
    def at(self) -> float:
        return float(self.loads.edges[self.section])

    @property
    def peak(self) -> float:
        return float(abs(self.moment[self.section]))

    @property
    def error(self) -> float:
        return float(abs(self.measured - self.moment[self.section]))


def bend(run: SimulationRun, allowed_force: float) -> Bending:
    """The section that is measured is the one with the largest moment."""
    machine = run.machine
    edges = stations(machine)
    loads = distribute(machine, edges, part_slices(machine, edges))
    moment = bending_moment(machine, loads)
    section = int(np.abs(moment).argmax())
    at, length = float(edges[section]), float(np.ptp(edges))
    solids = []
    if machine.parts:
        from truespin.geometry.slices import parts_below

        solids = list(parts_below(machine.parts, machine.axis, at))
    # The simulation's solids are the triangles alone, so they lack whatever those miss of the true unbalance.
    unplaced = sum(2 * abs(each.static) * length + abs(each.couple_about(at)) for each in loads.unplaced)
    allowed = allowed_force * length + unplaced * machine.speed**2
    return Bending(loads, moment, section, section_moment(machine, run.recording, solids, at), allowed)


class SliceRecord(JsonObject):
    """A point mass, or a rod's pull, is a slice of no thickness."""

    start_m: float
    end_m: float
    unbalance_kg_m: float
    angle_deg: float


class BendingRecord(JsonObject):
    """The peak, as predicted and as measured, and the moment's size at each of `at_m`."""

    peak_n_m: float
    peak_at_m: float
    peak_angle_deg: float
    measured_n_m: float
    error_n_m: float
    allowed_n_m: float
    at_m: tuple[float, ...]
    moment_n_m: tuple[float, ...]


class ShaftBendingRecord(JsonObject):
    slices: tuple[SliceRecord, ...]
    bending_before: BendingRecord
    bending_after: BendingRecord
    verified: bool


@frozen(eq=False)
class ShaftBending(Analysis):
    machine: Machine
    before: Bending
    after: Bending

    @property
    def verified(self) -> bool:
        return all(each.error <= each.allowed for each in (self.before, self.after))

    def checks(self) -> Iterator[Check]:
        failure = phrase(
            "PyBullet did not measure the predicted bending moment in the shaft. Do not use this result."
        )
        yield Check("shaft-bending", "bending moment in the shaft", self.verified, failure)

    def record(self) -> Keys:
        loads = self.before.loads
        edges = loads.edges.tolist()
        slices = [each for each in zip(edges, edges[1:], loads.static.tolist(), strict=False) if each[2]]
        slices += [(at, at, amount) for at, amount in loads.points]
        rows = (SliceRecord(*each[:2], *polar(each[2])) for each in sorted(slices, key=lambda row: row[:2]))
        states = _record(self.before), _record(self.after)
        return {"along_shaft": ShaftBendingRecord(tuple(rows), *states, self.verified)}

    def sections(self, show: Display) -> Iterator[Section]:
        before, after, engine = self.before, self.after, bool(self.machine.mechanisms)
        if max(before.peak - before.allowed, after.peak - after.allowed) <= 0 and self.verified:
            return
        peaks = " → ".join(dict.fromkeys(_peak(each, show) for each in (before, after)))
        subject = "Largest bending moment" + " from the loads that turn with the crank" * engine
        finding = f"{subject}: {peaks}, {'as' if self.verified else 'NOT what'} PyBullet measured there."
        still_bent = not engine and after.peak > max(BENT * before.peak, after.allowed)
        notes = {
            "The backward and higher orders bend it too, and are not in this figure.": engine,
            "The shaft still bends. Planes nearer to the unbalance would reduce that.": still_bent,
            "The shaft is taken as held by its outer bearings alone.": len(self.machine.bearings) > 2,
        }
        blocks = [Text(finding, "plain" if self.verified else "bad")]
        blocks += [Text(text, "quiet") for text, holds in notes.items() if holds]
        yield Section("Shaft bending: before → after", [*blocks, *_charts(self, show)], detail=self.verified)


def _record(bending: Bending) -> BendingRecord:
    return BendingRecord(
        bending.peak,
        bending.at,
        polar(complex(bending.moment[bending.section]))[1],
        abs(bending.measured),
        bending.error,
        bending.allowed,
        tuple(bending.loads.edges.tolist()),
        tuple(np.abs(bending.moment).tolist()),
    )


def _peak(bending: Bending, show: Display) -> str:
    if bending.peak <= bending.allowed:
        return "none"
    return f"{show.moment(bending.peak)} at {show.position(bending.at)}"


def _charts(bent: ShaftBending, show: Display) -> Iterator[Chart]:
    machine, size = bent.machine, show.length.size
    marks = [(bearing.name, bearing.at / size) for bearing in machine.bearings]
    marks += [(plane.name, plane.at / size) for plane in machine.planes_on(None)]
    position = f"position, {show.length.symbol}"
    loads = bent.before.loads
    unplaced = sum(abs(each.static) for each in loads.unplaced) / (loads.gross or 1.0)
    caption = "Before correction. The two components add up, slice by slice, to the rotor's static unbalance."
    if unplaced > 0.01:
        caption += f" The triangles miss {digits(100 * unplaced, 2)} % of it, which is spread as the mass is."
    if loads.static.any():
        per_length = f"{show.unbalance.symbol} per {show.length.symbol}"
        curves = list(_density(loads, show))
        yield Chart("Unbalance along the axis", position, per_length, curves, marks=marks, caption=caption)
    if points := [(at, amount) for at, amount in loads.points if amount]:
        at, amounts = np.array(points).T
        labels = [show.angle(angle) for angle in np.angle(amounts)]
        dots = Curve("", at.real / size, np.abs(amounts) / show.unbalance.size, "points", labels=labels)
        stems = Curve(
            "", np.repeat(dots.x, 3), np.outer(np.asarray(dots.y), [0, 1, np.nan]).ravel(), group=""
        )
        title = "Unbalance of the point masses" + " and rods" * bool(machine.mechanisms)
        yield Chart(title, position, show.unbalance.symbol, [stems, dots], marks=marks)
    curves = []
    for name, each in (("before", bent.before), ("after", bent.after)):
        moments = np.abs(each.moment) / show.moment.size
        curves.append(Curve(name, each.loads.edges / size, moments, group=name))
        point = [each.at / size], [show.moment.of(abs(each.measured))]
        curves.append(Curve(f"{name}, in PyBullet", *point, "points", name))
    caption = f"From the loads that turn with the shaft, at {show.speed(machine.speed)}. Weight is left out."
    yield Chart("Bending moment", position, show.moment.symbol, curves, marks=marks, caption=caption)


def _density(loads: Distribution, show: Display) -> Iterator[Curve]:
    steps = np.repeat(loads.edges, 2)[1:-1] / show.length.size
    density = np.repeat(loads.static / np.diff(loads.edges), 2) * show.length.size / show.unbalance.size
    yield Curve("size", steps, np.abs(density))
    yield Curve("toward 0°", steps, density.real, "dashed")
    yield Curve("toward 90°", steps, density.imag, "dashed")
