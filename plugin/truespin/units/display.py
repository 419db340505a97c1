"""SI values as text in workshop units, with sensible digits."""

import cmath
import math
from collections.abc import Callable, Iterable

from truespin.frozen import frozen
from truespin.units.table import INCH, OUNCE, POUND, POUND_FORCE, RPM


def digits(value: float, significant: int = 4) -> str:
    """Plain decimals over the range that people work in, and an exponent outside it."""
    if value == 0:
        return "0"
    if not 1e-4 <= abs(value) < 1e9:
        return f"{value:.{1 if abs(value) < 1 else significant - 1}e}"
    decimals = max(0, significant - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def counted(number: int, thing: str, things: str = "") -> str:
    return f"{number:,} {thing if number == 1 else things or thing + 's'}"


def degrees(angle: float) -> float:
    """Radians to degrees in [0, 360), where a rounding error below zero counts as zero."""
    value = math.degrees(angle) % 360
    return 0.0 if value > 360 - 1e-9 else value


@frozen
class Unit:
    """Call it for text; `of` gives the bare number, for an axis labelled with `symbol`."""

    symbol: str
    size: float
    significant: int = 4
    step: float = 0.0  # what is rounded away: a position of 1e-17 m is zero
    larger: "Unit | None" = None
    least: float = 10.0  # as a larger unit, the value from which it takes over
    decimals: int | None = None  # the most that a workshop can use, as long as three digits remain

    def of(self, value: float) -> float:
        return value / self.size

    def __call__(self, value: float) -> str:
        if self.larger and abs(value) >= self.larger.size * self.larger.least:
            return self.larger(value)
        rounded = round(value / self.step) * self.step if self.step else value
        number = self.of(rounded)
        if self.decimals is not None and number:
            number = round(number, max(self.decimals, 2 - math.floor(math.log10(abs(number)))))
        return f"{digits(number, self.significant)} {self.symbol}"

    def above(self, noise: float) -> Callable[[float], str]:
        """The same, but what is no more than `noise` is shown as 0."""
        return lambda value: self(value if abs(value) > noise else 0.0)


@frozen
class Display:
    mass: Unit
    length: Unit
    position: Unit
    depth: Unit
    fine_length: Unit
    unbalance: Unit
    couple: Unit
    force: Unit
    moment: Unit
    inertia: Unit
    density: Unit
    speed: Unit = Unit("rpm", RPM, 5)
    energy: Unit = Unit("J", 1.0, larger=Unit("kJ", 1e3))
    velocity: Unit = Unit("m/s", 1.0)

    def uncertainty(self, length: float) -> str:
        """It is never known to more than two digits."""
        return f"±{self.fine_length(float(f'{length:.2g}'))}"

    def rough_speed(self, speed: float) -> str:
        return f"{digits(float(f'{self.speed.of(speed):.3g}'))} {self.speed.symbol}"

    @staticmethod
    def angle(angle: float) -> str:
        return f"{round(degrees(angle), 1) % 360:.1f}°"

    @staticmethod
    def direction(components: Iterable[float]) -> str:
        rounded = [round(float(value), 5) + 0.0 for value in components]
        if sorted(map(abs, rounded)) == [0, 0, 1]:
            return f"{'+' if sum(rounded) > 0 else '-'}{'xyz'[list(map(abs, rounded)).index(1)]}"
        return f"({', '.join(f'{value:g}' for value in rounded)})"

    def size(self, sides: Iterable[float]) -> str:
        return f"{' × '.join(digits(self.length.of(side)) for side in sides)} {self.length.symbol}"

    def point(self, coordinates: Iterable[float]) -> str:
        numbers = (self.length(value).partition(" ")[0] for value in coordinates)
        return f"({', '.join(numbers)}) {self.length.symbol}"


METRIC = Display(
    mass=Unit("g", 1e-3, larger=Unit("kg", 1.0)),
    length=Unit("mm", 1e-3, 5, step=1e-7),
    position=Unit("mm", 1e-3, 6, step=1e-6, decimals=1),
    depth=Unit("mm", 1e-3, 6, step=1e-7, decimals=2),
    fine_length=Unit("µm", 1e-6, step=1e-12, larger=Unit("mm", 1e-3)),
    unbalance=Unit("g·mm", 1e-6, step=1e-15, larger=Unit("kg·m", 1.0, least=1.0)),
    couple=Unit("g·mm²", 1e-9, step=1e-17, larger=Unit("kg·m²", 1.0, least=0.01)),
    force=Unit("N", 1.0),
    moment=Unit("N·m", 1.0),
    inertia=Unit("kg·mm²", 1e-6),
    density=Unit("kg/m³", 1.0),
)
IMPERIAL = Display(
    mass=Unit("oz", OUNCE, larger=Unit("lb", POUND)),
    length=Unit("in", INCH, 5, step=INCH * 1e-5),
    position=Unit("in", INCH, 6, step=INCH * 1e-4, decimals=3),
    depth=Unit("in", INCH, 6, step=INCH * 1e-5, decimals=4),
    fine_length=Unit("mil", INCH / 1000, step=1e-12),
    unbalance=Unit("oz·in", OUNCE * INCH, step=1e-15),
    couple=Unit("oz·in²", OUNCE * INCH**2, step=1e-17),
    force=Unit("lbf", POUND_FORCE),
    moment=Unit("lbf·in", POUND_FORCE * INCH),
    inertia=Unit("lb·in²", POUND * INCH**2),
    density=Unit("lb/in³", POUND / INCH**3),
    energy=Unit("ft·lbf", 12 * INCH * POUND_FORCE),
    velocity=Unit("ft/s", 12 * INCH),
)
DISPLAYS = {"metric": METRIC, "imperial": IMPERIAL}


def at_angle(value: complex, unit: Unit, noise: float = 0.0) -> str:
    """A size and its direction. Up to `noise` it is rounding, which has neither."""
    if abs(value) <= max(noise, unit.step):
        return unit(0.0)
    return f"{unit(abs(value))} at {Display.angle(cmath.phase(value))}"
