import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import run, run_json, write_scene
from truespin.errors import InputError
from truespin.units import table
from truespin.units.parse import parse_grade, parse_length_unit, parse_quantity

INCH, POUND = 0.0254, 0.45359237
READINGS = {
    table.SPEED: {
        100
        * math.pi: "3000 rpm|3000rpm|3000 RPM|3000 rev/min|3000 r/min|3000 1/min|3000 min^-1|3 000 rpm|50 Hz"
        "|50 rev/s|3000 min⁻¹|3000/min|3\u202f000 rpm|3'000 rpm|3000 revolutions per minute|3e3 rpm",
        314.16: "314.16 rad/s",
        400 * math.pi: "12 krpm",
    },
    table.LENGTH: {
        0.075: "75 mm|75mm| 75 MM |7.5 cm|7,5 cm|0,075 m|7.5e-2 m|75 millimetres|75\xa0mm|+75 mm|７５ mm",
        INCH / 2: '.5 in|0.5"|1/2 in|½ in|0.5″|0.500 in.',
        1.5 * INCH: "1 1/2 in|1½ in|1-1/2 in",
        2 * INCH: "2 inches",
        4e-5: "40 um|40 µm|40 μm|40 microns",
        0.002 * INCH: "2 mil|2 thou",
        0: "0 mm|8e-31 mm",
        -0.02: "−20 mm|-20 mm|–20 mm",
        1.2345: "1,234.5 mm|1.234,5 mm|1 234,5 mm",
    },
    table.MASS: {
        5: "5 kg|5 Kg",
        0.5: "500 g|500 grams|500 gm",
        2.5e-4: "250 mg",
        2000: "2 t",
        POUND / 8: "2 oz",
        2 * POUND: "2 lb|2 lbs",
    },
    table.ANGLE: {math.pi / 2: "90 deg|90°|90º|90 degrees", -math.pi / 2: "-90 deg", 1.5: "1.5 rad"},
    table.DENSITY: {
        7850: "7850 kg/m3|7850 kg/m^3|7850 kg/m³|7.85 g/cm3|7,85 g/cc|7.85 kg/dm3|7.85e-9 t/mm3",
        0.284 * POUND / INCH**3: "0.284 lb/in3",
    },
    table.UNBALANCE: {
        1.2e-4: "120 g mm|120 g-mm|120 g·mm|120 gmm",
        POUND / 8 * INCH: "2 oz-in|2 oz.in|2 in-oz",
        0.5: "0.5 kg*m",
    },
    table.INERTIA: {9e-4: "900 kg mm2|900 kg·mm²|9 kg cm^2"},
    table.STIFFNESS: {1e6: "1 MN/m|1000 N/mm|1 N/µm|1e6 N/m"},
    table.DAMPING: {100: "100 N s/m|100 Ns/m|0.1 N·s/mm"},
}


@pytest.mark.parametrize(
    ("kind", "typed", "value"),
    [
        (kind, typed, value)
        for kind, rows in READINGS.items()
        for value, row in rows.items()
        for typed in row.split("|")
    ],
)
def test_quantities_are_read_as_people_type_them(kind, typed, value):
    assert parse_quantity(typed, kind) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("kind", "typed", "words"),
    [
        (table.SPEED, "3,000 rpm", ["ambiguous", "3000 rpm"]),
        (table.SPEED, "3.000 rpm", ["ambiguous", "3000 rpm"]),
        (table.SPEED, "2.850 1/min", ["ambiguous", "2850 rpm", "2.85 rpm"]),
        (table.SPEED, "1.455 rpm", ["1455 rpm", "1.4550 rpm"]),
        (table.SPEED, "100.000 rpm", ["ambiguous"]),
        (table.UNBALANCE, "50 mg", ["a mass, not an unbalance"]),
        (table.UNBALANCE, "5 gm", ["a mass, not an unbalance"]),
        (table.SPEED, "3000", ["no unit", "rpm", "Hz", "rad/s"]),
        (table.SPEED, "3000 mm", ["a length, not a speed"]),
        (table.SPEED, "50 1/s", ["Hz or rad/s"]),
        (table.LENGTH, "nan mm", ["not a number"]),
        (table.LENGTH, "1e999 mm", ["not a number"]),
        (table.LENGTH, "1e200 mm", ["out of range"]),
        (table.LENGTH, "1.2.3 mm", ["not a number"]),
        (table.LENGTH, "1/0 in", ["not a unit"]),
        (table.LENGTH, "1 ft 2 in", ["not a unit"]),
        (table.LENGTH, "", ["not a number"]),
        (table.MASS, "5 gr", ["grams or grains"]),
        (table.MASS, "5 Mg", ["milligrams or tonnes"]),
        (table.MASS, "-5 kg", ["negative"]),
    ],
)
def test_what_could_be_misread_is_refused(kind, typed, words):
    with pytest.raises(InputError) as refusal:
        parse_quantity(typed, kind)
    assert all(word in refusal.value.message for word in words)


@pytest.mark.parametrize(
    ("typed", "value"), [("G6.3", 6.3e-3), ("G 6,3", 6.3e-3), ("g2.5", 2.5e-3), ("6.3", 6.3e-3)]
)
def test_grades(typed, value):
    assert parse_grade(typed) == pytest.approx(value)


@pytest.mark.parametrize("typed", ["G", "G0", "fine", "6.3 kg", "-1"])
def test_what_is_no_grade_is_refused(typed):
    with pytest.raises(InputError, match="not a balance grade"):
        parse_grade(typed)


def test_a_model_unit_is_a_name_or_a_length():
    assert [parse_length_unit(typed) for typed in ("MM", "inches", "0.846 m")] == [1e-3, INCH, 0.846]


@given(st.floats(1e-6, 1e6), st.sampled_from(sorted(table.MASS.units)))
def test_a_written_number_reads_back(number, unit):
    assert parse_quantity(f"{number!r} {unit}", table.MASS) == number * table.MASS.units[unit]


@given(st.text("0123456789.,/ -+e½mkg°\"'", max_size=12), st.sampled_from(table.KINDS))
def test_any_text_is_a_finite_number_or_our_own_error(typed, kind):
    try:
        value = parse_quantity(typed, kind)
    except InputError as refusal:
        assert refusal.message
    else:
        assert math.isfinite(value)


def test_flags_and_scenes_read_alike(tmp_path):
    mass = [{"mass": "1 kg", "radius": "1 mm"}]
    in_scene = run_json("inspect", write_scene(tmp_path, speed="3 000 rpm", mass=mass))
    in_flag = run_json("inspect", write_scene(tmp_path, speed="1 rpm", mass=mass), "--speed", "50 Hz")
    assert in_scene["speed_rad_s"] == pytest.approx(100 * math.pi) == in_flag["speed_rad_s"]
    status, _, errors = run("inspect", tmp_path / "scene.toml", "--speed", "3,000 rpm")
    assert status == 2 and "--speed" in errors and '"3000 rpm"' in errors
