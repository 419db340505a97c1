"""One recording: which channel is the tachometer, which are sensors, and what they read."""

import math
import re
from collections.abc import Collection, Iterator
from pathlib import Path

import numpy as np

from truespin.diagnostics import Diagnostic, Diagnostics, note, warning
from truespin.errors import InputError, offer
from truespin.frozen import frozen
from truespin.machine.recording import Clock, Edge, Recording, Samples
from truespin.scene.field.headings import Column
from truespin.scene.field.recording import read_recording
from truespin.scene.field.tables import RecordingTable
from truespin.solve.field.clipping import clipped_share
from truespin.solve.field.orders import GAP, SEARCH, FirstOrder, with_tachometer, without_tachometer
from truespin.solve.field.pulses import PULSE_LIKE, Turns, find_turns, has_steps, levelled, pulse_likeness

FEWEST_TURNS = 10  # fewer cannot show their own scatter
FEWEST_IN_A_TURN = 6  # samples: with fewer, a pulse is placed to no better than 30°
UNSTEADY = 0.08  # from slowest to fastest: the force then changes by a sixth
FAULTY_PULSES = 0.2  # of the turns
SQUARE = 0.95  # the likeness of a signal that can be nothing but pulses
MOST_GAPS = 0.01  # of the time, with no tachometer: gaps mix the other orders into the first
CLIPPED = 0.002  # of the samples
_TACHOMETER = re.compile(
    r"tach|trig|pulse|key ?phas|opt[oi]|photo|laser|hall|sync|\b(ir|ref|mark)\b", re.IGNORECASE
)
# What a logger works out from its sensors or its clock. The size of a vector is not in proportion to the unbalance.
_DERIVED = re.compile(
    r"\b(abs|absolute|mag|magnitude|resultant|norm|rms|tgf|dt|interval|period|angle|encoder)\b(?! \w{1,2}$)"
    r"|^dt\b",
    re.IGNORECASE,
)


@frozen(eq=False)
class Measured:
    """`clipped` is a share of each sensor's samples. A `silent` sensor never changed."""

    path: Path
    sensors: tuple[str, ...]
    units: tuple[str, ...]
    left_out: tuple[str, ...]
    has_phase: bool
    first: FirstOrder
    clipped: tuple[float, ...]
    silent: tuple[bool, ...]
    diagnostics: Diagnostics


def measure(path: Path, table: RecordingTable, speed: float | None, ignored: Collection[str]) -> Measured:
    recording = read_recording(path, table.rate / math.tau if table.rate else None)
    try:
        return _measured(recording, path, table, speed, ignored)
    except InputError as error:
        raise InputError(error.message, path) from None


def _measured(
    recording: Recording, path: Path, table: RecordingTable, speed: float | None, ignored: Collection[str]
) -> Measured:
    clock, names = recording.clock, recording.names
    tacho = _tachometer(recording, table)
    sensors = [_channel(recording, each) for each in table.channels]
    if not sensors:
        sensors = [each for each in range(len(names)) if each != tacho and _may_be_sensor(recording, each)]
        sensors = [each for each in sensors if not _DERIVED.search(names[each].replace("_", " "))] or sensors
    sensors = [each for each in sensors if not Column(each, names[each], "").among(ignored)]
    if not sensors or tacho in sensors:
        raise InputError('No channel holds vibration. Name it under [recording]: channels = ["NAME"].')
    channels = [recording.channels[each] for each in sensors]
    turns = None if tacho is None else _turns(recording.channels[tacho], clock, table.edge)
    if turns:
        first = with_tachometer(channels, clock, turns)
    elif tacho is not None:
        message = f'The tachometer, "{names[tacho]}", does not show one whole turn. Check it, or write tacho = "none".'
        raise InputError(message)
    elif not speed:
        message = 'No channel looks like a tachometer. Name it under [recording], tacho = "NAME", '
        raise InputError(message + 'or give speed = "3000 rpm" to balance without phase.')
    elif not 2 * math.tau / clock.duration < speed < math.tau / clock.step / 3:
        raise InputError("This recording is too short or too coarse for that speed. Check the rate.")
    else:
        first = without_tachometer(channels, clock, speed)
    faults = (each.forcing("undecided").under(path.name) for each in _faults(first, turns, clock, speed))
    no_phase = note("no-tachometer", "There is no tachometer, so the method without phase is used.")
    return Measured(
        path,
        tuple(names[each] for each in sensors),
        tuple(recording.units[each] for each in sensors),
        tuple(name for each, name in enumerate(names) if each not in (*sensors, tacho)),
        bool(turns),
        first,
        tuple(map(clipped_share, channels)),
        tuple(bool(each.min() == each.max()) for each in channels),
        (*faults, *([] if turns else [no_phase])),
    )


def _turns(signal: Samples, clock: Clock, edge: Edge) -> Turns | None:
    turns = find_turns(signal, clock, edge)
    if turns and turns.is_regular(clock) and pulse_likeness(signal) > PULSE_LIKE:
        return turns
    steady = levelled(signal, clock, edge)
    return turns if steady is None else find_turns(steady, clock, edge)


def _channel(recording: Recording, typed: str) -> int:
    """By its name, or by its number from 1. The time is not a channel."""
    names = [name.lower() for name in recording.names]
    for name in (typed.strip().lower(), re.sub(r"\s*[(\[].*", "", typed.lower())):
        if name in names:
            return names.index(name)
    if typed.isdecimal() and 1 <= int(typed) <= len(names):
        return int(typed) - 1
    advice = (
        f"They are numbered from 1 to {len(names)}." if typed.isdecimal() else offer(typed, recording.names)
    )
    raise InputError(f'There is no channel "{typed}". {advice}')


def _may_be_sensor(recording: Recording, index: int) -> bool:
    name, samples = recording.names[index].replace("_", " "), recording.channels[index]
    column = Column(index, name, recording.units[index])
    counts_up = samples[-1] > samples[0] and bool((samples[1:] >= samples[:-1]).all())
    switches = samples.min() < samples.max() and bool(
        ((samples == samples.min()) | (samples == samples.max())).all()
    )
    # A logger names a channel after what it measures it in.
    plain = Column(index, re.sub(r"(?i)volts?|voltage|count|samples?|load|sound", "", name), column.unit)
    return not (counts_up or switches or _TACHOMETER.search(name) or plain.is_other)


def _tachometer(recording: Recording, table: RecordingTable) -> int | None:
    names = recording.names
    if table.tacho == "none":
        return None
    free = [
        each for each in range(len(names)) if each not in [_channel(recording, x) for x in table.channels]
    ]
    if table.tacho is None and len(names) < 2:
        return None
    likeness = {each: pulse_likeness(recording.channels[each]) for each in free}

    def pulses(index: int) -> bool:
        signal = recording.channels[index]
        turns = (likeness[index] > PULSE_LIKE or has_steps(signal)) and find_turns(
            signal, recording.clock, table.edge
        )
        return bool(turns and turns.faults <= turns.count)

    if table.tacho is not None:
        chosen = _channel(recording, table.tacho)
        better = [each for each in free if likeness.get(chosen, 0) <= PULSE_LIKE and likeness[each] > SQUARE]
        if better := list(filter(pulses, better)):
            message = f'"{names[chosen]}" does not look like a tachometer, but "{names[better[0]]}" does.'
            raise InputError(f"{message} Channels are numbered from 1, without the time.")
        return chosen
    named = [each for each in free if _TACHOMETER.search(names[each].replace("_", " "))]
    if len(named) == 1:
        return named[0]
    found = sorted(filter(pulses, named or free), key=likeness.__getitem__, reverse=True)
    if len(found) > 1 and likeness[found[0]] - likeness[found[1]] < 0.05:
        message = f'Both "{names[found[0]]}" and "{names[found[1]]}" look like pulses.'
        raise InputError(f'{message} Name the tachometer under [recording]: tacho = "NAME".')
    wandering = (x for x in free if levelled(recording.channels[x], recording.clock, table.edge) is not None)
    return found[0] if found else next(wandering, None)


def _faults(
    first: FirstOrder, turns: Turns | None, clock: Clock, given: float | None
) -> Iterator[Diagnostic]:
    if first.turns < FEWEST_TURNS:
        text = "There are too few turns: {turns}, where at least {least} are needed. Record for longer."
        yield warning("too-few-turns", text, turns=first.turns, least=FEWEST_TURNS)
    if (samples := math.tau / first.speed / clock.step) < FEWEST_IN_A_TURN:
        text = "A turn has only {samples:.1f} samples, where at least {least} are needed. Record at a higher rate."
        yield warning("too-few-samples", text, samples=samples, least=FEWEST_IN_A_TURN)
    if turns and (turns.lost or turns.faults > max(FAULTY_PULSES * turns.count, 1)):
        text = "The tachometer's pulses are irregular: {faults} are missing or stray in {turns} turns. "
        text += "Check that it sees one mark on the shaft, and that the speed is steady."
        yield warning("tachometer-irregular", text, faults=turns.faults, turns=turns.count)
    if not turns and clock.stamps is not None:
        steps = np.diff(clock.stamps)
        lost = steps[steps > max(3 * clock.step, GAP * math.tau / first.speed)].sum() / clock.duration
        if lost > MOST_GAPS:
            text = (
                "{lost:.0%} of the recording is missing, in gaps. Record without them, or with a tachometer."
            )
            yield warning("recording-has-gaps", text, lost=lost)
    if first.speed_range > UNSTEADY:
        text = "The speed is unsteady: it changes by {change:.0%}. Record again when it has settled."
        yield warning("speed-unsteady", text, change=first.speed_range)
    if given and not np.isclose(first.speed, given, rtol=SEARCH * (1 if turns else 0.99)):
        text = (
            "The speed is {found:speed}, but {given:speed} was given. Check the rate of sampling, and that "
        )
        text += "the tachometer gives one pulse a turn." if turns else "the speed given is right."
        yield warning("speed-not-as-given", text, found=first.speed, given=given)
