"""A balanced study, run again in PyBullet at whatever speed the viewer asks for."""

from dataclasses import dataclass, replace
from functools import cached_property

from truespin.errors import TruespinError
from truespin.workflows.replay import Replay, arrows_of, replay
from truespin.workflows.study import Study
from truespin.workflows.trial import Trial, run_trial


@dataclass(frozen=True, eq=False)
class Reruns:
    study: Study
    triangles: int

    @cached_property
    def trials(self) -> tuple[Trial, Trial]:
        if self.study.before is None or self.study.after is None:
            raise TruespinError("Only a machine that has been balanced can be viewed.")
        return self.study.before, self.study.after

    @cached_property
    def at_service_speed(self) -> tuple[Replay, Replay]:
        """As found, and corrected."""
        weights = [each.weight for each in self.study.fitting.corrections] if self.study.fitting else []
        before, after = self.trials
        return replay(before, (), self.triangles), replay(after, weights, self.triangles)

    @property
    def resolution(self) -> float:
        """The force, at the service speed, to which the measurements were verified."""
        return self.study.verification.checks[0].allowed if self.study.verification else 0.0

    def at(self, speed: float, corrected: bool) -> Replay:
        """The forces are measured anew, never scaled. Rigid links go through the same poses at any speed."""
        machine, shown = self.trials[corrected].machine, self.at_service_speed[corrected]
        if speed == machine.speed:
            return shown
        return replace(shown, arrows=arrows_of(run_trial(replace(machine, speed=speed))))
