"""How many rotors will pass as made, which error source matters most, and how much correction they need."""

import math
from collections.abc import Iterator
from dataclasses import replace
from statistics import NormalDist

import numpy as np

from truespin.analyses.balance.steps import inspect
from truespin.analyses.monte_carlo.flexible import FlexibleSamples
from truespin.analyses.monte_carlo.spun_sample import SpunSample, spin_sample
from truespin.analyses.rotordynamics.modal import balances_at_speed, plan_at_speed
from truespin.analyses.tolerance.analysis import Tolerance
from truespin.analyses.tolerance.assessment import Assessment, no_tolerance
from truespin.diagnostics import Diagnostic, Diagnostics, warning
from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.machine.frames import Complexes, Floats
from truespin.machine.machine import Machine
from truespin.machine.plane import Plane
from truespin.machine.scatter import SAMPLES, ErrorSource, Misplacement
from truespin.machine.whirl import reach
from truespin.progress import announce
from truespin.solve.planes import can_cancel_couple
from truespin.solve.samples import BATCH, Batch, Sampler

CONFIDENCE = 0.95
COVERED = 99  # per cent of rotors, by a plane's room for correction
PERCENTILES = (50, 90, 99, 100)
CURVE = np.concatenate([np.arange(0, 99), np.arange(99, 100.01, 0.1)]).clip(0, 100)
AT_RANDOM = 4  # samples spun, besides the worst
RANKED_BATCHES = 2
SLIGHT = 1e-3  # of the static unbalance times the span: a couple not worth a warning


@frozen
class Contribution:
    """`usage` is the root mean square that the source alone puts in its worst plane, as a share of the limit.

    `share` is its part of the mean squares of all sources, in all planes.
    """

    source: ErrorSource
    usage: float
    share: float


@frozen(eq=False)
class Variation:
    """`usages` are at the percentiles in CURVE, `forces` at PERCENTILES, and `room` is a mass.

    `as_made` counts those within tolerance before their own correction, where each rotor gets one.
    """

    machine: Machine
    drawn: Assessment
    samples: int
    seed: int
    within: int
    as_made: int | None
    usages: Floats
    forces: dict[str, tuple[float, ...]]
    room: dict[Plane, float]
    contributions: tuple[Contribution, ...]
    spun: tuple[SpunSample, ...]
    diagnostics: Diagnostics

    @property
    def share_within(self) -> float:
        return self.within / self.samples

    @property
    def interval(self) -> tuple[float, float]:
        return wilson_interval(self.within, self.samples)

    @property
    def verified(self) -> bool:
        return all(sample.verified for sample in self.spun)


def wilson_interval(successes: int, count: int) -> tuple[float, float]:
    """Unlike p ± z·σ, it keeps a width when every sample passes."""
    z = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)
    middle = (successes + z**2 / 2) / (count + z**2)
    half = z * math.sqrt(successes * (count - successes) / count + z**2 / 4) / (count + z**2)
    return 0.0 if successes == 0 else middle - half, 1.0 if successes == count else middle + half


def vary(machine: Machine, samples: int = SAMPLES, seed: int = 0) -> Variation:
    if not machine.scatter:
        raise InputError(
            'The scene has nothing to vary. Add a [[scatter]] table, such as cause = "fit", part = "NAME", '
            'clearance = "40 um".',
            machine.path,
        )
    inspected = inspect(machine)
    if (tolerance := inspected.find(Tolerance)) is None:
        raise no_tolerance(machine.path)
    drawn = tolerance.judged
    flexible, planned = (
        FlexibleSamples.of(machine),
        plan_at_speed(machine)[0].amounts if balances_at_speed(machine) else None,
    )
    sampler = Sampler(replace(machine, bearings=machine.outer_bearings), seed, planned)
    allowances = [residual.allowance for residual in drawn.residuals]
    of_limit = np.array([[each.of_static, each.of_moment] for each in allowances], dtype=complex)
    of_limit /= np.array([[each.permissible] for each in allowances])
    results, within, as_made = _sample(sampler, of_limit, flexible, samples)
    chosen = _to_spin(results, seed)
    # Last, as this reorders the results in place.
    usages, *rest = (np.percentile(row, CURVE, overwrite_input=True) for row in results)
    picks = np.searchsorted(CURVE + 1e-9, PERCENTILES)
    bearings, planes = (machine if flexible else sampler.machine).bearings, sampler.planes
    corrected = any(isinstance(source, Misplacement) for source in machine.scatter)
    warnings = [
        each for each in inspected.diagnostics if not (corrected and each.code == "bearing-overloaded")
    ]
    return Variation(
        machine,
        drawn,
        samples,
        seed,
        within,
        as_made if _corrected_one_by_one(machine) else None,
        usages,
        {each.name: tuple(row[picks].tolist()) for each, row in zip(bearings, rest, strict=False)},
        {
            each: float(row[COVERED]) / each.radius
            for each, row in zip(planes, rest[len(bearings) :], strict=True)
        },
        _ranked(sampler, of_limit, flexible),
        tuple(spin_sample(sampler, number, flexible) for number in chosen),
        (*warnings, *_warnings(sampler, drawn, flexible, samples)),
    )


def _sample(
    sampler: Sampler, of_limit: Complexes, flexible: FlexibleSamples | None, samples: int
) -> tuple[Floats, int, int]:
    """Rows of the limit used, each bearing's force and each plane's correction; and two counts of passes."""
    results = np.empty((1 + (len(flexible.permitted) if flexible else 2) + len(sampler.planes), samples))
    own = len(sampler.planes) * _corrected_one_by_one(sampler.machine)  # the last spots of a batch
    as_made = 0
    for number, start in enumerate(range(0, samples, BATCH)):
        announce("Sampling", start / samples)
        batch, count = sampler.batch(number), min(BATCH, samples - start)
        usage, usage_as_made = (np.abs(of_limit @ each).max(axis=0) for each in (batch.left, batch.made))
        if flexible:
            spots, permitted = batch.deviations.spots, flexible.permitted[:, None]
            as_made_forces, forces = (
                reach(flexible.forces(batch.deviations, each)) for each in (spots[: len(spots) - own], spots)
            )
            usage = np.maximum(usage, (forces / permitted).max(axis=0))
            usage_as_made = np.maximum(usage_as_made, (as_made_forces / permitted).max(axis=0))
        rows = [
            usage,
            forces if flexible else sampler.bearing_peaks(batch),
            np.abs(sampler.corrections(batch.made)),
        ]
        results[:, start : start + count] = np.vstack(rows)[:, :count]
        as_made += int(np.count_nonzero(usage_as_made[:count] <= 1))
    return results, int(np.count_nonzero(results[0] <= 1)), as_made


def _to_spin(results: Floats, seed: int) -> list[int]:
    """The worst against the tolerance comes first."""
    samples = results.shape[1]
    others = np.random.default_rng(seed).integers(samples, size=AT_RANDOM).tolist()
    return list(dict.fromkeys([int(results[0].argmax()), *others]))


def _corrected_one_by_one(machine: Machine) -> bool:
    return any(isinstance(source, Misplacement) and source.each for source in machine.scatter)


def _ranked(
    sampler: Sampler, of_limit: Complexes, flexible: FlexibleSamples | None
) -> tuple[Contribution, ...]:
    """Each source acts alone, and is measured from where the rotor would be without it."""
    sources = {
        index: source
        for index, source in enumerate(sampler.machine.scatter)
        if not (isinstance(source, Misplacement) and source.each)
    }

    def used(batch: Batch) -> Complexes:
        """Rows of the share of each limit: the planes', and on a flexible rotor each bearing's along x and y."""
        if not flexible:
            return of_limit @ batch.made
        forces = flexible.forces(batch.deviations, batch.deviations.spots) / flexible.permitted[:, None, None]
        return np.vstack([of_limit @ batch.made, *forces.swapaxes(1, 2)])

    as_drawn = used(sampler.batch(0, only=()))
    squares = {}
    for index, source in sources.items():
        without = as_drawn
        if isinstance(source, Misplacement):
            without = used(
                replace(sampler, machine=replace(sampler.machine, scatter=(Misplacement(),))).batch(0)
            )
        effects = [used(sampler.batch(number, only=(index,))) - without for number in range(RANKED_BATCHES)]
        squares[index] = np.mean(np.abs(np.hstack(effects)) ** 2, axis=1)
    total = sum(float(each.sum()) for each in squares.values()) or 1.0
    contributions = (
        Contribution(sources[index], math.sqrt(each.max()), float(each.sum()) / total)
        for index, each in squares.items()
    )
    return tuple(sorted(contributions, key=lambda each: -each.share))


def _has_a_couple(sampler: Sampler) -> bool:
    static, moment = sampler.batch(0).made
    couple = moment - static * sampler.planes[0].at
    return bool(np.abs(couple).max() > SLIGHT * np.abs(static).max() * sampler.machine.span)


def _warnings(
    sampler: Sampler, drawn: Assessment, flexible: FlexibleSamples | None, samples: int
) -> Iterator[Diagnostic]:
    machine = drawn.machine
    if not drawn.within and not any(isinstance(source, Misplacement) for source in machine.scatter):
        yield warning(
            "outside-as-drawn",
            "The rotor is outside its tolerance as drawn, before any scatter. To sample it once corrected, "
            'add a [[scatter]] table with cause = "correction".',
        ).about(key="scatter")
    if flexible and _corrected_one_by_one(machine) and len(machine.planes_on(None)) > len(sampler.planes):
        said = "Each rotor's own correction is that of a rigid rotor, in the outer two planes alone."
        yield warning("outer-planes-only", said).about(key="plane")
    if len(machine.bearings) > 2 and not flexible:
        said = "The forces are those on the outer two of the {count} bearings, as if there were no others."
        yield warning("outer-bearings-only", said, count=len(machine.bearings))
    if sampler.planes and not can_cancel_couple(sampler.planes) and _has_a_couple(sampler):
        said = (
            "One plane corrects only the static unbalance, so its room for correction leaves out any couple."
        )
        yield warning("room-ignores-couple", said).about(key="plane")
    if samples < 1000:
        said = "With so few samples, the {covered}th percentiles are rough. Use --samples 10000 or more."
        yield warning("few-samples", said, covered=COVERED)
