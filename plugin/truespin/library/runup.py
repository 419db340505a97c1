"""runup"""

from functools import partial

from truespin.library.arguments import positive, public
from truespin.library.machine import Machine, opened
from truespin.library.result import Result, Workings
from truespin.report.records.runup import RunupRecord, runup_record
from truespin.report.sections.runup import runup_page
from truespin.units.table import SPEED
from truespin.workflows import runup as workflow


class RunupResult(Result, RunupRecord):
    """The result of `runup`."""


@public
def runup(machine: Machine, *, to: str | None = None) -> RunupResult:
    """Critical speeds, and whirl against speed, on elastic bearings. `to` is the top speed."""
    found = workflow.runup(opened(machine), positive("to", to, SPEED))
    workings = Workings(partial(runup_page, found), found.machine.files)
    return RunupResult._of(runup_record(found), found.verified, workings)
