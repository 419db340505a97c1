"""A change of design: the outline of a counterweight or a rim, grown or trimmed to a new radius over an arc."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from truespin.analyses.corrections.machining import MICRON, Finished, Job, Machining
from truespin.analyses.corrections.method import Correction, CorrectionRecord, Work
from truespin.diagnostics import Diagnostic, Phrase, note, phrase, warning
from truespin.frozen import frozen
from truespin.geometry.machining.arcs import Arc, grow, trim
from truespin.geometry.machining.clearance import has_shapes, obstacles
from truespin.geometry.machining.cutting import gauged, is_exact
from truespin.geometry.machining.web import Web, web_at
from truespin.geometry.machining.workpiece import RAYS, WAYS, weigh
from truespin.machine.frames import Complexes, Floats
from truespin.machine.mass import MassProperties
from truespin.machine.plane import Reshape
from truespin.machine.weights import PointMass
from truespin.solve.unbalance import Unbalance
from truespin.units.display import Display, counted, degrees

ANGLE_STEP = math.radians(0.01)


@frozen
class NewOutline(Correction):
    """Its weight is the metal that is added or taken away, at its centroid."""

    arc: Arc

    in_solid = True

    @property
    def verb(self) -> str:
        return "grow" if self.weight.mass > 0 else "trim"

    @property
    def ends(self) -> tuple[float, float]:
        """In degrees. The arc runs counter-clockwise from the first to the second."""
        start, end = (round(degrees(each), 6) for each in self.arc.sector.arc)
        return start, end

    @property
    def outline(self) -> Complexes:
        angles, radius = np.linspace(*self.arc.sector.arc, 61), self.arc.radius
        old = np.interp(angles, np.angle(WAYS), self.arc.web.outlines.max(axis=0), period=math.tau)
        old = np.minimum(old, radius) if self.verb == "grow" else np.maximum(old, radius)
        return np.concatenate([radius * np.exp(1j * angles), (old * np.exp(1j * angles))[::-1]])

    def action(self, show: Display) -> str:
        return f"{self.verb} to R{show.depth(self.arc.radius)}"

    def columns(self, show: Display) -> dict[str, str]:
        low, high = map(show.depth, self.arc.web.along)
        return {"arc": "{:g}° to {:g}°".format(*self.ends), "along": f"{low.partition(' ')[0]} to {high}"}

    def cells(self) -> dict[str, str | float]:
        (low, high), (start, end) = (round(each * 1e3, 6) for each in self.arc.web.along), self.ends
        arc = {"arc_start_deg": start, "arc_end_deg": end, "start_mm": low, "end_mm": high}
        return {"change": self.verb, "new_radius_mm": self.arc.radius * 1e3, **arc}

    def record(self) -> CorrectionRecord:
        sized = replace(super().record(), change=self.verb, new_radius_m=self.arc.radius)
        tool = self.arc.sector
        host = tool.host[1].name if tool.host else None
        sized = replace(sized, tool_radii_m=tool.radii, tool_along_m=tool.along, body=host)
        return replace(sized, arc_deg=self.ends, along_m=self.arc.web.along)


class Arcs(Job):
    """The light side is grown if there is room. Otherwise the heavy side is trimmed; failing that, both."""

    arcs: Sequence[Arc] = ()
    _short = False
    _limit = phrase("the end of the material")

    def solve(self, amount: complex, afresh: bool) -> Unbalance:
        kept = self._resized(amount) if self.arcs else ()
        keep = _gives(kept, amount) or (self._short and not afresh)
        self.arcs = kept if keep else self._chosen(amount)
        self._short = not _gives(self.arcs, amount)
        return Unbalance.of(each.change for each in self.arcs)

    def _resized(self, amount: complex) -> list[Arc]:
        *fixed, last = self.arcs
        return [*fixed, last.solved(fixed[0].missing(amount) if fixed else amount)]

    def _chosen(self, amount: complex) -> list[Arc]:
        workpiece, way = self.workpiece, amount / abs(amount)
        light, heavy = (web_at(workpiece, self.plane, each) for each in (way, -way))
        grown = grow(workpiece, light, amount, self._ceiling(light, way)) if light else None
        if grown and grown.gives(amount):
            return [grown]
        trimmed = trim(workpiece, heavy, amount) if heavy else None
        if heavy and grown and not (trimmed and trimmed.gives(amount)):
            return [grown, *filter(None, [trim(workpiece, heavy, grown.missing(amount))])]
        return list(filter(None, [trimmed or grown]))

    def _ceiling(self, web: Web, way: complex) -> Floats:
        settings, outline = self.plane.settings, self.machine.outline
        assert isinstance(settings, Reshape) and outline
        limits = [("max_radius", np.full(RAYS, settings.max_radius or outline.radius))]
        limits += obstacles(self.machine, web)
        name, radii = min(limits, key=lambda each: each[1][np.argmax((WAYS / way).real)])
        radius = max(float(radii[np.argmax((WAYS / way).real)]), 0.0)
        self._limit = phrase("{name}, at radius {radius:position}", name=name, radius=radius)
        return np.asarray(np.min([radii for _, radii in limits], axis=0))

    def finish(self) -> Finished:
        arcs = [
            each.between(*(ANGLE_STEP * round(end / ANGLE_STEP) for end in each.sector.arc))
            for each in self.arcs
        ]
        arcs = [each for each in arcs if each.change.mass]
        changes, listed, resolution = list(map(self._true, arcs)), [], 0.0
        for arc, change in zip(arcs, changes, strict=True):
            x, y, z = change.center.tolist()
            listed.append(
                NewOutline(
                    self.plane, PointMass(self.plane.name, change.mass, *cmath.polar(complex(x, y)), z), arc
                )
            )
            face = np.ptp(arc.web.along) * 2 * math.sin(np.ptp(arc.sector.arc) / 2) * arc.radius
            resolution += float(arc.change.mass / arc.change.volume * face * MICRON * arc.radius)
        remark = phrase(
            "Each arc runs counter-clockwise. Mass, angle and radius are of the metal that changes."
        )
        return Finished(
            Work(tuple(listed), diagnostics=tuple(self._unchecked(arcs)), remarks=(remark,)),
            [each.sector for each in arcs],
            Unbalance.of(each.change for each in arcs),
            Unbalance.of(changes),
            resolution,
        )

    def _true(self, arc: Arc) -> MassProperties:
        if not is_exact(self.machine.parts):
            return arc.change
        found = weigh(gauged(arc.sector, self.machine.parts, self.machine.axis, lambda part: part.density))
        return found if arc.sector.host else found.removed()

    def _unchecked(self, arcs: Sequence[Arc]) -> list[Diagnostic]:
        """Beyond what the rotor sweeps already, only what has a model is known to be clear."""
        machine = self.machine
        swept = machine.outline.radius if machine.outline else 0.0
        typed = any(not has_shapes(each) for each in machine.cylinders)
        if all(each.radius <= swept for each in arcs) or (machine.assembly.surroundings and not typed):
            return []
        known = "its rods and pistons" if machine.cylinders and not typed else "what has a model"
        said = "The rotor now sweeps more than {swept:position}. It clears {known}: check the rest, such as the case."
        return [note("clearance-unchecked", said, swept=swept, known=known)]

    def shortage(self, missing: Phrase) -> Diagnostic:
        return warning(
            "no-room-to-reshape",
            'Plane "{plane}" cannot be reshaped enough: {missing}. Its light side is limited by {limit}, and no '
            "more can be trimmed from its heavy side. Make more room, or use slugs.",
            plane=self.plane.name,
            missing=missing,
            limit=self._limit,
        ).about(key=self.plane.key, status="incomplete")


def _gives(arcs: Sequence[Arc], amount: complex) -> bool:
    return bool(arcs) and arcs[-1].gives(arcs[0].missing(amount) if arcs[1:] else amount)


class Reshaping(Machining):
    job = Arcs

    def summary(self, work: Sequence[Correction], show: Display) -> str:
        verbs = dict.fromkeys(each.verb for each in work if isinstance(each, NewOutline))
        return f"{' and '.join(verbs)} the outline over {counted(len(work), 'arc')}"
