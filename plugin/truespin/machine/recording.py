"""Vibration against time, and what is measured from it."""

from typing import Literal

import numpy as np
from numpy.typing import NDArray

from truespin.frozen import frozen
from truespin.machine.frames import Floats

Edge = Literal["rising", "falling"]
Samples = NDArray[np.float32]


@frozen(eq=False)
class Clock:
    """When each sample was taken: at `stamps`, or else evenly, which needs no memory. `step` is the mean."""

    count: int
    step: float
    stamps: Floats | None = None

    def at(self, samples: NDArray[np.intp]) -> Floats:
        return np.asarray(samples * self.step if self.stamps is None else self.stamps[samples])

    def between(self, start: float, end: float, margin: int = 0) -> tuple[slice, Floats]:
        """The samples from `start` up to `end`, with `margin` more on each side, and their times."""
        ends = np.array([start, end])
        first, last = np.ceil(ends / self.step) if self.stamps is None else self.stamps.searchsorted(ends)
        part = slice(max(int(first) - margin, 0), min(int(last) + margin, self.count))
        return part, self.at(np.arange(part.start, part.stop))

    @property
    def duration(self) -> float:
        return self.step * (self.count - 1)


@frozen(eq=False)
class Recording:
    clock: Clock
    names: tuple[str, ...]
    units: tuple[str, ...]
    channels: tuple[Samples, ...]


@frozen(eq=False)
class Spectrum:
    """`amplitudes`, from zero to peak, have a row for each sensor. `orders` are multiples of the speed."""

    orders: Floats
    amplitudes: Floats
