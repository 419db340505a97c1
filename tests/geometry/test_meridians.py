import numpy as np
import pytest
import trimesh
from hypothesis import given
from hypothesis import strategies as st

from truespin.geometry.features.meridians import meridians
from truespin.machine.frames import Placement
from truespin.machine.solid import Mesh

CUBE = trimesh.creation.box((2, 2, 2)).subdivide()
MESH = Mesh(np.array(CUBE.vertices), CUBE.faces.astype(np.int32))


@given(
    st.sampled_from([0, 0.3, 1, 2.5]),
    st.sampled_from([0, 0.5, -1]),
    st.lists(st.floats(-7, 7), min_size=1, max_size=4),
)
def test_each_section_of_a_cube_has_the_area_of_its_chord(x, y, angles):
    """The axis runs through its corners, through its faces or past it. One mesh is cut in one place after another."""
    cut = meridians([(MESH, Placement.move((x, y, 0)))], np.array(angles))
    for side, angle in enumerate(angles):
        way = np.array([np.cos(angle + 1.618e-7), np.sin(angle + 1.618e-7)])
        ends = np.sort((np.array([[x], [y]]) + np.array([-1, 1])) / way[:, None])
        chord = max(ends[:, 1].min() - ends[:, 0].max(), 0)
        area = (cut.starts.conj() * cut.ends).imag[cut.side == side].sum() / 2
        assert area == pytest.approx(2 * chord, abs=1e-6)
