"""The choice of correction planes."""

from collections.abc import Iterator

from truespin.analyses.study import Analysis, Keys
from truespin.diagnostics import Diagnostic, warning
from truespin.frozen import frozen
from truespin.machine.machine import Machine
from truespin.report.page import Block, Chart, Curve, Facts, Section
from truespin.report.record import JsonObject
from truespin.solve.plane_choice import PlaneChoice
from truespin.units.display import Display

WORTH_SHOWING = 1e-9  # of a newton: below this the couple left is rounding
CROWDED = 3.0  # the mass that two planes need, over what they would at the rotor's ends
NARROW = 0.05  # their spacing over the bearing span


class BestPlaneRecord(JsonObject):
    at_m: float
    couple_kg_m2: float
    bearing_force_n: float


class SpacingRecord(JsonObject):
    spacing_m: float
    mass_kg: float


class PlaneChoiceRecord(JsonObject):
    best_single: BestPlaneRecord | None
    as_placed: SpacingRecord | None
    by_spacing: tuple[SpacingRecord, ...] | None


@frozen(eq=False)
class Planes(Analysis):
    machine: Machine
    choice: PlaneChoice
    foremost: bool

    def diagnostics(self) -> Iterator[Diagnostic]:
        pair, span = self.choice.spacing, self.machine.span
        if pair is None or self.machine.planes_on(None)[0].assumed:
            return
        if pair.mass > CROWDED * pair.widest_mass:
            yield warning(
                "planes-too-close",
                "The planes are too close together, so their weights work against each other. They need "
                "{ratio:digits} times the mass that planes at the rotor's ends would need. Move them apart.",
                ratio=pair.mass / pair.widest_mass,
            ).about(key="plane")
        elif pair.spacing < NARROW * span:
            yield warning(
                "planes-too-close",
                "The planes are too close together, at {share:percent} of the bearing span. "
                "A small couple would need large weights. Move them apart, or use one.",
                share=pair.spacing / span,
            ).about(key="plane")

    def record(self) -> Keys:
        best, pair = self.choice.best, self.choice.spacing
        record = PlaneChoiceRecord(
            BestPlaneRecord(best.at, best.couple, best.force) if best else None,
            SpacingRecord(pair.spacing, pair.mass) if pair else None,
            tuple(map(SpacingRecord, pair.spacings.tolist(), pair.masses.tolist())) if pair else None,
        )
        return {"plane_choice": record}

    def sections(self, show: Display) -> Iterator[Section]:
        best, pair = self.choice.best, self.choice.spacing
        single = "none: one weight cannot reduce a pure couple"
        if best:
            left = f"{show.couple(best.couple)}, or {show.force(best.force)} a bearing"
            single = f"at {show.position(best.at)}, which leaves {left if best.force > WORTH_SHOWING else 'nothing'}"
        rows = [("best single plane", single)]
        charts: list[Block] = []
        if pair:
            needed = f"{show.position(pair.spacing)} apart, they need {show.mass(pair.mass)} in all"
            rows.append(("two planes", needed))
            curves = [
                Curve("mass needed", pair.spacings / show.length.size, pair.masses / show.mass.size),
                Curve("as placed", [show.length.of(pair.spacing)], [show.mass.of(pair.mass)], "points"),
            ]
            labels = f"spacing of the planes, {show.length.symbol}", f"total mass, {show.mass.symbol}"
            charts.append(Chart("Correction mass against spacing", *labels, curves))
        # Beside a correction, only a single plane makes the choice matter.
        settled = not self.foremost and len(self.machine.planes) != 1
        yield Section("Choice of planes", [Facts(rows), *charts], settled, optional=True)
