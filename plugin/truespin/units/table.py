"""The kinds of quantity, and the size in SI of each unit that they may be typed in."""

import math

from truespin.frozen import frozen

INCH = 0.0254
POUND = 0.45359237
OUNCE = POUND / 16
GRAVITY = 9.80665
POUND_FORCE = POUND * GRAVITY
RPM = math.tau / 60


@frozen(eq=False)
class Kind:
    """`units` are keyed in lower case, without separators. `usual` are the spellings that errors offer."""

    name: str
    units: dict[str, float]
    usual: tuple[str, ...]
    signed: bool = False


_SPELLINGS = {
    "um": "μm micron microns micrometre micrometres micrometer micrometers",
    "mm": "millimetre millimetres millimeter millimeters",
    "cm": "centimetre centimetres centimeter centimeters",
    "m": "metre metres meter meters",
    "in": "inch inches",
    "ft": "foot feet",
    "mil": "mils thou",
    "mg": "milligram milligrams",
    "g": "gm gms gram grams gramme grammes",
    "kg": "kgs kilo kilos kilogram kilograms kilogramme kilogrammes",
    "t": "tonne tonnes",
    "oz": "ounce ounces",
    "lb": "lbs lbm pound pounds",
    "deg": "degs degree degrees",
    "rad": "rads radian radians",
    "rev": "revs revolution revolutions",
    "s": "sec second seconds",
    "min": "minute minutes",
    "hz": "hertz",
    "n": "newton newtons",
    "cm3": "cc ml",
    "/": "per",
}
SYMBOL_OF = {word: symbol for symbol, words in _SPELLINGS.items() for word in words.split()}

AMBIGUOUS = {
    "gr": "may be grams or grains: write g",
    "ton": "may be metric, short or long: write t, kg or lb",
    "tons": "may be metric, short or long: write t, kg or lb",
    "Mg": "may be milligrams or tonnes: write mg or t",
    "1/s": "may count turns or radians: write Hz or rad/s",
    "mN/m": "may be milli or mega: write N/m or MN/m",
}

_METRES = {
    "um": 1e-6,
    "mm": 1e-3,
    "cm": 1e-2,
    "dm": 0.1,
    "m": 1.0,
    "mil": INCH / 1000,
    "in": INCH,
    "ft": 12 * INCH,
}
_KILOGRAMS = {"mg": 1e-6, "g": 1e-3, "kg": 1.0, "t": 1e3, "oz": OUNCE, "lb": POUND}
_NEWTONS = {"n": 1.0, "kn": 1e3, "mn": 1e6, "gn": 1e9, "kgf": GRAVITY, "lbf": POUND_FORCE, "lb": POUND_FORCE}
_PER_MINUTE = ("rpm", "rev/min", "r/min", "u/min", "tr/min", "1/min", "/min", "min1", "cpm")


def _by_length(spelling: str, sizes: dict[str, float], power: int) -> dict[str, float]:
    return {
        spelling.format(symbol, length): size * metres**power
        for symbol, size in sizes.items()
        for length, metres in _METRES.items()
    }


LENGTH = Kind("a length", _METRES | {'"': INCH, "''": INCH}, ("mm", "m", "in"), signed=True)
MASS = Kind("a mass", _KILOGRAMS, ("g", "kg", "oz", "lb"))
ANGLE = Kind(
    "an angle", {"deg": math.tau / 360, "°": math.tau / 360, "rad": 1.0}, ("deg", "rad"), signed=True
)
SPEED = Kind(
    "a speed",
    dict.fromkeys(_PER_MINUTE, RPM)
    | dict.fromkeys(("hz", "rev/s", "r/s", "rps"), math.tau)
    | {"krpm": 1000 * RPM, "khz": 1000 * math.tau, "rad/s": 1.0},
    ("rpm", "Hz", "rad/s"),
)
DENSITY = Kind(
    "a density", _by_length("{}/{}3", _KILOGRAMS, -3) | {"kg/l": 1e3}, ("kg/m3", "g/cm3", "lb/in3")
)
UNBALANCE = Kind(
    "an unbalance",
    # Without "gm", which is more often grams; and length first only where that is usual, as "mg" is a mass.
    {spelling: size for spelling, size in _by_length("{}{}", _KILOGRAMS, 1).items() if spelling != "gm"}
    | {"inoz": INCH * OUNCE, "inlb": INCH * POUND, "mmg": 1e-6},
    ("g mm", "kg m", "oz in"),
)
INERTIA = Kind("a moment of inertia", _by_length("{}{}2", _KILOGRAMS, 2), ("kg mm2", "kg m2", "lb in2"))
FORCE = Kind("a force", _NEWTONS, ("N", "kN", "lbf"))
STIFFNESS = Kind("a stiffness", _by_length("{}/{}", _NEWTONS, -1), ("MN/m", "N/mm", "lbf/in"))
DAMPING = Kind("a damping", _by_length("{}s/{}", _NEWTONS, -1) | {"kg/s": 1.0}, ("N s/m", "lbf s/in"))
MODULUS = Kind(
    "a modulus",
    {"pa": 1.0, "mpa": 1e6, "gpa": 1e9, "n/mm2": 1e6, "n/m2": 1.0}
    | {name: factor * POUND_FORCE / INCH**2 for name, factor in (("psi", 1), ("ksi", 1e3), ("mpsi", 1e6))},
    ("GPa", "MPa", "psi"),
)
SHARE = Kind("a share", {"%": 0.01, "percent": 0.01}, ("%",))

KINDS = (LENGTH, MASS, ANGLE, SPEED, DENSITY, UNBALANCE, INERTIA, FORCE, STIFFNESS, DAMPING, MODULUS, SHARE)


def length_symbol(metres: float) -> str | None:
    """The unit of this size, if there is one."""
    return next((symbol for symbol, size in _METRES.items() if math.isclose(size, metres)), None)
