"""tolerance: the permissible unbalance of a rotor known only by its mass and speed."""

import math
from collections.abc import Iterable, Iterator

from truespin.analyses.study import Analysis, Keys
from truespin.analyses.tolerance.analysis import rule_name, sharing
from truespin.analyses.tolerance.assessment import TolerancePlaneRecord, ToleranceRecord, grade_name
from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.machine.bearing import Bearing
from truespin.machine.machine import Grade
from truespin.report.page import Block, Facts, Section, Table, Text
from truespin.report.record import JsonObject, Record
from truespin.solve import tolerance
from truespin.solve.tolerance import Allowance
from truespin.units.display import Display, digits

TYPICAL_GRADES = {
    "G0.4": "gyroscopes; precision spindles",
    "G1": "grinding machine drives; audio and video drives",
    "G2.5": "gas and steam turbines; compressors; machine-tool drives; large motors above 950 rpm",
    "G6.3": "fans; pumps; flywheels; gears; turbochargers; small or slow motors; machinery in general",
    "G16": "drive shafts; crushers; farm machinery; balanced crank drives on rigid mounts",
    "G40": "car wheels; balanced crank drives on elastic mounts",
    "G100": "complete engines of cars, trucks and locomotives",
    "G250": "unbalanced crank drives on rigid mounts",
    "G630": "unbalanced crank drives on elastic mounts",
    "G1600": "balanced crank drives of large, slow marine diesels",
    "G4000": "unbalanced crank drives of large, slow marine diesels",
}


class TypicalGradeRecord(JsonObject):
    grade: str
    machines: str


@frozen(kw_only=True)
class CalculationRecord(Record):
    speed_rad_s: float | None = None
    tolerance: ToleranceRecord | None = None
    typical_grades: tuple[TypicalGradeRecord, ...]


@frozen
class TypicalGrades(Analysis):
    alone: bool = False

    def headline(self, show: Display) -> Iterable[Text]:
        return [Text("Give --grade, --mass and --speed for a tolerance.")] * self.alone

    def record(self) -> Keys:
        return {"typical_grades": tuple(TypicalGradeRecord(*row) for row in TYPICAL_GRADES.items())}

    def sections(self, show: Display) -> Iterator[Section]:
        grades = Table(("grade", "machines"), list(TYPICAL_GRADES.items()), labels=2)
        yield Section("Typical grades, after ISO 21940-11", [grades])


@frozen
class Calculation(Analysis):
    """Unless `placed`, the centre of mass is taken to lie midway between the bearings."""

    grade: Grade
    mass: float
    speed: float
    allowances: tuple[Allowance, ...]
    placed: bool
    overhung: bool
    radius: float | None

    @property
    def permissible(self) -> float:
        return tolerance.permissible_unbalance(self.grade, self.mass, self.speed)

    def record(self) -> Keys:
        planes = (
            TolerancePlaneRecord(
                name=each.name,
                basis=each.basis,
                at_m=each.at if self.placed else None,
                permissible_kg_m=each.permissible,
                permissible_mass_kg=each.permissible / self.radius if self.radius else None,
            )
            for each in self.allowances
        )
        record = ToleranceRecord(
            grade=grade_name(self.grade),
            mass_kg=self.mass,
            permissible_kg_m=self.permissible,
            permissible_eccentricity_m=self.permissible / self.mass,
            overhung=self.overhung,
            planes=tuple(planes),
        )
        return {"speed_rad_s": self.speed, "tolerance": record}

    def headline(self, show: Display) -> Iterator[Text]:
        rotor = f"{show.mass(self.mass)} at {show.speed(self.speed)}"
        yield Text(f"{rule_name(self.grade)} permits {show.unbalance(self.permissible)} in all, for {rotor}.")

    def sections(self, show: Display) -> Iterator[Section]:
        def cells(allowance: Allowance) -> Iterator[str]:
            yield allowance.name
            yield digits(allowance.permissible / self.permissible, 3)
            yield show.unbalance(allowance.permissible)
            yield show.force(allowance.permissible * self.speed**2)
            if self.radius:
                yield show.mass(allowance.permissible / self.radius)

        header = ["plane", "share", "unbalance", "force"]
        header += [f"mass at {show.length(self.radius)}"] if self.radius else []
        midway = "equal, with the centre of mass assumed midway: give --bearing twice, and --center"
        facts = [
            ("eccentricity", show.fine_length(self.permissible / self.mass)),
            ("planes", sharing(self.grade, self.overhung) if self.placed else midway),
        ]
        blocks: list[Block] = [Table(header, [list(cells(each)) for each in self.allowances]), Facts(facts)]
        yield Section("Permissible", blocks)


def calculate(
    grade: Grade,
    mass: float,
    speed: float,
    positions: tuple[float, float, float] | None = None,
    radius: float | None = None,
) -> Calculation:
    """`positions` are those of the two bearings and of the centre of mass."""
    *ends, center = positions or (0.0, 1.0, 0.5)
    if math.isclose(ends[0], ends[1]):
        raise InputError("The bearings are at one position. Set them apart.")
    bearings = [Bearing(f"bearing {number}", at) for number, at in enumerate(ends, 1)]
    allowances = tolerance.by_grade(grade, mass, speed, bearings, center)
    overhung = tolerance.is_overhung(bearings, center)
    return Calculation(grade, mass, speed, allowances, positions is not None, overhung, radius)
