"""Gmsh's linear and quadratic meshes with the paper's low-order rules, and OpenCASCADE's BRepGProp.

Each function is meant for a process of its own: Gmsh can crash, and can run for very long.
"""
import time
from typing import Iterator

import gmsh
import numpy as np
from bezier import Array
from integrands import integrals
from scipy.special import roots_jacobi
from trimquad import Patch, Trim


def _start() -> None:
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.option.setNumber("General.NumThreads", 1)


def _add_trim(trim: Trim, joints: dict[tuple[float, ...], int]) -> int:
    """As one B-spline, whose ends it shares with its neighbours."""
    occ, (count, order, _) = gmsh.model.occ, trim.curve.points.shape
    poles = np.concatenate([trim.curve.points[0, :1], *trim.curve.points[:, 1:]])
    knots = trim.curve.breaks
    if trim.reversed:
        poles, knots = poles[::-1], knots[-1] - knots[::-1]
    tags = [occ.addPoint(u, v, 0) for u, v in poles]
    for end in (0, -1):
        tags[end] = joints.setdefault(tuple(poles[end].round(7) + 0.0), tags[end])
    return occ.addBSpline(tags, degree=order - 1, knots=list(knots),
                          multiplicities=[order, *[order - 1] * (count - 1), order])


def _add_patch(patch: Patch) -> int:
    occ, (rows, columns) = gmsh.model.occ, patch.weights.shape
    joints: dict[tuple[float, ...], int] = {}
    wires = [occ.addWire([_add_trim(trim, joints) for trim in loop]) for loop in patch.loops]
    tags = [occ.addPoint(*point) for point in patch.points.swapaxes(0, 1).reshape(-1, 3)]
    return occ.addBSplineSurface(tags, rows, degreeU=rows - 1, degreeV=columns - 1,
                                 weights=list(patch.weights.T.ravel()), knotsU=[0, 1], knotsV=[0, 1],
                                 multiplicitiesU=[rows] * 2, multiplicitiesV=[columns] * 2, wireTags=wires)


def simplex_rule(dimension: int) -> tuple[Array, Array]:
    """The conical product of two-point Gauss rules on the unit simplex, which is exact for cubics."""
    axes = [roots_jacobi(2, dimension - 1 - axis, 0) for axis in range(dimension)]
    points, weights = np.zeros((2 ** dimension, 3)), np.ones(2 ** dimension)
    for row, choice in enumerate(np.ndindex(*[2] * dimension)):
        for axis, ((nodes, factors), index) in enumerate(zip(axes, choice)):
            points[row, axis] = (1 + nodes[index]) / 2 * (1 - points[row].sum())
            weights[row] *= factors[index] / 2 ** (dimension - axis)
    return points, weights


def sew(patches: list[Patch], file: str) -> Iterator[dict[str, float]]:
    """Writes the patches as one OpenCASCADE solid, and gives its volume by BRepGProp, which Gmsh's getMass calls."""
    _start()
    occ = gmsh.model.occ
    solid = occ.addVolume([occ.addSurfaceLoop([_add_patch(patch) for patch in patches], sewing=True)])
    start = time.thread_time()
    volume = abs(occ.getMass(3, solid))
    seconds = time.thread_time() - start
    occ.synchronize()
    gmsh.write(file)
    yield {"volume": volume, "seconds": seconds}


def _integrate(dimension: int, degree: int) -> tuple[int, Array]:
    kind = gmsh.model.mesh.getElementType("triangle" if dimension == 2 else "tetrahedron", degree)
    nodes, weights = simplex_rule(dimension)
    _, determinants, points = gmsh.model.mesh.getJacobians(kind, nodes.ravel())
    if len(determinants) == 0:
        raise RuntimeError("Gmsh made no elements")
    return len(determinants), integrals(points, determinants.reshape(-1, len(weights)) * weights)


def _rows(regions: list[str], degree: int, seconds: list[float]) -> Iterator[dict[str, object]]:
    for dimension, (over, meshing) in enumerate(zip(regions, seconds), 2):
        start = time.thread_time()
        points, values = _integrate(dimension, degree)
        yield {"over": over, "method": "linear mesh" if degree == 1 else "quadratic mesh", "points": points,
               "values": values.tolist(), "seconds": meshing + time.thread_time() - start}


def mesh(file: str, size: float, regions: list[str]) -> Iterator[dict[str, object]]:
    """The integrals on a new mesh with elements up to `size`. Sewing and reading the solid are not timed."""
    _start()
    gmsh.model.occ.importShapes(file, highestDimOnly=True)
    gmsh.model.occ.synchronize()
    gmsh.option.setNumber("Mesh.MeshSizeMax", size)
    start, seconds, failure = time.thread_time(), [], None
    try:
        for dimension in range(2, 2 + len(regions)):
            gmsh.model.mesh.generate(dimension)
            seconds.append(time.thread_time() - start)
    except Exception as error:  # Gmsh raises no narrower type; a surface mesh may still have been made
        failure = error
    yield from _rows(regions, 1, seconds)
    start = time.thread_time()
    gmsh.model.mesh.setOrder(2)
    yield from _rows(regions, 2, [meshing + time.thread_time() - start for meshing in seconds])
    if failure:
        raise failure
