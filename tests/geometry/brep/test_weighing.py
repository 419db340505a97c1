"""Only what moves is integrated exactly, and a part only once."""

from math import pi

import pytest
from OCP.gp import gp_Trsf, gp_Vec
from OCP.TopLoc import TopLoc_Location

import truespin
from tests.geometry.brep.shapes import box, cut, cylinder, save_step
from truespin.geometry.brep import isolation
from truespin.geometry.brep.opening import opened
from truespin.geometry.brep.topology import compound
from truespin.geometry.brep.weighing import weighed

SHAFT, WHEEL, BLOCK = pi * 5**2 * 120, pi * (40**2 - 5**2) * 10, (30 * 70 - pi * 5**2) * 10


@pytest.fixture
def integrated(monkeypatch):
    """The rough volume, in mm³, of each solid that the reader is asked to integrate."""
    found, isolated = [], isolation.isolated

    def spy(reader, path, argument):
        if reader.endswith("weights"):
            found.extend(each.volume * 1e9 for each in argument[1].values())
        return isolated(reader, path, argument)

    monkeypatch.setattr(isolation, "isolated", spy)
    return found


def raised(shape, height):
    (move := gp_Trsf()).SetTranslation(gp_Vec(0, 0, height))
    return shape.Moved(TopLoc_Location(move))


@pytest.fixture
def machine(tmp_path):
    """A wheel on a shaft, which runs in two copies of one block, on a base."""
    wheel = cut(cylinder(40, 10, (0, 0, 55)), cylinder(5, 120))
    block = cut(box(30, 70, 10, (-15, -55, 0)), cylinder(5, 10))
    return save_step(
        tmp_path / "rig.step",
        compound(
            [cylinder(5, 120), wheel, raised(block, 5), raised(block, 105), box(60, 10, 120, (-30, -65, 0))]
        ),
    )


def test_a_body_that_stands_still_is_not_weighed(machine, integrated):
    result = truespin.inspect(truespin.load(machine, density="1 g/cm3"))
    assert result.mass_properties.mass_kg == pytest.approx((SHAFT + WHEEL) * 1e-6, rel=1e-10)
    assert sorted(integrated) == pytest.approx([SHAFT, WHEEL], rel=0.01)


def test_instances_are_weighed_once_and_no_part_again_in_a_later_run(
    machine, integrated, monkeypatch, tmp_path
):
    monkeypatch.setenv("TRUESPIN_CACHE", str(tmp_path / "cache"))
    for chosen in ([3], [2, 3], [0, 2]):
        bodies = weighed(opened(machine, None)[1].only(chosen), machine).bodies
        for index, body in zip(chosen, bodies, strict=True):
            volume, height = {0: (SHAFT, 60), 2: (BLOCK, 10), 3: (BLOCK, 110)}[index]
            assert body.properties.volume * 1e9 == pytest.approx(volume, rel=1e-10)
            assert body.properties.center[2] * 1e3 == pytest.approx(height, abs=1e-8)
    assert integrated == pytest.approx([BLOCK, SHAFT], rel=0.01)
