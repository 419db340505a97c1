"""What is found out from the parts' geometry."""

from __future__ import annotations

from dataclasses import replace

from truespin.diagnostics import Diagnostics, Phrase
from truespin.frozen import frozen
from truespin.machine.frames import Axis, Floats, Placement


@frozen(eq=False)
class FoundAxis:
    """`basis` is what the axis was found from, if it was found. It may be off by `fit`, and by the angle `tilt`."""

    axis: Axis
    basis: Phrase | None = None
    fit: float = 0.0
    diagnostics: Diagnostics = ()
    tilt: float = 0.0


@frozen
class Seat:
    """A ring on the rotor where there is material to carry a correction: on a face, or `on_rim`."""

    at: float
    radius: float
    on_rim: bool = False


@frozen
class Outline:
    """The rotor's ends and largest radius in the rotor frame, and the ends of its `body`, without a thin shaft."""

    start: float
    end: float
    radius: float
    body: tuple[float, float]


@frozen
class Resolution:
    """How much eccentricity the model could hide, in metres, by error source; and how much `couple`, in kg·m²."""

    faceting: float = 0.0
    storage: float = 0.0
    axis_fit: float = 0.0
    gaps: float = 0.0
    couple: float = 0.0

    @property
    def total(self) -> float:
        return self.faceting + self.storage + self.axis_fit + self.gaps

    @property
    def remedy(self) -> str:
        """How to reduce the largest of them."""
        if self.gaps >= max(self.faceting, self.storage, self.axis_fit):
            return "Close the model's gaps in CAD."
        if self.axis_fit >= max(self.faceting, self.storage):
            return "Give the axis, or use a STEP file."
        return "Use a STEP file or a finer mesh."


@frozen(eq=False)
class Bore:
    """A round hole, or the half of one that a cap completes. `center` is midway along it."""

    center: Floats
    direction: Floats
    radius: float


@frozen
class Crankpin:
    """A pin parallel to the axis, in the rotor frame. `offset` is its centre as x + iy."""

    offset: complex
    start: float
    end: float
    radius: float


@frozen(eq=False)
class RoundFace:
    """In metres. A cylinder that a file stores in pieces may come as one face for each piece.

    `center` lies on the face's axis, midway along its `length`, and `direction` is a unit vector
    along that axis, either way. The face covers `arc` radians (2 pi when whole), half to each side
    of the unit vector `middle`, which points from the axis to the face. Around a `hole` the
    material lies outside. `error` is how far the axis may be off: zero for a true cylinder.
    """

    center: Floats
    direction: Floats
    radius: float
    length: float
    arc: float
    middle: Floats
    area: float
    hole: bool
    error: float = 0.0

    def placed(self, placement: Placement) -> RoundFace:
        return replace(
            self,
            center=placement.apply(self.center),
            direction=placement.rotation @ self.direction,
            middle=placement.rotation @ self.middle,
        )
