"""A cylindrical face: a bore, a journal or a rim, exact from a B-rep or fitted to a mesh."""

from __future__ import annotations

from dataclasses import dataclass, replace

from truespin.machine.frames import Floats, Placement


@dataclass(frozen=True, eq=False)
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
