"""The spin axis of placed parts: from their bores and journals, or else from their symmetry."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from truespin.diagnostics import Diagnostic, Diagnostics, Phrase
from truespin.errors import InputError
from truespin.geometry.by_shape import by_shape
from truespin.geometry.features.surface import model_facets
from truespin.machine.findings import FoundAxis
from truespin.machine.frames import Axis
from truespin.machine.solid import Part
from truespin.progress import announce
from truespin.recognition import axis_words as words
from truespin.recognition.axis_rivals import odd_holes, odd_shaft, other_seat
from truespin.recognition.choice import Candidate, Choice, choose, shape_of
from truespin.recognition.lines import STEADY, Line, Symmetry, ends_of

_LISTED = 4
_TYPING = 1e-4  # of the rotor's radius: what a person rounds away
_DRAWING = 2e-5  # and what a drawing leaves open


class AxisNotFound(InputError):
    """No line is clearly the axis."""


@by_shape(1, made_of=[FoundAxis, Axis, Diagnostic, Phrase])
def find_axis(parts: Sequence[Part]) -> FoundAxis:
    """In the model's frame. Raises InputError, listing the candidates, rather than guess."""
    announce("Finding the spin axis")
    choice = choose(parts)
    if choice.clear and _is_convincing(choice, parts) and choice.best.line.tilt < STEADY:
        return _from_round_faces(choice.best, choice, parts)

    from truespin.recognition.symmetry import symmetries  # loads scipy

    found = symmetries(parts)
    telling = [each for each in found if each.order > 2] or found
    for symmetry in telling:
        if backed := _backed_by(symmetry, choice):
            return _from_round_faces(_sharpened(backed, symmetry), choice, parts)
    if choice.clear and (_is_convincing(choice, parts) or all(each.order == 2 for each in found)):
        return _from_round_faces(choice.best, choice, parts)
    if len(telling) == 1 and not any(_contests(each, telling[0]) for each in choice.contenders):
        line = telling[0].line.tidied()
        axis = Axis.found(line.point, line.direction)
        warnings = (words.from_symmetry(), *_passed_over(telling[0], choice))
        return FoundAxis(axis, words.name_of(telling[0]), line.shift, warnings, line.tilt)
    listed = choice.contenders[:_LISTED]
    besides = [each for each in telling if not any(_goes_round(other, each.line) for other in listed)]
    raise AxisNotFound(
        words.question([*listed, *besides]), parts[0].solid.source.path if len(parts) == 1 else None
    )


@by_shape(1, made_of=[Diagnostic, Phrase])
def axis_warnings(parts: Sequence[Part], axis: Axis) -> Diagnostics:
    """Warns if a given axis misses the parts' own bore or journals, or their body."""
    if not parts:
        return ()
    typed = Line(axis.origin, axis.direction, 0.0, 0.0)
    choice = choose(parts)
    if any(_lies_on(each, typed, _TYPING) for each in choice.contenders + choice.displaced):
        return ()
    if choice.contenders and _is_convincing(choice, parts):
        best, seat = choice.best, other_seat(choice.best, parts)
        rivals = [middle for middle, _ in _odd_mounts(best, parts) if middle] + (
            [Line.through([seat])] if seat else []
        )
        if any(
            typed.runs_with(each) and typed.distance(each.point) < 3 * each.shift + _TYPING * best.reach
            for each in rivals
        ):
            return ()
        return (words.misses(typed, choice.best),)
    if _passes_outside(parts, axis):
        return (words.passes_outside(float(typed.distance(shape_of(parts).center))),)
    return ()


def _is_convincing(choice: Choice, parts: Sequence[Part]) -> bool:
    """A single hole may be for a set screw, unless the shape lies evenly around it."""
    best = choice.best
    if best.patterned or not best.is_plausible:
        return False
    evenly = best.oval < 0.05 and best.lopsided < 0.1
    if evenly or best.is_wheel or best.is_shaft or choice.carries or best.is_stepped:
        return True
    return bool(best.line.area > 0.2 * model_facets(parts).weights.sum())


def _goes_round(candidate: Candidate, line: Line) -> bool:
    face = candidate.line.narrowest
    return candidate.line.runs_with(line) and bool(line.distance(face.center) < face.radius)


def _backed_by(symmetry: Symmetry, choice: Choice) -> Candidate | None:
    """The contender that goes round the symmetry's axis, if that settles the matter."""
    backed = next((each for each in choice.contenders if _goes_round(each, symmetry.line)), None)
    if backed is None:
        return None
    if choice.clear:
        return backed if backed is choice.best else None
    if symmetry.order == 2:  # as most flat parts are: it may confirm the best, against nothing across it
        alone = all(each.line.runs_with(backed.line) or not each.is_turned for each in choice.contenders)
        if backed is not choice.best or not alone:
            return None
    # A plain rim is symmetric whatever the disc turns on.
    contested = any(each is not backed and _contests(each, symmetry) for each in choice.contenders)
    return backed if backed.mounts or not contested else None


def _contests(candidate: Candidate, symmetry: Symmetry) -> bool:
    """Cross holes, holes far off centre and hole patterns are not rivals to the axis of symmetry."""
    along = candidate.line.runs_with(symmetry.line) and not candidate.is_aside(symmetry.line)
    return not candidate.patterned and (symmetry.order == 2 or along)


def _passed_over(chosen: Candidate | Symmetry, choice: Choice) -> list[Diagnostic]:
    """A wheel with no central bore or journal could be an eccentric."""
    aside = [each for each in choice.contenders if not each.patterned and each.is_aside(chosen.line)]
    return [words.passed_over(chosen, each) for each in aside[:1]]


def _sharpened(candidate: Candidate, symmetry: Symmetry) -> Candidate:
    """A rough face takes the line of the whole surface's symmetry, where that is surer and agrees with it."""
    rough, sharp = candidate.line, symmetry.line
    ends = ends_of(candidate.main_face)
    if rough.tilt > max(STEADY, sharp.tilt) and (sharp.distance(ends) < 4 * rough.error(ends)).all():
        return replace(candidate, line=replace(sharp, faces=rough.faces))
    return candidate


def _lies_on(candidate: Candidate, line: Line, allowance: float) -> bool:
    face = candidate.line.narrowest
    return bool(line.distance(ends_of(face)).max() < 3 * face.error + allowance * candidate.reach)


def _passes_outside(parts: Sequence[Part], axis: Axis) -> bool:
    corners = axis.rotor_from_model.apply(model_facets(parts).corners.reshape(-1, 3))
    angles = np.sort(np.arctan2(corners[:, 1], corners[:, 0]))
    return bool(np.diff(angles, append=angles[0] + 2 * np.pi).max() > 1.01 * np.pi)


def _odd_mounts(chosen: Candidate, parts: Sequence[Part]) -> Iterator[tuple[Line | None, bool]]:
    """The middle of each shaft or hole that is not round, if it can be told, and whether it is a hole."""
    line = chosen.line
    if not chosen.mounts and not any(face.hole for face in line.faces):
        yield from ((hole, True) for hole in odd_holes(line, chosen.main_face, parts))
    if not chosen.bores and not chosen.is_shaft and (shaft := odd_shaft(line, parts)):
        yield shaft, False


def _from_round_faces(chosen: Candidate, choice: Choice, parts: Sequence[Part]) -> FoundAxis:
    line = chosen.line.tidied()
    # A rough bore shares the line of a smooth rim more easily than it confirms it.
    fit = max(float(line.error(shape_of(parts).center)), float(line.distance(chosen.main_face.center)))
    displaced = [
        each for each in choice.displaced if chosen is choice.best and not _lies_on(each, line, _DRAWING)
    ]
    warnings = [words.runs_out(chosen, each) for each in displaced[:1]]
    if displaced and all(_lies_on(each, line, _TYPING) for each in displaced):
        warnings = [warnings[0].forcing(None)]  # a given axis would pass for either line
    odd = list(_odd_mounts(chosen, parts))
    if not chosen.mounts and not any(face.hole for face in line.faces) and not any(hole for _, hole in odd):
        warnings += _passed_over(chosen, choice)
    for middle, is_hole in odd if not any(each.status for each in warnings) else ():
        if middle is None or line.distance(middle.point) > fit + _DRAWING * chosen.reach:
            warnings.append(
                words.odd_shaft(chosen, middle) if middle and not is_hole else words.odd_hole(chosen, middle)
            )
    if seat := other_seat(chosen, parts):
        warnings.append(words.other_seat(chosen, seat))
    if line.tilt > STEADY:
        warnings.append(words.wobbles(chosen))
    axis = Axis.found(line.point, line.direction)
    return FoundAxis(axis, words.name_of(chosen), fit, tuple(warnings), line.tilt)
