"""Which of a rotor's lines of round faces it is meant to spin on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from truespin.frozen import frozen
from truespin.geometry.features.round_faces import is_whole, round_faces
from truespin.geometry.features.surface import at_most, model_facets
from truespin.machine.findings import RoundFace
from truespin.machine.mass import MassProperties
from truespin.machine.solid import Part
from truespin.recognition.lines import STEADY, Line, lines_of

_MOST_LINES = 60
_CLEAR_LEAD = 3.0
_MOST_LOPSIDED = 0.65  # a half disc has 0.6, and a lever or a rod more
_MIDDLE = 0.25  # of a wheel's radius: a hole or boss further out is not what it turns on


@frozen(eq=False)
class Candidate:
    """A line, and how the whole shape lies about it.

    `lopsided` is the volume's eccentricity over its radius of gyration. `oval` runs from 0, where
    it is spread alike all round, to 1, where it is flat. Both rank lines; neither ever moves one.
    """

    line: Line
    reach: float
    lopsided: float
    oval: float
    patterned: bool = False

    @property
    def bores(self) -> list[RoundFace]:
        return [face for face in self.line.faces if face.hole and face.radius < 0.85 * self.reach]

    @property
    def journals(self) -> list[RoundFace]:
        slender = self.line.length > 3 * self.reach
        return [
            face for face in self.line.faces if not face.hole and (slender or face.radius < 0.7 * self.reach)
        ]

    @property
    def mounts(self) -> list[RoundFace]:
        """What could hold the rotor, as a rim could not."""
        return self.bores + self.journals

    @property
    def main_face(self) -> RoundFace:
        """The bore, or else the journal or rim, that has most length."""
        return max(
            self.bores or self.journals or self.line.faces,
            key=lambda face: sum(each.area / each.radius for each in self.like(face)),
        )

    def like(self, face: RoundFace) -> list[RoundFace]:
        return [
            each
            for each in self.line.faces
            if each.hole == face.hole and abs(each.radius / face.radius - 1) < 1e-3
        ]

    @property
    def merit(self) -> float:
        return self.line.area / ((0.05 + self.lopsided) * (0.1 + self.oval))

    @property
    def is_plausible(self) -> bool:
        return self.lopsided < _MOST_LOPSIDED or self.is_shaft

    @property
    def is_shaft(self) -> bool:
        """Longer than any arm that it carries."""
        return bool(self.journals) and self.line.length > self.reach

    def is_aside(self, middle: Line, is_bored: bool = False) -> bool:
        """Well off the middle of a wheel. A hub, a shaft or a keyed hole is so only if the wheel `is_bored`."""
        face = self.line.narrowest
        offset = float(middle.distance(face.center))
        radius = self.reach - offset
        is_keyed = face.hole and face.arc < np.radians(350) and offset + face.radius < 0.9 * radius
        could_hold = is_keyed or (self.journals and (self.bores or self.line.length > radius))
        is_off = self.line.runs_with(middle) and offset > max(face.radius, _MIDDLE * radius)
        return is_off and (is_bored or not could_hold)

    @property
    def is_wheel(self) -> bool:
        """The line has the outermost round face, or nearly, and the shape lies about it."""
        return max(face.radius for face in self.line.faces) > 0.7 * self.reach and self.lopsided < 0.3

    @property
    def is_turned(self) -> bool:
        """More than one cut of a drill."""
        return self.is_stepped or len(self.journals) > 1

    @property
    def is_stepped(self) -> bool:
        return max(face.radius for face in self.line.faces) > 1.1 * self.line.narrowest.radius


@frozen(eq=False)
class Choice:
    """`contenders` has the best first. It is `clear` if that one leads the rest clearly.

    `displaced` are the other lines that nearly coincide with the best, and `carries` says whether
    the best holds a pin, a cam or a wheel that is off it.
    """

    contenders: tuple[Candidate, ...]
    clear: bool
    displaced: tuple[Candidate, ...] = ()
    carries: bool = False

    @property
    def best(self) -> Candidate:
        return self.contenders[0]


def shape_of(parts: Sequence[Part]) -> MassProperties:
    return MassProperties.total(part.solid.properties.placed(part.placement) for part in parts)


def choose(parts: Sequence[Part]) -> Choice:
    judged = _candidates(parts)
    everything = [replace(each, patterned=_in_pattern(each, judged)) for each in judged]
    single = [each for each in everything if not each.patterned]
    mains = [each for each in single if each.is_plausible]
    outer = [each for each in single if not any(_straddles(other, each) for other in mains)]
    inner = [each for each in outer if not any(_carries(other, each) for other in outer)] or outer
    if not inner:
        return Choice(tuple(everything), clear=False)
    best, *rivals = inner
    others = [each for each in everything if each is not best]
    displaced = [each for each in others if _is_displaced(each, best)]
    bulk = sum(each.line.area for each in [best, *displaced])
    across = [each for each in rivals if each.is_turned and not each.line.runs_with(best.line)]
    clear = (
        best.is_plausible
        and not any(_rivals(each, best) for each in rivals)
        and not any(_is_another_machine(each, bulk, single) for each in across)
    )
    carries = any(_straddles(best, each) or _carries(best, each) for each in others)
    return Choice(tuple(inner), clear, tuple(displaced), carries)


def _candidates(parts: Sequence[Part]) -> list[Candidate]:
    lines = lines_of([face for face in round_faces(parts) if is_whole(face)])
    shape = shape_of(parts)
    corners = model_facets(parts).corners.reshape(-1, 3)
    corners = corners[at_most(3000, np.arange(len(corners)))]
    spread = (np.trace(shape.inertia) / 2 * np.eye(3) - shape.inertia) / shape.mass

    def judged(line: Line) -> Candidate:
        across = np.eye(3) - np.outer(line.direction, line.direction)
        _, least, most = np.linalg.eigvalsh(across @ spread @ across)
        eccentricity = float(line.distance(shape.center))
        lopsided = eccentricity / np.sqrt(eccentricity**2 + least + most)
        return Candidate(line, float(line.distance(corners).max()), lopsided, (most - least) / (most + least))

    return sorted(map(judged, lines), key=lambda each: -each.merit)[:_MOST_LINES]


def _in_pattern(one: Candidate, everything: list[Candidate]) -> bool:
    """Bolt holes, lightening holes and planets come in sets, side by side and none in the middle."""
    line, face = one.line, one.line.narrowest
    alike = [
        other.line.narrowest.center
        for other in everything
        if other.line.narrowest.hole == face.hole
        and abs(other.line.narrowest.radius / face.radius - 1) < 0.01
        and abs(other.line.area / line.area - 1) < 0.1
        and abs(line.along(other.line.point)) < 0.5 * line.length + 0.1 * face.radius
        and (other is one or other.line.distance(face.center) > face.radius or not line.runs_with(other.line))
    ]
    return len(alike) > 1 and float(line.distance(np.mean(alike, axis=0))) > 0.2 * face.radius


def _straddles(mains: Candidate, pin: Candidate) -> bool:
    """Journals to both sides carry whatever lies between them: crankpins, cams, an eccentric disc."""
    if mains is pin or not mains.journals or not mains.line.runs_with(pin.line):
        return False
    start, end = mains.line.span(pin.line.faces)
    spans = np.array([mains.line.span([journal]) for journal in mains.journals])
    overhang = np.minimum(np.ptp(spans, axis=1) / 2, [journal.radius for journal in mains.journals])
    return bool((spans[:, 0] + overhang < start).any() and (spans[:, 1] - overhang > end).any())


def _surrounds(rim: Candidate, mount: Candidate) -> bool:
    """Every face of the one goes round the narrowest face of the other, and nearly shares its centre."""
    inner, outer = mount.line.narrowest, rim.line.narrowest
    offset = float(mount.line.distance(outer.center))
    fits_inside = inner.radius < (0.98 if inner.hole else 1.02) * outer.radius
    near = offset < max(inner.radius, min(_MIDDLE * outer.radius, outer.radius - inner.radius))
    return rim.line.runs_with(mount.line) and fits_inside and near


def _carries(mount: Candidate, rim: Candidate) -> bool:
    """An eccentric or skewed wheel turns on its bore or shaft. A shaft does not turn on a hole down it."""
    if mount is rim or not _surrounds(rim, mount):
        return False
    least = 0.04 if mount.bores and not rim.journals else 0.15  # the bore of a cup is short
    return mount.line.length > least * rim.line.length and not _is_hole_down_shaft(mount, rim)


def _is_hole_down_shaft(hole: Candidate, shaft: Candidate) -> bool:
    return not hole.journals and bool(shaft.journals) and shaft.line.length > 4 * shaft.reach


def _is_displaced(other: Candidate, best: Candidate) -> bool:
    nested = _surrounds(other, best) or (_surrounds(best, other) and not other.patterned)
    face = other.line.narrowest
    # If the best has no bore, even a short spigot or recess round its middle may locate the part.
    may_locate = not best.bores and best.line.distance(face.center) < face.radius < best.line.narrowest.radius
    return bool(
        nested and other.line.tilt < STEADY and (may_locate or other.line.area > 0.1 * best.line.area)
    )


def _is_another_machine(other: Candidate, bulk: float, everything: list[Candidate]) -> bool:
    """A sizeable turned part, or a crank of any size: the model is then a gearbox or an engine."""
    return other.line.area > 0.35 * bulk or any(_straddles(other, pin) for pin in everything if pin.journals)


def _rivals(other: Candidate, best: Candidate) -> bool:
    """Anything that could hold a plain rim is its rival. A feature far off the centre of a wheel is not."""
    if other.is_aside(best.line, bool(best.bores)) and best.is_wheel:
        return False
    if other.line.runs_with(best.line) and other.mounts and not best.mounts:
        return other.line.length > 0.15 * best.line.length
    if best.is_shaft and not other.bores and other.line.length < 0.1 * best.line.length:
        return False  # such as a band of a ball that the shaft carries
    if _is_hole_down_shaft(other, best) or not (other.is_plausible or other.line.runs_with(best.line)):
        return False
    return _CLEAR_LEAD * other.merit > best.merit
