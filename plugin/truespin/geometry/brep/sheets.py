"""Surfaces that would not close. They are never weighed, and never dropped without a word."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from truespin.errors import InputError
from truespin.geometry.brep.tessellation import tessellate
from truespin.geometry.brep.topology import MM, Shape
from truespin.geometry.health.edges import Edges
from truespin.geometry.integrals import mesh_properties
from truespin.machine.solid import Body, Mesh

TRIFLE = 1e-3  # of the solids' volume: an open surface that could hold more is a broken part

_ADVICE = "Close it in CAD, or leave it out, and export the model again as STEP solids."


@dataclass(frozen=True)
class Sheet:
    """`beside_solid` says that its part also has a true solid, as parts with construction surfaces do."""

    part: str
    shape: Shape
    was_solid: bool
    beside_solid: bool


def judge_sheets(sheets: Sequence[Sheet], bodies: Sequence[Body]) -> list[str]:
    """Warnings for the sheets that can be left out; an error if one is a part with a gap in it."""
    if not bodies and not sheets:
        raise InputError("The model holds no solid and no surface, at most curves. Export it as a solid.")
    trifle = TRIFLE * sum(body.properties.volume for body in bodies)
    suspects = [sheet for sheet in sheets if sheet.was_solid or not sheet.beside_solid or not bodies]
    meshes = [tessellate(sheet.shape, sag=1e-3) for sheet in suspects]
    held = [abs(mesh_properties(mesh).volume) for mesh in meshes]
    for index in np.argsort(held)[::-1]:
        if suspects[index].was_solid or held[index] > trifle or not bodies:
            part, gap = suspects[index].part, _gap(meshes[index])
            raise InputError(f'"{part}" is not closed, so it cannot be weighed: {gap}. {_ADVICE}')
    return [
        f'"{part}" has {count} open surface{"s" * (count > 1)} with no thickness, left out of the mass.'
        for part, count in Counter(sheet.part for sheet in sheets).items()
    ]


def _gap(mesh: Mesh) -> str:
    free = mesh.vertices[Edges.of(mesh.faces).uncancelled()] / MM
    if not len(free):
        return "its faces do not join"
    lengths = np.linalg.norm(free[:, 0] - free[:, 1], axis=1)
    point = ", ".join(f"{value:g}" for value in free[lengths.argmax()].mean(axis=0).round(2) + 0.0)
    return f"it has {lengths.sum():.4g} mm of free edge, for one at ({point}) mm"
