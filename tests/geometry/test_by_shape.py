"""Work that is kept across machines is never that of another shape."""

from dataclasses import replace

import numpy as np
import pytest

from tests.geometry.brep.shapes import box, save_step
from tests.machines import disc
from truespin.geometry.by_shape import by_shape
from truespin.geometry.read import read_solid
from truespin.machine.frames import Axis, Placement
from truespin.machine.solid import Part


def test_only_the_same_solid_density_place_and_axis_share_a_result():
    work = by_shape(8, weighed=True)(lambda parts, axis, *others: object())
    part, axis = disc(3, 0.1, 0.1), Axis.of((0, 0, 0), (0, 0, 1))
    first = work([part], axis)
    assert work([replace(part, name="again")], Axis.of((0, 0, 0), (0, 0, 1))) is first
    for other in (
        disc(3, 0.1, 0.1),
        replace(part, density=2 * part.density),
        part.placed(Placement.move((1e-9, 0, 0))),
    ):
        assert work([other], axis) is not first
    assert work([part], Axis.of((0, 0, 0), (0, 0, 1), (0, 1, 0))) is not first
    assert work([part], axis, 1.0) is not first


def test_a_function_cannot_see_what_its_result_is_not_kept_by():
    seen = by_shape(1)(lambda parts: (parts[0].name, parts[0].density))
    assert seen([replace(disc(3, 0.1, 0.1), name="hub", density=7850)]) == ("", 1.0)


def test_work_on_a_step_file_serves_another_run_only_for_the_same_shape(tmp_path, monkeypatch):
    monkeypatch.setenv("TRUESPIN_CACHE", str(tmp_path / "cache"))
    calls = []

    def static(parts, scale):
        calls.append(scale)
        body = parts[0].properties
        return complex(*body.center[:2]) * body.mass * scale[0], parts[0].placement

    def run(solid, density=1e9, scale=1.0, move=0.0):
        part = Part("part", replace(solid), density).placed(Placement.move((move, 0, 0)))
        work = by_shape(1, made_of=[Placement], weighed=True)(static)
        return work([part], np.array([scale]))[0] * 1000, len(calls)

    path = save_step(tmp_path / "box.step", box(2, 4, 1))
    solid = read_solid(path)
    assert run(solid) == run(solid) == pytest.approx((8 + 16j, 1))
    assert run(solid, density=2e9) == pytest.approx((16 + 32j, 2))
    assert run(solid, scale=3.0) == pytest.approx((24 + 48j, 3))
    assert run(solid, move=0.001) == pytest.approx((16 + 16j, 4))
    assert run(read_solid(path, 0.01)) == pytest.approx((8e4 + 16e4j, 5))
    assert run(read_solid(save_step(path, box(4, 2, 1)))) == pytest.approx((16 + 8j, 6))
    for entry in (tmp_path / "cache").iterdir():
        entry.write_bytes(entry.read_bytes()[:-1])
    assert run(solid) == run(solid) == pytest.approx((8 + 16j, 7))
