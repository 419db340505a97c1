"""The lines, the JSON and the page of check."""

from collections import Counter
from collections.abc import Iterator

from truespin.analyses.balance.judged import VerdictRecord
from truespin.analyses.check.gate import Checked, Gate, Line
from truespin.analyses.study import Analysis, Keys
from truespin.analyses.tolerance.analysis import achieved_grade, percent, tolerance_name, top_speed
from truespin.analyses.tolerance.assessment import ToleranceRecord, tolerance_record
from truespin.diagnostics import Diagnostic, phrase, warning
from truespin.errors import ErrorRecord, TruespinError
from truespin.frozen import frozen
from truespin.report.page import Block, Chart, Curve, Section, Table, Text, printable
from truespin.report.record import DiagnosticRecord, JsonObject, Record, diagnostics_keys
from truespin.units.display import Display
from truespin.verdict import Check


class LineRecord(JsonObject):
    input: str
    status: str
    verified: bool | None = None
    speed_rad_s: float | None = None
    assumed: tuple[str, ...] | None = None
    tolerance: ToleranceRecord | None = None
    verdict: VerdictRecord | None = None
    diagnostics: tuple[DiagnosticRecord, ...] | None = None
    error: ErrorRecord | None = None


@frozen(kw_only=True)
class GateRecord(Record):
    """The first `error` and the findings for a single input are at the top, as in other commands."""

    passed: bool
    results: tuple[LineRecord, ...]
    tolerance: ToleranceRecord | None
    verdict: VerdictRecord | None
    verified: bool | None
    error: ErrorRecord | None


@frozen(eq=False)
class Designs(Analysis):
    gate: Gate

    @property
    def passed(self) -> bool:
        return all(line.status == "pass" for line in self.gate.lines)

    @property
    def summary(self) -> str:
        count = Counter(map(_label, self.gate.lines))
        undecided = f", {count['UNDECIDED']} undecided" * ("UNDECIDED" in count)
        return f"{count['PASS']} within tolerance, {count['FAIL']} not{undecided}, {count['ERROR']} unusable."

    def lines(self, show: Display) -> Iterator[str]:
        """Never wrapped, so that a log has exactly one line for each input."""
        rows = [
            (_label(line), str(line.path), _finding(line, show) or "bad input") for line in self.gate.lines
        ]
        labels, names = (max(len(row[column]) for row in rows) for column in (0, 1))
        for label, name, finding in rows:
            yield printable(f"{label:<{max(labels, 5)}}  {name:<{names}}  {finding}").replace("\n", "\\n")

    def checks(self) -> Iterator[Check]:
        failure = phrase("Not every design passes.")
        yield Check("designs", "every design passes", self.passed, failure, simulation=False)

    def diagnostics(self) -> Iterator[Diagnostic]:
        for path in self.gate.passed_over:
            said = "{path} is not checked: no scene uses it, and there is no --grade."
            yield warning("model-not-checked", said, path=str(path))
        for line in self.gate.lines:
            found = line.outcome.diagnostics if isinstance(line.outcome, Checked) else ()
            yield from (each.under(str(line.path)) for each in found)

    def record(self) -> Keys:
        results = tuple(map(_line_record, self.gate.lines))
        lone = {
            key: getattr(results[0], key) if len(results) == 1 else None
            for key in ("verdict", "tolerance", "verified")
        }
        error = next((result.error for result in results if result.error), None)
        return {"passed": self.passed, "results": results, "error": error, **lone}

    def headline(self, show: Display) -> Iterator[Text]:
        yield Text(self.summary, "plain" if self.passed else "bad")

    def sections(self, show: Display) -> Iterator[Section]:
        rows = [
            (_label(line), str(line.path), _finding(line, show) or str(line.outcome))
            for line in self.gate.lines
        ]
        blocks: list[Block] = [Table(("verdict", "input", "finding"), rows, labels=3, whole=True)]
        usages = {
            f"{number}. {line.path.name}": 100 * line.outcome.tolerance.worst.usage
            for number, line in enumerate(self.gate.lines, 1)
            if isinstance(line.outcome, Checked)
        }
        if len(usages) > 1:
            curves = [
                Curve("worst plane", list(usages), list(usages.values()), "bars"),
                Curve("limit", list(usages), [100] * len(usages), "dashed"),
            ]
            blocks.append(Chart("Share of the tolerance used", "design", "% of the limit", curves))
        yield Section("Designs", blocks)


def _label(line: Line) -> str:
    undecided = isinstance(line.outcome, Checked) and line.outcome.verdict.status == "undecided"
    return "UNDECIDED" if undecided else line.status.upper()


def _finding(line: Line, show: Display) -> str:
    return "; ".join(_findings(line.outcome, show)) if isinstance(line.outcome, Checked) else ""


def _findings(found: Checked, show: Display) -> Iterator[str]:
    judged, machine = found.tolerance, found.tolerance.machine
    if not found.verified:
        yield "NOT VERIFIED by PyBullet"
    usage = f"{percent(judged.worst.usage)} of {tolerance_name(machine)} at {judged.worst.allowance.name}"
    if "bearing-overloaded" in found.verdict.reasons:
        usage = f"OVERLOADS ITS BEARINGS at speed, see the warning; as a rigid rotor, {usage}"
    yield usage
    if judged.uncertain:
        yield "too close to call: the model's own uncertainty reaches the limit"
    elif found.verdict.status == "undecided":
        yield f"see the warnings ({', '.join(found.verdict.reasons)})"
    if judged.achieved is not None:
        yield f"achieves {achieved_grade(judged)}"
    if machine.grade:
        yield f"within {top_speed(judged, show)}"
    if assumed := [each for each in found.assumed if each in ("axis", "bearings", "unit")]:
        yield f"assumed: {', '.join(assumed)}"


def _line_record(line: Line) -> LineRecord:
    found = line.outcome
    if isinstance(found, TruespinError):
        return LineRecord(str(line.path), line.status, error=found.to_dict())
    judged = found.tolerance.machine.speed, found.assumed, tolerance_record(found.tolerance), found.verdict
    diagnostics = diagnostics_keys(found.diagnostics)["diagnostics"]
    return LineRecord(str(line.path), line.status, found.verified, *judged, diagnostics)
