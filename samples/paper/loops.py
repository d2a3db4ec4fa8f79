"""From the curves that cut a patch to its loops."""
from typing import Sequence

import numpy as np
from bezier import Array
from trimquad import Curve, Patch, Trim, trimming_curves

CORNERS = np.array([[0, 0], [1, 0], [1, 1], [0, 1]], dtype=float)
NEAR = 1e-7


def ends(trim: Trim) -> tuple[Array, Array]:
    first, last = trim.curve.points[0, 0], trim.curve.points[-1, -1]
    return (last, first) if trim.reversed else (first, last)


def _rim_position(point: Array) -> float:
    """From 0 to 4, counter-clockwise around the unit square."""
    u, v = point
    distances = [abs(v), abs(1 - u), abs(1 - v), abs(u)]
    if min(distances) > NEAR:
        raise ValueError(f"a trimming curve ends inside its patch, at {point}")
    return [u, 1 + v, 3 - u, 4 - v][int(np.argmin(distances))]


def _lines(points: Sequence[Array]) -> list[Trim]:
    return [Trim(Curve([a, b])) for a, b in zip(points, points[1:]) if np.linalg.norm(b - a) > NEAR]


def _along_rim(start: Array, targets: Sequence[Array]) -> tuple[int, list[Trim]]:
    """The first of `targets` that the rim comes to after `start`, and the way there."""
    position = _rim_position(start)
    ways = [(_rim_position(target) - position) % 4 for target in targets]
    nearest = int(np.argmin(ways))
    passed = range(int(position) + 1, int(position + ways[nearest]) + 1)
    return nearest, _lines([start, *(CORNERS[corner % 4] for corner in passed), targets[nearest]])


def close_loops(trims: Sequence[Trim]) -> list[list[Trim]]:
    """Joins trims, which have the face on their left, along the patch's rim. Closed ones alone are holes."""
    waiting, loops, touches_rim = list(trims), [], False
    while waiting:
        loop = [waiting.pop()]
        while True:
            end, starts = ends(loop[-1])[1], [ends(trim)[0] for trim in (*waiting, loop[0])]
            distances = np.linalg.norm(np.array(starts) - end, axis=1)
            following = int(np.argmin(distances))
            if distances[following] > NEAR:
                on_rim = [i for i, start in enumerate(starts) if min(*start, *(1 - start)) <= NEAR]
                index, way = _along_rim(end, [starts[i] for i in on_rim])
                following, touches_rim = on_rim[index], True
                loop += way
            if following == len(waiting):
                break
            loop.append(waiting.pop(following))
        loops.append(loop)
    return loops if touches_rim or not loops else [_lines([*CORNERS, CORNERS[0]]), *loops]


def trimmed_union(patches: list[Patch], pairs: Sequence[tuple[int, int]], degree: int,
                  segments: int | None) -> tuple[list[Patch], float]:
    """Cuts from each patch of each pair what lies behind the other. Also returns the widest gap."""
    cuts: list[list[Trim]] = [[] for _ in patches]
    gap = 0.0
    for first, second in pairs:
        for found in trimming_curves(patches[first], patches[second], degree=degree, segments=segments,
                                     tolerance=1e-14):
            cuts[first].append(Trim(found.on_first, found.curve, reversed=True))
            cuts[second].append(Trim(found.on_second, found.curve))
            gap = max(gap, found.gap)
    return [Patch(patch.points, patch.weights, close_loops(trims)) if trims else patch
            for patch, trims in zip(patches, cuts)], gap
