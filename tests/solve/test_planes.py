import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize

from truespin.machine.plane import Plane
from truespin.solve.planes import cancel
from truespin.solve.unbalance import Unbalance

amounts = st.complex_numbers(min_magnitude=0.01, max_magnitude=1)


def planes(*rows):
    return [Plane(str(index), at, radius) for index, (at, radius) in enumerate(rows)]


def test_a_third_plane_takes_all_where_it_is_cheapest():
    found = cancel(Unbalance.at(0.5, 2 + 1j), planes((0, 0.1), (0.5, 0.3), (1, 0.1)))
    assert found == pytest.approx([0, -2 - 1j, 0], abs=1e-9)


def test_a_couple_goes_to_the_outer_planes():
    found = cancel(Unbalance(0j, 1j), planes((0, 0.1), (0.4, 0.1), (0.6, 0.1), (1, 0.1)))
    assert found == pytest.approx([1j, 0, 0, -1j], abs=1e-9)


def test_planes_at_one_position_share_the_work_at_the_widest_radius():
    assert cancel(Unbalance.at(0, 2), planes((0, 0.1), (0, 0.1), (0, 0.05))) == (-1, -1, 0)


@settings(max_examples=10)
@given(amounts, amounts, st.tuples(*[st.floats(0.05, 0.3)] * 3))
def test_three_planes_cancel_all_with_the_least_mass(static, moment, radii):
    positions, radii = np.array([0, 0.3, 1]), np.array(radii)
    found = np.array(cancel(Unbalance(static, moment), planes(*zip(positions, radii, strict=True))))
    assert [found.sum(), found @ positions] == pytest.approx([-static, -moment], abs=1e-13)

    def mass(middle):
        """Statics fixes the outer two, once the middle one is chosen."""
        middle = complex(*middle)
        last = -moment - 0.3 * middle
        return np.abs([-static - middle - last, middle, last]) @ (1 / radii)

    least = minimize(mass, [0.1, 0.1], method="Nelder-Mead", options={"xatol": 1e-9, "fatol": 1e-9}).fun
    assert np.abs(found) @ (1 / radii) <= least * (1 + 2e-5)
