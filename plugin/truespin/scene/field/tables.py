"""The tables of a field file."""

import re
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, model_validator

from truespin.machine.field import FieldMethod, Objective, Phase
from truespin.scene.field.values import Error, Importance, Reading, Weight
from truespin.scene.tables.plane import SlotsTable
from truespin.scene.tables.scene import FORMAT, Format
from truespin.scene.validation import KeyProblem, Table
from truespin.scene.values import Many, Name, PositiveMass, Size, one_of


def _hyphenated(value: Any) -> Any:
    joined = re.sub(r"[\s_–-]", "", str(value).lower())
    return {"leastsquares": "least-squares", "minmax": "min-max", "minimax": "min-max"}.get(joined, value)


def _by_plane(value: Any) -> Any:
    if not isinstance(value, dict):
        raise ValueError('Name the plane of each weight: weights = { A = "1.15 g @ 0" }.')
    return value


class RunTable(Table):
    """`weights` are all the trial weights that are on the rotor during the run."""

    name: Name | None = None
    weights: Annotated[dict[str, Weight], BeforeValidator(_by_plane)] = {}
    readings: Many[Reading]


class FieldPlaneTable(Table):
    """`influence` is the change in each reading that a weight of `per` makes at angle zero."""

    name: Name
    radius: Size | None = None
    method: Annotated[FieldMethod, one_of("add", "remove", "slots")] | None = None
    slots: SlotsTable | None = None
    max_weight: PositiveMass | None = None
    influence: Many[Reading] = []
    per: PositiveMass | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.method == "slots" and not self.slots:
            raise KeyProblem("method", "Say how: add slots = { count = 12 }.")
        if self.slots and self.method not in (None, "slots"):
            raise KeyProblem("slots", 'This would not be used. Write method = "slots", or take it out.')
        if bool(self.influence) != bool(self.per):
            raise KeyProblem("influence", 'Give it together with the mass that has it, such as per = "1 g".')
        if not all(each.has_phase for each in self.influence):
            raise KeyProblem("influence", 'Each needs its phase, as in "78.4 @ 58".')
        return self


class FieldTable(Table):
    """A field file: the runs made on a machine, and how to turn them into corrections."""

    format: Format = FORMAT
    name: Name | None = None
    objective: Annotated[Objective, one_of("least-squares", "min-max"), BeforeValidator(_hyphenated)] = (
        "least-squares"
    )
    max_weight: PositiveMass | None = None
    phase: Annotated[Phase, one_of("with", "against")] = "with"
    unit: Name = ""
    sensors: Many[Name] = []
    runout: Many[Reading] = []
    weighting: Many[Importance] = []
    reading_error: Error | None = None
    file: Name | None = None
    plane: Many[FieldPlaneTable] = []
    run: Many[RunTable] = []
