"""Recorded poses, shown in a PyBullet world. Nothing here is stepped."""

import sys
from collections import Counter
from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.transform import Rotation

from truespin.frozen import frozen
from truespin.machine.frames import Floats
from truespin.machine.solid import Mesh
from truespin.simulation.world import Bullet, pybullet

Colour = tuple[float, float, float]

# PyBullet has z up. The spin axis lies level along its x, with the fixed frame's y up.
WORLD_FROM_FIXED = np.array([[0.0, 0, 1], [1, 0, 0], [0, 1, 0]])
YAW, PITCH = 42.0, -20.0
LIGHT = (0.35, -0.6, 0.72)
# In one shape, which must fit PyBullet's buffer.
MOST_TRIANGLES = 2700 if sys.platform == "darwin" else 40_000
_FLOOR = np.array([0.0, 0.0, -100.0])  # far under the grid and axes that the window draws at its origin
_OFF_STAGE = (0.0, 0.0, -1e5), (0.0, 0.0, 0.0, 1.0)


@frozen(eq=False)
class Figure:
    """A pose for each sample, or one for all, in the fixed frame. Where its translation is NaN it is hidden."""

    mesh: Mesh
    colour: Colour
    rotations: Floats
    translations: Floats


@frozen(eq=False)
class Animation:
    """One revolution, in even samples."""

    figures: tuple[Figure, ...]
    samples: int
    caption: tuple[str, ...]


class Renderer:
    """It is sized for its first animations, so that a machine of any size suits the camera."""

    def __init__(self, client: int, takes: Sequence[Animation]) -> None:
        self.client, self.bullet = client, Bullet(client)
        swept = np.vstack([_swept(figure) for take in takes for figure in take.figures]) @ WORLD_FROM_FIXED.T
        self.center = (swept.min(axis=0) + swept.max(axis=0)) / 2
        self.scale = 4 / float(np.linalg.norm(np.ptp(swept, axis=0)))
        self.swept = (swept - self.center) * self.scale
        self._shapes, self._bodies = cache(self._new_shapes), cache(self._new_bodies)
        self.poses: dict[int, Floats] = {}

    def cast(self, take: Animation) -> None:
        """Animations that share a mesh share its bodies."""
        for body in self.poses:
            pybullet.resetBasePositionAndOrientation(body, *_OFF_STAGE, self.client)
        self.poses, used = {}, Counter[tuple[Mesh, Colour]]()
        for figure in take.figures:
            look = figure.mesh, figure.colour
            used[look] += 1
            places = (figure.translations @ WORLD_FROM_FIXED.T - self.center) * self.scale + _FLOOR
            turns = Rotation.from_matrix(WORLD_FROM_FIXED @ figure.rotations).as_quat()
            poses = np.hstack([places, turns])
            poses[np.isnan(places[:, 0]), :3] = _OFF_STAGE[0]
            self.poses |= dict.fromkeys(self._bodies(*look, used[look]), poses)

    def show(self, sample: int) -> None:
        for body, poses in self.poses.items():
            pose = poses[sample % len(poses)].tolist()
            pybullet.resetBasePositionAndOrientation(body, pose[:3], pose[3:], self.client)

    def camera(self, half_width: float, half_height: float) -> tuple[list[float], float]:
        """The target and distance of the nearest that keeps everything within these tangents of its line of sight."""
        axes = np.reshape(_view([0.0] * 3, 1.0), (4, 4))[:3, :3]
        right, up, near = (self.swept @ axes).T
        spans = [
            ((along + near * half).max(), (along - near * half).min(), half)
            for along, half in ((right, half_width), (up, half_height))
        ]
        target = _FLOOR + axes[:, :2] @ [(high + low) / 2 for high, low, _ in spans]
        return target.tolist(), max((high - low) / 2 / half for high, low, half in spans)

    def photograph(self, width: int, height: int) -> NDArray[np.uint8]:
        """Rows of red, green and blue, on white. It needs no display."""
        half, aspect, margin = 0.2, width / height, 0.96
        camera = self.camera(margin * half * aspect, margin * half)
        lens = pybullet.computeProjectionMatrixFOV(2 * np.degrees(np.arctan(half)), aspect, 1, 100)
        picture = self.bullet.getCameraImage(
            width,
            height,
            _view(*camera),
            lens,
            lightDirection=LIGHT,
            lightAmbientCoeff=0.5,
            lightDiffuseCoeff=0.55,
            lightSpecularCoeff=0.0,
            renderer=pybullet.ER_TINY_RENDERER,
            flags=pybullet.ER_NO_SEGMENTATION_MASK,
        )[2]
        return np.asarray(picture, dtype=np.uint8).reshape(height, width, 4)[..., :3]

    def _new_bodies(self, mesh: Mesh, colour: Colour, copy: int) -> list[int]:
        make, shapes = self.bullet.createMultiBody, self._shapes(mesh, colour)
        return [make(baseVisualShapeIndex=shape, basePosition=_OFF_STAGE[0]) for shape in shapes]

    def _new_shapes(self, mesh: Mesh, colour: Colour) -> list[int]:
        corners = mesh.vertices[mesh.faces] * self.scale
        starts = range(0, len(corners), MOST_TRIANGLES)
        return [self._shape(corners[at : at + MOST_TRIANGLES], colour) for at in starts]

    def _shape(self, corners: Floats, colour: Colour) -> int:
        """Each triangle has corners of its own, so that edges stay sharp."""
        normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
        normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)
        shape: int = self.bullet.createVisualShape(
            pybullet.GEOM_MESH,
            vertices=corners.reshape(-1, 3).tolist(),
            indices=list(range(3 * len(corners))),
            normals=np.repeat(normals, 3, axis=0).tolist(),
            rgbaColor=(*colour, 1.0),
            specularColor=(0.1, 0.1, 0.1),
        )
        return shape


def _view(target: list[float], distance: float) -> tuple[float, ...]:
    return tuple(pybullet.computeViewMatrixFromYawPitchRoll(target, distance, YAW, PITCH, 0, 2))


def _swept(figure: Figure) -> Floats:
    """Some of the points that the figure passes through, its extremes among them."""
    vertices, poses = figure.mesh.vertices, slice(None, None, max(len(figure.rotations) // 24, 1))
    ends = [
        *vertices.argmin(axis=0),
        *vertices.argmax(axis=0),
        *range(0, len(vertices), len(vertices) // 200 + 1),
    ]
    points = (vertices[ends] @ figure.rotations[poses].mT + figure.translations[poses, None]).reshape(-1, 3)
    return np.asarray(points[~np.isnan(points[:, 0])])
