"""Bézier arithmetic in NumPy, for the models and for the methods that must not depend on trimquad."""
from math import comb

import numpy as np
from numpy.typing import NDArray
from trimquad import Curve, Patch

Array = NDArray[np.float64]


def gauss(order: int) -> tuple[Array, Array]:
    """Nodes and weights on [0, 1]."""
    nodes, weights = np.polynomial.legendre.leggauss(order)
    return (nodes + 1) / 2, weights / 2


def basis(degree: int, t: Array) -> Array:
    return np.stack([comb(degree, i) * t ** i * (1 - t) ** (degree - i) for i in range(degree + 1)], axis=-1)


def slopes(degree: int, t: Array) -> Array:
    return degree * basis(degree - 1, t) @ np.diff(np.eye(degree + 1), axis=0)


def raised(poles: Array, degree: int) -> Array:
    """The same polynomial, along the first axis, at a higher degree."""
    old = len(poles) - 1
    matrix = [[comb(old, j) * comb(degree - old, i - j) / comb(degree, i) if j <= i else 0 for j in range(old + 1)]
              for i in range(degree + 1)]
    return np.tensordot(matrix, poles, 1)


def homogeneous(patch: Patch, degree: int) -> Array:
    """Premultiplied poles, at one degree in both directions."""
    poles = np.dstack([patch.points * patch.weights[..., None], patch.weights])
    return raised(raised(poles, degree).swapaxes(0, 1), degree).swapaxes(0, 1)


def from_homogeneous(poles: Array) -> Patch:
    return Patch(poles[..., :3] / poles[..., 3:], poles[..., 3])


def on_grid(poles: Array, u_basis: Array, v_basis: Array) -> Array:
    """Premultiplied values of many patches, by patch, u and v."""
    return np.einsum("ai,bj,pijc->pabc", u_basis, v_basis, poles, optimize=True)


def point_and_tangents(value: Array, du: Array, dv: Array) -> tuple[Array, Array, Array]:
    """From premultiplied values and derivatives."""
    weight = value[..., 3:]
    point = value[..., :3] / weight
    return point, (du[..., :3] - point * du[..., 3:]) / weight, (dv[..., :3] - point * dv[..., 3:]) / weight


def polyline(curve: Curve, count: int = 128) -> Array:
    """About `count` points along a polynomial curve."""
    steps = max(2, count // len(curve.points))
    return np.concatenate(basis(curve.points.shape[1] - 1, np.linspace(0, 1, steps + 1)) @ curve.points)
