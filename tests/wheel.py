"""The closed form of the eccentric wheel that each host is asked about, in millimetres at unit density.

A disc ⌀120 × 30 on z with a bore ⌀20. A pocket ⌀14 × 12 is in its top at (35, 0), and one ⌀10 × 8 in its
bottom at (0, 30).
"""

import cmath
import math

import pytest

STEEL = 7850e-9
# Radius, height, and the centre as x + iy and z. All but the first are cut away.
CYLINDERS = [(60, 30, 0j, 15), (10, 30, 0j, 15), (7, 12, 35 + 0j, 24), (5, 8, 30j, 4)]
_LUMPS = [
    ((-1 if index else 1) * math.pi * radius**2 * height, place, level)
    for index, (radius, height, place, level) in enumerate(CYLINDERS)
]
VOLUME = sum(volume for volume, _, _ in _LUMPS)
LEVEL = sum(volume * level for volume, _, level in _LUMPS) / VOLUME
STATIC = sum(volume * place for volume, place, _ in _LUMPS)
COUPLE = sum(volume * place * (level - LEVEL) for volume, place, level in _LUMPS)


def assert_unbalance(found, share):
    """`found` is the JSON's `unbalance` of the wheel in steel."""
    static = cmath.rect(found["static_kg_m"], math.radians(found["static_angle_deg"]))
    couple = cmath.rect(found["couple_kg_m2"], math.radians(found["couple_angle_deg"]))
    assert static == pytest.approx(STATIC * STEEL * 1e-3, rel=share, abs=0)
    assert couple == pytest.approx(COUPLE * STEEL * 1e-6, rel=share, abs=0)
