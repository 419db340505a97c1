import cmath
import itertools
from math import degrees, radians

import pytest
from hypothesis import given
from hypothesis import strategies as st

from truespin.solve.slots import ring, split


def at(mass, angle):
    return cmath.rect(mass, radians(angle))


def table(found):
    return [(load.mass, degrees(load.angle)) for load in found.loads]


def test_twelve_blade_fan():
    """Vibromera's split-correction guide, as quoted in pyPRB's tests."""
    found = split(at(50, 35), ring(12))
    assert table(found) == [pytest.approx(row, rel=1e-6) for row in [(42.2618, 30), (8.71557, 60)]]


@pytest.mark.parametrize("per_slot", [1, None])
def test_equal_weights_in_an_arc_of_holes(per_slot):
    """The splitting example of hsbalance, whose answer is the best of all 65,536 sets of holes."""
    holes = ring(48, radians(30), blocked=range(17, 49))
    found = split(at(639.888, 73.8035), holes, [142], per_slot)
    assert table(found) == [pytest.approx((142, angle)) for angle in (37.5, 52.5, 75, 97.5, 105)]
    assert abs(found.residual) == pytest.approx(2.10035, abs=0.002)  # the target is printed to 0.001


@given(st.floats(1e-6, 10), st.floats(-720, 720), st.integers(3, 90), st.floats(0, 6))
def test_two_neighbours_make_any_correction(mass, angle, count, first):
    found = split(at(mass, angle), ring(count, first))
    assert 1 <= len(found.loads) <= 2
    assert sum(load.weight for load in found.loads) == pytest.approx(at(mass, angle), rel=1e-8)


def test_a_correction_on_a_slot_takes_that_slot_alone():
    assert table(split(at(5, 90), ring(4))) == [pytest.approx((5, 90))]


def test_blocked_slots_are_passed_over():
    found = split(at(10, 30), ring(12, blocked=[2]))
    assert table(found) == [pytest.approx((10 / 3**0.5, angle)) for angle in (0, 60)]


def test_what_is_out_of_reach_is_left_as_the_residual():
    found = split(at(10, 60), ring(2))
    assert table(found) == [pytest.approx((5, 0))]
    assert found.residual == pytest.approx(-10j * 3**0.5 / 2)
    assert split(at(10, 180), ring(1), [1]).loads == ()
    assert split(at(10, 180), ()).residual == pytest.approx(10)


def test_nothing_to_correct_takes_no_weight():
    assert split(0j, ring(12), [1, 2]).loads == ()
    assert split(1e-15 + 0j, ring(12), [1, 2]).loads == ()


@pytest.mark.parametrize("angle", [0, 17, 100, 212])
def test_stock_does_as_well_as_trying_every_choice(angle):
    correction, slots = at(4.3, angle), ring(5)
    choices = itertools.product([0, 1, 2, 5], repeat=5)
    best = min(abs(sum(map(cmath.rect, c, slots)) - correction) for c in choices if sum(c) <= 2 * 4.3 + 2)
    found = split(correction, slots, [1, 2, 5], 1)
    assert abs(found.residual) <= best + 0.01 * 4.3
    assert all(load.pieces in [(1,), (2,), (5,)] for load in found.loads)
    assert found.residual == pytest.approx(sum(load.weight for load in found.loads) - correction)


def test_weights_are_stacked_only_when_one_each_cannot_reach():
    assert [load.pieces for load in split(at(17, 0), ring(4), [1, 2, 5]).loads] == [(5, 5, 5, 2)]
    capped = split(at(17, 0), ring(4), [1, 2, 5], per_slot=2)
    assert (capped.residual, capped.reached) == (pytest.approx(-7), False)
    assert not split(at(1e9, 0), ring(4), [1]).reached
