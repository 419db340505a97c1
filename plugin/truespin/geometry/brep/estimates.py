"""A solid's mass properties from its triangles. They show what turns, and they check the exact ones."""

import numpy as np

from truespin.diagnostics import Diagnostics, warning
from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.geometry.repair.wording import naming, rough_length, share
from truespin.machine.mass import MassProperties


@frozen(eq=False)
class Estimate:
    """`size` is the diagonal of the solid's box, and `skin` the volume by which its triangles may miss it."""

    name: str
    properties: MassProperties
    size: float
    skin: float

    def faults(self, exact: MassProperties) -> Diagnostics:
        if not exact.volume > 0:
            raise no_volume(self.name)
        volumes = abs(self.properties.volume - exact.volume)
        centers = float(np.linalg.norm(self.properties.center - exact.center))
        if volumes <= self.skin and centers * exact.volume <= self.skin * self.size:
            return ()
        text = "{names} has faulty faces: its surfaces and its triangles differ by {share} in volume and by {shift} "
        text += "in centre of mass. Repair it in CAD and export it again."
        figures = {"share": share(volumes, self.properties.volume), "shift": rough_length(centers)}
        return (naming(warning, "faulty-faces", text, [self.name], **figures).forcing("undecided"),)


def no_volume(name: str) -> InputError:
    return InputError(f'The faces of "{name}" enclose no volume. Repair it in CAD and export it again.')
