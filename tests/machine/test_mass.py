import math

import numpy as np
import pytest
from hypothesis import given

from tests.machines import disc, placements
from truespin.machine.frames import Axis, Placement
from truespin.machine.mass import MassProperties


def test_off_diagonals_are_minus_the_products():
    pair = MassProperties.total([MassProperties.point(2, (1, 0, 3)), MassProperties.point(2, (-1, 0, -3))])
    assert pair.inertia == pytest.approx(np.array([[36, 0, -12], [0, 40, 0], [-12, 0, 4]]))


@given(placements)
def test_two_halves_make_the_whole(placement):
    halves = [disc(1, 0.1, 0.2, Placement.move((0, 0, z)).then(placement)).properties for z in (-0.1, 0.1)]
    total, whole = MassProperties.total(halves), disc(2, 0.1, 0.4, placement).properties
    assert total.center == pytest.approx(whole.center, abs=1e-14)
    assert total.inertia == pytest.approx(whole.inertia, abs=1e-14)


@given(placements)
def test_principal_axes_are_a_rotation_that_rebuilds_the_tensor(placement):
    body = disc(2, 0.1, 0.4, placement).properties
    moments, axes = body.principal()
    assert moments == pytest.approx([0.01, 0.19 / 6, 0.19 / 6])
    assert np.linalg.det(axes) == pytest.approx(1)
    assert axes @ np.diag(moments) @ axes.T == pytest.approx(body.inertia, abs=1e-15)


def test_a_turn_is_right_handed():
    assert Placement.turn((0, 0, 5), math.pi / 2).apply((1, 0, 0)) == pytest.approx([0, 1, 0])


@pytest.mark.parametrize(
    ("direction", "zero"), [((0, 0, 1), (1, 0, 0)), ((1, 0, 0), (0, 1, 0)), ((0, 1, 0), (0, 0, 1))]
)
def test_the_zero_mark_is_the_next_model_axis(direction, zero):
    assert Axis.of((0, 0, 0), direction).zero == pytest.approx(zero)


def test_a_found_axis_points_forward_from_its_point_nearest_the_origin():
    axis = Axis.found((3, 4, 5), (0, 0, -2))
    assert axis.direction == pytest.approx([0, 0, 1])
    assert axis.origin == pytest.approx([3, 4, 0])
