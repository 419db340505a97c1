"""Permissible unbalance: how much in all, in which planes, and how a rotor's unbalance falls on them."""

from collections.abc import Sequence
from typing import Literal, TypeVar

from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.machine.bearing import Bearing
from truespin.machine.frames import Complexes
from truespin.machine.loads import lever_rule
from truespin.machine.machine import Grade, Machine
from truespin.machine.mass import MassProperties
from truespin.machine.plane import Plane
from truespin.solve.links import big_ends
from truespin.units.table import INCH, OUNCE, POUND, RPM

Amount = TypeVar("Amount", complex, Complexes)
Stations = Sequence[Bearing]

GRADES = tuple(each / 1000 for each in (0.4, 1, 2.5, 6.3, 16, 40, 100, 250, 630, 1600, 4000))
API_GRADE = 4 * OUNCE * INCH * RPM / POUND  # 4W/N oz·in is a grade, of the journal's load
API_TIGHTEST_AT = 25_000 * RPM  # beyond it API 617 keeps W/3.937 g·mm, with W in kg
USUAL_GRADE = 6.3e-3  # of machinery in general
LEAST_SHARE, MOST_INBOARD, MOST_OVERHUNG = 0.3, 0.7, 1.3
NO_LOAD = 1e-6  # of the rotor's weight


@frozen
class Allowance:
    """What one plane may carry. The two factors resolve a rotor's unbalance into the plane."""

    name: str
    at: float
    permissible: float
    basis: Literal["grade", "limit"]
    of_static: float
    of_moment: float

    def resolve(self, static: Amount, moment: Amount) -> Amount:
        return self.of_static * static + self.of_moment * moment


def as_iso_grade(grade: Grade, speed: float) -> float:
    return API_GRADE * max(speed / API_TIGHTEST_AT, 1.0) if grade == "API" else grade


def permissible_unbalance(grade: Grade, mass: float, speed: float) -> float:
    return as_iso_grade(grade, speed) * mass / speed


def revolving(machine: Machine) -> MassProperties:
    """The rotor, and the big end of each rod as a mass on the axis."""
    ends = (MassProperties.point(end.mass, (0, 0, end.at)) for end in big_ends(machine))
    return MassProperties.total([machine.rotor, *ends])


def weight_shares(bearings: Stations, center: float) -> tuple[float, float]:
    """The far bearing of an overhung rotor has a negative share."""
    return lever_rule(1.0, center, bearings[0].at, bearings[1].at)


def is_overhung(bearings: Stations, center: float) -> bool:
    return min(weight_shares(bearings, center)) < -NO_LOAD


def tolerance_shares(grade: Grade, bearings: Stations, center: float) -> tuple[float, ...]:
    loads = tuple(map(abs, weight_shares(bearings, center)))
    if grade != "API":
        most = MOST_OVERHUNG if is_overhung(bearings, center) else MOST_INBOARD
        return tuple(min(max(load, LEAST_SHARE), most) for load in loads)
    if min(loads) < NO_LOAD:
        raise InputError(
            "The centre of mass is at one bearing, so 4W/N allows no unbalance at the other. "
            'Use a grade such as "G0.665", or a limit on each plane.'
        )
    return loads


def by_grade(
    grade: Grade, mass: float, speed: float, bearings: Stations, center: float
) -> tuple[Allowance, ...]:
    whole = permissible_unbalance(grade, mass, speed)
    factors = _resolving([bearing.at for bearing in bearings], [1.0, 1.0])
    return tuple(
        Allowance(bearing.name, bearing.at, share * whole, "grade", *factor)
        for bearing, share, factor in zip(
            bearings, tolerance_shares(grade, bearings, center), factors, strict=True
        )
    )


def resolving_planes(machine: Machine) -> list[Plane]:
    """The planes with a limit. If a rotor has two planes and one has a limit, both are returned."""
    planes = machine.planes_on(None)
    limited = [plane for plane in planes if plane.limit]
    return list(planes) if limited and len(planes) == 2 else limited


def by_limits(machine: Machine) -> tuple[Allowance, ...]:
    planes = resolving_planes(machine)
    if not planes:
        return ()
    # A weight has no say where there are two planes, and only then may one lack a limit.
    weights = [1.0 if len(planes) == 2 else plane.limit or 1.0 for plane in planes]
    return tuple(
        Allowance(plane.name, plane.at, plane.limit, "limit", *factor)
        for plane, factor in zip(planes, _resolving([plane.at for plane in planes], weights), strict=True)
        if plane.limit
    )


def has_tolerance(machine: Machine) -> bool:
    return bool(machine.grade) or any(plane.limit for plane in machine.planes)


def allowances(machine: Machine) -> tuple[Allowance, ...]:
    """The grade's allowances, in the outer bearings' planes, and then the limits given in the scene."""
    for plane in machine.planes:
        if plane.limit and plane.shaft:
            raise InputError(
                f'Plane "{plane.name}" is on "{plane.shaft}", and only planes on the rotor can have a limit. '
                "Remove its limit.",
                machine.path,
            )
    if not machine.grade:
        return by_limits(machine)
    rotor = revolving(machine)
    if rotor.mass <= 0:
        raise InputError(
            "A grade allows unbalance in proportion to the revolving mass, and there is none. "
            "Add the crank as a [[part]], or as a [[mass]] at radius 0 mm.",
            machine.path,
        )
    center = float(rotor.center[2])
    graded = by_grade(machine.grade, rotor.mass, machine.speed, machine.outer_bearings, center)
    return (*graded, *by_limits(machine))


def plane_allowances(machine: Machine) -> dict[Plane, float | None]:
    """What a balancing machine may leave in the outermost correction planes, and in any with a limit.

    A grade's figures belong to the bearings. Each plane starts from the figure of the bearing on its side, and both
    are scaled until, at the worst pair of angles, one bearing is just at its own. Planes outboard of the bearings
    thus get the span over their spacing.
    """
    planes = sorted(machine.planes_on(None), key=lambda plane: plane.at)
    ends = list(dict.fromkeys(planes[:1] + planes[-1:]))
    graded: dict[Plane, float] = {}
    if machine.grade and ends:
        bearings = sorted(
            (each for each in allowances(machine) if each.basis == "grade"), key=lambda each: each.at
        )
        graded = {plane: bearing.permissible for plane, bearing in zip(ends, bearings, strict=False)}
        usage = max(
            sum(abs(each.resolve(complex(size), complex(size * plane.at))) for plane, size in graded.items())
            / each.permissible
            for each in bearings
        )
        graded = {plane: size / usage for plane, size in graded.items()}
    return {
        plane: min(filter(None, (plane.limit, graded.get(plane))), default=None)
        for plane in planes
        if plane.limit or plane in ends
    }


def _resolving(positions: Sequence[float], weights: Sequence[float]) -> list[tuple[float, float]]:
    """Factors of the static unbalance and of its moment, for planes that share them as bolts share a load.

    For two planes this is the lever rule, and one plane takes the static unbalance alone.
    """
    pairs = list(zip(positions, weights, strict=True))
    total = sum(weights)
    if len(set(positions)) == 1:
        return [(weight / total, 0.0) for weight in weights]
    middle = sum(at * weight for at, weight in pairs) / total
    spread = sum(weight * (at - middle) ** 2 for at, weight in pairs)
    slopes = [weight * (at - middle) / spread for at, weight in pairs]
    return [(weight / total - slope * middle, slope) for weight, slope in zip(weights, slopes, strict=True)]
