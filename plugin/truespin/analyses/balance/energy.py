"""The energy that a guard must contain, and the speed of the rotor's outermost point."""

from collections.abc import Iterable

from truespin.analyses.study import Analysis, Keys
from truespin.frozen import frozen
from truespin.machine.machine import Machine
from truespin.report.page import Section, Text
from truespin.units.display import Display


@frozen
class Energy(Analysis):
    """It is `foremost` where nothing else was asked for."""

    kinetic: float
    tip_speed: float
    subject: str
    foremost: bool

    def record(self) -> Keys:
        return {"kinetic_energy_j": self.kinetic, "tip_speed_m_s": self.tip_speed}

    def headline(self, show: Display) -> Iterable[Text]:
        return [self._text(show)] * (self.foremost and self.kinetic > 0)

    def sections(self, show: Display) -> Iterable[Section]:
        return [Section("Energy", [self._text(show)], detail=True)] * (not self.foremost and self.kinetic > 0)

    def _text(self, show: Display) -> Text:
        energy, speed = show.energy(self.kinetic), show.velocity(self.tip_speed)
        return Text(f"{self.subject} has a kinetic energy of {energy}, and a tip speed of {speed}.")


def assess_energy(machine: Machine, foremost: bool) -> Energy:
    """Of the rotor as found, without an engine's rods and pistons."""
    radii = [abs(mass.radius) for mass in machine.masses_on(None)]
    radii += [each.crank_radius for each in machine.mechanisms]
    radii += [machine.outline.radius] if machine.outline else []
    inertia = sum(float(body.inertia_about((0, 0, 0))[2, 2]) for body in machine.bodies)
    subject = "The crank alone" if machine.mechanisms else "The rotor"
    return Energy(inertia * machine.speed**2 / 2, max(radii, default=0.0) * machine.speed, subject, foremost)
