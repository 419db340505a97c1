"""What every correction method offers, and the list of methods."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import field
from importlib import import_module

import numpy as np

from truespin.diagnostics import Diagnostics, Phrase
from truespin.frozen import frozen
from truespin.machine.frames import Complexes
from truespin.machine.machine import Machine
from truespin.machine.plane import Plane
from truespin.machine.weights import PointMass
from truespin.report.page import Spot
from truespin.report.record import JsonObject, Triple
from truespin.units.display import Display, degrees

Amounts = Mapping[Plane, complex]  # the unbalance to add in each plane

# By the scene's word for each, in the order in which they are applied: those that change the solid come first.
# A file is imported only when a plane uses it.
METHODS = {
    "drill": "drill.Drilling",
    "slug": "slug.Slugging",
    "reshape": "reshape.Reshaping",
    "slots": "slots.Slotting",
    "spread": "spread.Spreading",
    "add": "weights.Adding",
    "remove": "weights.Removing",
}


class CorrectionRecord(JsonObject):
    """A hole's `entry_m` and `direction`, into the material, are in the model's frame."""

    plane: str
    method: str
    mass_kg: float
    radius_m: float
    angle_deg: float
    at_m: float
    shaft: str | None
    slot: int | None = None
    weights_kg: tuple[float, ...] | None = None
    diameter_m: float | None = None
    depth_m: float | None = None
    point_deg: float | None = None
    entry_m: Triple | None = None
    direction: Triple | None = None
    density_kg_m3: float | None = None
    slug_mass_kg: float | None = None
    change: str | None = None
    new_radius_m: float | None = None
    arc_deg: tuple[float, float] | None = None
    along_m: tuple[float, float] | None = None
    tool_radii_m: tuple[float, float] | None = None
    tool_along_m: tuple[float, float] | None = None
    body: str | None = None


@frozen
class Correction:
    """One piece of work. The weight's mass is negative where material is taken away.

    A method whose work is more than a mass at a place extends this.
    """

    plane: Plane
    weight: PointMass

    in_solid = False  # whether the corrected model has it already, so that no point mass is needed

    @property
    def centroid(self) -> PointMass:
        """Where its mass acts."""
        return self.weight

    @property
    def from_tail(self) -> bool | None:
        """Whether the work is done from the axis's negative end, if it must be done from one end."""
        return None

    @property
    def outline(self) -> Complexes:
        """The corners of its shape in an end view, if it has one."""
        return np.zeros(0, complex)

    def action(self, show: Display) -> str:
        return self.plane.method

    def columns(self, show: Display) -> dict[str, str]:
        """More columns for the table of corrections, by heading."""
        return {}

    def cells(self) -> dict[str, str | float]:
        """More cells for the work sheet, by heading."""
        return {}

    def record(self) -> CorrectionRecord:
        plane, weight = self.plane, self.weight
        place = weight.radius, degrees(weight.angle), weight.at, plane.shaft
        return CorrectionRecord(plane.name, plane.method, abs(weight.mass), *place)


@frozen
class ResidualUnbalance:
    """What is left in a plane. It is `short` if the plane cannot take its correction at all."""

    plane: Plane
    unbalance: complex
    short: bool


@frozen(eq=False)
class Work:
    """What a method did. `remarks` go under the table of corrections.

    One that changes the solid gives the new `machine`, the files of its changed parts by their number as
    `models`, any new `amounts` for the other planes, and the force by which it may miss as its `allowance`.
    It is `faulty` if those files do not hold the work that is listed.
    """

    corrections: tuple[Correction, ...] = ()
    residuals: tuple[ResidualUnbalance, ...] = ()
    diagnostics: Diagnostics = ()
    remarks: tuple[Phrase, ...] = ()
    machine: Machine | None = None
    models: Mapping[int, bytes] = field(default_factory=dict)
    amounts: Amounts | None = None
    allowance: float = 0.0
    faulty: bool = False

    @property
    def falls_short(self) -> bool:
        return any(each.status == "incomplete" for each in self.diagnostics)

    def __add__(self, more: "Work") -> "Work":
        return Work(
            self.corrections + more.corrections,
            self.residuals + more.residuals,
            self.diagnostics + more.diagnostics,
            self.remarks + more.remarks,
            more.machine or self.machine,
            {**self.models, **more.models},
            more.amounts or self.amounts,
            self.allowance + more.allowance,
            self.faulty or more.faulty,
        )


class Method:
    """A way to turn an unbalance into work. By default, it is one mass at the plane's radius."""

    changes_solid = False

    def place(self, plane: Plane, amount: complex) -> Work:
        """The work for one plane, where nothing is known of the solid. `field` uses this alone."""
        return Work((Correction(plane, plane.weight(amount)),))

    def apply(self, machine: Machine, planes: Sequence[Plane], amounts: Amounts) -> Work:
        """The work for all of this method's planes."""
        return sum((self.place(plane, amounts[plane]) for plane in planes), Work())

    def summary(self, work: Sequence[Correction], show: Display) -> str:
        """For the first line of a result, such as "drill 4 holes"."""
        verb = "remove" if work[0].plane.removes else "add"
        if len(work) > 2:
            return f"{verb} {show.mass(sum(abs(each.weight.mass) for each in work))} in {len(work)} places"
        sizes = (f"{show.mass(abs(each.weight.mass))} at {show.angle(each.weight.angle)}" for each in work)
        places = (f"{size} ({each.plane.name})" for size, each in zip(sizes, work, strict=True))
        return f"{verb} {' and '.join(places)}"

    def marks(self, plane: Plane) -> Iterable[Spot]:
        """What a drawing of the plane shows besides the work."""
        return ()


def method_named(name: str) -> Method:
    module, _, kind = METHODS[name].partition(".")
    method: Method = getattr(import_module(f"{__package__}.{module}"), kind)()
    return method
