import math

import pytest

from truespin.units.display import IMPERIAL, METRIC, degrees, digits


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0, "0"),
        (3.14159, "3.142"),
        (1200.4, "1200"),
        (123456.7, "123457"),
        (0.00012346, "0.0001235"),
        (2e-12, "2.0e-12"),
    ],
)
def test_digits(value, text):
    assert digits(value) == text


def test_angles_stay_below_a_full_turn():
    assert degrees(-1e-17) == 0
    assert METRIC.angle(math.radians(359.97)) == "0.0°"
    assert METRIC.angle(-math.pi / 2) == "270.0°"


def test_workshop_units():
    assert [METRIC.mass(0.0037), METRIC.mass(116.1), METRIC.unbalance(1.2e-4)] == [
        "3.7 g",
        "116.1 kg",
        "120 g·mm",
    ]
    assert [IMPERIAL.mass(0.028349523), IMPERIAL.length(0.0508), IMPERIAL.force(4.4482216)] == [
        "1 oz",
        "2 in",
        "1 lbf",
    ]
    assert METRIC.point((1e-17, -1e-17, 0.04)) == "(0, 0, 40) mm"
