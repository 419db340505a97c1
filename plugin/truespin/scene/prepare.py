"""Work on a fine mesh that every analysis will ask for, begun in a thread while the machine is still being built."""

import os
from contextlib import suppress
from threading import Thread

from truespin.machine.machine import Machine

FINE = 300_000  # triangles: with fewer, the two threads would only queue for Python's lock


def prepare(machine: Machine) -> None:
    triangles = sum(len(body.mesh.faces) for part in machine.parts for body in part.solid.bodies)
    if triangles > FINE and (outline := machine.outline) and (os.cpu_count() or 1) > 1:
        from truespin.geometry.surface_integrals import surface_moments
        from truespin.recognition.blades import find_blades

        def work() -> None:
            with suppress(Exception):  # whoever asks meets it again
                for part in machine.parts:
                    surface_moments(part.solid)
                find_blades(machine.parts, machine.axis, outline)

        Thread(target=work).start()
