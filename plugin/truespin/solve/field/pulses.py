"""A tachometer's signal to the time at which each turn of the shaft begins."""

import numpy as np
from numpy.typing import NDArray

from truespin.frozen import frozen
from truespin.machine.frames import Floats
from truespin.machine.recording import Clock, Edge, Samples

LOW, HIGH = 0.35, 0.65  # of the swing: an edge crosses both, so that noise on a slow edge counts once
BURST = 0.25  # of the wait between pulses: edges closer than this are one pulse, with its bounces
ON_TIME = 0.1  # of a turn: a rotor's inertia keeps the next pulse this close to where it is due
PULSE_LIKE = 0.75  # the share of its time that a signal rests; for a sine or for noise it is about a half
SMOOTHED_TURNS = 9
FITTED_TURNS = 1000  # beyond so many, the sampling of the edges averages out
WANDER = (2.0, 0.5, 0.12, 0.03)  # seconds over which a wandering level may be steady
GLANCE = 200_000  # samples that are enough to judge a signal's shape


@frozen(eq=False)
class Turns:
    """The shaft passes its mark at each of `times`. `faults` counts missed and stray pulses.

    The count is `lost` if the pulses came back out of step, so that the angle between is unknown.
    """

    times: Floats
    faults: int = 0
    lost: bool = False

    @property
    def count(self) -> int:
        return len(self.times) - 1

    @property
    def period(self) -> float:
        return float(self.times[-1] - self.times[0]) / self.count

    def angle_error(self, step: float) -> float:
        """If a turn takes a whole number of samples, more turns never show where in its sample a pulse is.

        That error is a sawtooth in the pulse's time. Each of its harmonics averages out as far as the pulses walk
        through their samples.
        """
        harmonics = np.arange(1, 65)
        walk = len(self.times) * np.sin(np.pi * harmonics * self.period / step)
        left = 1 / np.hypot(1, walk)  # the envelope of a sinc, since the period is not known to its zeros
        return float(np.sqrt(2) * np.linalg.norm(left / harmonics) * step / self.period)

    def is_regular(self, clock: Clock) -> bool:
        covered = (self.count + 2) * self.period > 0.8 * clock.duration
        return covered and not self.lost and self.faults <= 0.05 * self.count

    def speed_range(self, step: float) -> float:
        """From slowest to fastest, as a share of the mean, over spans that one sample changes by under 1 %."""
        span = min(max(2, int(np.ceil(100 * step / self.period))), self.count)
        return float(np.ptp(span * self.period / (self.times[span:] - self.times[:-span])))


def pulse_likeness(signal: Samples) -> float:
    """The share of its time that a signal rests at its top, its bottom or its usual level."""
    low, high = _levels(signal)
    if low == high:
        return 0.0
    some = signal[np.random.default_rng(0).integers(len(signal), size=min(len(signal), GLANCE))]
    away = np.abs(some[:, None] - np.array([low, high, np.median(some)])).min(axis=1)
    return float(np.mean(away < 0.1 * (high - low)))


def has_steps(signal: Samples) -> bool:
    """Whether it changes by rare jumps, as pulses do even where their level droops or wanders."""
    changes = np.abs(np.diff(signal[:GLANCE]))
    return bool(np.quantile(changes, 0.75) < 0.1 * np.sort(changes)[-min(5, len(changes))])


def levelled(signal: Samples, clock: Clock, edge: Edge) -> Samples | None:
    """Regular pulses without the wandering level on which they stand, as daylight gives a photodiode."""
    from scipy.ndimage import uniform_filter1d

    def without_mean(seconds: float) -> Samples:
        size = min(max(round(seconds / clock.step), 2), len(signal))
        return np.asarray(signal - uniform_filter1d(signal, size))

    for seconds in WANDER:
        rough = without_mean(seconds)
        turns = pulse_likeness(rough) > PULSE_LIKE and find_turns(rough, clock, edge)
        if turns and turns.count > SMOOTHED_TURNS and turns.is_regular(clock):
            return without_mean(turns.period)  # the mean of one turn holds nothing of the pulses' shape
    return None


def find_turns(signal: Samples, clock: Clock, edge: Edge) -> Turns | None:
    """None if there is not one whole turn."""
    times, rising, widths, sharp = _transitions(signal, clock)
    if len(times) < 3:
        return None
    chosen = _debounced(times, rising == (edge == "rising"))
    if len(chosen) < 2:
        return None
    # An edge that fell in a gap of the recording has no known time.
    limit = max(3 * np.median(widths[chosen]), ON_TIME * np.median(np.diff(times[chosen])))
    chosen = chosen[widths[chosen] <= limit]
    kept, numbers, strays, lost = _numbered(times[chosen], clock.step)
    if len(kept) < 2:
        return None
    every = np.arange(numbers[-1] + 1)
    passes = np.interp(every, numbers, times[chosen[kept]])
    room = np.interp(every, numbers, widths[chosen[kept]]) / 2
    smooth = _smoothed(passes, room)
    if sharp and (middle := _mean_time(np.array(numbers), passes[numbers], room[numbers])):
        smooth = smooth + middle - smooth.mean()
    return Turns(smooth, strays + len(every) - len(kept), lost)


def _levels(signal: Samples) -> tuple[float, float]:
    """The bottom and the top that most stretches reach, so that one spike does not set them."""
    stretches = np.array_split(signal, min(5, len(signal)))
    lows, highs = [each.min() for each in stretches], [each.max() for each in stretches]
    low, high = float(np.median(lows)), float(np.median(highs))
    return (
        (low, high) if high - low > 0.1 * (max(highs) - min(lows)) else (float(min(lows)), float(max(highs)))
    )


def _transitions(signal: Samples, clock: Clock) -> tuple[Floats, NDArray[np.bool_], Floats, bool]:
    """By a Schmitt trigger: the time of each, whether it rises, and the time step in which it fell.

    The last value says whether they are sharp: nothing then shows where in its step each one was.
    """
    bottom, top = _levels(signal)
    low, high = bottom + LOW * (top - bottom), bottom + HIGH * (top - bottom)
    zone = (signal > high).view(np.int8) - (signal < low).view(np.int8)
    changes = np.flatnonzero(zone[1:] != zone[:-1])
    leaves, enters = changes[zone[changes] != 0], changes[zone[changes + 1] != 0]
    enters = enters[enters >= leaves[0]] if len(leaves) else enters[:0]
    leaves = leaves[leaves.searchsorted(enters, "right") - 1]
    crosses = zone[leaves] != zone[enters + 1]
    leaves, enters = leaves[crosses], enters[crosses]
    rising = zone[enters + 1] > 0

    def crossing(samples: NDArray[np.intp], level: Floats) -> Floats:
        before, after = signal[samples].astype(float), signal[samples + 1].astype(float)
        start, end = clock.at(samples), clock.at(samples + 1)
        return np.asarray(start + (end - start) * (level - before) / (after - before))

    times = crossing(enters, np.where(rising, high, low))
    # A sound card turns a pulse into two spikes, and rests between the levels. Other edges count at half height.
    if np.count_nonzero(zone) > len(zone) / 2:
        times = (times + crossing(leaves, np.where(rising, low, high))) / 2
    sharp = bool((np.abs(signal[enters + 1] - signal[enters]) > 0.8 * (top - bottom)).all())
    return times, rising, clock.at(enters + 1) - clock.at(enters), sharp


def _debounced(times: Floats, wanted: NDArray[np.bool_]) -> NDArray[np.intp]:
    """In each burst of edges, the wanted one that follows the longest rest."""
    rests = np.diff(times, prepend=0.0)
    ordered = np.sort(rests[1:])
    # The rest in which the signal spends most time. One long dropout must not set it.
    weights = np.minimum(ordered, ordered[-min(3, len(ordered))]).cumsum()
    opens = rests > BURST * ordered[weights.searchsorted(weights[-1] / 2)]
    cut_short, opens[0] = not opens[0], True
    starts, burst = np.flatnonzero(opens), opens.cumsum() - 1
    ends = np.append(starts[1:], len(times)) - 1
    holds = wanted[starts] | wanted[ends]
    holds[0] &= not (cut_short and ends[0] > 1)
    scores = np.where(wanted, np.where(opens, np.inf, rests), -1.0)
    best = np.flatnonzero((scores == np.maximum.reduceat(scores, starts)[burst]) & holds[burst])
    return np.asarray(best[np.diff(burst[best], prepend=-1) > 0])


def _numbered(times: Floats, step: float) -> tuple[list[int], list[int], int, bool]:
    """The pulses that are on time, the turn of each, the number of strays, and whether the count was lost."""
    from scipy.ndimage import median_filter

    periods = median_filter(np.diff(times), size=15, mode="mirror").tolist()
    pulses = times.tolist()

    def turns_between(first: int, last: int) -> tuple[int, bool]:
        period = periods[min(first, len(periods) - 1)]
        turns = (pulses[last] - pulses[first]) / period
        return round(turns), turns > 0.5 and abs(turns - round(turns)) <= ON_TIME + 1.5 * step / period

    start = next((each for each in range(len(periods)) if turns_between(each, each + 1)[1]), 0)
    kept, numbers, lost = [start], [0], False
    for index in range(start + 1, len(pulses)):
        turns, on_time = turns_between(kept[-1], index)
        if on_time or (turns > 3 and index - kept[-1] > 3):
            lost |= not on_time
            kept.append(index)
            numbers.append(numbers[-1] + turns)
    return kept, numbers, len(pulses) - len(kept), lost


def _mean_time(numbers: NDArray[np.intp], times: Floats, room: Floats) -> float | None:
    """Midway between the earliest and the latest even acceleration that has every edge within its `room`.

    Errors with hard limits are found better from those limits than by averaging. None if no such motion fits.
    """
    from scipy.optimize import linprog

    if not SMOOTHED_TURNS <= len(times) <= FITTED_TURNS:
        return None
    fitted = np.polynomial.Polynomial.fit(times, numbers, 2)
    along = np.linspace(-1, 1, numbers[-1] + 1)
    every = np.polynomial.legendre.legvander(along, 2)
    terms, mean, unit = every[numbers], every.mean(axis=0), room.mean()
    misses = (fitted(times) - numbers) / fitted.deriv()(times)
    limits = np.vstack([terms, -terms]), np.concatenate([room + misses, room - misses]) / unit
    found = [linprog(sign * mean, *limits, bounds=(None, None)) for sign in (1, -1)]
    ends = [each.x for each in found if each.success and each.x is not None]
    if len(ends) < 2:
        return None
    passes = np.interp(np.arange(len(along)), numbers, times - misses)
    return float(passes.mean() + unit * mean @ (ends[0] + ends[1]) / 2)


def _smoothed(times: Floats, room: Floats) -> Floats:
    """Sampling moves an edge by up to `room`. The shaft turns smoothly, so its neighbours tell which way."""
    from scipy.signal import savgol_filter

    if len(times) < SMOOTHED_TURNS:
        return times
    smooth = np.clip(savgol_filter(times, SMOOTHED_TURNS, 2), times - room, times + room)
    return np.asarray(smooth) if (np.diff(smooth) > 0).all() else times
