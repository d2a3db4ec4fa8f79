"""The paper's six integrands, and the constant 1 before them."""
import numpy as np
from bezier import Array

EXPRESSIONS = {
    "1": "1",
    "p1": "x^2 - 3*x*y + z/3",
    "p2": "x^3/3 + x^2*y*z - 3*y^2*z + z + 3",
    "p3": "y^5 + z^6 - x^2*y*z + x*z + 2",
    "f1": "sqrt(x^2 + y^2 + z^2)",
    "f2": "exp(x + y + z)",
    "f3": "(x^2 - y + z^2) / (x^2 + y^2 + z^2)",
}


def _values(x: Array, y: Array, z: Array) -> list[Array]:
    xx, yy, zz = x * x, y * y, z * z
    square = xx + yy + zz
    return [np.ones_like(x), xx - 3 * x * y + z / 3, xx * x / 3 + xx * y * z - 3 * yy * z + z + 3,
            yy * yy * y + zz * zz * zz - xx * y * z + x * z + 2, np.sqrt(square), np.exp(x + y + z),
            (xx - y + zz) / square]


def integrals(points: Array, weights: Array) -> Array:
    """All seven by one rule, in the order of EXPRESSIONS."""
    block = 1 << 13
    points, weights = points.reshape(-1, 3), weights.reshape(-1)
    total = np.zeros(len(EXPRESSIONS), dtype=np.longdouble)
    for first in range(0, len(weights), block):
        values = _values(*points[first:first + block].T.copy())
        total += (np.array(values) * weights[first:first + block]).sum(axis=1)
    return total.astype(float)
