"""A solid as thin slices across the spin axis."""

from dataclasses import dataclass

from truespin.machine.frames import Complexes, Floats


@dataclass(frozen=True, eq=False)
class Slices:
    """Integrals over the mass between each of `edges` and the next, with w = x + iy in the rotor frame.

    `static` is that of w, `moment` that of w·z, and `polar` that of |w|².
    """

    edges: Floats
    mass: Floats
    static: Complexes
    moment: Complexes
    polar: Floats

    @property
    def middles(self) -> Floats:
        return (self.edges[:-1] + self.edges[1:]) / 2
