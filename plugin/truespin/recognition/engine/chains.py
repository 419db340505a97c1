"""Chains of crank, rod and slider that could move: each link is pinned to the next on one line only."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from truespin.frozen import frozen
from truespin.geometry.features.round_faces import is_whole
from truespin.geometry.features.sections import cuts
from truespin.machine.findings import RoundFace
from truespin.machine.frames import Axis, Floats, unit
from truespin.machine.solid import Body
from truespin.recognition.engine.joints import SLOP, Eye, Joints
from truespin.recognition.engine.rods import Rod, rods_with
from truespin.recognition.engine.travel import Travel

EXACT = 5e-5  # m: a CAD mate that misses by more was not made
_STEEPEST = 0.9  # crank radius and offset, over the rod's length: beyond this a slider jams
_LONGEST_ROD = 60  # crank radii: an eccentric's rod may have 30
_SHOULDER = 1.3  # of the big end's radius: how far a crankpin's fillets and collars reach
_CLEAR_LEAD = 1.5


@frozen(eq=False)
class Chain:
    """`pin` and `wrist` are the faces that the rod's two eyes meet. `main` is where the crank turns.

    `rival` is another line on which the crank might turn, and `links` hang on further eyes of the rod.
    `webs` are all the bodies that carry the crankpin, as a built-up crank has two.
    """

    big: Eye
    small: Eye
    slider: Body
    wrist: RoundFace
    travel: Travel
    crank: Body
    pin: RoundFace
    main: Eye
    rival: Eye | None
    links: tuple[Body, ...]
    webs: tuple[Body, ...]

    @property
    def rod(self) -> Body:
        return self.big.body

    @property
    def crank_radius(self) -> float:
        return float(self.main.distance(self.pin.center))

    @property
    def length(self) -> float:
        return float(self.big.distance(self.small.center))

    @property
    def big_end(self) -> Floats:
        """In the plane of the rod, from which a pin of its own stands out."""
        if self.big.face.hole:
            return self.big.center
        return self.big.point(self.big.extent(self.rod.properties.center[None])[0])

    @property
    def heading(self) -> Floats:
        """From the crank to the head."""
        direction = self.travel.direction
        return direction if (self.small.center - self.main.center) @ direction > 0 else -direction

    @property
    def is_centred(self) -> bool:
        return _is_centred(self.travel, self.small, self.main)


def find_chains(joints: Joints) -> list[Chain]:
    rods = [rod for eyes in joints.eyes.values() for rod in rods_with(eyes, joints)]
    big_ends = [rod.big for rod in rods]
    chains = [chain for rod in rods if (chain := _with_crank(rod, big_ends, joints))]
    # A link rod on a master rod sees that as its crank.
    chains = [chain for chain in chains if not any(chain.crank is other.rod for other in chains)]
    best: dict[Body, Chain] = {}
    for chain in sorted(chains, key=lambda each: (not each.travel.guides, not each.is_centred, -each.length)):
        best.setdefault(chain.rod, chain)
    return list(best.values())


def _with_crank(rod: Rod, big_ends: Sequence[Eye], joints: Joints) -> Chain | None:
    big, small = rod.big, rod.small
    length = float(big.distance(small.center))
    options = []
    for crank, pin in joints.partners(big).items():
        if not all(webs_at(crank, big, _levels(big))):
            for main in _mains(crank, big, joints):
                radius = float(main.distance(pin.center))
                ways = [
                    each
                    for each in rod.travels
                    if radius + _passes(small.center, each, main) < _STEEPEST * length
                ]
                if ways and radius > max(length / _LONGEST_ROD, 0.05 * pin.radius):
                    travel = max(ways, key=lambda each: _rank(each, small, main))
                    merit = _merit(main, big_ends, joints) * (4 if _is_centred(travel, small, main) else 1)
                    options.append((merit, crank, pin, main, travel))
    if not options:
        return None
    (merit, crank, pin, main, travel), *others = sorted(options, key=lambda option: -option[0])
    rivals = (
        other[3] for other in others if _CLEAR_LEAD * other[0] > merit and not same_line(other[3], main)
    )
    links = _pinned(joints.beside(big), small, joints)
    webs = tuple(dict.fromkeys([crank, *(other[1] for other in others if same_line(other[3], main))]))
    chain = Chain(
        big, small, rod.slider, rod.wrist, travel, crank, pin, main, next(rivals, None), links, webs
    )
    return chain if _can_move(chain, joints) else None


def same_line(one: Eye, other: Eye) -> bool:
    room = SLOP * min(one.face.radius, other.face.radius)
    return one.runs_with(other) and bool(one.distance(other.center) < room)


def _mains(crank: Body, big: Eye, joints: Joints) -> list[Eye]:
    """The crank's own eyes, and shafts that are bodies of their own and stand on it."""
    shafts = [
        eye
        for body, eyes in joints.eyes.items()
        if body not in (crank, big.body)
        for eye in eyes
        if eye.runs_with(big)
        and not eye.face.hole
        and not joints.beside(eye)
        and _stands_on(eye, crank, joints)
    ]
    return [eye for eye in joints.eyes[crank] if eye.runs_with(big)] + shafts


def _stands_on(shaft: Eye, body: Body, joints: Joints) -> bool:
    step = 0.02 * shaft.face.radius
    ends = shaft.point(shaft.span[0] - step), shaft.point(shaft.span[1] + step)
    return any(joints.contains(body, end) for end in ends)


def _merit(main: Eye, big_ends: Sequence[Eye], joints: Joints) -> float:
    """The area of journals, bores and rims on the line. That of another rod's crankpin counts for little."""
    area = sum(face.area for face in main.faces) + sum(face.area for _, face in joints.in_line(main))
    return area * (0.1 if any(same_line(main, big) for big in big_ends) else 1)


def _passes(point: Floats, travel: Travel, main: Eye) -> float:
    return abs(float((point - main.center) @ unit(np.cross(main.direction, travel.direction))))


def _is_centred(travel: Travel, small: Eye, main: Eye) -> bool:
    """A line of travel that meets the crank's axis was mated so: a loose piston does not do that by chance."""
    room = EXACT + 3 * (small.face.error + main.face.error)
    if skirt := travel.skirt:
        room += 3 * skirt.error * float(main.distance(small.center)) / skirt.length
    return min(_passes(point, travel, main) for point in (small.center, travel.through)) < room


def _rank(travel: Travel, small: Eye, main: Eye) -> tuple[bool, bool, bool, float]:
    return bool(travel.guides), _is_centred(travel, small, main), travel.skirt is not None, travel.area


def _levels(big: Eye) -> list[float]:
    """Through the rod, even where it is pushed part of the way into a web."""
    middle = big.extent(big.body.properties.center[None])[0]
    return sorted([middle, *(big.span[0] + share * big.width for share in (0.1, 0.9))])


def webs_at(crank: Body, big: Eye, levels: Sequence[float]) -> list[bool]:
    """Whether the crank has more than its pin at these ascending places along the big end."""
    frame = Axis.of(big.face.center, big.direction).rotor_from_model
    return [cut.reach > _SHOULDER * big.face.radius for cut in cuts([(crank.mesh, frame)], np.array(levels))]


def _pinned(eyes: Sequence[Eye], joint: Eye, joints: Joints) -> tuple[Body, ...]:
    """The bodies, other than bolts, that are pinned to these eyes off the line of `joint`."""
    apart = [eye for eye in eyes if is_whole(eye.face) and not same_line(eye, joint)]
    found = [body for eye in apart for body in joints.partners(eye) if not _is_bolt(body, eye)]
    return tuple(dict.fromkeys(found))


def _is_bolt(body: Body, eye: Eye) -> bool:
    return bool(eye.distance(body.mesh.vertices).max() < 2.5 * eye.face.radius)


def _can_move(chain: Chain, joints: Joints) -> bool:
    """Parts that are bolted together have holes in line too, and a rocker has an eye like a slider's."""
    wrist_eyes = [eye for eye in joints.eyes[chain.slider] if eye.runs_with(chain.small)]
    held_by = _pinned(wrist_eyes, chain.small, joints)
    if {chain.crank, chain.slider} & set(chain.links) or {chain.crank, chain.rod} & set(held_by):
        return False
    travel = chain.travel
    if travel.guides and (chain.is_centred or not held_by):
        return True
    is_link = any(chain.small.distance(eye.center) > 0.8 * chain.slider.properties.size for eye in wrist_eyes)
    if held_by or (is_link and not travel.skirt):
        return False
    if chain.is_centred:
        return True
    # Only its shape shows that it slides, so it must be a piston or a block on its pin, and no mere detail.
    corners = np.concatenate(list(joints.boxes.values()))
    on_pin = chain.small.distance(chain.slider.properties.center) < chain.slider.properties.size
    is_main = chain.length > 0.1 * float(np.linalg.norm(np.ptp(corners, axis=0)))
    return bool(on_pin and is_main and not chain.links)
