import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.machines import disc, point_masses, rotor
from truespin.machine.frames import Placement
from truespin.solve.unbalance import Unbalance, diagnose

DISC = disc(10, 0.1, 0.02, Placement.move((0, 0, 0.2)))


@pytest.mark.parametrize(
    ("masses", "kind"),
    [
        ([], "balanced"),
        ([(0.1, 0.1, angle, 0.3) for angle in (0, 120, 240)], "balanced"),
        ([(0.1, 0.1, 30, 0.2)], "static"),
        ([(0.1, 0.1, 30, 0.1), (0.1, 0.1, 210, 0.3)], "couple"),
        ([(0.1, 0.1, 30, 0.35)], "quasi-static"),
        ([(0.1, 0.1, 30, 0.1), (0.1, 0.1, 120, 0.3)], "dynamic"),
    ],
)
def test_kinds(masses, kind):
    assert diagnose(rotor(masses, parts=(DISC,))).kind == kind


def test_a_lone_point_mass_is_static():
    found = diagnose(rotor([(10, 1e-5, 40, 0.63)]))
    assert (found.kind, found.tilt) == ("static", 0)
    assert found.eccentricity == pytest.approx(1e-5)


def test_a_couple_takes_the_angle_of_its_unbalance_on_the_positive_side():
    found = diagnose(rotor([(0.1, 0.1, 270, 0.1), (0.1, 0.1, 90, 0.3)]))
    assert found.couple == pytest.approx(0.01 * 0.2 * 1j)


@given(st.floats(1e-4, 0.7), st.sampled_from([0.02, 0.6]))
def test_a_skewed_cylinder_tilts_by_its_skew(skew, length):
    found = diagnose(rotor(parts=(disc(10, 0.1, length, Placement.turn((0, 1, 0), skew)),)))
    across, polar = 10 * (0.03 + length**2) / 12, 0.05
    assert found.kind == "couple"
    assert found.tilt == pytest.approx(skew)
    assert found.couple == pytest.approx((across - polar) * math.sin(2 * skew) / 2)
    assert not found.tilt_is_ill_conditioned


def test_equal_inertias_make_the_tilt_ill_conditioned():
    squat = disc(10, 0.1, 0.1 * math.sqrt(3))
    found = diagnose(rotor([(1e-4, 0.1, 0, 0.05), (1e-4, 0.1, 180, -0.05)], parts=(squat,)))
    assert found.tilt_is_ill_conditioned
    assert math.degrees(found.tilt) > 20
    assert diagnose(rotor(parts=(squat,))).tilt == 0


@given(point_masses, st.floats(-1, 0), st.floats(0.1, 1))
def test_two_planes_hold_the_whole_unbalance(masses, first, second):
    unbalance = Unbalance.of(rotor(masses).bodies)
    near, far = unbalance.in_planes(first, second)
    assert near + far == pytest.approx(unbalance.static, abs=1e-11)
    assert near * first + far * second == pytest.approx(unbalance.moment, abs=1e-11)
