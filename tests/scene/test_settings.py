import pytest

from truespin.errors import InputError
from truespin.scene.document import Document
from truespin.scene.settings import parse_setting, with_setting

SCENE = Document(
    {
        "part": [{"file": "models/fan.stl", "material": "steel"}],
        "plane": [{"name": "No. 1"}, {"name": "front"}],
        "mass": {"name": "lump", "radius": "1 mm"},
        "cylinder": [{"name": "2", "rod": {}}, {"name": "1", "rod": {}}],
        "speed": "1 rpm",
    }
)


def edited(key):
    data = with_setting(SCENE, parse_setting(f"{key}=1mm:2mm:2"), 7).data
    return {name: value for name, value in data.items() if value != SCENE.data.get(name)}


@pytest.mark.parametrize(
    ("run", "typed"),
    [
        ("speed=1000rpm:3000rpm:3", ["1000 rpm", "2000 rpm", "3000 rpm"]),
        ("m = 500 g : 1,5 kg : 3", ["0.5 kg", "1 kg", "1.5 kg"]),
        ("a=90deg:0:2", ["90 deg", "0 deg"]),
        ("at=-0.1:0.2mm:4", ["-0.1 mm", "0 mm", "0.1 mm", "0.2 mm"]),
        ("balance_factor=0:1:3", [0, 0.5, 1]),
        ("grade=G1:G6.3:2", ["1 mm/s", "6.3 mm/s"]),
    ],
)
def test_runs_of_values(run, typed):
    setting = parse_setting(run)
    assert [setting.typed(value) for value in setting.values] == typed


@pytest.mark.parametrize(
    "run",
    [
        "speed",
        "=1:2:3",
        "a=1:2",
        "a=1:2:1",
        "a=1:2:2.5",
        "a=1kg:2mm:3",
        "a=1:2furlong:3",
        "a=1.500:3000rpm:2",
    ],
)
def test_bad_runs_are_refused(run):
    with pytest.raises(InputError):
        parse_setting(run)


def test_keys_reach_every_kind_of_value():
    second = {"plane": [{"name": "No. 1"}, {"name": "front", "at": "7 mm"}]}
    assert edited("plane.front.at") == edited("Plane.2.AT") == second
    assert edited("plane.No. 1.at")["plane"][0]["at"] == "7 mm"
    assert edited("mass.radius") == edited("mass.lump.radius") == {"mass": {"name": "lump", "radius": "7 mm"}}
    assert edited("part.fan.move.y")["part"][0]["move"] == ["0 mm", "7 mm", "0 mm"]
    assert edited("part.density") == {"part": [{"file": "models/fan.stl", "density": "7 mm"}]}
    assert [each["rod"] for each in edited("cylinder.*.rod.length")["cylinder"]] == [{"length": "7 mm"}] * 2
    assert [each["rod"] for each in edited("cylinder.1.rod.length")["cylinder"]] == [{}, {"length": "7 mm"}]


@pytest.mark.parametrize(
    ("key", "advice"),
    [
        ("planes.1.at", '"plane"'),
        ("plane.at", "No. 1, front"),
        ("plane.3.at", "which"),
        ("speed.x", "no parts"),
    ],
)
def test_a_key_that_leads_nowhere_is_refused(key, advice):
    with pytest.raises(InputError, match=advice):
        edited(key)
