"""What users have stored opens whole. The files beside this are never edited."""

import math
from pathlib import Path

import pytest

from tests.support import run_json
from truespin.scene.load import load_machine

FORMAT_1 = Path(__file__).parent / "format-1"


def test_a_rotor_of_format_1():
    result = run_json("spin", FORMAT_1 / "rotor.toml", status=1)
    assert result["mass_properties"]["mass_kg"] == pytest.approx(0.99)
    assert [bearing["force_n"] for bearing in result["before"]["bearings"]] == pytest.approx([5.5, 5.5])
    machine = load_machine(FORMAT_1 / "rotor.toml")
    (left, _), (drilled, bolted) = machine.bearings, machine.planes
    assert (left.stiffness, left.damping, left.rating, left.kind) == ((1e6, 2e6), (100, 100), 5e3, "roller")
    assert (drilled.drill.max_depth, drilled.drill.point, drilled.limit) == pytest.approx(
        (0.04, math.radians(118), 1e-4)
    )
    assert (bolted.slots.weights, bolted.slots.blocked, bolted.slots.per_slot) == ((1e-3, 5e-3), (1,), 2)
    assert (len(machine.sections), len(machine.scatter)) == (1, 1)


def test_an_engine_of_format_1():
    result = run_json("balance", FORMAT_1 / "engine.toml")
    assert result["bob_weights"][0]["mass_kg"] == pytest.approx(0.3 + 0.6 * 0.6)
    machine = load_machine(FORMAT_1 / "engine.toml")
    assert (machine.cylinders[0].offset, machine.cylinders[0].rod.center) == pytest.approx(
        (0.005, 0.03 + 0.001j)
    )
    assert machine.linkages[0].crossed and machine.shafts[0].position == pytest.approx(0.08j)


def test_a_field_file_of_format_1():
    # Counted with the weights, 5 g at 0° adds 10 at -90°; so 5 g at 270° adds 10 at 180°.
    (correction,) = run_json("field", FORMAT_1 / "field.toml")["corrections"]
    assert (correction["mass_kg"], correction["angle_deg"]) == pytest.approx((0.005, 270))
