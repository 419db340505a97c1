"""Ball and roller bearings that are drawn with their rolling elements."""

from collections.abc import Iterator

import numpy as np

from truespin.frozen import frozen
from truespin.recognition.rotor.group import Group
from truespin.recognition.rotor.layout import Layout

_FEWEST = 5


@frozen(eq=False)
class RollingBearing:
    """`between` are its balls, cage and shields. The `inner` races turn on the `outer` ones."""

    at: float
    inner: list[Group]
    outer: list[Group]
    between: list[Group]


def rolling_bearings(layout: Layout) -> Iterator[RollingBearing]:
    """Round bodies that are set round the axis, between one ring inside them and another outside."""
    for pattern in layout.patterns:
        ball, caged = layout.bodies[pattern[0]], layout.owner[pattern[0]]
        least, middle, most = ball.shapes[0].body.properties.principal()[0]
        is_round = min(middle - least, most - middle) < 0.02 * most
        depth = ball.reach - ball.bore
        # Bolts would be locked to a flange that is far deeper than they are.
        if len(pattern) < _FEWEST or not is_round or caged.reach - caged.bore > 1.5 * depth:
            continue
        near = [joint.other(caged) for joint in layout.joints_of[caged]]
        near += [
            joint.other(each)
            for each in near
            if each.reach < 2 * ball.reach
            for joint in layout.joints_of[each]
        ]
        beside = [each for each in dict.fromkeys(near) if each is not caged and each.is_closed]
        inner = [
            each
            for each in beside
            if _is_race(each, ball, ball.bore) and not _is_race(each, ball, ball.reach)
        ]
        outer = [
            each
            for each in beside
            if _is_race(each, ball, ball.reach) and not _is_race(each, ball, ball.bore)
        ]
        if inner and outer:
            shields = [
                each
                for each in layout.groups
                if ball.bore - 0.3 * depth < each.bore < ball.offset < each.reach < ball.reach + 0.3 * depth
                and ball.start - depth < each.start < each.end < ball.end + depth
                and each not in inner + outer
            ]
            yield RollingBearing(ball.at, inner, outer, list(dict.fromkeys([caged, *shields])))


def _is_race(ring: Group, ball: Group, radius: float) -> bool:
    """It has a surface about where the ball reaches `radius`."""
    depth = ball.reach - ball.bore
    level = np.abs(ring.along - ball.at) < 0.35 * (ball.end - ball.start)
    return bool((np.abs(ring.radii[level] - radius) < 0.2 * depth).any())
