import numpy as np
import pytest
import trimesh
from hypothesis import given
from hypothesis import strategies as st

from tests.geometry.meshes import CORNERS, TRIANGLES
from truespin.geometry.integrals import CHUNK, mesh_properties
from truespin.machine.frames import Placement
from truespin.machine.solid import Mesh


@given(st.tuples(*[st.floats(0.01, 1)] * 3), st.floats(0, 6), st.sampled_from([0, 1, 1000]))
def test_a_box_anywhere_has_the_textbook_properties(sides, angle, distance):
    placement = Placement.turn([1, 2, 3], angle).then(Placement.move([distance, -distance, distance]))
    found = mesh_properties(Mesh((CORNERS - 0.5) * sides, TRIANGLES).placed(placement))
    volume, squares = np.prod(sides), np.square(sides)
    inertia = placement.rotation @ np.diag(squares.sum() - squares) @ placement.rotation.T * volume / 12
    assert found.mass == found.volume == pytest.approx(volume, rel=1e-9)
    assert found.center == pytest.approx(placement.translation, abs=1e-10)
    assert np.abs(found.inertia - inertia).max() < 1e-9 * inertia.max()


def test_a_mesh_of_several_chunks_agrees_with_trimesh():
    peer = trimesh.creation.icosphere(5)
    peer.vertices *= 1 + 0.2 * np.sin(peer.vertices @ [3, 1, 2])[:, None]
    found = mesh_properties(Mesh(np.array(peer.vertices), np.array(peer.faces)))
    assert len(peer.faces) > 2 * CHUNK
    assert found.volume == pytest.approx(peer.volume, rel=1e-12)
    assert found.center == pytest.approx(peer.center_mass, abs=1e-12)
    assert found.inertia == pytest.approx(peer.moment_inertia, abs=1e-11)
