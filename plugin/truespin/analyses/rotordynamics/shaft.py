"""A machine's solids, typed sections and point masses as one beam."""

from collections.abc import Iterator, Sequence
from statistics import median

import numpy as np
from numpy.typing import NDArray

from truespin.analyses.rotordynamics.pieces import Piece, nodes_of, sliced, with_totals
from truespin.machine.beam import Beam, Slabs
from truespin.machine.frames import Floats
from truespin.machine.machine import Machine
from truespin.machine.materials import MATERIALS, Material
from truespin.machine.solid import Part
from truespin.solve.links import big_ends

POISSON = 0.3
LIKE_DENSITY = 0.05
BARE = 0.02  # of the span: how much may lie outside every solid and section, and is then taken as rigid
STIFFER = 1e4  # times the usual section: what stands for rigid
SLENDER = 2.0  # the least length, over the shaft's diameter, of what is called a beam
DISC_LIKE = 3.0  # the length, over the radius, under which bearings assumed at the ends say nothing
SPREAD = 0.58  # tan 30°: a cone that gives way as much as the face of a large step, an elastic half-space
FLATTEST = 1e-4  # of the mean second moment: a least one below this is rounding
AROUND = 1.1  # times the least square of a radius of gyration in a slice: a body with more is fitted on


def likely_material(part: Part) -> Material | None:
    """The named material, or else the one that has nearly the part's density."""
    nearest = min(MATERIALS.values(), key=lambda material: abs(material.density - part.density))
    return part.material or (
        nearest if abs(nearest.density - part.density) < LIKE_DENSITY * part.density else None
    )


def beam_of(machine: Machine, loose: bool = False, surely: bool = False) -> Beam | None:
    """None where the shaft has a gap between its bearings, or is too short and thick, unless it `surely` is one.

    A fitted part that does not say whether it stiffens does so, unless such parts are taken as `loose`.
    """
    if not (surely or machine.sections or _has_a_shaft(machine)):
        return None
    edges = nodes_of(machine)
    lengths, middles = np.diff(edges), (edges[:-1] + edges[1:]) / 2
    pieces = sliced(machine.parts, machine.axis, tuple(edges.tolist())) if machine.parts else ()
    typed = np.zeros((3, len(lengths)))
    for each in machine.sections:
        area, polar = (
            np.pi * (each.diameter**2 - each.bore**2) / 4,
            np.pi * (each.diameter**4 - each.bore**4) / 32,
        )
        typed[:, (each.start < middles) & (middles < each.end)] = [[each.modulus], [area], [polar]]
    counted, around, unsaid = _stiffeners(machine, pieces, typed[0] == 0)
    counted = counted & ~unsaid if loose else counted

    def sections(sense: int) -> Floats:
        inner, solid = (
            _sections(machine, pieces, each, lengths, sense) for each in (counted & ~around, counted)
        )
        return np.where(typed[0] > 0, typed, _tapered(inner, solid, edges))

    (modulus, area, polar), greatest = sections(-1), sections(1)[2]
    known, between = polar > 0, np.abs(middles - machine.middle) < machine.span / 2
    if not known.any() or (lengths[between & ~known].sum() > BARE * machine.span and not surely):
        return None
    thin = np.quantile(polar[known], 0.25, weights=lengths[known], method="inverted_cdf")
    stubby = lengths[known].sum() < SLENDER * (32 * thin / np.pi) ** 0.25
    if stubby and not (surely or machine.sections or machine.bearings[2:]):
        return None
    slabs = Slabs.joined(list(_slabs(machine, pieces, counted)))
    if not slabs.mass.sum() > 0:
        return None
    stiffness = _stiffness(modulus[known], area[known], polar[known])
    filled = np.repeat([[STIFFER * median(row)] for row in stiffness.tolist()], len(lengths), axis=1)
    filled[:, known] = stiffness
    empty = ~known & ~np.any([each.slabs.mass > 0 for each in pieces], axis=0)
    bare = lengths[empty & (slabs.at.min() < middles) & (middles < slabs.at.max())].sum()
    names = tuple(dict.fromkeys(each.name for each, row in zip(pieces, unsaid, strict=True) if row.any()))
    unplaced = sum(each.unplaced for each in pieces)
    weak, strong = (np.sum(lengths[known] / (modulus * each)[known]) for each in (polar, greatest))
    bare *= bare > BARE * machine.span
    return Beam(edges, filled[0], filled[1], slabs, names, unplaced, bare, float(weak / strong))


def _has_a_shaft(machine: Machine) -> bool:
    """A quick test, so that most discs and propellers need no slicing."""
    outline = machine.outline
    if outline is None:
        return False
    length = outline.end - outline.start
    if "bearings" in machine.assumed:
        return length >= DISC_LIKE * outline.radius
    return all(outline.start - length / 10 < each.at < outline.end + length / 10 for each in machine.bearings)


def _stiffeners(machine: Machine, pieces: Sequence[Piece], untyped: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """By piece and slice: whether it may stiffen there; is fitted around another; and is so, but does not say."""
    shape = len(pieces), len(untyped)
    mass, polar = (np.reshape([vars(each.slabs)[key] for each in pieces], shape) for key in ("mass", "polar"))
    said = np.array([machine.parts[each.place].stiffens for each in pieces], dtype=object)[:, None]
    counted = (mass > 0) & untyped & (said != False)  # noqa: E712  an array
    gyration = np.divide(polar, mass, out=np.full(shape, np.inf), where=counted)
    around = counted & (gyration > AROUND * gyration.min(axis=0, initial=np.inf))
    return np.array([counted, around, around & (said != True)], dtype=bool)  # noqa: E712


def _sections(
    machine: Machine, pieces: Sequence[Piece], counted: NDArray[np.bool_], lengths: Floats, sense: int
) -> Floats:
    """Rows of the mean modulus, the area, and twice the least (-1) or greatest (1) second moment about the centroid.

    For a round section, the last is the polar second moment.
    """
    sums = np.zeros((7, len(lengths)))
    for piece, here in zip(pieces, counted, strict=True):
        part, cut = machine.parts[piece.place], piece.slabs
        # Few materials are stiffer than steel, so an unknown one taken as steel raises no false alarm.
        modulus = (likely_material(part) or MATERIALS["steel"]).youngs_modulus
        turning = cut.static.real, cut.static.imag, cut.oval.real, cut.oval.imag
        weighted = modulus * np.array([cut.mass, *turning, cut.polar])
        sums += here * np.vstack([cut.mass, weighted]) / (part.density * lengths)
    known, found = sums[0] > 0, np.zeros((3, len(lengths)))
    area, stretching, x, y, xx, xy, polar = sums[:, known]
    # No shape has less than a round bar of its area.
    own = np.maximum((polar - (x**2 + y**2) / stretching) * area / stretching, area**2 / (2 * np.pi))
    oval = np.abs(xx + 1j * xy - (x + 1j * y) ** 2 / stretching) * area / stretching
    found[:, known] = stretching / area, area, np.maximum(own + sense * oval, FLATTEST * own)
    return found


def _tapered(inner: Floats, solid: Floats, edges: Floats) -> Floats:
    """Stress spreads into a fitted part from its faces, so it stiffens the shaft only within a cone from each."""
    known, middles = solid[2] > 0, (edges[:-1] + edges[1:]) / 2
    gaps = (np.abs(middles[:, None] - middles) - np.diff(edges) / 2).clip(0)[:, known]
    radius = np.min((2 * solid[2, known] / np.pi) ** 0.25 + SPREAD * gaps, axis=1, initial=np.inf)
    cone = np.array([np.pi * radius**2, np.pi * radius**4 / 2])
    return np.vstack([solid[:1], np.minimum(solid[1:], np.maximum(inner[1:], cone))])


def _stiffness(modulus: Floats, area: Floats, polar: Floats) -> Floats:
    """E·I, and κ·G·A with Cowper's κ for the tube that has this area and second moment."""
    hollow = ((2 * polar / area - area / np.pi) / (2 * polar / area + area / np.pi)).clip(
        0
    )  # (bore / diameter)²
    wall = (1 + hollow) ** 2
    cowper = 6 * (1 + POISSON) * wall / ((7 + 6 * POISSON) * wall + (20 + 12 * POISSON) * hollow)
    return np.array([modulus * polar / 2, cowper * modulus / (2 * (1 + POISSON)) * area])


def _slabs(machine: Machine, pieces: Sequence[Piece], counted: NDArray[np.bool_]) -> Iterator[Slabs]:
    """A disc that the shaft carries is rigid, at its centre of mass. All else bends with the shaft."""
    for place, body in enumerate(machine.bodies):
        own = [
            Slabs.rigid(place, piece.whole)
            if piece.is_disc and piece.slabs.mass[here].sum() < 0.6 * piece.whole.mass
            else piece.slabs[piece.slabs.mass > 0]
            for piece, here in zip(pieces, counted, strict=True)
            if piece.place == place
        ]
        yield with_totals(Slabs.joined(own), body)[0] if own else Slabs.rigid(place, body)
    yield from (Slabs.rigid(-1, end.properties) for end in big_ends(machine))


def radii_along(machine: Machine, beam: Beam) -> Floats:
    """A radius for each of the beam's elements: that of the tube or disc which has its mass and polar inertia."""
    middles, slabs = (beam.edges[:-1] + beam.edges[1:]) / 2, beam.slabs
    radii = np.full(len(middles), beam.length / 400)
    for section in machine.sections:
        radii[(section.start < middles) & (middles < section.end)] = section.diameter / 2
    for index in np.flatnonzero((slabs.body >= 0) & (slabs.body < len(machine.parts)) & (slabs.mass > 0)):
        mass, density = slabs.mass[index], machine.parts[slabs.body[index]].density
        width = slabs.length[index] or np.sqrt(12 * max(slabs.axial[index], 0.0) / mass) or beam.length / 100
        squared = slabs.polar[index] / mass + mass / (density * width * 2 * np.pi)
        covered = np.abs(middles - slabs.at[index]) <= max(width / 2, np.abs(middles - slabs.at[index]).min())
        radii[covered] = np.maximum(radii[covered], np.sqrt(min(squared, 2 * slabs.polar[index] / mass)))
    return radii
