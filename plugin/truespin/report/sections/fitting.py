"""The work to be done."""

from truespin.report.page import Section, Table
from truespin.units.display import Display
from truespin.workflows.fitting import Correction, Fitting


def corrections_section(fitting: Fitting, show: Display) -> Section:
    header = ("plane", "work", "mass", "angle", "radius", "at")
    return Section(
        "Corrections", [Table(header, [_row(each, show) for each in fitting.corrections], labels=2)]
    )


def _row(correction: Correction, show: Display) -> tuple[str, ...]:
    plane, weight = correction.plane, correction.weight
    if not weight.mass:
        return plane.name, "nothing", "", "", "", show.length(plane.at)
    work = f"{plane.method} on {plane.shaft}" if plane.shaft else plane.method
    sizes = (
        show.mass(abs(weight.mass)),
        show.angle(weight.angle),
        show.length(weight.radius),
        show.length(weight.at),
    )
    return plane.name, work, *sizes
