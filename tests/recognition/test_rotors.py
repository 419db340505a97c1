"""What turns in machines that are built here, so that each body's role is known."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from models.make import around, box
from tests.recognition import assemblies as kinds
from tests.recognition.assemblies import drum, ring
from tests.recognition.shapes import anywhere, bodies_of, miss, write_obj
from tests.support import run, run_json, write_scene
from truespin.recognition.rotor.propose import SeveralRotors, find_rotor

STEEL = "--units", "mm", "--material", "steel"


def roles(result):
    return {body["name"]: body["role"] for body in result["assembly"]["bodies"]}


@pytest.mark.parametrize("kind", kinds.PLAIN)
def test_the_rotor_is_found_without_doubt(kind):
    turning, still = kind()
    found = find_rotor(bodies_of(turning | still))
    assert (set(found.named("rotor")), found.diagnostics) == (set(turning), ())
    if still:
        assert miss(found.axis.axis, [0, 0, 0], [0, 0, 1]) == pytest.approx((0, 0), abs=1e-4)


@pytest.mark.parametrize("kind", kinds.DOUBTFUL)
def test_a_second_reading_is_undecided_until_the_rotor_is_named(kind):
    turning, still = kind()
    bodies = bodies_of(turning | still)
    (doubt,) = find_rotor(bodies).diagnostics
    assert (doubt.status, "--rotor" in doubt.text()) == ("undecided", True)
    named = find_rotor(bodies, [next(iter(turning))])
    assert (set(named.named("rotor")), named.diagnostics) == (set(turning), ())


@pytest.mark.parametrize("kind", kinds.LINKED)
def test_a_linkage_or_a_cam_is_undecided_though_its_crank_is_named(kind):
    turning, rest = kind()
    bodies = bodies_of(turning | rest)
    assert find_rotor(bodies).diagnostics[0].status == "undecided"
    doubt = find_rotor(bodies, list(turning)).diagnostics[0]
    assert (doubt.code, doubt.status) == ("mechanism-not-recognised", "undecided")


def test_a_lever_that_only_the_shaft_holds_is_asked_about():
    turning, still = kinds.lever_on_a_shaft()
    bodies = bodies_of(turning | still)
    (doubt,) = find_rotor(bodies).diagnostics
    assert (doubt.bodies, doubt.status) == (("lever", "grip"), "undecided")
    assert "--rotor disc --rotor lever" in doubt.text()
    (said,) = find_rotor(bodies, ["disc"]).diagnostics
    assert (said.bodies, said.status) == (doubt.bodies, None)
    both = find_rotor(bodies, ["disc", "lever"])
    assert (set(both.named("rotor")), both.diagnostics) == (set(turning), ())


def test_a_body_that_is_exported_twice_is_not_loose():
    disc = ring(5, 40, 0, 10)
    assert find_rotor(bodies_of({"disc": disc, "copy": disc})).diagnostics == ()


@settings(max_examples=12)
@given(st.sampled_from(kinds.PLAIN), st.integers(0, 1000), st.randoms(use_true_random=True))
def test_moving_turning_renaming_and_reordering_change_no_role(kind, seed, random):
    turning, still = kind()
    shapes = turning | still
    misleading = [f"{random.choice(['rotor', 'housing', 'Body'])} {number}" for number in range(len(shapes))]
    names = dict(zip(random.sample(list(shapes), len(shapes)), misleading, strict=True))
    moved = find_rotor(bodies_of({new: shapes[old] for old, new in names.items()}, anywhere(seed)))
    drawn = find_rotor(bodies_of(shapes))
    assert {old: moved.roles[new].role for old, new in names.items()} == {
        name: each.role for name, each in drawn.roles.items()
    }


@pytest.mark.parametrize(
    ("kind", "places", "count"),
    [
        (kinds.on_pedestals, (-50, 50), 0),
        (kinds.through_a_guard, (-50, 50), 0),
        (kinds.idler, (-55, 55), 0),
        (kinds.in_bushes, (-50, 50), 2),
        (kinds.in_ball_bearings, (-30, 30), 16),
    ],
)
def test_bearings_are_where_the_model_has_them(kind, places, count):
    turning, still = kind()
    found = find_rotor(bodies_of(turning | still))
    assert [1e3 * at for at in found.bearings] == pytest.approx(places, abs=0.01)
    assert len(found.named("bearing")) == count


def test_a_housed_rotor_turns_alone_and_init_writes_the_same(tmp_path):
    model = write_obj(tmp_path / "m.obj", *kinds.housed())
    result = run_json("balance", model, *STEEL, "--speed", "3000rpm")
    assert (result["verdict"]["status"], roles(result)) == ("balanced", {"a": "rotor", "b": "stationary"})
    polygon = 24 * math.sin(math.pi / 24)
    assert result["mass_properties"]["volume_m3"] * 1e9 == pytest.approx(polygon * (900 * 10 + 16 * 50))
    run("init", model, *STEEL, "--speed", "3000rpm", "-o", tmp_path / "m.toml")
    again = run_json("balance", tmp_path / "m.toml")
    assert (again["verdict"]["status"], roles(again), again["warnings"]) == ("balanced", roles(result), [])
    assert [each["at_m"] for each in again["bearings"]] == pytest.approx([-0.0125, 0.0125])
    run("inspect", model, *STEEL, "--report", tmp_path / "m.html")
    assert "stationary</span>" in (tmp_path / "m.html").read_text(encoding="utf-8")


def test_with_an_axis_or_in_a_scene_all_turns_with_a_warning_that_can_be_settled(tmp_path):
    model = write_obj(tmp_path / "m.obj", *kinds.housed())
    part = {"file": "m.obj", "units": "mm", "material": "steel"}
    for given_so in (
        [model, *STEEL, "--axis", "z"],
        [write_scene(tmp_path, part=[part], axis={"direction": "z"})],
    ):
        result = run_json("inspect", *given_so)
        (found,) = (each for each in result["diagnostics"] if each["code"] == "bodies-not-turning")
        assert (set(roles(result).values()), found["bodies"]) == ({"rotor"}, ["b"])
        assert result["verdict"]["status"] == "undecided"
        assert run_json("inspect", *given_so, "--bodies", "*")["verdict"]["status"] == "unbalanced"


def test_several_rotors_are_listed_and_one_is_chosen(tmp_path):
    model = write_obj(tmp_path / "m.obj", *kinds.gear_pair())
    status, _, errors = run("inspect", model, *STEEL)
    assert (status, "--rotor gear" in errors, "--rotor pinion" in errors) == (2, True, True)
    result = run_json("inspect", model, *STEEL, "--rotor", "pin")
    assert roles(result) == {
        "gear": "other",
        "shaft": "other",
        "plate": "stationary",
        "pinion": "rotor",
        "pin": "rotor",
    }
    assert result["axis"]["origin_m"] == pytest.approx([0.056, 0, 0], abs=1e-7)


def test_a_braked_disc_on_an_overhung_shaft_is_not_left_out_in_silence():
    still = {"block": kinds.pedestal(6, -60, -20), "pad": box((-60, -30), (-8, 8), (-20, 0))}
    shapes = {"wheel": kinds.pulley(6, 20, 40, 60), "shaft": drum(6, -60, 40), "disc": ring(6, 40, 0, 5)}
    found = find_rotor(bodies_of(shapes | still), ["wheel"])
    assert [each.bodies for each in found.diagnostics] == [("disc",)]


def test_a_belt_drive_has_two_rotors_and_the_belt_turns_with_neither():
    turning, rest = kinds.pulleys_with_a_belt()
    bodies = bodies_of(turning | rest)
    with pytest.raises(SeveralRotors, match="has 2 rotors"):
        find_rotor(bodies)
    found = find_rotor(bodies, ["pulley"])
    assert (set(found.named("rotor")), set(found.named("other"))) == (set(turning), {"idler", "pin", "belt"})


@pytest.mark.parametrize("bore", [0, 10])
def test_fans_round_a_frame_go_round_with_it_only_if_it_has_something_to_turn_on(bore):
    frame = kinds.gear(3, 120, 6) + around(3, lambda _: drum(3, 3, 30, 80))
    fans = kinds.each("fan", 3, kinds.fan(3.1, at=20).translate((80, 0, 0)))
    if bore:
        found = find_rotor(bodies_of({"frame": frame - drum(bore, -9, 9)} | fans))
        assert (len(found.named("rotor")), found.diagnostics[0].status) == (4, "undecided")
    else:
        with pytest.raises(SeveralRotors, match="has 3 rotors"):
            find_rotor(bodies_of({"frame": frame} | fans))


def test_a_name_adds_a_doubt_but_gives_no_role():
    shaft, disc, case = drum(5, -40, 40), ring(5, 40, -30, -20), ring(5, 25, 10, 20)
    found = find_rotor(bodies_of({"a": shaft, "b": disc, "bearing housing": case}))
    assert (len(found.named("rotor")), found.diagnostics[0].bodies) == (3, ("bearing housing",))


def test_a_small_body_that_touches_nothing_is_left_out_with_a_doubt():
    found = find_rotor(bodies_of({"a": ring(5, 40, 0, 10), "b": box((20, 24), (0, 4), (14, 18))}))
    assert (found.named("stationary"), found.diagnostics[0].status) == (["b"], "undecided")


@pytest.fixture
def plugged(tmp_path):
    plug = drum(4, 0, 10, 30)
    return write_obj(tmp_path / "m.obj", {"disc": ring(5, 40, 0, 10) - plug, "plug[1]": plug})


def test_bodies_take_their_own_materials(plugged, tmp_path):
    flags = (
        "--units",
        "mm",
        "--material",
        "*=PLA",
        "--material",
        "disc=aluminium",
        "--material",
        "PLUG[*=brass",
    )
    run("init", plugged, *flags, "-o", tmp_path / "m.toml")
    volume = 24 * math.sin(math.pi / 24) * 16 * 10e-9
    for result in (run_json("inspect", plugged, *flags), run_json("inspect", tmp_path / "m.toml")):
        mass = result["mass_properties"]
        assert mass["mass_kg"] * mass["center_m"][0] == pytest.approx((8500 - 2700) * volume * 0.03, rel=1e-5)


def test_an_excluded_body_is_ignored(plugged):
    assert roles(run_json("inspect", plugged, *STEEL, "--exclude", "p*")) == {
        "disc": "rotor",
        "plug[1]": "ignored",
    }


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--material", "steel", "--material", "plog*=brass"], 'No body is named "plog*"'),
        (["--material", "disc=steel"], '"plug[1]" has no material'),
        (["--material", "disc=cheese"], "cheese"),
        (["--material", "steel", "--rotor", "disk"], 'Did you mean "disc"'),
        (["--material", "steel", "--exclude", "*"], "Every body is excluded"),
    ],
)
def test_a_wrong_name_is_refused(plugged, flags, words):
    status, _, errors = run("balance", plugged, *flags)
    assert (status, words in errors) == (2, True)


@pytest.mark.parametrize("method", [(), ("--drill", "5mm")])
def test_an_exported_scene_keeps_what_is_left_out(tmp_path, method):
    turning, still = kinds.in_bushes()
    model = write_obj(tmp_path / "m.obj", turning, still)
    result = run_json("balance", model, *STEEL, *method, "--export", tmp_path / "out")
    model.unlink()
    again = run_json("inspect", tmp_path / "out/balanced.toml")
    assert (roles(again), again["warnings"]) == (roles(result), [])
