"""One way to part an assembly into what turns and what stands still."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Literal

from scipy.cluster.hierarchy import DisjointSet

from truespin.frozen import frozen
from truespin.recognition.rotor.group import Group
from truespin.recognition.rotor.layout import Joint, Layout
from truespin.recognition.rotor.rolling import RollingBearing

# What lets the rotor turn, from the best evidence to the worst. A wheel that is "held" touches at its rim.
Freedom = Literal["rolling", "clear", "journal", "held"]
_ODDS: dict[Freedom, float] = {"rolling": 10, "clear": 3, "journal": 1, "held": 0.01}

_GROSS = 0.25  # of the radius of gyration: no rotor but a vibrator's is so far off centre
_SLIGHT = 0.01  # of the rest's volume: a small, plain rotor that is lighter may be a screw


def odds(wheel: Group, freedom: Freedom) -> float:
    """How well this evidence speaks for a rotor, beside its size."""
    return _ODDS[freedom] * (3 if wheel.is_bladed else 1) * (1 if wheel.is_centred else 0.2)


@frozen(eq=False)
class Split:
    """`wheel` and all in `turning` turn on `anchor`. It is `framed` if that is not shaped to turn."""

    layout: Layout
    wheel: Group
    turning: frozenset[Group]
    anchor: Group
    framed: bool
    freedom: Freedom
    rolling: Sequence[RollingBearing]

    @cached_property
    def rotor(self) -> Group:
        return self.layout.united(self.turning)

    @cached_property
    def rest(self) -> Group:
        return self.layout.united(each for each in self.layout.groups if each not in self.turning)

    @cached_property
    def running(self) -> list[Joint]:
        """The joints that slip."""
        joints = self.layout.joints
        return [each for each in joints if (each.first in self.turning) != (each.second in self.turning)]

    @property
    def supports(self) -> list[Group]:
        """What the rotor's journals lie in."""
        return [each.second for each in self.running if each.fit and each.first in self.turning]

    @property
    def is_bladed(self) -> bool:
        return self.wheel.is_bladed or (self.rotor.is_centred and self.rotor.is_bladed)

    @property
    def merit(self) -> float:
        return self.rotor.polar * odds(self.wheel, self.freedom)

    def overlaps(self, other: Split) -> bool:
        return not set(self.rotor.members).isdisjoint(other.rotor.members)

    @property
    def rivals(self) -> list[Group]:
        """Wheels on the rotor's shaft that were taken to stand still only because a face touches something."""
        tight = [
            each.second for each in self.running if each.fit and not each.gap and each.first in self.turning
        ]
        is_carried = any(each.is_frame for each in self.supports) or bool(self.rolling)
        least = 0.3 if is_carried else 1 if not self.wheel.is_bladed else float("inf")
        return [
            each
            for each in tight
            if self.framed
            and not each.is_frame
            and each.polar > least * self.rotor.polar
            and not each.encloses(self.wheel)
            and not any(joint.fit and joint.first is each for joint in self.layout.joints_of[each])
        ]

    @property
    def hangers(self) -> list[Group]:
        """Bodies that were taken to stand still for their shape or for a brake, though only the rotor holds them.

        Supports that are alike need no base.
        """
        sets = DisjointSet(each for each in self.layout.groups if each not in self.turning)
        braked: set[Group] = set()
        for joint in self.layout.joints:
            if joint.brushes:
                braked |= {joint.first, joint.second}
            elif joint.first in sets and joint.second in sets:
                sets.merge(joint.first, joint.second)
        touching = {end for each in self.running if not each.gap for end in (each.first, each.second)}
        pieces = [each for each in sets.subsets() if each & touching]
        volumes = [sum(group.volume for group in piece) for piece in pieces]
        return [
            group
            for piece, volume in zip(pieces, volumes, strict=True)
            if self.anchor not in piece
            and any(each.is_frame or each in braked for each in piece)
            and sum(abs(other / volume - 1) < 0.02 for other in volumes) < 2
            for group in piece
        ]

    @property
    def is_sure(self) -> bool:
        """The two cannot be one piece, and it is plain which of them stands still."""
        rotor, rest = self.rotor, self.rest
        if self.freedom == "held" or (self.wheel.is_frame and rest.volume < rotor.volume):
            return False
        if rotor.volume < _SLIGHT * rest.volume and rotor.reach < 0.15 * rest.reach and not self.is_bladed:
            return self.freedom == "rolling"
        if not self.framed:
            # A round case is plain only where the rotor's shaft comes out of it.
            has_shaft = rotor.bore < rest.bore and (rotor.start < rest.start or rotor.end > rest.end)
            is_free = self.freedom == "rolling" or (self.freedom == "clear" and rest.encloses(self.wheel))
            is_shrouded = self.wheel.is_fan and rest.encloses(self.wheel) and rest.volume > rotor.volume
            return is_shrouded or (has_shaft and is_free and not rotor.is_slender)
        if self.freedom in ("rolling", "clear") or rest.encloses(self.wheel):
            return True
        on_axle = any(each.fit and each.second in self.turning for each in self.running)
        ends = [end for each in self.supports + [self.anchor] * on_axle for end in (each.start, each.end)]
        if ends and min(ends) < self.wheel.rim_span[0] and self.wheel.rim_span[1] < max(ends):
            return True
        is_block = (
            self.anchor.end - self.anchor.start > self.anchor.reach
        )  # a square motor, and no bar or lever
        return (rest.lopsided > _GROSS or is_block) and rest.volume > 1.5 * rotor.volume
