"""Order tracking: the once-a-revolution part of a recording, its error, and the spectrum around it."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.machine.frames import Complexes, Floats
from truespin.machine.recording import Clock, Samples, Spectrum
from truespin.solve.field.pulses import Turns

FITTED_ORDERS = 12  # are fitted together, so that uneven samples cannot leak one into another
KEPT_SAMPLES = 64  # in a turn: more are averaged first, which saves time and loses nothing
STRETCHES = 12  # of whole turns, whose scatter gives the error
UNTAPERED_TURNS = 60  # a longer recording fades in and out, which keeps nearby tones out of the reading
SEGMENT_TURNS, MOST_SEGMENTS = 32, 48  # of a spectrum
SEARCH = 0.06  # without a tachometer, how far the speed may be from that given: an induction motor's slip
CLEAR_PEAK = 5.0  # times the noise around it
GAP = 0.1  # of a turn: a longer step cannot be bridged
SLOWEST_ORDER = 0.3  # slower than any whirl: the sensor's drift


@frozen(eq=False)
class FirstOrder:
    """A and φ of y = A·cos(θ + φ) for each channel, with their standard error in each direction.

    `thirds` are the same for the third order, where a tachometer and the rate give it.
    """

    readings: Complexes
    errors: Floats
    speed: float
    speed_range: float
    turns: int
    spectrum: Spectrum
    thirds: Complexes | None = None


def with_tachometer(channels: Sequence[Samples], clock: Clock, turns: Turns) -> FirstOrder:
    """Least squares over whole turns, with the shaft's angle followed from pulse to pulse."""
    from scipy.interpolate import PchipInterpolator

    angle_at = PchipInterpolator(turns.times, np.arange(turns.count + 1.0))
    in_a_turn = turns.period / clock.step
    group = max(int(in_a_turn // KEPT_SAMPLES), 1)
    orders = max(min(FITTED_ORDERS, int(in_a_turn / group / 2.5)), 1)
    bounds = np.linspace(0, turns.count, min(STRETCHES, turns.count) + 1).round().astype(int)
    spans = list(pairwise(turns.times[bounds]))
    drifts = _drifts(channels, clock, spans)
    fade = max(turns.count - UNTAPERED_TURNS, 0) / 4
    sums = []
    for span in spans:
        part, times = clock.between(*span)
        times = _averaged(times, group)
        values = np.array([_averaged(each[part], group) for each in channels])
        values -= drifts[1][:, None] + drifts[0][:, None] * times
        turned = angle_at(times)
        inside = np.minimum(turned, turns.count - turned)
        weights = np.sin(np.pi / 2 * np.minimum(inside / fade, 1)) ** 2 if fade else np.ones(len(times))
        sums.append(_moments(values, turned, weights, orders))
    grams, projections = (np.array(each) for each in zip(*sums, strict=True))
    whole = _fit(grams.sum(axis=0), projections.sum(axis=0))
    # Each stretch's pull on the whole fit: their scatter gives a cluster-robust standard error.
    pulls = np.array(
        [_fit(grams.sum(axis=0), b - a @ whole) for a, b in zip(grams, projections, strict=True)]
    )
    variance = (np.abs(2 * pulls[:, orders + 1]) ** 2).sum(axis=0) * len(spans) / max(len(spans) - 1, 1)
    gain = np.sinc(group / in_a_turn) / np.sinc(1 / in_a_turn)  # of the averaging
    readings = 2 * whole[orders + 1] / gain
    length = min(SEGMENT_TURNS, turns.count)
    starts = np.linspace(0, turns.count - length, _segments(turns.count / length)).round().astype(int)
    windows = zip(turns.times[starts], turns.times[starts + length], strict=True)
    return FirstOrder(
        readings,
        np.hypot(np.sqrt(variance / 2), np.abs(readings) * turns.angle_error(clock.step) / math.sqrt(2)),
        math.tau / turns.period,
        turns.speed_range(clock.step),
        turns.count,
        _spectrum(_windowed(channels, clock, list(windows), length), length),
        2 * whole[orders + 3] if orders >= 3 else None,
    )


def without_tachometer(channels: Sequence[Samples], clock: Clock, speed: float) -> FirstOrder:
    """The height of the peak nearest to `speed`, followed from one segment to the next. It has no phase."""
    from scipy.signal import zoom_fft

    turns = clock.duration * speed / math.tau
    length = min(SEGMENT_TURNS, turns / 2)
    lasts = length * math.tau / speed
    starts = np.linspace(0, clock.duration - lasts, _segments(turns / length))
    windows = [(start, start + lasts) for start in starts]
    orders = np.linspace(0.7, 1.3, 1201)
    near = np.flatnonzero(np.abs(orders - 1) <= SEARCH)
    heights, found, clear = [], [], []
    for values in _windowed(channels, clock, windows, length):
        band = [orders[0] * length, orders[-1] * length]
        sizes = np.abs(zoom_fft(values, band, len(orders), fs=values.shape[1], endpoint=True))
        together = np.linalg.norm(sizes, axis=0)
        peak = near[together[near].argmax()]
        heights.append(sizes[:, peak])
        found.append(orders[peak])
        clear.append(together[peak] > CLEAR_PEAK * np.median(together))
    order, change = (float(np.mean(found)), float(np.ptp(found))) if all(clear) else (1.0, 0.0)
    spectrum = _spectrum(_windowed(channels, clock, windows, length), length * order)
    errors = np.std(heights, axis=0) / math.sqrt(max(min(turns / length, len(heights)) - 1, 1))
    return FirstOrder(np.mean(heights, axis=0) + 0j, errors, speed * order, change, int(turns), spectrum)


def first_order_share(spectrum: Spectrum, as_velocity: bool) -> float:
    """Its share of the overall level, as r.m.s. values. `as_velocity` integrates an acceleration first."""
    kept = spectrum.orders >= SLOWEST_ORDER
    orders = spectrum.orders[kept]
    power = (spectrum.amplitudes[:, kept] ** 2).sum(axis=0) / (orders**2 if as_velocity else 1)
    return math.sqrt(power[_first_order(spectrum)[kept]].sum() / power.sum()) if power.any() else 1.0


def strongest_other(spectrum: Spectrum) -> tuple[float, float]:
    """The order of the highest other peak, and its height over that of the first order."""
    heights, first = np.linalg.norm(spectrum.amplitudes, axis=0), _first_order(spectrum)
    others = np.where(first | (spectrum.orders < SLOWEST_ORDER), 0, heights)
    own = heights[first].max(initial=0.0)
    return float(spectrum.orders[others.argmax()]), float(others.max() / own) if own else 0.0


def _first_order(spectrum: Spectrum) -> NDArray[np.bool_]:
    """The main lobe of the window."""
    return np.asarray(np.abs(spectrum.orders - 1) < 2 * spectrum.orders[1])


def _averaged(values: Samples | Floats, group: int) -> Floats:
    return np.asarray(values[: len(values) // group * group].reshape(-1, group).mean(axis=1, dtype=float))


def _drifts(channels: Sequence[Samples], clock: Clock, spans: list[tuple[float, float]]) -> Floats:
    """The slope and the offset of each channel's zero, from its means over whole turns."""
    parts = [(part, times.mean()) for part, times in (clock.between(*each) for each in spans) if len(times)]
    means = np.array([[each[part].mean(dtype=float) for each in channels] for part, _ in parts])
    if len(parts) < 3:
        return np.array([np.zeros(len(channels)), means.mean(axis=0)])
    return np.asarray(np.polyfit([middle for _, middle in parts], means, 1))


def _moments(values: Floats, turned: Floats, weights: Floats, orders: int) -> tuple[Complexes, Complexes]:
    """The normal equations for y = Σ c[k]·exp(ikθ), with k from -orders to orders."""
    from scipy.linalg import toeplitz

    back, term = np.exp(-1j * math.tau * turned), weights.astype(complex)
    totals, projections = [], []
    for order in range(2 * orders + 1):
        totals.append(term.sum())
        if order <= orders:
            projections.append((values @ term.view(float).reshape(-1, 2)) @ np.array([1, 1j]))
        term *= back
    upper = np.array(projections)
    return np.asarray(toeplitz(np.array(totals))), np.concatenate([upper[:0:-1].conj(), upper])


def _fit(gram: Complexes, projections: Complexes) -> Complexes:
    return np.asarray(np.linalg.lstsq(gram, projections, 1e-6)[0], dtype=complex)


def _segments(lengths: float) -> int:
    """They overlap by about a half."""
    return min(math.ceil(2 * lengths - 1), MOST_SEGMENTS)


def _windowed(
    channels: Sequence[Samples], clock: Clock, windows: list[tuple[float, float]], turns: float
) -> Iterator[Floats]:
    """Each span at even steps, under a Hann window that is scaled so that a peak's height is its amplitude.

    Each lasts `turns`. Gaps in the recording have no weight, and a span that is mostly gap is left out.
    """
    from scipy.fft import next_fast_len
    from scipy.interpolate import make_interp_spline
    from scipy.signal import get_window

    count = next_fast_len(max(math.ceil((windows[0][1] - windows[0][0]) / clock.step), 8), real=True)
    window, longest, used = get_window("hann", count), GAP * (windows[0][1] - windows[0][0]) / turns, 0
    for start, end in windows:
        part, times = clock.between(start, end, margin=2)
        # A spline would swing wide across a gap in the recording.
        degree = 3 if len(times) > 3 and np.diff(times).max() < 5 * clock.step else 1
        curve = make_interp_spline(times, np.array([each[part] for each in channels], float), degree, axis=1)
        values = curve(even := np.linspace(start, end, count, endpoint=False))
        steps = np.diff(times)
        in_gap = (steps > max(3 * clock.step, longest))[times[1:-1].searchsorted(even)]
        weights = window * ~in_gap
        if weights.sum() > window.sum() / 4:
            used += 1
            yield (
                (values - np.average(values, axis=1, weights=weights)[:, None]) * weights * 2 / weights.sum()
            )
    if not used:
        raise InputError("This recording is mostly gaps. Check its time column.")


def _spectrum(segments: Iterator[Floats], turns: float) -> Spectrum:
    from scipy.fft import rfft

    power, count = np.abs(rfft(next(segments))) ** 2, 1
    for values in segments:
        power, count = power + np.abs(rfft(values)) ** 2, count + 1
    return Spectrum(np.arange(power.shape[1], dtype=float) / turns, np.sqrt(power / count))
