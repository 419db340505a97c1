"""The page of vary."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

from truespin.analyses.inputs import Inputs
from truespin.analyses.monte_carlo.record import variation_record
from truespin.analyses.monte_carlo.sampling import CONFIDENCE, COVERED, CURVE, PERCENTILES, Variation
from truespin.analyses.study import Analysis, Keys, Study
from truespin.analyses.tolerance.analysis import percent, tolerance_name, tolerance_section
from truespin.diagnostics import Diagnostics, phrase
from truespin.frozen import frozen
from truespin.machine.scatter import ErrorSource, Misplacement, source_word
from truespin.report.page import Block, Chart, Curve, Section, Table, Text
from truespin.scene.tables.scatter import subjects
from truespin.units.display import Display
from truespin.verdict import Check


def variation_study(found: Variation) -> Study:
    return Study(found.machine.name, (Inputs(found.machine), MonteCarlo(found)), found.machine.files)


@frozen(eq=False)
class MonteCarlo(Analysis):
    found: Variation

    measures = True

    def checks(self) -> Iterator[Check]:
        failure = phrase("PyBullet did not measure the predicted forces of every sample that it spun.")
        yield Check("samples", "samples spun in PyBullet", self.found.verified, failure)

    def diagnostics(self) -> Diagnostics:
        return self.found.diagnostics

    def record(self) -> Keys:
        return variation_record(self.found)

    def headline(self, show: Display) -> Iterator[Text]:
        found = self.found
        # Enough decimals to tell one failure from none, near either end.
        rarest = min(found.within, found.samples - found.within) or 4  # about what the interval then allows
        decimals = max(1, math.ceil(math.log10(found.samples / rarest)) - 1)
        share, low, high = (f"{100 * each:.{decimals}f}" for each in (found.share_within, *found.interval))
        corrected = any(isinstance(source, Misplacement) for source in found.machine.scatter)
        yield Text(
            f"{share} % are within {tolerance_name(found.machine)} {'once corrected' if corrected else 'as made'} "
            f"({low} to {high} %, with {100 * CONFIDENCE:g} % confidence)."
        )
        if found.as_made is not None:
            yield Text(
                f"Before each has its own correction, {percent(found.as_made / found.samples)} are within."
            )
        if found.verified:
            others = len(found.spun) - 1
            yield Text(
                f"Of {found.samples} Monte Carlo samples with seed {found.seed}, PyBullet measured the worst "
                f"and {others} more as predicted.",
                "quiet",
            )
        else:
            yield Text(
                "NOT VERIFIED: PyBullet did not measure what was predicted. Do not use this result.", "bad"
            )

    def sections(self, show: Display) -> Iterable[Section]:
        found, drawn = self.found, tolerance_section(self.found.drawn, show)
        yield from (_yield_section(found), _sources_section(found), _room_section(found, show))
        yield from (_forces_section(found, show), _spun_section(found, show))
        yield replace(drawn, title=f"{drawn.title}; the rotor as drawn", detail=True)


def _yield_section(found: Variation) -> Section:
    chart = Chart(
        "How many rotors use no more than this of the tolerance",
        "% of the limit, in the worst plane",
        "% of rotors",
        [Curve("", 100 * found.usages, CURVE)],
        marks=[("limit", 100.0)],
    )
    return Section("Yield", [chart], detail=True)


def _label(source: ErrorSource, found: Variation) -> str:
    """It names or counts what a pattern fitted, so that a miss can be seen."""
    every = subjects(source, found.machine)
    names = ", ".join(every) if len(every) <= 2 else f"{every[0]} and {len(every) - 1} more"
    return f"{source_word(source)}: {names}" if names else source_word(source)


def _sources_section(found: Variation) -> Section:
    if not found.contributions:
        return Section("Error sources", [])
    rows = [
        (_label(each.source, found), percent(each.share), percent(each.usage)) for each in found.contributions
    ]
    ranks = [f"{rank}. {row[0]}" for rank, row in enumerate(rows, 1)]
    bars = Curve("", ranks, [100 * each.share for each in found.contributions], "bars")
    table = Table(("cause", "share of the scatter", "alone, rms of the limit"), rows)
    chart = Chart("Share of the scatter", "cause", "% of the mean square", [bars])
    when = "" if found.as_made is None else ", before correction"
    return Section(f"Error sources, worst first{when}", [table, chart])


def _room_section(found: Variation, show: Display) -> Section:
    rows = []
    for plane, mass in found.room.items():
        sizes = show.mass(mass), show.position(plane.radius), show.unbalance(mass * plane.radius)
        rows.append((plane.name, plane.method, *sizes))
    table = Table(("plane", "method", "mass", "radius", "unbalance"), rows, labels=2)
    blocks: list[Block] = [table] if rows else []
    if any(isinstance(source, Misplacement) and not source.each for source in found.machine.scatter):
        blocks.append(Text("This is on top of the drawing's own correction, which balance gives.", "quiet"))
    return Section(f"Room for correction, to cover {COVERED} % of rotors", blocks)


def _forces_section(found: Variation, show: Display) -> Section:
    header = ["worst" if each == 100 else f"{each} % under" for each in PERCENTILES]
    rows = [(name, *map(show.force, forces)) for name, forces in found.forces.items()]
    subject = "Peak bearing forces" if found.machine.mechanisms else "Bearing forces"
    title = f"{subject} at {show.speed(found.machine.speed)}, predicted"
    return Section(title, [Table(("bearing", *header), rows)], optional=True)


def _spun_section(found: Variation, show: Display) -> Section:
    rows = [
        (
            f"{each.sample}{'' if place else ' (the worst)'}",
            "passed" if each.verified else "FAILED",
            *map(show.force, (each.predicted_n, each.measured_n)),
        )
        for place, each in enumerate(found.spun)
    ]
    table = Table(("sample", "result", "predicted", "measured"), rows, labels=2)
    return Section("Samples built and spun in PyBullet", [table], detail=found.verified)
