"""From a model file, or triangles in memory, to a Solid."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from truespin.geometry.integrals import mesh_properties
from truespin.machine.mass import MassProperties
from truespin.machine.solid import Body, Mesh, Solid, Source

MODEL_SUFFIXES = (
    *(".stl", ".obj", ".ply", ".off", ".3mf", ".gltf", ".glb", ".dae"),
    *(".step", ".stp", ".iges", ".igs"),
)


def read_solid(
    path: Path, unit: float | None = None, *, bodies: Sequence[str] = (), exclude: Sequence[str] = ()
) -> Solid:
    """`unit` is the length of one file unit in metres."""
    if path.suffix.lower() in MODEL_SUFFIXES[-4:]:
        from truespin.geometry.brep.read import read_bodies

        source, found, _, _ = read_bodies(path, unit)
        return solid_from_bodies(found, source)
    import trimesh

    loaded = trimesh.load_mesh(path)
    source = Source(path, path.suffix[1:].upper(), unit or 1e-3, "given" if unit else "assumed")
    return solid_from_bodies(
        solid_from_mesh(loaded.vertices, loaded.faces, source.unit, "body 1").bodies, source
    )


def solid_from_mesh(vertices: ArrayLike, faces: ArrayLike, unit: float, name: str) -> Solid:
    mesh = Mesh(np.asarray(vertices, dtype=np.float64) * unit, np.asarray(faces, dtype=np.int32))
    return solid_from_bodies([Body(name, mesh, mesh_properties(mesh))], Source(None, "mesh", unit, "given"))


def solid_from_bodies(bodies: Sequence[Body], source: Source) -> Solid:
    return Solid(source, tuple(bodies), MassProperties.total(body.properties for body in bodies))
