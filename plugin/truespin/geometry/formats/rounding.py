"""How finely a file stored its coordinates, judged from the values themselves."""

import numpy as np

from truespin.machine.frames import Floats

_SAMPLE = 3000
# So few distinct values with so few digits are dimensions as drawn, not rounded ones.
_FEW_VALUES, _FEW_DIGITS = 24, 4


def rounding_step(vertices: Floats) -> float:
    """The spacing of the numbers that could be stored, at the largest coordinate."""
    values = np.array(sorted(set(np.abs(vertices[:: len(vertices) // _SAMPLE + 1]).ravel().tolist())))
    values = values[values > 1e-9 * values.max(initial=0.0)]
    if len(values) == 0:
        return 0.0
    single = float(np.spacing(np.float32(values[-1])))
    decades = 10.0 ** np.floor(np.log10(values))
    for digits in range(1, 12):
        # This finds a fixed number of decimals too: the largest values then have the most digits.
        steps = decades * 10.0 ** (1 - digits)
        if np.abs(values / steps - np.rint(values / steps)).max() < 1e-4 * 10.0 ** min(digits - 9, 0):
            if digits <= _FEW_DIGITS and len(values) < _FEW_VALUES:
                break
            was_single = (np.abs(values - values.astype(np.float32)) <= steps).all()
            return max(float(steps[-1]), single * bool(was_single))
    return single if (values == values.astype(np.float32)).all() else 0.0
