"""Which of the ways to part an assembly is the machine: one rotor, several, or all of it turning."""

from collections.abc import Collection, Sequence
from dataclasses import field

from truespin.frozen import frozen
from truespin.machine.frames import Axis
from truespin.recognition.axis import AxisNotFound, find_axis
from truespin.recognition.rotor.axes import candidate_axes
from truespin.recognition.rotor.contact import Shape, contacts
from truespin.recognition.rotor.group import Group
from truespin.recognition.rotor.layout import Layout
from truespin.recognition.rotor.split import Split
from truespin.recognition.rotor.splitter import Splitter

_SMALLEST = 0.03  # of the machine's size: what reaches less far is a fastener or a knob


@frozen(eq=False)
class Findings:
    """With no `rotors`, all turns as one. The `rivals` might turn alone, and the `loose` stand still."""

    rotors: list[Split] = field(default_factory=list)
    rivals: list[Group] = field(default_factory=list)
    loose: list[Group] = field(default_factory=list)


class Search:
    """The bodies at the places `named` are known to turn."""

    def __init__(
        self, shapes: Sequence[Shape], named: Collection[int] = (), axis: Axis | None = None
    ) -> None:
        self.named, self.size = set(named), max(shape.size for shape in shapes)
        self.shapes, self.is_axis_given, self.touching = shapes, axis is not None, contacts(shapes)
        axes = [axis] if axis else candidate_axes(shapes, named)
        self.layouts = [Layout(shapes, self.touching, each, named) for each in axes]

    def findings(self) -> Findings:
        splitters = [Splitter(layout) for layout in self.layouts]
        splits = {splitter: list(splitter.splits()) for splitter in splitters}
        found = [
            each for some in splits.values() for each in some if each.rotor.reach > _SMALLEST * self.size
        ]
        found.sort(key=lambda each: -each.merit)
        whole = next((each for each in splitters if not each.frames and not splits[each]), None)
        rotors = _distinct([each for each in found if _is_wheel(each)])
        if whole and _could_carry(whole.layout, rotors) and (len(rotors) < 2 or self._has_axis()):
            # Planets and rollers turn on their own, and go round with the rest as well.
            wheels = (each for each in rotors if each.wheel.is_centred and not each.rotor.is_slender)
            rivals = [
                each.wheel for each in wheels if each.is_bladed or each.rotor.volume > 0.5 * each.rest.volume
            ]
            return Findings([], rivals, whole.loose())
        if rotors:
            return Findings(rotors)
        weak = [] if whole else [each for each in found if self._may_turn(each)][:1]
        if weak and (weak[0].freedom != "held" or weak[0].is_bladed or weak[0].rest.encloses(weak[0].wheel)):
            return Findings(weak)
        rivals = [each.wheel for each in weak]
        if not (rivals or whole):
            rivals = [*self._jammed(), *(each.wheel for each in found if _is_braked(each))][:1]
        return Findings([], rivals, (whole or splitters[0]).loose() if splitters else [])

    def _has_axis(self) -> bool:
        """The frame of a drone lies evenly about its middle, and yet has nothing there to turn on."""
        if self.is_axis_given:
            return True
        try:
            found = find_axis([shape.part for shape in self.shapes])
        except AxisNotFound:
            return False
        return not any(each.status for each in found.diagnostics)

    def _jammed(self) -> list[Group]:
        """Wheels that cannot turn, because they are drawn to hit a frame or are fixed to one."""
        return [
            body
            for layout in self.layouts
            for index, body in enumerate(layout.bodies)
            if body.is_centred
            and body.reach > 0.2 * self.size
            and layout.owner[index].is_frame
            and layout.owner[index].volume > 1.5 * body.volume
            and not (body.is_slender or body.is_frame)
        ]

    def with_named(self) -> Split | None:
        """The named bodies as a rotor: on their own axis, or else on the widest that they go round."""
        splitters = [Splitter(layout, self.named) for layout in self.layouts]
        round_ones = [each for each in splitters if _could_turn(each.named[0], each.layout)] or splitters[:1]
        found = [(next(each.splits(), None), each) for each in round_ones]
        own = found[0][0] if found and round_ones[0] is splitters[0] else None
        if own and own.freedom != "held" and own.wheel.is_centred and not own.rotor.is_slender:
            return own

        def merit(pair: tuple[Split | None, Splitter]) -> tuple[bool, float]:
            split, splitter = pair
            turning = split.rotor if split else splitter.layout.united(splitter.groups)
            return _has_hub([splitter.layout.bodies[index] for index in turning.members]), turning.polar

        return max(found, key=merit)[0] if found else None

    def _may_turn(self, split: Split) -> bool:
        """A crank, a bare shaft or a wheel that rubs, if it is a good part of the machine."""
        rotor, rest = split.rotor, split.rest
        if rotor.is_slender:
            return len(split.supports) > 1 and rotor.end - rotor.start > 0.8 * self.size
        return rest.volume > 0.5 * rotor.volume and (
            rotor.volume > 0.15 * rest.volume or rotor.reach > 0.3 * self.size
        )


def _could_turn(group: Group, layout: Layout) -> bool:
    """It is shaped to turn, or lies in two bores, as a cam or a crank does."""
    journals = [each for each in layout.joints_of[group] if each.fit and each.first is group]
    return not group.is_frame or len(journals) > 1


def _is_wheel(split: Split) -> bool:
    is_bare = split.wheel.is_slender and not split.wheel.is_bladed and len(split.turning) == 1
    return split.freedom == "rolling" or not (split.freedom == "held" or split.wheel.is_frame or is_bare)


def _is_braked(split: Split) -> bool:
    """A wheel or a cam that runs in a frame, however light, and that something holds by the rim."""
    runs = any(each.fit and each.fit < 0.45 * split.wheel.reach for each in split.running)
    if not split.wheel.is_centred:
        return runs and sum(each.is_frame for each in split.supports) > 1
    return split.framed and runs and not split.rotor.is_slender


def _could_carry(layout: Layout, rotors: Sequence[Split]) -> bool:
    """All could turn about this axis, with these rotors on board. Two equal moments alone may be chance."""
    is_sure = any(each.is_sure for each in rotors)
    return _has_hub(layout.bodies, centred=is_sure) and not any(each.rolling for each in rotors)


def _has_hub(bodies: Sequence[Group], centred: bool = False) -> bool:
    """Some body lies on the axis. A set of machines that only stand in a circle has none."""
    largest = max(each.volume for each in bodies)
    return any(
        (each.is_centred and not each.is_frame if centred else each.goes_round)
        and each.volume > 0.02 * largest
        for each in bodies
    )


def _distinct(splits: list[Split]) -> list[Split]:
    """Each body turns with one rotor at most, and what is slight beside the first is no rotor."""
    hubs = [each for each in splits if _has_hub([each.layout.bodies[i] for i in each.wheel.members])]
    kept: list[Split] = []
    for split in splits:
        is_circle = split not in hubs and any(
            split.overlaps(each) and not each.rotor.is_slender and each.layout is not split.layout
            for each in hubs
        )
        if (split.freedom == "rolling" or not is_circle) and not any(split.overlaps(each) for each in kept):
            kept.append(split)
    if rolling := [each for each in kept if each.freedom == "rolling"]:
        return [each for each in kept if each in rolling or (each.is_sure and each.is_bladed)]
    bladed = any(each.is_bladed for each in kept)
    largest = max((each.rotor.polar for each in kept), default=0.0)
    return [
        each
        for each in kept
        if each.rotor.polar > largest * (0.002 if each.is_bladed else 0.5 if bladed else 0.05)
    ]
