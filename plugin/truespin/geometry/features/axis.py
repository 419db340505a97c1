"""The spin axis of placed parts: from their bores and journals, or else from their symmetry."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from truespin.errors import InputError
from truespin.geometry.features.choice import Candidate, Choice, choose, shape_of
from truespin.geometry.features.lines import Line, ends_of
from truespin.geometry.features.surface import model_facets
from truespin.geometry.round_face import RoundFace
from truespin.machine.findings import FoundAxis
from truespin.machine.frames import Axis, Floats
from truespin.machine.solid import Part
from truespin.progress import announce

if TYPE_CHECKING:
    from truespin.geometry.features.symmetry import Symmetry

_LISTED = 4


def find_axis(parts: Sequence[Part]) -> FoundAxis:
    """In the model's frame. Raises InputError, listing the candidates, rather than guess."""
    announce("Finding the spin axis")
    choice = choose(parts)
    if choice.clear and (choice.carries or _speaks_for_itself(choice.contenders[0], parts)):
        return _from_round_faces(choice.contenders[0], choice, parts)

    from truespin.geometry.features.symmetry import symmetries  # loads scipy

    found = symmetries(parts)
    manifold = [each for each in found if each.order > 2]
    for symmetry in manifold or found:
        on_it = [each for each in choice.contenders if _goes_round(each, symmetry.line)]
        if on_it and (
            on_it[0] is choice.contenders[0] if choice.clear else _settles(on_it[0], symmetry, choice)
        ):
            return _from_round_faces(on_it[0], choice, parts)
    if choice.clear and not manifold:
        return _from_round_faces(choice.contenders[0], choice, parts)
    if len(manifold or found) == 1 and not any(_contests(each, found[0]) for each in choice.contenders):
        return _from_symmetry(found[0])
    raise _question(choice, found, parts)


def axis_warnings(parts: Sequence[Part], axis: Axis) -> tuple[str, ...]:
    """For an axis that was typed: whether it misses the parts' own bore or journals, or their body."""
    if not parts:
        return ()
    typed = Line(axis.origin, axis.direction, 0.0, 0.0)
    choice = choose(parts)
    if choice.clear and not any(_lies_on(each, typed) for each in choice.contenders + choice.displaced):
        best = choice.contenders[0]
        line = _tidied(best.line)
        return (
            f"The axis given misses {_name(best)} by {_departure(typed, best.line)}. If the part spins on "
            f"that, leave the axis out or write {' and '.join(_scene_lines(line))} under [axis].",
        )
    if _passes_outside(parts, axis):
        apart = _length(float(typed.distance(shape_of(parts).center)))
        return (
            f"The axis given passes outside the model, {apart} from its middle. "
            "--axis x, y or z runs through the model's origin: give [axis] an origin, or leave the axis out.",
        )
    return ()


def _speaks_for_itself(best: Candidate, parts: Sequence[Part]) -> bool:
    """A lone hole may be no more than a set screw's, unless the shape lies evenly round it."""
    evenly = best.oval < 0.05 and best.lopsided < 0.1
    return evenly or best.is_stepped or best.line.area > 0.2 * model_facets(parts).weights.sum()


def _goes_round(candidate: Candidate, line: Line) -> bool:
    face = candidate.line.narrowest
    return candidate.line.runs_with(line) and bool(line.distance(face.center) < face.radius)


def _settles(candidate: Candidate, symmetry: Symmetry, choice: Choice) -> bool:
    """A plain rim is symmetric whatever the disc turns on, so symmetry speaks only for a bore or journal."""
    rivals = [each for each in choice.contenders if each is not candidate and _contests(each, symmetry)]
    return bool(candidate.mounts or not rivals) and (symmetry.order > 2 or candidate is choice.contenders[0])


def _contests(candidate: Candidate, symmetry: Symmetry) -> bool:
    """Holes across a wheel, or in a set round it, are no rivals to its symmetry."""
    return not candidate.patterned and (symmetry.order == 2 or candidate.line.runs_with(symmetry.line))


def _lies_on(candidate: Candidate, typed: Line) -> bool:
    """To within what a person would round away in typing."""
    face = candidate.line.narrowest
    return bool(typed.distance(ends_of(face)).max() < 3 * face.error + 1e-4 * candidate.reach)


def _passes_outside(parts: Sequence[Part], axis: Axis) -> bool:
    corners = axis.rotor_from_model.apply(model_facets(parts).corners.reshape(-1, 3))
    angles = np.sort(np.arctan2(corners[:, 1], corners[:, 0]))
    return bool(np.diff(angles, append=angles[0] + 2 * np.pi).max() > 1.01 * np.pi)


def _from_round_faces(best: Candidate, choice: Choice, parts: Sequence[Part]) -> FoundAxis:
    line = _tidied(best.line)
    # A rough bore shares the line of a smooth rim more easily than it vouches for it.
    fit = max(float(line.error(shape_of(parts).center)), float(line.distance(_main_face(best).center)))
    warnings = tuple(
        f"The axis was taken from {_name(best)}, which is {_departure(best.line, other.line)} off "
        f"{_name(other)}. If the part spins on the latter, write "
        f"{' and '.join(_scene_lines(_tidied(other.line)))} under [axis]."
        for other in choice.displaced[:1]
        if best is choice.contenders[0] and not _lies_on(other, line)
    )
    return FoundAxis(Axis.found(line.point, line.direction), _name(best), fit, warnings)


def _from_symmetry(symmetry: Symmetry) -> FoundAxis:
    line = _tidied(symmetry.line)
    warning = (
        "The model has no round bore or journal, so its axis was taken from its symmetry. "
        "If it is mounted off that axis, the unbalance shown is too small: give the axis."
    )
    return FoundAxis(Axis.found(line.point, line.direction), _symmetry_name(symmetry), line.shift, (warning,))


def _tidied(line: Line) -> Line:
    """Components that are zero within the fit become zero, so that an aligned part reads as aligned."""
    direction = np.where(np.abs(line.direction) < min(line.tilt, 1e-5), 0.0, line.direction)
    point = np.where(np.abs(line.point) < min(line.shift, 1e-8), 0.0, line.point)
    return Line(point, direction / np.linalg.norm(direction), line.shift, line.tilt, line.faces)


def _question(choice: Choice, found: Sequence[Symmetry], parts: Sequence[Part]) -> InputError:
    named = [(_name(each), each.line) for each in choice.contenders[:_LISTED]]
    named += [
        (_symmetry_name(each), each.line)
        for each in found
        if not any(_goes_round(other, each.line) for other in choice.contenders[:_LISTED])
    ]
    file = parts[0].solid.source.path if len(parts) == 1 else None
    flag = "use --axis x, y or z for an axis through the model's origin"
    if not named:
        example = "\n".join(["[axis]", *_scene_lines(Line(np.zeros(3), np.eye(3)[2], 0.0, 0.0))])
        cause = "No bore, journal or rotational symmetry shows the spin axis"
        return InputError(f"{cause}. Either {flag}, or give it in a scene, like this:\n\n{example}", file)
    tables = ["\n".join([f"[axis]  # {name}", *_scene_lines(_tidied(line))]) for name, line in named]
    advice = (
        f"The spin axis is not clear from the shape. Either {flag}, or put the right one of these in a scene:"
    )
    return InputError("\n\n".join([advice, *tables]), file)


def _main_face(candidate: Candidate) -> RoundFace:
    """The bore, or else the journal or rim, that has most length."""
    faces = candidate.bores or candidate.journals or candidate.line.faces
    return max(faces, key=lambda face: sum(other.length for other in faces if _alike(face, other)))


def _alike(face: RoundFace, other: RoundFace) -> bool:
    return face.hole == other.hole and abs(face.radius - other.radius) < 1e-3 * face.radius


def _name(candidate: Candidate) -> str:
    face = _main_face(candidate)
    several = sum(_alike(face, other) for other in candidate.line.faces) > 1
    kind = "bore" if face.hole else ("journal" + "s" * several) if candidate.journals else "rim"
    return f"the {_length(2 * face.radius)} {kind}"


def _symmetry_name(symmetry: Symmetry) -> str:
    return f"{symmetry.order}-fold symmetry of {symmetry.share:.0%} of the surface"


def _departure(line: Line, other: Line) -> str:
    angle = np.degrees(np.arcsin(min(float(np.linalg.norm(np.cross(line.direction, other.direction))), 1.0)))
    offset = float(line.distance(other.point))
    if angle < 1e-3:
        return _length(offset)
    return f"{angle:.3g}°" if offset < 1e-7 else f"{_length(offset)} and {angle:.3g}°"


def _length(metres: float) -> str:
    return f"{float(f'{metres * 1e3:.4g}'):g} mm"


def _scene_lines(line: Line) -> tuple[str, str]:
    axis = Axis.found(line.point, line.direction)
    origin = ", ".join(f'"{digits} mm"' for digits in _digits(axis.origin * 1e3, 5))
    return f"origin = [{origin}]", f"direction = [{', '.join(_digits(axis.direction, 9))}]"


def _digits(values: Floats, decimals: int) -> list[str]:
    return [np.format_float_positional(round(value, decimals) + 0.0, trim="-") for value in values]
