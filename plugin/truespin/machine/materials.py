"""Named materials, with typical values. A sign-off should give the real density or the weighed mass."""

import re

from truespin.errors import InputError, offer
from truespin.frozen import frozen


@frozen
class Material:
    name: str
    density: float
    youngs_modulus: float


MATERIALS = {
    material.name.lower(): material
    for material in (
        Material("steel", 7850, 205e9),
        Material("stainless steel", 8000, 193e9),
        Material("cast iron", 7200, 110e9),
        Material("ductile iron", 7100, 169e9),
        Material("aluminium", 2700, 69e9),
        Material("titanium", 4430, 114e9),
        Material("magnesium", 1800, 45e9),
        Material("brass", 8500, 100e9),
        Material("bronze", 8800, 105e9),
        Material("copper", 8960, 117e9),
        Material("lead", 11340, 16e9),
        Material("tungsten", 19300, 410e9),
        Material("PLA", 1240, 3.5e9),
        Material("ABS", 1040, 2.2e9),
        Material("PETG", 1270, 2.1e9),
        Material("nylon", 1140, 2.8e9),
        Material("acetal", 1410, 2.9e9),
        Material("polycarbonate", 1200, 2.4e9),
    )
}
_OTHER_NAMES = {
    "aluminum": "aluminium",
    "stainless": "stainless steel",
    "mild steel": "steel",
    "pom": "acetal",
}


def material_named(typed: str) -> Material:
    name = re.sub(r"[\s_-]+", " ", typed).strip().lower()
    if material := MATERIALS.get(_OTHER_NAMES.get(name, name)):
        return material
    names = (material.name for material in MATERIALS.values())
    raise InputError(f'"{typed}" is not a known material. {offer(name, names)} Or give a density.')
