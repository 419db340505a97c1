"""Solved unknowns."""

from collections.abc import Callable, Iterable, Iterator

from truespin.analyses.study import Analysis, Keys
from truespin.diagnostics import Diagnostic
from truespin.frozen import frozen
from truespin.report.page import Facts, Section, Topic
from truespin.report.record import JsonObject
from truespin.scene.mechanisms import crankpin_warnings
from truespin.solve.unknowns import Solution
from truespin.units.display import Display, degrees


class SolvedRecord(JsonObject):
    """One point mass or cylinder, with only those values that were unknown."""

    name: str
    mass_kg: float | None = None
    radius_m: float | None = None
    angle_deg: float | None = None
    at_m: float | None = None
    piston_mass_kg: float | None = None
    throw_deg: float | None = None


@frozen(eq=False)
class Unknowns(Analysis):
    solution: Solution

    def diagnostics(self) -> Iterable[Diagnostic]:
        machine = self.solution.machine
        return crankpin_warnings(machine.mechanisms, machine.parts, machine.axis)

    def record(self) -> Keys:
        solutions = map(self.solution.by_item, self.solution.values)
        first, *others = (tuple(_record(*item) for item in each) for each in solutions)
        return {"solved": first, "other_solutions": tuple(others)}

    def sections(self, show: Display) -> Iterator[Section]:
        solution = self.solution
        shown: dict[str, Callable[[float], str]] = {
            "mass": show.mass,
            "piston_mass": show.mass,
            "radius": show.length,
            "at": show.length,
            "angle": show.angle,
            "throw": show.angle,
        }

        def describe(found: dict[str, float]) -> str:
            return ", ".join(f"{key.replace('_', ' ')} {shown[key](value)}" for key, value in found.items())

        first, *others = map(solution.by_item, solution.values)
        rows = [(name, describe(found)) for name, found in first]
        rows += [
            ("or else", "; ".join(f"{name}: {describe(found)}" for name, found in other)) for other in others
        ]
        if any(unknown.removed for unknown in solution.unknowns):
            names = dict.fromkeys(
                solution.machine.masses[each.index].name for each in solution.unknowns if each.removed
            )
            rows.append(("removed", ", ".join(names)))
        goal = "complete" if len(solution.unknowns) == 4 else "static"
        order = " of the primary order" if solution.unknowns[0].table == "cylinder" else ""
        yield Section(f"Unknowns, solved for {goal} balance{order}", [Facts(rows)], topic=Topic.ANSWER)


def _record(name: str, found: dict[str, float]) -> SolvedRecord:
    angle, throw = (degrees(found[key]) if key in found else None for key in ("angle", "throw"))
    return SolvedRecord(
        name, found.get("mass"), found.get("radius"), angle, found.get("at"), found.get("piston_mass"), throw
    )
