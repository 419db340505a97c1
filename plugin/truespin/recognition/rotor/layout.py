"""An assembly seen about one axis: the groups that must each move as one, and the joints between them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from truespin.frozen import frozen
from truespin.machine.frames import Axis
from truespin.recognition.rotor.contact import Contact, Shape
from truespin.recognition.rotor.group import Group
from truespin.recognition.rotor.sweep import Lock, locks

_HUB = 0.45  # of a wheel's radius: it is carried and driven inside this
_LOOSEST_FIT = 0.15  # of the radius
_ONE_SIDED = 0.75  # the mean direction of a contact from the axis: a half shell has 0.64
_FACE_GRIP = 0.1  # a face that is only laid on another holds far less than a fit


@frozen(eq=False)
class Joint:
    """Where two groups touch or nearly do. `grip` is in proportion to the torque that friction there could hold.

    In a `fit`, the first group lies inside the second, at that radius. `radius` is the mean of where they touch.
    """

    first: Group
    second: Group
    gap: float
    grip: float
    radius: float
    fit: float | None
    one_sided: bool

    @property
    def is_tight(self) -> bool:
        return not self.gap or self.fit is not None

    def holds_rim(self, group: Group) -> bool:
        """So far out, a contact is a seat or a flange, and not a bearing."""
        return not self.gap and self.radius > 0.6 * group.reach

    @property
    def brushes(self) -> bool:
        """It meets a disc's rim on one side, as a brake pad does. Such a body turns only if nothing else holds it."""
        return self.one_sided and any(
            self.holds_rim(disc) and disc.is_disc and not other.goes_round
            for disc, other in _both((self.first, self.second))
        )

    def other(self, group: Group) -> Group:
        return self.second if group is self.first else self.first


class Layout:
    """`turning` are bodies that the user says turn."""

    def __init__(
        self, shapes: Sequence[Shape], contacts: Sequence[Contact], axis: Axis, turning: Collection[int] = ()
    ) -> None:
        self.shapes, self.axis = shapes, axis
        self.bodies = [self.group([index]) for index in range(len(shapes))]
        self.patterns = _patterns(self.bodies)
        self.geared: set[int] = set()
        self.groups = self._locked(turning)
        self.owner = {index: group for group in self.groups for index in group.members}
        between = defaultdict[frozenset[Group], list[Contact]](list)
        self.belts: set[int] = set()
        for contact in contacts:
            ends = self.bodies[contact.first], self.bodies[contact.second]
            if belts := [belt.members[0] for wheel, belt in _both(ends) if _is_belt(belt, wheel)]:
                self.belts.update(belts)
                continue
            between[frozenset((self.owner[contact.first], self.owner[contact.second]))].append(contact)
        joints = (self._joint(each) for pair, each in between.items() if len(pair) == 2)
        self.joints = [each for each in joints if not self._is_gear_mesh(each)]
        self.joints.sort(key=lambda joint: (not joint.is_tight, joint.gap, joint.brushes, -joint.grip))
        self.joints_of: dict[Group, list[Joint]] = {group: [] for group in self.groups}
        for joint in self.joints:
            self.joints_of[joint.first].append(joint)
            self.joints_of[joint.second].append(joint)

    def group(self, members: Iterable[int]) -> Group:
        return Group(self.shapes, sorted(members), self.axis)

    def united(self, groups: Iterable[Group]) -> Group:
        return self.group(index for group in groups for index in group.members)

    def _groups(self, sets: DisjointSet[int]) -> list[Group]:
        return [self.group(each) if len(each) > 1 else self.bodies[min(each)] for each in sets.subsets()]

    def _locked(self, turning: Collection[int]) -> list[Group]:
        sets = DisjointSet(range(len(self.shapes)))
        for pattern in self.patterns:
            for index in pattern:
                sets.merge(pattern[0], index)
        patterned = {index for pattern in self.patterns for index in pattern}
        at_hub = []
        for lock in locks(self.shapes, self.axis, sets.connected):
            pair = self.bodies[lock.first], self.bodies[lock.second]
            if any(_collides(*each, turning) for each in _both(pair)):
                continue
            if gears := [a for a, b in _both(pair) if _meshes(lock, a, b) and b.members[0] not in patterned]:
                self.geared.update(gears[0].members)
            elif any(lock.outer < _HUB * each.reach and each.bore < lock.outer for each in pair):
                at_hub.append(lock)
            else:
                sets.merge(lock.first, lock.second)
        # A motor is often drawn in one piece with its splined or keyed shaft: its wheel still turns.
        frames = {
            index for each in self._groups(sets) if each.is_frame and each.is_closed for index in each.members
        }
        for lock in at_hub:
            if (lock.first in frames) == (lock.second in frames):
                sets.merge(lock.first, lock.second)
        owner = {index: group for group in self._groups(sets) for index in group.members}
        for lock in at_hub:
            frame, wheel = (lock.first, lock.second) if lock.first in frames else (lock.second, lock.first)
            drives = (
                self.bodies[frame].bore <= owner[wheel].bore or self.bodies[frame].bore < 0.7 * lock.inner
            )
            if not (drives and owner[wheel].goes_round and lock.outer < 0.6 * owner[wheel].reach):
                sets.merge(frame, wheel)
        return self._groups(sets)

    def _is_gear_mesh(self, joint: Joint) -> bool:
        return joint.one_sided and any(
            self.geared.intersection(gear.members)
            and joint.radius > 0.6 * gear.reach
            and other.volume > gear.volume
            for gear, other in _both((joint.first, joint.second))
        )

    def _joint(self, contacts: Sequence[Contact]) -> Joint:
        first, second = self.owner[contacts[0].first], self.owner[contacts[0].second]
        into = self.axis.rotor_from_model
        across = into.apply(np.concatenate([each.points for each in contacts])) @ [1, 1j, 0]
        normals = [each.normals * (1 if self.owner[each.first] is first else -1) for each in contacts]
        radii = np.maximum(np.abs(across), 1e-12)
        outward = (np.concatenate(normals) @ into.rotation.T @ [1, 1j, 0] * across.conj()).real / radii
        areas, gaps = (
            np.concatenate(each) for each in zip(*((c.areas, c.gaps) for c in contacts), strict=True)
        )
        nearest = gaps == gaps.min()
        radial = np.abs(outward) > 0.7
        grip = float((areas * radii * np.where(radial, 1, _FACE_GRIP))[nearest].sum())
        radius = float(np.average(radii[nearest], weights=areas[nearest]))
        # At a wheel's rim a small clearance is an air gap, and at its hub a loose fit.
        hub = _HUB * max(first.reach, second.reach)
        fitting = radial & ((gaps == 0) | ((gaps < 2 * _LOOSEST_FIT * radii) & (radii < hub)))
        fit = None
        if (
            fitting.sum() > 3
            and abs(np.average((across / radii)[fitting], weights=areas[fitting])) < _ONE_SIDED
        ):
            fit = float(np.median(radii[fitting]))
            if outward[fitting].mean() < 0:
                first, second = second, first
        return Joint(
            first,
            second,
            float(gaps.min()),
            grip,
            radius,
            fit,
            bool(abs(np.average((across / radii)[nearest], weights=areas[nearest])) > _ONE_SIDED),
        )


def _both(pair: tuple[Group, Group]) -> Iterator[tuple[Group, Group]]:
    return iter((pair, pair[::-1]))


def _meshes(lock: Lock, wheel: Group, other: Group) -> bool:
    """Teeth that meet a gear, a belt or a rack beside them do not hold it."""
    beside = other.offset > 1.15 * wheel.reach and other.reach - other.bore > 0.5 * wheel.reach
    return wheel.is_centred and beside and lock.inner > 0.6 * wheel.reach


def _is_belt(band: Group, wheel: Group) -> bool:
    """A thin, narrow loop that lies on the wheel's rim and leads far away. A strap round a motor ends in feet."""
    if not (wheel.is_centred and band.bore > 0.6 * wheel.reach and band.reach > 1.8 * wheel.reach):
        return False
    is_narrow = band.end - band.start < 1.2 * (wheel.end - wheel.start)
    is_thin = 2 * band.volume / band.areas.sum() < 0.06 * band.reach
    # It is open where its centre is, as an arm or a plate is not.
    is_loop = np.abs(band.across - band.across.mean()).min() > 0.03 * band.reach
    is_loop &= band.volume < 0.35 * (band.end - band.start) * 2 * band.bore * band.reach
    return bool(is_narrow and is_thin and is_loop and band.is_closed and band.lopsided > 0.3)


def _collides(wheel: Group, frame: Group, turning: Collection[int]) -> bool:
    """What the user says turns does so, though it is drawn to hit its frame."""
    named = wheel.members[0] in turning and frame.members[0] not in turning
    return named and frame.volume > wheel.volume and frame.reach > wheel.reach and frame.is_frame


def _patterns(bodies: Sequence[Group]) -> list[list[int]]:
    """Equal bodies that are set evenly round the axis."""
    found = []
    left = sorted((body for body in bodies if body.lopsided > 0.3), key=lambda body: body.volume)
    figures = np.array([(body.volume, body.offset, body.at) for body in left]).reshape(-1, 3)
    free = np.ones(len(left), bool)
    for index, body in enumerate(left):
        if free[index]:
            alike = free & (
                np.abs(figures - figures[index]) < 0.02 * np.array([body.volume, *[body.offset] * 2])
            ).all(axis=1)
            free &= ~alike
            members = [left[each] for each in np.flatnonzero(alike)]
            if abs(np.mean([each.across.mean() for each in members])) < 0.1 * abs(body.across.mean()):
                found.append([each.members[0] for each in members])
    return found
