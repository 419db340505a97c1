"""A sweep as columns, which its table, its charts and its CSV share."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from itertools import groupby

from truespin.analyses.study import Analysis, Keys
from truespin.analyses.sweep.points import Outcome, Point, Sweep, sweep_record
from truespin.diagnostics import Diagnostic, phrase
from truespin.errors import TruespinError
from truespin.frozen import frozen
from truespin.report.page import Chart, Curve, Section, Table, Text
from truespin.report.spreadsheet import spreadsheet
from truespin.scene.settings import Setting
from truespin.units.display import Display, Unit, digits
from truespin.verdict import GREEN, Check

PERCENT = Unit("%", 0.01)


@frozen
class Column:
    """Columns of one `quantity` share a chart. A `detail` is left out of the terminal's table."""

    quantity: str
    case: str
    unit: Unit
    read: Callable[[Outcome], float | None]
    detail: bool = False

    @property
    def title(self) -> str:
        return f"{self.quantity} {self.case}".strip() + f", {self.unit.symbol}"

    def at(self, point: Point) -> float | None:
        value = None if isinstance(point.outcome, TruespinError) else self.read(point.outcome)
        return None if value is None else self.unit.of(value)


def columns(found: Sweep, show: Display) -> list[Column]:
    engine = found.outcomes[0].is_engine

    def correction(plane: str, outcome: Outcome) -> float | None:
        return outcome.corrections.get(plane)

    planes = dict.fromkeys(plane for outcome in found.outcomes for plane in outcome.corrections)
    every = [
        Column("static unbalance", "", show.unbalance, lambda each: each.static, detail=True),
        Column("couple unbalance", "", show.couple, lambda each: each.couple, detail=True),
        Column("bearing force", "before", show.force, lambda each: each.before.bearing_force_n, engine),
        Column("bearing force", "after", show.force, lambda each: each.after.bearing_force_n, engine),
        Column("shaking force", "before", show.force, lambda each: each.before.shaking_force_n, True),
        Column("shaking force", "after", show.force, lambda each: each.after.shaking_force_n, not engine),
        Column("shaking moment", "before", show.moment, lambda each: each.before.shaking_moment_n_m, True),
        Column(
            "shaking moment", "after", show.moment, lambda each: each.after.shaking_moment_n_m, not engine
        ),
        *(
            Column("mass to correct", f"in {plane}", show.mass, partial(correction, plane))
            for plane in planes
        ),
        Column("tolerance used", "before", PERCENT, lambda each: each.before.tolerance_usage),
        Column("tolerance used", "after", PERCENT, lambda each: each.after.tolerance_usage),
        Column("yield", "", PERCENT, lambda each: each.share_within),
    ]
    return [column for column in every if any(column.at(point) is not None for point in found.points)]


def _title(setting: Setting) -> str:
    return f"{setting.key}, {setting.unit}" if setting.unit else setting.key


def sweep_csv(found: Sweep, show: Display) -> bytes:
    shown = columns(found, show)
    rows: list[list[str | float | None]] = [
        [*map(_title, found.settings), *(column.title for column in shown), "verdict", "result"]
    ]
    rows += (
        [*point.values, *(column.at(point) for column in shown), _status(point), _result(point)]
        for point in found.points
    )
    return spreadsheet(rows, significant=12)


def _status(point: Point) -> str:
    return "bad input" if isinstance(point.outcome, TruespinError) else point.outcome.verdict.status


def _result(point: Point) -> str:
    if isinstance(point.outcome, TruespinError):
        return point.outcome.message
    return "verified" if point.outcome.verified else "NOT VERIFIED"


@frozen(eq=False)
class Points(Analysis):
    found: Sweep

    measures = True

    def checks(self) -> Iterator[Check]:
        yield Check("points", "every point", self.found.verified, phrase("Not every point is verified."))
        unusable = phrase("Some values cannot be used.")
        yield Check("inputs", "every value can be used", not self.found.errors, unusable, simulation=False)

    def diagnostics(self) -> Iterator[Diagnostic]:
        return self.found.diagnostics

    def record(self) -> Keys:
        return sweep_record(self.found)

    def headline(self, show: Display) -> Iterator[Text]:
        found, keys = self.found, " and ".join(setting.key for setting in self.found.settings)
        tally = Counter(each.verdict.status for each in found.outcomes)
        counts = ", ".join(f"{count} {name}" for name, count in tally.items())
        yield Text(f"{len(found.outcomes)} values of {keys}: {counts}.")
        if found.errors:
            yield Text(f"{len(found.errors)} more could not be used.", "bad")
        if found.verified:
            yield Text("PyBullet measured the predicted forces at each.", "quiet")
        else:
            yield Text("NOT VERIFIED at the values marked. Do not use those results.", "bad")

    def sections(self, show: Display) -> Iterator[Section]:
        found = self.found
        shown = columns(found, show)
        table = _table(found, [column for column in shown if not column.detail])
        notes = [
            "Forces are peaks measured in PyBullet, before and after correction; the bearing is the worse one."
        ]
        if found.outcomes[0].share_within is not None:
            notes.append("The yield is that of truespin vary.")
        if assumed := found.outcomes[0].assumed:
            notes.append(f"Assumed, as truespin inspect shows: {', '.join(assumed)}.")
        yield Section("Results", [table, Text(" ".join(notes), "quiet")])
        yield Section("Plots", list(_charts(found, shown)), detail=True)


def _table(found: Sweep, shown: list[Column]) -> Table:
    def row(point: Point) -> Iterator[str]:
        yield from (digits(value, 6) for value in point.values)
        yield from ("-" if (value := column.at(point)) is None else digits(value) for column in shown)
        if marked:
            unverified = isinstance(point.outcome, Outcome) and not point.outcome.verified
            yield "NOT VERIFIED" if unverified else _status(point)

    marked = not found.verified or any(_status(point) not in GREEN for point in found.points)
    keys = (_title(setting).replace(".", " ") for setting in found.settings)  # so that it wraps between words
    header = [*keys, *(column.title for column in shown), *["result"] * marked]
    return Table(header, [list(row(point)) for point in found.points], labels=0, whole=True)


def _charts(found: Sweep, shown: list[Column]) -> Iterator[Chart]:
    """Against the first setting, with a curve for each value of the others. What never changes has none."""
    first, *others = found.settings
    count = len(first.values)
    runs = [found.points[start : start + count] for start in range(0, len(found.points), count)]

    def curve(column: Column, run: tuple[Point, ...]) -> Curve:
        held = (
            f"{each.key} = {each.typed(value)}" for each, value in zip(others, run[0].values[1:], strict=True)
        )
        values = [math.nan if (value := column.at(point)) is None else value for point in run]
        return Curve(", ".join(filter(None, [column.case, *held])), first.values, values)

    def changes(column: Column) -> bool:
        return len({digits(value) for point in found.points if (value := column.at(point)) is not None}) > 1

    for (quantity, symbol), grouped in groupby(shown, lambda column: (column.quantity, column.unit.symbol)):
        if any(map(changes, group := list(grouped))):
            curves = [curve(column, run) for column in group for run in runs]
            yield Chart(quantity.capitalize(), _title(first), f"{quantity}, {symbol}", curves)
