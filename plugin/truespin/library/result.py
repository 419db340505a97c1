"""What every result can do besides hold its figures."""

import io
from collections.abc import Callable
from dataclasses import FrozenInstanceError, dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Self

from truespin.errors import InputError
from truespin.library.arguments import FilePath, file_path, wrong
from truespin.report.page import Page, printable
from truespin.report.records.base import Record
from truespin.units.display import IMPERIAL, METRIC, Display

if TYPE_CHECKING:
    from truespin.workflows.study import Study

_DISPLAYS = {"metric": METRIC, "imperial": IMPERIAL}
_WIDTH = 110


@dataclass(frozen=True)
class Workings:
    """What a result was made from. `inputs` are files that a report never replaces."""

    page: Callable[[Display], Page]
    inputs: tuple[Path, ...] = ()
    study: "Study | None" = None


class Result(Record):
    """A frozen result whose fields are the keys of the command's JSON, which `to_dict` gives.

    `passed` is true where the command would exit with 0. `str` gives the terminal's text.
    """

    passed: bool
    # Not a field, so that comparing, pickling and dataclasses.asdict see the figures alone.
    _workings: Workings | None = None

    @classmethod
    def _of(cls, record: Record, passed: bool, workings: Workings) -> Self:
        result = cls(**{each.name: getattr(record, each.name) for each in fields(record)})
        vars(result).update(passed=passed, _workings=workings)
        return result

    def write_report(self, path: FilePath, *, display: Literal["metric", "imperial"] = "metric") -> Path:
        """Write the report as one HTML file that needs no network."""
        from truespin.report.html.write import write_report

        if str(display) not in _DISPLAYS:
            raise wrong("display", display, '"metric" or "imperial"')
        target, show, workings = file_path("path", path), _DISPLAYS[display], self._need_workings()
        write_report(target, workings.page(show), workings.inputs, workings.study, show)
        return target

    def _need_workings(self) -> Workings:
        if self._workings is None:
            raise InputError("A copy of a result holds its figures alone. Write files from the original.")
        return self._workings

    def __setattr__(self, name: str, value: object) -> None:
        raise FrozenInstanceError(f"cannot assign to {name!r}")

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_workings"}

    def __str__(self) -> str:
        if self._workings is None:
            return repr(self)
        warnings = (f"\nwarning: {printable(warning)}" for warning in self.warnings)
        return _plain_text(self._workings.page(METRIC)) + "".join(warnings)

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str | None:
        from truespin.report.html.words import fragment

        return fragment(self._workings.page(METRIC)) if self._workings else None


def _plain_text(page: Page) -> str:
    from rich.console import Console

    from truespin.report.terminal import render

    stream = io.StringIO()
    Console(file=stream, width=_WIDTH, color_system=None, force_jupyter=False).print(render(page))
    return "\n".join(line.rstrip() for line in stream.getvalue().splitlines())
