"""The ways in which a rotor as made differs from its drawing. Each field is the scene's key of that name.

`spread` says how a size falls within its limit: uniformly, normally with 3σ at the limit, or always at it.
Names may hold `*`, and each thing named varies on its own.
"""

import unicodedata
from collections.abc import Sequence
from fnmatch import fnmatchcase
from typing import Literal

from truespin.frozen import frozen

Spread = Literal["uniform", "normal", "limit"]
Names = tuple[str, ...]

SAMPLES = 100_000  # unless asked otherwise
MOST_SAMPLES = 20_000_000  # whose results take 800 MB


@frozen
class Margin:
    """A tolerance on a mass, to either side: a share of it, or an amount."""

    share: float = 0.0
    mass: float = 0.0


@frozen
class Fit:
    """The part sits off centre by half the clearance, in any direction."""

    part: Names
    clearance: float
    spread: Spread = "limit"


@frozen
class Runout:
    """The part is machined off centre, by half the total indicator reading."""

    part: Names
    runout: float
    spread: Spread = "uniform"


@frozen
class Tilt:
    """The part leans about the point of the axis at `at`: by default, level with its centre of mass."""

    part: Names
    angle: float
    at: float | None = None
    spread: Spread = "uniform"


@frozen
class UnevenDensity:
    """The density changes steadily across the part, by this share from one side to the other."""

    part: Names
    difference: float
    spread: Spread = "uniform"


@frozen
class Void:
    """A spherical void, at any angle, in a share `chance` of the castings."""

    part: Names
    diameter: float
    radius: float
    at: float | None = None
    chance: float = 1.0
    spread: Spread = "limit"


@frozen
class Bow:
    """The shaft is an arc through the outer bearings. `runout` is the reading midway between them."""

    runout: float
    spread: Spread = "uniform"


@frozen
class Ring:
    """The turning ring of an outer bearing holds the journal off centre, by half its runout."""

    runout: float
    bearing: Names = ("*",)
    spread: Spread = "uniform"


@frozen
class Key:
    """A key leaves `length` of its seat empty, where the model has metal."""

    length: float
    width: float
    depth: float
    radius: float
    at: float
    angle: float = 0.0
    density: float = 7850.0
    spread: Spread = "uniform"


@frozen
class MassScatter:
    """`part` names parts and point masses; `piston` and `rod` name cylinders."""

    tolerance: Margin
    part: Names = ()
    piston: Names = ()
    rod: Names = ()
    spread: Spread = "uniform"


@frozen
class BladeMass:
    """Each of `count` evenly spaced blades is too heavy or too light, by a mass that acts at `radius` and `at`."""

    count: int
    tolerance: Margin
    radius: float
    at: float
    spread: Spread = "uniform"


@frozen
class Misplacement:
    """A correction is made, with errors of mass and angle: the drawing's, or with `each`, every rotor's own."""

    tolerance: Margin | None = None
    angle: float = 0.0
    each: bool = False
    spread: Spread = "uniform"


ErrorSource = (
    Fit | Runout | Tilt | UnevenDensity | Void | Bow | Ring | Key | MassScatter | BladeMass | Misplacement
)

ERROR_SOURCES: dict[str, type[ErrorSource]] = {
    "fit": Fit,
    "runout": Runout,
    "tilt": Tilt,
    "density": UnevenDensity,
    "void": Void,
    "bow": Bow,
    "ring": Ring,
    "key": Key,
    "mass": MassScatter,
    "blade": BladeMass,
    "correction": Misplacement,
}


def source_word(source: ErrorSource) -> str:
    return next(word for word, kind in ERROR_SOURCES.items() if isinstance(source, kind))


def matching(patterns: Names, names: Sequence[str]) -> list[int]:
    """The places of the names that any pattern fits. Only a name that is not there is read as a pattern."""

    def as_read(text: str) -> str:
        return " ".join(unicodedata.normalize("NFKC", text).casefold().split())

    def fits(name: str, pattern: str) -> bool:
        return name == pattern if pattern in names else fnmatchcase(as_read(name), as_read(pattern))

    return [index for index, name in enumerate(names) if any(fits(name, pattern) for pattern in patterns)]
