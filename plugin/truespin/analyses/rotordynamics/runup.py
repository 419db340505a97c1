"""runup: the rotor on its bearings over a range of speed, before and after correction."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from truespin.analyses.corrections.applied import AppliedCorrections, apply_corrections
from truespin.analyses.rotordynamics.modal import plan_at_speed
from truespin.analyses.rotordynamics.model import Comparison, Model, model_of
from truespin.analyses.rotordynamics.runup_speeds import Spot, default_top, spots, sweep
from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.machine.frames import Floats
from truespin.machine.machine import Machine
from truespin.machine.weights import PointMass
from truespin.machine.whirl import Whirl, reach
from truespin.progress import announce
from truespin.solve.unbalance import Kind, diagnose
from truespin.solve.whirl import ALIKE, Critical

TEST_ECCENTRICITY = 10e-6  # m: what a test weight gives a rotor that is balanced as drawn


@frozen(eq=False)
class Run:
    """The machine in one state: `response` is at each of the sweep's speeds, `comparisons` at its spots."""

    model: Model
    response: Whirl
    comparisons: Sequence[Comparison]

    @property
    def machine(self) -> Machine:
        return self.model.machine


@frozen(eq=False)
class Sweep:
    """`model` is the machine as drawn. `criticals` may lie beyond the range."""

    model: Model
    criticals: tuple[Critical, ...]
    speeds: Floats
    spots: tuple[Spot, ...]
    before: Run
    after: Run

    @property
    def machine(self) -> Machine:
        return self.model.machine

    @property
    def top(self) -> float:
        return float(self.speeds[-1])

    @cached_property
    def natural_frequencies(self) -> Floats:
        return self.model.rotor.natural_frequencies(self.speeds)

    @property
    def measured(self) -> list[tuple[Spot, Comparison, Comparison]]:
        """Each measured speed, before and after correction."""
        return list(zip(self.spots, self.before.comparisons, self.after.comparisons, strict=True))


@frozen(eq=False)
class Runup(Sweep):
    """A balanced rotor carries a `test_weight` in the run `before`, or nothing would move to be measured."""

    test_weight: PointMass | None
    kind: Kind
    applied: AppliedCorrections

    @property
    def missed(self) -> list[float]:
        """The speeds at which PyBullet did not measure what was predicted."""
        return [spot.speed for spot, before, after in self.measured if not (before.passed and after.passed)]

    @property
    def agrees(self) -> bool:
        return bool(self.spots) and not self.missed

    @cached_property
    def unstable(self) -> tuple[tuple[float, float], ...]:
        """Very narrow bands, and those below the first critical speed, are left out: any damping removes them."""
        if self.model.beam and not self.model.beam.slabs.lopsided:
            return ()
        speeds, first = self.speeds, self.criticals[0].speed
        starts, ends = (
            np.flatnonzero(np.diff([False, *self.model.rotor.diverges(speeds), False])).reshape(-1, 2).T
        )
        bands = zip(speeds[starts].tolist(), speeds[ends - 1].tolist(), strict=True)
        return tuple((start, end) for start, end in bands if end > max(start * (1 + ALIKE), first))


def runup(machine: Machine, top: float | None = None) -> Runup:
    model = _model(machine)
    top = top or default_top(machine, model.criticals)
    criticals, kind = model.criticals_to(top), diagnose(machine).kind
    plan, needed = plan_at_speed(machine, kind != "balanced")
    applied = apply_corrections(machine, plan, needed)
    test_weight = None if needed or _bends_by_itself(model) else _test_weight(model)
    shaken = model.of(machine.carrying(test_weight)) if test_weight else model
    speeds, chosen = sweep(criticals, top), spots(shaken.machine, shaken.rotor, criticals, top)
    runs = {}
    for done, each in enumerate(dict.fromkeys((shaken, corrected := model.of(applied.machine)))):
        announce("Whirling in PyBullet", done / 2)
        runs[each] = Run(each, each.rotor.response(speeds), each.compare([spot.speed for spot in chosen]))
    kind = "quasi-static" if test_weight else kind
    return Runup(model, criticals, speeds, chosen, runs[shaken], runs[corrected], test_weight, kind, applied)


def _bends_by_itself(model: Model) -> bool:
    """Whether a rotor that is balanced as a rigid one has unbalance enough along its shaft to drive a mode."""
    near = [0.9 * each.speed for each in model.criticals[:2] if model.beam]
    return any(reach(model.rotor.response(speed).force).max() > model.negligible(speed) for speed in near)


def _test_weight(model: Model) -> PointMass:
    """Where it drives the second mode as well as the first: on a rigid rotor, at the further bearing."""
    machine = model.machine
    at = max((bearing.at for bearing in machine.bearings), key=lambda at: abs(at - machine.rotor.center[2]))
    if model.beam:
        at = float(
            model.beam.edges[np.abs([each.deflection for each in model.criticals[:2]]).min(axis=0).argmax()]
        )
    return PointMass(
        "test weight", machine.rotor.mass * TEST_ECCENTRICITY / machine.span, machine.span, 0.0, at
    )


def _model(machine: Machine) -> Model:
    machine.require_known()
    if machine.mechanisms or machine.shafts:
        raise InputError(
            "runup is for a rotor alone, and this scene has cylinders, linkages or geared shafts. "
            "Put each big end on the crank as a [[mass]] instead.",
            machine.path,
        )
    model = model_of(machine)
    lacking = [f'"{bearing.name}"' for bearing in machine.bearings if not bearing.stiffness]
    if model is None or not model.criticals or (lacking and not model.beam):
        which = f"{lacking[0]} has none" if lacking else "Nothing can move"
        raise InputError(
            "runup needs a shaft that bends, or the stiffness of every bearing. "
            f"{'The bearings are assumed' if 'bearings' in machine.assumed else which}: in the scene, give each "
            '[[bearing]] a stiffness = "1 MN/m", and a damping = "100 N s/m" if it is known.',
            machine.path,
        )
    return model
