"""The bodies that move as one with a rod or a piston: caps, shells, bolts, pins, rings and piston rods."""

from collections.abc import Collection, Iterable, Sequence

import numpy as np

from truespin.diagnostics import Phrase, phrase
from truespin.frozen import frozen
from truespin.geometry.features.round_faces import is_whole, off_line
from truespin.machine.findings import RoundFace
from truespin.machine.frames import Axis, Floats
from truespin.machine.solid import Body
from truespin.recognition.engine.chains import Chain
from truespin.recognition.engine.joints import PARALLEL, Eye, Joints
from truespin.recognition.engine.rods import rod_ends
from truespin.recognition.lines import ends_of

Members = dict[Body, Phrase]  # each body, with why it belongs

_PROUD = 0.15  # of a link's half width: how far a ring, a flange or a clip may stand out of it
_SMALL = 0.5  # of a link's size: what is larger is no fastener
_SLENDER = 6  # radii: a shaft this long is a piston rod, and no skirt


@frozen(eq=False)
class Train:
    """A chain, with all that moves with its rod and its piston."""

    chain: Chain
    rod: Members
    piston: Members

    @property
    def bodies(self) -> list[Body]:
        return [*self.rod, *self.piston]

    @property
    def piston_volume(self) -> float:
        return sum(body.properties.volume for body in self.piston)

    @property
    def moment(self) -> float:
        """A measure of how much it shakes, whatever it is made of."""
        return self.chain.crank_radius * sum(body.properties.volume for body in self.bodies)


def trains(chains: Sequence[Chain], joints: Joints) -> list[Train]:
    """Each body goes to one link at most. Fasteners come last, as they are known only by what holds them."""
    free = set(joints.faces)
    for chain in chains:
        free -= {chain.rod, chain.slider, *chain.webs, *chain.links, *chain.travel.guides}

    def take(group: Members) -> Members:
        free.difference_update(group)
        return group

    rods = [take(_rod_group(chain, joints, free)) for chain in chains]
    pistons = [take(_piston_group(chain, joints, free)) for chain in chains]
    for chain in chains:
        free.difference_update(pins(chain.big, joints, free))
        free.difference_update(eye.body for eye, _ in joints.in_line(chain.main))
    for group in (*pistons, *rods):
        group |= take(_fasteners(group, joints, free))
    return [Train(*each) for each in zip(chains, rods, pistons, strict=True)]


def _rod_group(chain: Chain, joints: Joints, free: Collection[Body]) -> Members:
    group = {chain.rod: phrase("has eyes on a crankpin and a wrist pin")}
    for eye in (chain.big, chain.small):
        partners = joints.partners(eye)
        for other, face in joints.in_line(eye):
            if other.body in free and _is_cap(other, face, eye, joints):
                group[other.body] = phrase("closes an eye of the rod")
        for body in joints.near(chain.rod, free, eye.face.radius):
            if body not in group and _is_bush(body, eye, partners.values(), joints):
                group[body] = phrase("lines an eye of the rod")
    return group


def _is_cap(other: Eye, face: RoundFace, eye: Eye, joints: Joints) -> bool:
    """The other half of a split bore, in the same plane."""
    is_split = face.hole and not is_whole(face) and not is_whole(eye.face)
    middle = eye.extent(face.center[None])[0]
    # A forked rod has two lengths of bore, with another rod's between them.
    spans = (eye.extent(ends_of(own)) for own in eye.faces if own.hole)
    is_level = any(
        abs(middle - (start + end) / 2) < 0.4 * (end - start + face.length) for start, end in spans
    )
    is_alike = abs(face.radius / eye.face.radius - 1) < 0.1
    return is_split and is_level and is_alike and other.body.properties.size < 2 * eye.body.properties.size


def _is_bush(body: Body, eye: Eye, partners: Iterable[RoundFace], joints: Joints) -> bool:
    """A bush, a shell or a roller lies in the eye and leaves its middle free. A pin goes on into the next link."""
    vertices, room = body.mesh.vertices, _PROUD * eye.width
    start, end = eye.extent(vertices)
    if start < eye.span[0] - room or end > eye.span[1] + room or eye.gap(vertices) > -1e-3 * eye.width:
        return False
    if eye.distance(vertices).max() > 1.4 * eye.face.radius or joints.contains(
        body, eye.point((start + end) / 2)
    ):
        return False
    holes = (eye.extent(ends_of(face)) for face in partners if face.hole and is_whole(face))
    return not any(min(high, end) - max(low, start) > room for low, high in holes)


def pins(eye: Eye, joints: Joints, free: Collection[Body]) -> list[Body]:
    """What else is only about the eye's line, beside it or through it."""
    mates = joints.mates(eye).items()
    return [body for body, (other, _) in mates if body in free and joints.is_fitting(other, eye)]


def _piston_group(chain: Chain, joints: Joints, free: Collection[Body]) -> Members:
    group = {chain.slider: phrase("slides, on the rod's small end")}
    group |= dict.fromkeys(pins(chain.small, joints, free), phrase("is on the wrist pin's line"))
    frame = Axis.of(chain.small.center, chain.heading, chain.small.direction).rotor_from_model
    clevises = [
        body for body in joints.partners(chain.small) if body in free and not any(rod_ends(joints.eyes[body]))
    ]
    group |= dict.fromkeys(clevises, phrase("is on the wrist pin's line"))
    carriers = [chain.slider, *clevises]
    for carrier in carriers:  # grows as a piston rod leads on to its piston
        box = np.array([extreme(frame.apply(carrier.mesh.vertices), axis=0) for extreme in (np.min, np.max)])
        room = _PROUD * float(np.ptp(box, axis=0)[:2].min()) / 2
        for body in joints.near(carrier, free, room):
            if body in group:
                continue
            placed = frame.apply(body.mesh.vertices)
            is_inside = (placed > box[0] - room).all() and (placed < box[1] + room).all()
            if is_inside and not _is_sleeve(body, carrier, chain, joints):
                group[body] = phrase("lies within the piston")
            elif _on_piston_rod(body, carrier, chain, joints) or _ends_in(body, carrier, 0, chain, joints):
                group[body] = phrase("is joined to the piston's rod")
                carriers.append(body)
    return group


def _along(body: Body, chain: Chain, joints: Joints) -> list[RoundFace]:
    return [face for face in joints.faces[body] if abs(face.direction @ chain.heading) > PARALLEL]


def _goes_round(hole: RoundFace, shaft: RoundFace) -> bool:
    return bool(
        hole.hole
        and not shaft.hole
        and off_line(hole.center, shaft.center, shaft.direction) < 0.1 * shaft.radius
    )


def _is_sleeve(body: Body, carrier: Body, chain: Chain, joints: Joints) -> bool:
    """A ring sits in a groove. What the carrier's widest face can slide through is a liner or a gland."""
    shafts = [face for face in _along(carrier, chain, joints) if not face.hole]
    holes = [face for face in _along(body, chain, joints) if face.hole]
    if not shafts or not holes:
        return False
    widest, narrowest = max(shafts, key=lambda face: face.radius), min(holes, key=lambda face: face.radius)
    is_long = narrowest.length > 0.4 * widest.radius  # a ring may be drawn on a piston that has no grooves
    return _goes_round(narrowest, widest) and narrowest.radius > 0.99 * widest.radius and is_long


def _ends_in(rod: Body, end: Body, tip: int, chain: Chain, joints: Joints) -> bool:
    """Whether `rod` is a slender shaft along the travel that stops in `end`. Its `tip` 1 is toward the head."""
    start, stop = _extent(end.mesh.vertices, chain)
    reached = _extent(rod.mesh.vertices, chain)[tip]
    for shaft in _along(rod, chain, joints):
        if not shaft.hole and shaft.length > _SLENDER * shaft.radius and is_whole(shaft):
            nut = 4 * shaft.radius
            aside = off_line(end.properties.center, shaft.center, shaft.direction)
            if start - nut < reached < stop + nut and aside < 0.3 * end.properties.size:
                return joints.holds(rod, end)
    return False


def _extent(points: Floats, chain: Chain) -> tuple[float, float]:
    along = points @ chain.heading
    return float(along.min()), float(along.max())


def _on_piston_rod(body: Body, carrier: Body, chain: Chain, joints: Joints) -> bool:
    """A cover lies near the rod's end too, at dead centre, but it rests on the cylinder instead of running in it."""
    if not _ends_in(carrier, body, 1, chain, joints):
        return False
    reach = float(off_line(body.mesh.vertices, body.properties.center, chain.heading).max())
    start, stop = _extent(body.mesh.vertices, chain)
    others = joints.near(body, joints.faces.keys() - {carrier, chain.rod}, 0.1 * reach)
    for face in (face for other in others for face in _along(other, chain, joints)):
        low, high = _extent(ends_of(face), chain)
        if face.hole and abs(face.radius / reach - 1) < 0.05 and max(low - start, stop - high) < 0.01 * reach:
            return True
    larger = (each for each in others if each.properties.size > body.properties.size)
    return not joints.touching(body, larger)


def _fasteners(group: Members, joints: Joints, free: Collection[Body]) -> Members:
    """Small bodies that the group holds, directly or through one another, and that nothing larger holds too."""
    largest = _SMALL * max(body.properties.size for body in group)
    small = {body for body in free if body.properties.size < largest}
    large = [body for body in free if body not in small]
    holders, found = list(group), Members()
    for holder in holders:
        for body in joints.touching(holder, small.difference(found)):
            if not joints.touching(body, large):
                found[body] = phrase("is a small part that the link holds")
                holders.append(body)
    return found
