"""The teaching bench: weights on the three discs of a shaft, rolled and spun in PyBullet."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from truespin.analyses.balance import steps
from truespin.analyses.balance.figures import motion_section, reruns
from truespin.analyses.balance.loads import Measured
from truespin.analyses.balance.polygons import polygons_section
from truespin.analyses.balance.roll import Roll
from truespin.analyses.demo.rotors import BEARING, END_DISC, RADIUS, WEIGHT, WEIGHTS, plain_rotor
from truespin.frozen import frozen
from truespin.machine.plane import Plane
from truespin.machine.weights import PointMass
from truespin.report.html.document import sections_html, words_html
from truespin.report.html.words import verdict
from truespin.solve.unbalance import Unbalance
from truespin.units.display import METRIC

DISCS = {"left": -END_DISC, "middle": 0.0, "right": END_DISC}
RIM = RADIUS
ANGLE_STEP, RADIUS_STEP = 5, 0.005  # a dragged weight snaps to these, so that an exact answer can be reached


@frozen
class Weight:
    """`angle` is in degrees."""

    disc: str
    angle: float
    radius: float = RADIUS
    mass: float = WEIGHT


def starting_weights() -> dict[str, tuple[Weight, ...]]:
    """The four rotors of `demo`."""
    return {name: tuple(map(Weight, ("left", "right"), angles)) for name, angles in WEIGHTS.items()}


def hidden_weights() -> tuple[Weight, ...]:
    """One on each outer disc, new each time, which a weight of the usual mass can cancel exactly."""
    random = np.random.default_rng()
    return tuple(
        Weight(disc, 15 * int(random.integers(24)), RADIUS_STEP * int(random.integers(4, 10)))
        for disc in ("left", "right")
    )


def try_out(weights: Sequence[Weight], hidden: Sequence[Weight] = ()) -> dict[str, str]:
    """The verdict, what was measured, and the figures, as HTML. Nothing shows the `hidden` weights but their effect."""
    masses = [
        PointMass(f"weight {number}", each.mass, each.radius, math.radians(each.angle), DISCS[each.disc])
        for number, each in enumerate((*weights, *hidden), 1)
    ]
    machine = plain_rotor().carrying(*masses)
    study = steps.spin(machine, roll=True)
    measured = [*study[Roll].sections(METRIC), *study[Measured].sections(METRIC)]
    figures = [] if hidden else [motion_section(reruns(study), True, METRIC)]
    # What is hidden enters the polygons as what it does at the bearings, which is all that can be measured.
    ends = Unbalance.of(each.properties for each in masses[len(weights) :]).in_planes(-BEARING, BEARING)
    found = (
        Plane(f"hidden, at the {each.name} bearing", each.at, RADIUS).weight(amount)
        for each, amount in zip(machine.bearings, ends, strict=True)
        if amount
    )
    drawn = replace(
        machine,
        masses=(*found, *masses[: len(weights)]),
        parts=(),
        planes=(Plane("left", -END_DISC, RADIUS),),
    )
    figures.insert(0, polygons_section(drawn, (), METRIC))
    page = study.page(METRIC)
    return {
        "verdict": verdict(replace(page, verdict=page.verdict[:1])),
        "words": words_html(measured),
        "figures": sections_html(figures),
    }
