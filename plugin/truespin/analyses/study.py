"""The one shape of an analysis, and a study: the analyses that one command made, as one record and one page."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

from truespin.diagnostics import Diagnostic, Diagnostics
from truespin.frozen import frozen
from truespin.report.page import Page, Section, Text
from truespin.report.record import diagnostics_keys
from truespin.units.display import Display
from truespin.verdict import Check

Keys = dict[str, Any]


class Analysis:
    """One thing worked out about a machine. It overrides what it has to offer, and computes nothing there."""

    @property
    def measures(self) -> bool:
        """Whether it steps PyBullet, so that its study is either verified or not."""
        return False

    def checks(self) -> Iterable[Check]:
        return ()

    def diagnostics(self) -> Iterable[Diagnostic]:
        return ()

    def record(self) -> Keys:
        """Its keys of the JSON. One whose value is None is left out."""
        return {}

    def headline(self, show: Display) -> Iterable[Text]:
        """Its lines at the top of the result."""
        return ()

    def sections(self, show: Display) -> Iterable[Section]:
        """For the terminal and the report. Only the report shows charts."""
        return ()


@frozen
class Checks(Analysis):
    """An analysis that has only checks, or one that could not be made and names the check that it skipped."""

    made: tuple[Check, ...]

    def checks(self) -> Iterable[Check]:
        return self.made


Kind = TypeVar("Kind", bound=Analysis)


@frozen(eq=False)
class Study:
    """`files` are all that it was read from. Nothing that it writes may replace one."""

    title: str
    analyses: tuple[Analysis, ...]
    files: tuple[Path, ...] = ()

    def find(self, kind: type[Kind]) -> Kind | None:
        return next((each for each in self.analyses if isinstance(each, kind)), None)

    def __getitem__(self, kind: type[Kind]) -> Kind:
        if (found := self.find(kind)) is None:
            raise KeyError(kind.__name__)
        return found

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        return tuple(check for each in self.analyses for check in each.checks())

    @cached_property
    def diagnostics(self) -> Diagnostics:
        return tuple(dict.fromkeys(found for each in self.analyses for found in each.diagnostics()))

    @property
    def verified(self) -> bool | None:
        """Whether simulation and solver agree. None where nothing was measured."""
        agreed = all(check.passed is not False for check in self.checks if check.simulation)
        return agreed if any(each.measures for each in self.analyses) else None

    @property
    def passed(self) -> bool:
        return all(check.passed is not False for check in self.checks)

    def headline(self, show: Display) -> Iterator[Text]:
        return (line for each in self.analyses for line in each.headline(show))

    def record(self) -> Keys:
        keys = diagnostics_keys(self.diagnostics)
        if self.verified is not None:
            keys["verified"] = self.verified
        return keys | {key: value for each in self.analyses for key, value in each.record().items()}

    def sections(self, show: Display, figures: bool) -> Iterator[Section]:
        """`figures` are those that take time to make, and that only a report shows."""
        return (section for each in self.analyses for section in each.sections(show))

    def page(self, show: Display, figures: bool = False) -> Page:
        shown = [each for each in self.sections(show, figures) if each.blocks]
        shown.sort(key=lambda each: each.topic)
        warnings = [each.text(show) for each in self.diagnostics if each.level == "warning"]
        return Page(self.title, list(self.headline(show)), shown, warnings)
