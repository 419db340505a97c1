"""Measured bearing forces against the closed form, and what two planes leave of them."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.machines import disc, lever_rule, placements, point_masses, rotor
from truespin.machine.frames import Axis, Placement
from truespin.machine.loads import CRANK_ANGLES, peak
from truespin.rig.measure import measure
from truespin.workflows.study import balance

TOLERANCE = 1e-6


def assert_measures_and_balances(machine, expected):
    study = balance(machine)
    size = max(map(abs, expected))
    for series, force in zip(study.before.measured.bearings, expected, strict=True):
        assert peak(series - force * np.exp(1j * CRANK_ANGLES)) <= TOLERANCE * size
    assert max(map(peak, study.after.measured.bearings)) <= TOLERANCE * size
    assert study.verified


MANY = np.random.default_rng(1).uniform((0.01, 0.01, 0, 0), (1, 0.2, 360, 0.4), (300, 4)).tolist()


@pytest.mark.parametrize("method", ["add", "remove"])
@pytest.mark.parametrize(
    ("masses", "bearings"),
    [
        pytest.param([(2, 0.05, 30, 0.1)], (0, 0.4), id="a lone point mass"),
        pytest.param([(2, 0.05, 30, 0.1), (2, 0.05, 210, 0.3)], (0, 0.4), id="a pure couple"),
        pytest.param([(10, 1e-5, 75, 0.66)], (0, 0.03), id="630 mm out from bearings 30 mm apart"),
        pytest.param([(2, 0.05, 30, 0.1)], (0.4, 0), id="bearings listed back to front"),
        pytest.param(MANY, (0, 0.4), id="300 point masses"),
    ],
)
def test_point_masses(masses, bearings, method):
    assert_measures_and_balances(rotor(masses, bearings, method=method), lever_rule(masses, bearings, 300))


@pytest.mark.parametrize(
    ("mass", "radius", "length", "speed"),
    [
        pytest.param(2e-4, 2e-3, 2e-3, 40_000, id="0.2 g at 40,000 rad/s"),
        pytest.param(2e5, 0.9, 10, 100 * math.pi, id="200 t at 3000 rpm"),
    ],
)
def test_an_eccentric_skewed_solid(mass, radius, length, speed):
    eccentricity, skew = 1e-6, 1e-6
    placement = Placement.turn((0, 1, 0), skew).then(Placement.move((0, eccentricity, 0)))
    parts = (disc(mass, radius, length, placement),)
    machine = rotor((), (-length, length), (-length / 2, length / 2), speed, radius, parts=parts)
    half = 1j * mass * eccentricity * speed**2 / 2
    pair = mass * (length**2 - 3 * radius**2) / 12 * math.sin(2 * skew) / 2 * speed**2 / (2 * length)
    assert_measures_and_balances(machine, (half - pair, half + pair))


def test_a_rotor_100_m_from_the_origin():
    far = np.array([100.0, -100.0, 100.0])
    parts = (disc(5, 0.1, 0.05, Placement.move(far + np.array([1e-5, 0, 0.1]))),)
    machine = rotor(parts=parts, axis=Axis.of(far, (0, 0, 1)))
    assert_measures_and_balances(machine, lever_rule([(5, 1e-5, 0, 0.1)], (0, 0.4), 300))


@given(point_masses, st.floats(-0.5, 0), st.floats(0.03, 1), st.floats(1, 5000))
def test_random_rotors(masses, first, second, speed):
    masses = [*masses, (0.01, 0.0123, 17, 0.456)]  # so that the draw is never balanced already
    machine = rotor(masses, (first, second), speed=speed, parts=(disc(3, 0.1, 0.05),))
    assert_measures_and_balances(machine, lever_rule(masses, (first, second), speed))


@given(placements, placements)
def test_moving_the_whole_machine_changes_no_force(within, whole):
    machine = rotor([(1, 0.1, 20, 0.3)], parts=(disc(3, 0.1, 0.05, within),))
    axis = Axis.of(whole.translation, whole.rotation[:, 2], whole.rotation[:, 0])
    moved = replace(machine, axis=axis, parts=(machine.parts[0].placed(whole),))
    assert measure(moved).loads.bearing_peaks() == pytest.approx(
        measure(machine).loads.bearing_peaks(), abs=1e-6
    )


@given(point_masses, st.floats(1.1, 30))
def test_forces_go_with_the_square_of_speed(masses, factor):
    slow, fast = (measure(rotor(masses, speed=speed)).loads.force for speed in (100, 100 * factor))
    assert fast / factor**2 == pytest.approx(slow, abs=1e-6)


def test_three_bearings_give_the_resultant_alone():
    loads = measure(rotor([(2, 0.05, 0, 0.3)], bearings=(0, 0.1, 0.4))).loads
    assert loads.bearings == ()
    assert (loads.force[0], loads.moment[0]) == pytest.approx((9000, 900))
