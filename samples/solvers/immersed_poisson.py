"""Solves Poisson's equation in a STEP part, on a grid that ignores its shape: immersed_poisson.py [LEVELS]

-Δu = f within, and ∂u/∂n + u = g on the boundary, with f and g from a known u. Trilinear elements converge to it with
the order 2 in L2 and 1 in H1.
"""
import itertools
import sys
from pathlib import Path

import numpy
import scipy.sparse
import scipy.sparse.linalg
from numpy.typing import NDArray

import trimquad

Array = NDArray[numpy.float64]
PART = Path(__file__).parent.parent / "models/bracket.step"
BOX = ((-61, -21, -1), (61, 21, 67))
WAVE = numpy.array([0.03, 0.05, 0.04])


def exact(points: Array) -> tuple[Array, Array]:
    """u and its gradient."""
    return numpy.sin(points @ WAVE), numpy.outer(numpy.cos(points @ WAVE), WAVE)


def volume_rule(grid: trimquad.Grid) -> tuple[Array, Array]:
    """trimquad's rules in the cells that hold some boundary, and Gauss's in those that are wholly within."""
    cut = grid.rule("volume")
    whole = grid.arrays().state == trimquad.CellState.INSIDE
    whole[tuple(cut.cells.T)] = False
    nodes, weights = numpy.polynomial.legendre.leggauss(3)
    shares = numpy.array(list(itertools.product((nodes + 1) / 2, repeat=3)))
    cell_weights = numpy.prod(list(itertools.product(weights / 2, repeat=3)), axis=1) * grid.cell_size.prod()
    points = grid.box.min + (numpy.argwhere(whole)[:, None] + shares).reshape(-1, 3) * grid.cell_size
    return numpy.vstack([cut.points, points]), numpy.concatenate([cut.weights, numpy.tile(cell_weights, whole.sum())])


def hats(grid: trimquad.Grid, points: Array, derivative: int = -1) -> scipy.sparse.csr_array:
    """The nodes' functions at the points, or their derivatives along one axis."""
    cell, share = numpy.divmod((points - grid.box.min) / grid.cell_size, 1)
    nodes = numpy.add(grid.cells, 1)
    corners = numpy.array(list(itertools.product((0, 1), repeat=3)))
    values = numpy.ones((len(points), 8))
    for axis, upper in enumerate(corners.T):
        factor = numpy.where(upper, share[:, [axis]], 1 - share[:, [axis]])
        values *= (2 * upper - 1) / grid.cell_size[axis] if axis == derivative else factor
    strides = numpy.array([nodes[1] * nodes[2], nodes[2], 1])
    columns = (cell.astype(int) @ strides)[:, None] + corners @ strides
    return scipy.sparse.csr_array((values.ravel(), columns.ravel(), 8 * numpy.arange(len(points) + 1)),
                                  shape=(len(points), nodes.prod()))


def errors(grid: trimquad.Grid) -> Array:
    """Solves on one grid, and returns the errors in L2 and in the H1 seminorm."""
    points, weights = volume_rule(grid)
    wall = grid.rule("surface")
    assert wall.normals is not None
    values, traces = hats(grid, points), hats(grid, wall.points)
    slopes = [hats(grid, points, axis) for axis in range(3)]
    u, gradient = exact(points)
    wall_u, wall_gradient = exact(wall.points)

    matrix = sum((slope.T * weights) @ slope for slope in slopes) + (traces.T * wall.weights) @ traces
    load = (values.T @ (weights * (WAVE @ WAVE) * u) +
            traces.T @ (wall.weights * ((wall_gradient * wall.normals).sum(axis=1) + wall_u)))
    used = numpy.flatnonzero(matrix.diagonal() > 1e-12 * matrix.diagonal().max())
    solution = numpy.zeros(len(load))
    solution[used] = scipy.sparse.linalg.spsolve(matrix.tocsr()[used][:, used], load[used])

    return numpy.sqrt([weights @ (values @ solution - u) ** 2,
                       sum(weights @ (slope @ solution - gradient[:, axis]) ** 2 for axis, slope in enumerate(slopes))])


def main(levels: int) -> None:
    part = trimquad.read_model(PART)
    print("    cells   L2 error  order   H1 error  order")
    coarser = numpy.full(2, numpy.nan)
    for level in range(levels):
        cells = (11 << level, 4 << level, 6 << level)
        finer = errors(trimquad.grid(part, cells, box=BOX, degree=4))
        orders = numpy.log2(coarser / finer)
        row = f"{'x'.join(map(str, cells)):>9} {finer[0]:10.3e} {orders[0]:6.2f} {finer[1]:10.3e} {orders[1]:6.2f}"
        print(row.replace("nan", "  -"))
        coarser = finer


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 3)
