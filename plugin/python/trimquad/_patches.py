"""Boundaries that are built from Bézier patches, and their trimming curves."""
from dataclasses import dataclass
from typing import Any, Iterable, Optional, Sequence, Union

import numpy
from numpy.typing import ArrayLike

from . import _native
from ._errors import Error
from ._records import Array


def _poles(points: Array, weights: Optional[ArrayLike]) -> Array:
    """x, y, z and the weight along the last axis."""
    poles = numpy.zeros((*points.shape[:-1], 4))
    poles[..., :points.shape[-1]] = points
    if weights is not None and numpy.size(weights) != poles.size // 4:
        raise Error("give one weight for each control point")
    poles[..., 3] = 1 if weights is None else numpy.reshape(weights, points.shape[:-1])
    if not (numpy.isfinite(poles).all() and (poles[..., 3] > 0).all()):
        raise Error("control points must be finite, and their weights positive")
    return poles


class Curve:
    """Rational Bézier segments end to end, in a patch's parameters or in space.

    `points` has the shape (degree + 1, 2 or 3), or (segments, degree + 1, 2 or 3), and is not premultiplied by
    `weights`. Segment i covers breaks[i] to breaks[i + 1]; by default these are 0, 1, 2 and so on.
    """

    def __init__(self, points: ArrayLike, weights: Optional[ArrayLike] = None,
                 breaks: Optional[ArrayLike] = None) -> None:
        self.points: Array = numpy.array(points, dtype=float, ndmin=3)
        if self.points.ndim != 3 or self.points.shape[2] not in (2, 3) or not self.points.size:
            raise Error(f"a curve's points need the shape ([segments,] degree + 1, 2 or 3), not {numpy.shape(points)}")
        self.weights: Array = _poles(self.points, weights)[..., 3]
        self.breaks: Array = numpy.array(range(len(self.points) + 1) if breaks is None else breaks, dtype=float)
        if self.breaks.shape != (len(self.points) + 1,) or not (numpy.diff(self.breaks) > 0).all():
            raise Error("a curve's breaks must rise, and be one more than its segments")

    def _packed(self) -> tuple[Array, Array]:
        return _poles(self.points, self.weights), self.breaks


@dataclass(frozen=True)
class Trim:
    """One side of a face: a curve in its parameters, run backwards if `reversed`."""
    curve: Curve
    edge: Optional[Curve] = None
    """The same curve in space. The slit between two faces whose trims share this object is sealed."""
    reversed: bool = False


Loops = Iterable[Iterable[Union[Trim, Curve, ArrayLike]]]


def _trim(side: Any) -> Trim:
    return side if isinstance(side, Trim) else Trim(side if isinstance(side, Curve) else Curve(side))


class _Face:
    def __init__(self, points: ArrayLike, weights: Optional[ArrayLike] = None, loops: Loops = (),
                 reversed: bool = False) -> None:
        self.points: Array = numpy.array(points, dtype=float)
        self._triangle_degree = self._check_shape()
        self.weights: Array = _poles(self.points, weights)[..., 3]
        self.loops = [[_trim(side) for side in loop] for loop in loops]
        self.reversed = reversed

    def _check_shape(self) -> Optional[int]:
        raise NotImplementedError


class Patch(_Face):
    """A rational Bézier patch over [0, 1]², with `points` of the shape (u degree + 1, v degree + 1, 3).

    Each of `loops` lists curves that join up with the face on their left; with none, the face is the whole patch.
    The outward normal is S_u × S_v, or its opposite if `reversed`.
    """

    def _check_shape(self) -> None:
        if self.points.ndim != 3 or self.points.shape[2] != 3:
            raise Error(f"a patch's points need the shape (u degree + 1, v degree + 1, 3), not {self.points.shape}")


class Triangle(_Face):
    """A rational Bézier triangle over u, v ≥ 0 and u + v ≤ 1, and otherwise as a Patch.

    The point of uⁱ vʲ (1 − u − v)^(degree − i − j) is listed by i, with j running fastest.
    """

    def _check_shape(self) -> int:
        if self.points.ndim != 2 or self.points.shape[1] != 3:
            raise Error(f"a triangle's points need the shape (count, 3), not {self.points.shape}")
        return int((2 * len(self.points)) ** 0.5) - 1


class Boundary(_native.Boundary):
    """Patches and triangles as one body, which integrate, moments and rule take in place of a file."""

    def __init__(self, faces: Iterable[Union[Patch, Triangle]]) -> None:
        edges: dict[Curve, int] = {}

        def packed(trim: Trim) -> tuple[Any, bool, int]:
            edge = -1 if trim.edge is None else edges.setdefault(trim.edge, len(edges))
            return trim.curve._packed(), bool(trim.reversed), edge

        rows = [(_poles(face.points, face.weights), face._triangle_degree,
                 [[packed(trim) for trim in loop] for loop in face.loops], bool(face.reversed)) for face in faces]
        super().__init__(rows, [edge._packed() for edge in edges])


@dataclass(frozen=True)
class TrimmingCurve:
    """Where two patches meet: in space, and in the parameters of each."""
    curve: Curve
    on_first: Curve
    on_second: Curve
    gap: float
    """The largest distance that was found from `curve` to the image of either of the others."""


def trimming_curves(first: Patch, second: Patch, *, degree: Optional[int] = None, tolerance: Optional[float] = None,
                    segments: Optional[int] = None) -> Sequence[TrimmingCurve]:
    """The curves on which two whole patches cross, of `degree` 3, 5 or 7 (the default).

    Each is refined to a gap of `tolerance` times its length (default 1e-12), unless `segments` fixes its pieces.
    Each runs along n₁ × n₂, with n = S_u × S_v: on its left, the first patch lies behind the second, and the second
    in front of the first. Raises Error where the patches only touch along a curve.
    """
    if not (isinstance(first, Patch) and isinstance(second, Patch)):
        raise TypeError("trimming_curves takes two Patch objects")
    found = _native.trimming_curves(_poles(first.points, first.weights), _poles(second.points, second.weights),
                                    {"degree": degree, "tolerance": tolerance, "segments": segments})
    return [TrimmingCurve(Curve(in_space[..., :3], breaks=breaks), Curve(on_first[..., :2], breaks=breaks),
                          Curve(on_second[..., :2], breaks=breaks), gap)
            for breaks, in_space, on_first, on_second, gap in found]
