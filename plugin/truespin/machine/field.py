"""A built machine, known only by its vibration readings."""

from pathlib import Path
from typing import Literal

import numpy as np

from truespin.diagnostics import Diagnostics
from truespin.frozen import frozen
from truespin.machine.frames import Complexes, Floats
from truespin.machine.plane import Slots, SpreadWeights
from truespin.machine.recording import Edge, Spectrum

Objective = Literal["least-squares", "min-max"]
Phase = Literal["with", "against"]
FieldMethod = Literal["add", "remove", "slots", "spread"]


@frozen
class ReadingError:
    """One standard deviation: of the amplitude as a share of it, and of the phase in radians."""

    amplitude: float
    phase: float

    def disturb(self, readings: Complexes, generator: "np.random.Generator") -> Complexes:
        gain, shift = generator.standard_normal((2, *readings.shape))
        return np.asarray(readings * np.exp(self.amplitude * gain + 1j * self.phase * shift))


@frozen(eq=False)
class FieldPlane:
    """`influence` is the change in each reading for a kilogram at angle zero, where it is already known.

    It has all the sensors for each of `influence_speeds` in turn. Every mass is as at `radius`, wherever its
    trial weight was: at one of `trial_radii`, which nobody gave if the radius is assumed.
    """

    name: str
    radius: float | None = None
    method: FieldMethod = "add"
    slots: Slots | None = None
    max_weight: float = np.inf
    influence: Complexes | None = None
    influence_speeds: tuple[float, ...] = ()
    spread: SpreadWeights | None = None
    trial_radii: tuple[float, ...] = ()
    radius_assumed: bool = False


@frozen(eq=False)
class FieldJob:
    """`weights` and `readings` have a row for each run, and a column for each plane or sensor.

    A weight is a mass at an angle. Every phase here is counted with the weights' angles; `phase` says
    how the instrument counts. Without `has_phase`, readings are amplitudes alone.
    """

    name: str
    planes: tuple[FieldPlane, ...]
    sensors: tuple[str, ...]
    runs: tuple[str, ...]
    weights: Complexes
    readings: Complexes
    runout: Complexes
    weighting: Floats
    error: ReadingError
    has_phase: bool = True
    objective: Objective = "least-squares"
    phase: Phase = "with"
    unit: str = ""
    files: tuple[Path, ...] = ()
    clock: bool = False  # whether angles were typed as clock positions
    speeds: tuple[float | None, ...] = ()  # of each run as it was given
    job_speeds: tuple[float, ...] = ()  # those at which the job is solved
    given: "FieldJob | None" = None  # as it was before its runs were sorted by speed
    columns: tuple[str, ...] = ()  # of a sheet or a recording, that were taken as sensors
    left_out: tuple[str, ...] = ()
    guessed: tuple[int, ...] = ()  # sensors whose heading does not say that they are
    scatter: Floats | None = None  # each reading's standard error, where recordings show it
    spectra: tuple[Spectrum | None, ...] = ()
    edge: Edge | None = None
    diagnostics: Diagnostics = ()

    @property
    def as_given(self) -> "FieldJob":
        return self.given or self

    @property
    def vibration(self) -> Complexes:
        return self.readings - self.runout

    @property
    def caps(self) -> Floats:
        return np.array([plane.max_weight for plane in self.planes])

    @property
    def on_trial(self) -> list[int]:
        """The planes whose influence has to come from the runs."""
        return [index for index, plane in enumerate(self.planes) if plane.influence is None]

    def as_read(self, values: Complexes) -> Complexes:
        """With phases as the instrument counts them."""
        return counted(values, self.phase)


def counted(values: Complexes, phase: Phase) -> Complexes:
    """From the instrument's sense of angles to the weights', or back."""
    return values.conj() if phase == "against" else values


def numbered_sensors(count: int) -> tuple[str, ...]:
    return tuple(f"sensor {number}" for number in range(1, count + 1))
