"""The load on every main bearing of an engine: predicted, measured, and made least by counterweights."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from truespin.analyses.runs import SimulationRun
from truespin.analyses.slicing import part_slices, stations
from truespin.analyses.study import Analysis, Keys
from truespin.diagnostics import phrase
from truespin.frozen import frozen
from truespin.machine.frames import Complexes
from truespin.machine.loads import CRANK_ANGLES, peak
from truespin.machine.machine import Machine
from truespin.machine.mass import MassProperties
from truespin.report.page import Block, Chart, Curve, Section, Table, Text, Topic
from truespin.report.record import JsonObject
from truespin.simulation.main_bearings import measure_mains
from truespin.solve.main_bearings import (
    can_relieve_mains,
    crank_alone,
    has_mains,
    least_load_amounts,
    main_loads,
)
from truespin.solve.plan import Plan
from truespin.solve.shaft_loads import Distribution, distribute
from truespin.units.display import Display
from truespin.verdict import Check

METHOD = "statically determinate: each throw is carried by the two mains beside it"
EVERY = 5  # degrees, between the loads that are listed
ABREAST = 7  # mains, that a terminal holds side by side
WORTH_FITTING = 5e-3  # of one cylinder's m·r


class MainRecord(JsonObject):
    """The peak and the mean of the load's size, and its size every five degrees from crank angle zero."""

    name: str
    force_n: float
    mean_force_n: float
    predicted_force_n: float
    over_revolution_n: tuple[float, ...]


class MainBearingsRecord(JsonObject):
    method: str
    before: tuple[MainRecord, ...]
    after: tuple[MainRecord, ...] | None
    error_n: float
    allowed_n: float


@frozen(eq=False)
class MainLoads:
    """A row for each bearing. The two may differ by the force `allowed`."""

    predicted: Complexes
    measured: Complexes
    allowed: float

    @property
    def error(self) -> float:
        return peak(self.measured - self.predicted)


@frozen(eq=False)
class MainBearings(Analysis):
    """`states` are as found and, from balance, as corrected. `worked` is whether any work lies between them."""

    machine: Machine
    states: tuple[MainLoads, ...]
    worked: bool

    @property
    def _shown(self) -> dict[str, MainLoads]:
        return dict(zip(("before", "after") if self.worked else ("as it is",), self.states, strict=False))

    def checks(self) -> Iterator[Check]:
        agreed = all(each.error <= each.allowed for each in self.states)
        failure = phrase("PyBullet did not measure the predicted main-bearing loads. Do not use this result.")
        yield Check("main-bearings", "load on each main bearing", agreed, failure)

    def record(self) -> Keys:
        before, *after = map(self._records, self.states)
        worst = max(self.states, key=lambda each: each.error - each.allowed)
        record = MainBearingsRecord(METHOD, before, after[0] if after else None, worst.error, worst.allowed)
        return {"main_bearings": record}

    def _records(self, loads: MainLoads) -> tuple[MainRecord, ...]:
        rows = zip(self.machine.bearings, np.abs(loads.measured), loads.predicted, strict=True)
        return tuple(
            MainRecord(
                each.name, peak(size), float(size.mean()), peak(predicted), tuple(size[::EVERY].tolist())
            )
            for each, size, predicted in rows
        )

    def headline(self, show: Display) -> Iterator[Text]:
        sizes = []
        for loads in self._shown.values():
            peaks = np.abs(loads.predicted).max(axis=1)
            # The first of those that are equal, so that rounding does not choose.
            worst = int(np.argmax(peaks >= peaks.max() * (1 - 1e-9)))
            sizes.append(f"{show.force(peak(loads.measured[worst]))} ({self.machine.bearings[worst].name})")
        size = f"goes from {sizes[0]} to {sizes[1]}" if self.worked else f"is {sizes[0]}"
        yield Text(f"The largest main-bearing load {size}, with each throw on the two mains beside it.")

    def sections(self, show: Display) -> Iterator[Section]:
        grid = [["", *(bearing.name for bearing in self.machine.bearings)]]
        for state, loads in self._shown.items():
            grid.append([state, *(show.force.above(loads.allowed)(peak(each)) for each in loads.measured)])
        header, *rows = grid if len(self.machine.bearings) <= ABREAST else map(list, zip(*grid, strict=True))
        title = f"Peak main-bearing loads at {show.speed(self.machine.speed)}, measured in PyBullet"
        yield Section(title, [Table(header, rows)], optional=True, topic=Topic.WORK)
        note = (
            f"The method is {METHOD}. Gas forces, and the stiffness of crank and block, are left out. "
            "Lines are predicted, and points are measured in PyBullet."
        )
        blocks: list[Block] = [*self._charts(show), Text(note, "quiet")]
        yield Section("Main-bearing loads over a revolution", blocks, detail=True, topic=Topic.CURVES)

    def _charts(self, show: Display) -> Iterator[Chart]:
        degrees, top = np.degrees(CRANK_ANGLES), 1.1 * max(peak(each.measured) for each in self.states)
        for state, loads in self._shown.items():
            curves = []
            for index, bearing in enumerate(self.machine.bearings):
                some = slice(
                    4 * index % 20, None, 20
                )  # staggered, so that equal loads do not hide each other
                predicted, measured = (
                    abs(each[index]) / show.force.size for each in (loads.predicted, loads.measured)
                )
                curves.append(Curve("", degrees, predicted, group=bearing.name))
                curves.append(Curve(bearing.name, degrees[some], measured[some], "points"))
            axes = "crank angle, °", f"load, {show.force.symbol}"
            reach = 0.0, show.force.of(top)
            yield Chart(state.capitalize(), *axes, curves, "half" if self.worked else "wide", y_range=reach)


def assess_mains(*runs: SimulationRun, allowed: float, worked: bool = False) -> MainBearings | None:
    """`allowed` is the force by which the runs may miss on an outer bearing."""
    machine = runs[0].machine
    if not has_mains(machine):
        return None
    return MainBearings(machine, tuple(_compared(run, allowed) for run in runs), worked)


def for_least_main_load(machine: Machine, plan: Plan) -> Plan | None:
    """The plan with the crank's planes solved again, where the scene asks for that and it makes a difference."""
    planes = machine.planes_on(None)
    if not (machine.balance_speeds and can_relieve_mains(machine)):
        return None
    amounts = least_load_amounts(machine, main_loads(machine, _crank(machine)), planes)
    least = WORTH_FITTING * max(each.moving_mass * each.crank_radius for each in machine.mechanisms)
    if all(abs(amounts[plane] - plan.amounts.get(plane, 0j)) <= least for plane in planes):
        return None
    amounts = plan.amounts | {plane: each * (abs(each) > 1e-9 * least) for plane, each in amounts.items()}
    return replace(plan, amounts={plane: amounts[plane] for plane in machine.planes if plane in amounts})


def _crank(machine: Machine) -> Distribution:
    edges = stations(machine)
    return distribute(crank_alone(machine), edges, part_slices(machine, edges))


def _compared(run: SimulationRun, allowed: float) -> MainLoads:
    machine, crank = run.machine, _crank(run.machine)

    def solids_below(at: float) -> list[MassProperties]:
        if not machine.parts:
            return []
        from truespin.geometry.slices import parts_below

        return list(parts_below(machine.parts, machine.axis, at))

    shortest = float(np.diff(np.unique([bearing.at for bearing in machine.bearings])).min())
    length = float(np.ptp(crank.edges))
    # The simulation cuts the triangles alone, so its last piece has all that those miss of the true unbalance.
    unplaced = sum(
        2 * abs(each.static) * length + abs(each.couple_about(machine.middle)) for each in crank.unplaced
    )
    allowed += unplaced * machine.speed**2 / shortest
    return MainLoads(main_loads(machine, crank), measure_mains(machine, run.recording, solids_below), allowed)
