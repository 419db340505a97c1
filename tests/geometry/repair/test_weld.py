import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from truespin.geometry.repair import weld


def first_by_numpy(table):
    _, firsts, groups = np.unique(table, axis=0, return_index=True, return_inverse=True)
    return firsts[groups.ravel()]


def test_equal_rows_are_found_across_blocks():
    table = np.random.default_rng(0).integers(0, 30, (150_000, 3))
    assert np.array_equal(weld.first_equal(list(table.T)), first_by_numpy(table))


def test_rows_whose_hashes_collide_stay_apart(monkeypatch):
    monkeypatch.setattr(weld, "_ODD", 0)
    table = np.random.default_rng(0).integers(0, 5, (500, 2))
    assert np.array_equal(weld.first_equal(list(table.T)), first_by_numpy(table))


def test_minus_zero_is_zero():
    points, place = weld.weld(np.array([[0.0, 1, 2], [3, 4, 5], [-0.0, 1, 2]], dtype=np.float32))
    assert (len(points), place.tolist()) == (2, [0, 1, 0])


@given(st.integers(0, 1000), st.integers(0, 400))
def test_components_agree_with_scipy(seed, links):
    a, b = np.random.default_rng(seed).integers(0, 300, (2, links))
    _, expected = connected_components(coo_array((np.ones(links), (a, b)), shape=(300, 300)), directed=False)
    assert np.array_equal(weld.components(300, a, b), expected)
