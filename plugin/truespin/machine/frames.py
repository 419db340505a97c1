"""Rigid placements, and the spin axis with the rotor frame that it defines."""

from __future__ import annotations

from dataclasses import field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from truespin.frozen import frozen

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]


def vector(values: ArrayLike) -> Floats:
    return np.array(values, dtype=np.float64)


def unit(values: ArrayLike) -> Floats:
    direction = vector(values)
    direction /= np.abs(direction).max()  # so that the norm neither overflows nor underflows
    return direction / np.linalg.norm(direction)


@frozen(eq=False)
class Placement:
    """Turn about the origin, then move."""

    rotation: Floats = field(default_factory=lambda: np.eye(3))
    translation: Floats = field(default_factory=lambda: np.zeros(3))

    @staticmethod
    def turn(about: ArrayLike, angle: float) -> Placement:
        cross = np.cross(np.eye(3), unit(about))
        return Placement(np.eye(3) + np.sin(angle) * cross + (1 - np.cos(angle)) * cross @ cross)

    @staticmethod
    def move(by: ArrayLike) -> Placement:
        return Placement(translation=vector(by))

    def apply(self, points: ArrayLike) -> Floats:
        moved = np.asarray(points, dtype=np.float64) @ self.rotation.T
        if moved.size < 3000:
            return moved + self.translation
        # A column at a time, as numpy is slow on rows of three.
        for column, shift in zip(moved.T, self.translation.tolist(), strict=True):
            column += shift
        return moved

    def then(self, outer: Placement) -> Placement:
        return Placement(outer.rotation @ self.rotation, outer.apply(self.translation))

    def inverse(self) -> Placement:
        return Placement(self.rotation.T, -self.rotation.T @ self.translation)


@frozen(eq=False)
class Axis:
    """The spin axis in the model's frame. `direction` and `zero` are perpendicular unit vectors."""

    origin: Floats
    direction: Floats
    zero: Floats

    @staticmethod
    def of(origin: ArrayLike, direction: ArrayLike, zero: ArrayLike | None = None) -> Axis:
        """The zero mark defaults to the model axis that follows the one nearest `direction`."""
        along = unit(direction)
        mark = np.eye(3)[(_nearest_model_axis(along) + 1) % 3] if zero is None else unit(zero)
        return Axis(vector(origin), along, unit(mark - (mark @ along) * along))

    @staticmethod
    def found(point: ArrayLike, direction: ArrayLike) -> Axis:
        """A line found in geometry: largest component positive, origin nearest the model's origin."""
        along = unit(direction)
        along = along * np.sign(along[_nearest_model_axis(along)]) + 0.0
        return Axis.of(vector(point) - (vector(point) @ along) * along, along)

    @cached_property
    def model_from_rotor(self) -> Placement:
        columns = [self.zero, np.cross(self.direction, self.zero), self.direction]
        return Placement(np.column_stack(columns), self.origin)

    @cached_property
    def rotor_from_model(self) -> Placement:
        return self.model_from_rotor.inverse()


def _nearest_model_axis(direction: Floats) -> int:
    # Rounded, so that a diagonal axis does not change its zero mark with the last digit.
    return int(np.argmax(np.abs(direction).round(9)))
