from collections import defaultdict
from unittest.mock import patch

import numpy as np
import trimesh
from hypothesis import given, settings
from hypothesis import strategies as st

from truespin.geometry.repair import pairs

BALL = trimesh.creation.icosphere(1).faces.astype(np.int32)


def by_dictionary(faces):
    sides = defaultdict(list)
    for number, (a, b, c) in enumerate(faces.tolist()):
        for side in ((a, b), (b, c), (c, a)):
            sides[side].append(number)
    if any(len(each) > 1 for each in sides.values()):
        return None
    return sorted(sorted(own + sides[b, a]) for (a, b), own in sides.items() if a < b and (b, a) in sides)


def listed(found):
    return found and sorted(map(sorted, np.transpose(found).tolist()))


@settings(max_examples=100)
@given(
    st.sets(st.integers(0, 79)),
    st.lists(st.tuples(st.integers(0, 79), st.sampled_from([1, -1])), max_size=1),
    st.sampled_from([1, 1000, 2**25]),
)
def test_a_ball_with_holes_and_extra_triangles_pairs_as_in_a_dictionary(dropped, extra, spacing):
    """Far-spaced vertex numbers overflow the keys, as those of a huge mesh do."""
    faces = np.vstack([np.delete(BALL, list(dropped), axis=0), *(BALL[row, ::way] for row, way in extra)])
    with patch.object(pairs, "_BLOCK", 7):
        assert listed(pairs.sound_pairs(faces * spacing)) == by_dictionary(faces)
