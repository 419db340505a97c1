"""Holes that can be drilled: with a wall round them, within the bit's reach, and to a depth that can be set."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from truespin.analyses.corrections.machining import MICRON, Finished, Job, Machining
from truespin.analyses.corrections.method import Correction, CorrectionRecord, Work
from truespin.diagnostics import Diagnostic, Phrase, phrase, warning
from truespin.frozen import frozen
from truespin.geometry.machining.choice import choose
from truespin.geometry.machining.cutting import gauged, is_exact
from truespin.geometry.machining.location import Hole, Site, locate
from truespin.geometry.machining.pattern import DEPTH_STEP, Pattern
from truespin.geometry.machining.tools import Bit, point_length
from truespin.geometry.machining.workpiece import weigh
from truespin.machine.frames import Complexes, Placement
from truespin.machine.mass import MassProperties
from truespin.machine.plane import Drill
from truespin.machine.weights import PointMass
from truespin.report.record import triple
from truespin.solve.unbalance import Unbalance
from truespin.units.display import Display, counted

SHALLOW = 0.02  # of the diameter
ALIGNED = math.cos(math.radians(10))  # a bit this near a model axis is said to run along it


@frozen
class DrilledHole(Correction):
    """Its weight is where the bit enters. `entry` is the bit's frame in the model's."""

    bit: Bit
    entry: Placement
    change: MassProperties

    in_solid = True

    @property
    def centroid(self) -> PointMass:
        x, y, z = self.change.center.tolist()
        return replace(self.weight, radius=math.hypot(x, y), angle=math.atan2(y, x), at=z)

    @property
    def from_tail(self) -> bool | None:
        return bool(self.bit.frame.rotation[2, 2] > 0) if self.bit.drill.direction == "axial" else None

    @property
    def heading(self) -> str:
        """What the bit travels toward, named as in the model, whichever way the axis lies in it."""
        if self.from_tail is None:
            return "the axis"
        way = self.entry.rotation[:, 2]
        nearest = int(np.argmax(np.abs(way)))
        if abs(way[nearest]) < ALIGNED:
            return "the axis's tip" if self.from_tail else "the axis's tail"
        return f"{'higher' if way[nearest] > 0 else 'lower'} {'xyz'[nearest]}"

    @property
    def outline(self) -> Complexes:
        half, weight = self.bit.drill.diameter / 2, self.weight
        if self.from_tail is not None:
            return np.asarray(weight.position + half * np.exp(1j * np.linspace(0, math.tau, 49)))
        shoulder = max(self.bit.depth - point_length(self.bit.drill), 0.0)
        side = np.array([1j * half, 1j * half - shoulder, -self.bit.depth, -1j * half - shoulder, -1j * half])
        return np.asarray(weight.position + side * cmath.rect(1, weight.angle))

    def action(self, show: Display) -> str:
        return f"drill ⌀{show.depth(self.bit.drill.diameter)} toward {self.heading}"

    def columns(self, show: Display) -> dict[str, str]:
        return {"depth": show.depth(self.bit.depth)}

    def cells(self) -> dict[str, str | float]:
        drill = self.bit.drill
        sizes = {"diameter_mm": drill.diameter * 1e3, "depth_mm": self.bit.depth * 1e3}
        return {**sizes, "point_deg": math.degrees(drill.point), "drill_toward": self.heading}

    def record(self) -> CorrectionRecord:
        return replace(
            super().record(),
            diameter_m=self.bit.drill.diameter,
            depth_m=self.bit.depth,
            point_deg=math.degrees(self.bit.drill.point),
            entry_m=triple(self.entry.translation),
            direction=triple(self.entry.rotation[:, 2]),
        )


class Holes(Job):
    """Holes that are filled with something denser than the part gain mass, where empty ones lose it."""

    holes: Sequence[Hole] = ()
    _pattern: Pattern | None = None

    @property
    def site(self) -> Site:
        assert isinstance(self.plane.settings, Drill)
        drill = replace(self.plane.settings, direction="auto") if self.plane.assumed else self.plane.settings
        return Site(self.plane, drill, self.plane.at, self.plane.radius)

    @property
    def sign(self) -> int:
        return -1 if self.plane.removes else 1

    def solve(self, amount: complex, afresh: bool) -> Unbalance:
        site, wanted = self.site, self.sign * amount
        is_open = not site.drill.diameter or site.drill.direction == "auto"
        if self._pattern is None and not is_open:
            sites = site, replace(site, lenient=True)
            self._pattern = Pattern(*(partial(locate, self.workpiece, each) for each in sites))
        outgrown = True
        if self._pattern:
            was_short, count = self._pattern.short, len(self.holes)
            self.holes = self._pattern.holes(wanted, afresh)
            outgrown = not was_short and (self._pattern.short or (afresh and len(self.holes) > count))
        if is_open and outgrown:
            self._pattern = choose(self.workpiece, site, wanted)
            self.holes = self._pattern.holes(wanted)
        self.workpiece.bits[self.plane] = [hole.bit for hole in self.holes]
        return Unbalance.of(hole.removed for hole in self.holes) * self.sign

    def finish(self) -> Finished:
        rounded, owed = [], 0.0
        for hole in self.holes:  # each makes up for the rounding of those before it
            found = self._rounded(hole, owed)
            rounded += [found] if found else []
            owed += hole.depth - (found[0].depth if found else 0.0)
            owed = min(max(owed, -DEPTH_STEP / 2), DEPTH_STEP / 2)
        if not rounded:
            return Finished(Work())
        holes, listed = zip(*rounded, strict=True)
        drill, density = (
            holes[0].location.drill,
            max(map(self._density, (p.density for p in self.machine.parts))),
        )
        warnings = (each.about(key=self.plane.key) for hole in holes for each in self.warnings(hole))
        return Finished(
            Work(listed, diagnostics=tuple(warnings), remarks=(self.remark(drill),)),
            [hole.bit for hole in holes],
            Unbalance.of(hole.removed for hole in holes) * self.sign,
            Unbalance.of(each.change for each in listed),
            density * math.pi / 4 * drill.diameter**2 * MICRON * sum(each.weight.radius for each in listed),
        )

    def _density(self, of_part: float) -> float:
        return self.site.fill - of_part if self.site.fill else of_part

    def _rounded(self, hole: Hole, owed: float) -> tuple[Hole, DrilledHole] | None:
        """The depth that is rounded is that from the true surface, which stands a little off its facets."""
        place, machine, true, touch = hole.location, self.machine, hole.removed, 0.0
        if is_exact(machine.parts):
            chips = gauged(hole.bit, machine.parts, machine.axis, lambda part: self._density(part.density))
            true = weigh(chips).placed(place.frame)
            touch = min((chip.bounding_box()[2] for chip, _ in chips), default=0.0)
        deepest = min(place.limit - touch, place.site.deepest)
        steps = min(round((hole.depth + owed - touch) / DEPTH_STEP), math.floor(deepest / DEPTH_STEP + 1e-3))
        made = Hole(place, touch + steps * DEPTH_STEP)
        if steps <= 0 or not made.removed.mass:
            return None
        true = MassProperties.total([true, made.removed, hole.removed.removed()]).denser(self.sign)
        bit = Bit(place.drill, round(steps * DEPTH_STEP, 9), Placement.move((0, 0, touch)).then(place.frame))
        x, y, z = bit.frame.translation.tolist()
        weight = PointMass(self.plane.name, true.mass, math.hypot(x, y), place.angle, z)
        return made, DrilledHole(self.plane, weight, bit, bit.frame.then(machine.axis.model_from_rotor), true)

    def remark(self, drill: Drill) -> Phrase:
        bottoms = "flat bottoms" if drill.point == math.pi else f"{math.degrees(drill.point):g}° points"
        said = "Holes have {bottoms}. Depth is that of the tip, from where the bit first touches."
        return phrase(said, bottoms=bottoms)

    def warnings(self, hole: Hole) -> Iterator[Diagnostic]:
        def said(code: str, fault: str) -> Diagnostic:
            return warning(code, 'A hole in plane "{plane}" ' + fault, plane=self.plane.name)

        place = hole.location
        if hole.depth > place.exit and self.plane.removes:
            yield said(
                "hole-breaks-through", "breaks into a pocket or through the part. Its depth allows for that."
            )
        elif place.site.lenient or place.clear < hole.depth < place.exit - place.site.width:
            yield said(
                "hole-thin-wall",
                "has a thin wall, or starts on a rough face. Move it, or use a smaller drill.",
            )
        elif self.plane.removes and place.leaves_a_skin(hole.depth):
            yield said("hole-thin-wall", "has a very thin floor, and may break through. Use a wider drill.")
        if place.hidden:
            hidden = "starts behind other material, where a straight drill cannot reach. Move the plane."
            yield said("hole-out-of-reach", hidden).forcing("incomplete")
        if hole.depth < SHALLOW * place.drill.diameter:
            yield said("hole-shallow", "is very shallow for its width. A smaller drill is easier to control.")

    def shortage(self, missing: Phrase) -> Diagnostic:
        return warning(
            "not-enough-material",
            'Not enough material to drill in plane "{plane}": {missing}. A hole needs a wall round it, and a '
            "free way in. Allow deeper or other holes, move the plane, or add weight.",
            plane=self.plane.name,
            missing=missing,
        ).about(key=self.plane.key, status="incomplete")


class Drilling(Machining):
    job = Holes

    def summary(self, work: Sequence[Correction], show: Display) -> str:
        return f"drill {counted(len(work), 'hole')}"
