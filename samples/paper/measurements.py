"""Each method on one domain, as rows of points, CPU seconds and the seven integrals."""
import time
from pathlib import Path
from typing import Iterable, Iterator

import numpy as np
import trimquad
from domains import Domain, Over, converged, teapot_patches
from integrands import EXPRESSIONS, integrals
from jobs import Row
from octree import octree_rule

ROUNDING = 1e-14


def error_of(values: Iterable[float], truth: Iterable[float]) -> np.ndarray:
    """The relative error of each integral."""
    return abs(np.array(values) / np.array(truth) - 1)


def fixed_orders(patches: list[trimquad.Patch], over: Over, truth: np.ndarray, most_points: float,
                 seal: bool = True) -> Iterator[Row]:
    """The paper's refinement: all three orders rise together, until rounding or the points' limit is reached."""
    boundary = trimquad.Boundary(patches)
    for order in (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 18, 20, 24, 28, 32, 40, 48, 56, 64, 80, 100):
        start = time.thread_time()
        rule = trimquad.rule(boundary, over=over, order=order, threads=1, seal=seal)
        values = integrals(rule.points, rule.weights)
        yield {"order": order, "points": len(rule.weights), "seconds": time.thread_time() - start,
               "values": values.tolist()}
        if error_of(values, truth).max() < ROUNDING or len(rule.weights) > most_points:
            return


def adaptive(domain: Domain, over: Over, tolerances: Iterable[float]) -> Iterator[Row]:
    boundary = trimquad.Boundary(domain.patches)
    for tolerance in tolerances:
        start = time.thread_time()
        result = trimquad.integrate(boundary, list(EXPRESSIONS.values()), over=over, tolerance=tolerance, threads=1)
        yield {"tolerance": tolerance, "points": result.points, "seconds": time.thread_time() - start,
               "values": [integral.value for integral in result.integrals],
               "estimates": [integral.error for integral in result.integrals]}


def octrees(domain: Domain, most_points: float) -> Iterator[Row]:
    for depth in range(2, 10):
        start = time.thread_time()
        points, weights, doubtful_share = octree_rule(domain.patches, depth)
        values = integrals(points, weights)
        yield {"depth": depth, "points": len(weights), "seconds": time.thread_time() - start,
               "values": values.tolist(), "doubtful_lines": doubtful_share}
        if len(weights) > most_points:
            return


def geometric_refinement(file: Path, degree: int, segment_counts: Iterable[int]) -> Iterator[Row]:
    """The teapot's volume integrals, with the rule converged, so that only the trimming curves' error is left."""
    for segments in segment_counts:
        patches, gap = teapot_patches(file, degree, segments)
        for seal in (False, True):
            yield {"degree": degree, "segments": segments, "gap": gap, "sealed": seal,
                   "values": converged(patches, "volume", seal=seal).tolist()}
