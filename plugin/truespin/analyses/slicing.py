"""The rotor's parts as thin slices, cut once and shared by the analyses."""

from itertools import pairwise

import numpy as np

from truespin.machine.frames import Floats
from truespin.machine.machine import Machine
from truespin.machine.solid import Slices

MOST_SLICES, FEWEST_SLICES = 96, 16
MOST_CLIPS = 200_000  # of triangles: a fine mesh of long, sloping ones gets fewer slices
TOGETHER = 1e-6  # of the rotor's length: stations this close are one


def stations(machine: Machine) -> Floats:
    """Ascending positions from end to end of the rotor, among them all where a load or a support acts."""
    items = (*machine.bearings, *machine.planes_on(None), *machine.masses_on(None), *machine.mechanisms)
    marks = [item.at for item in items]
    marks += [end for section in machine.sections for end in (section.start, section.end)]
    if machine.outline:
        marks += [machine.outline.start, machine.outline.end]
    keys = np.sort(marks)
    length = float(np.ptp(keys))
    keys = keys[np.diff(keys, prepend=-np.inf) > TOGETHER * length]
    pitch = length / slice_count(machine, length)
    runs = (
        np.linspace(start, end, max(round((end - start) / pitch), 1) + 1)[:-1]
        for start, end in pairwise(keys)
    )
    return np.concatenate([*runs, keys[-1:]])


def part_slices(machine: Machine, edges: Floats) -> tuple[Slices, ...]:
    if not machine.parts:
        return ()
    from truespin.geometry.slices import sliced

    return sliced(machine.parts, machine.axis, edges)


def slice_count(machine: Machine, length: float) -> int:
    if not machine.parts:
        return MOST_SLICES
    from truespin.geometry.slices import sloping_length

    clips_a_slice = max(sloping_length(machine.parts, machine.axis) / length, 1.0)
    return int(np.clip(MOST_CLIPS / clips_a_slice, FEWEST_SLICES, MOST_SLICES))
