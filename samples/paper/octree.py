"""The paper's octree: cells that the boundary cuts are split down to a depth, and each leaf takes 2³ Gauss points.

A point counts if the body winds around it, which is told from the exact crossings of the vertical line through it.
"""
from dataclasses import dataclass
from typing import Iterator

import numpy as np
from bezier import Array, basis, gauss, homogeneous, on_grid, point_and_tangents, polyline, slopes
from matplotlib.path import Path
from numpy.typing import NDArray
from trimquad import Patch

Indices = NDArray[np.int64]
NODES = gauss(2)[0]
OCTANTS = np.array(list(np.ndindex(2, 2, 2)))
BLOCK = 1 << 14


@dataclass
class Quads:
    """Small rectangles in the parameters of patches, with boxes around them in space."""
    patch: Indices
    centre: Array
    size: Array
    low: Array
    high: Array


def _quads(poles: Array) -> Iterator[Quads]:
    """Covers patches, in units of the finest cell, with quads of about half a cell or less."""
    points = poles[..., :3] / poles[..., 3:]
    lengths = [np.linalg.norm(np.diff(points, axis=axis), axis=-1).sum(axis=axis).max(axis=1) for axis in (1, 2)]
    counts = np.ceil(np.maximum(4, 1.5 * np.column_stack(lengths)) / 2).astype(int) * 2
    for count in np.unique(counts, axis=0):
        chosen = np.flatnonzero((counts == count).all(axis=1))
        values = on_grid(poles[chosen], *(basis(3, np.linspace(0, 1, n + 1)) for n in count))
        grid = values[..., :3] / values[..., 3:]
        corners = np.array([grid[:, :-1, :-1], grid[:, 1:, :-1], grid[:, :-1, 1:], grid[:, 1:, 1:]]).reshape(4, -1, 3)
        patch, i, j = np.indices((len(chosen), *count)).reshape(3, -1)
        yield Quads(chosen[patch], (np.column_stack([i, j]) + 0.5) / count, np.tile(1 / count, (len(i), 1)),
                    corners.min(axis=0), corners.max(axis=0))


def _within_loops(patches: list[Patch], patch: Indices, uv: Array) -> NDArray[np.bool_]:
    kept = np.ones(len(patch), dtype=bool)
    for index in (index for index in np.unique(patch) if patches[index].loops):
        chosen = patch == index
        rings = [np.concatenate([polyline(trim.curve)[::-1 if trim.reversed else 1] for trim in loop])
                 for loop in patches[index].loops]
        kept[chosen] = sum(Path(ring).contains_points(uv[chosen]) for ring in rings) % 2 == 1
    return kept


def _candidates(quads: Quads, lines: Array) -> tuple[Indices, Indices]:
    """Each quad with each vertical line that comes near it."""
    margin = 0.15 * (quads.high - quads.low)[:, :2].max(axis=1, keepdims=True)
    first = np.searchsorted(lines, quads.low[:, :2] - margin)
    counts = np.searchsorted(lines, quads.high[:, :2] + margin) - first
    each = counts.prod(axis=1)
    quad = np.repeat(np.arange(len(each)), each)
    within = np.arange(len(quad)) - np.repeat(np.cumsum(each) - each, each)
    return quad, first[quad] + np.column_stack(np.divmod(within, counts[quad, 1]))


def _newton_step(poles: Array, uv: Array, target: Array) -> tuple[Array, Array, Array]:
    """The step towards the vertical line at `target`, the height there, and the normal's z."""
    along_u = np.stack([basis(3, uv[:, 0]), slopes(3, uv[:, 0])], axis=1) @ poles.reshape(-1, 4, 16)
    along_v = np.stack([basis(3, uv[:, 1]), slopes(3, uv[:, 1])], axis=1)[:, None] @ along_u.reshape(-1, 2, 4, 4)
    point, du, dv = point_and_tangents(along_v[:, 0, 0], along_v[:, 1, 0], along_v[:, 0, 1])
    miss, upward = target - point[:, :2], np.cross(du[:, :2], dv[:, :2])
    step = np.column_stack([np.cross(miss, dv[:, :2]), np.cross(du[:, :2], miss)]) / upward[:, None]
    return step, point[:, 2] + step[:, 0] * du[:, 2] + step[:, 1] * dv[:, 2], upward


def _crossings(patches: list[Patch], poles: Array, quads: Quads,
               lines: Array) -> Iterator[tuple[Indices, Array, Array]]:
    """The line, the height and the sense of each crossing. Each is kept only by the quad that it lies in."""
    most_steps, settled, astray = 10, 1e-3, 3
    all_quads, all_lines = _candidates(quads, lines)
    for first in range(0, len(all_quads), BLOCK):
        quad, line = all_quads[first:first + BLOCK], all_lines[first:first + BLOCK]
        uv, found = quads.centre[quad], []
        for _ in range(most_steps):
            with np.errstate(all="ignore"):
                step, height, upward = _newton_step(poles[quads.patch[quad]], uv, lines[line])
            uv = uv + step
            offset = (abs(uv - quads.centre[quad]) / quads.size[quad]).max(axis=1)
            done = (abs(step) / quads.size[quad]).max(axis=1) < settled
            hit, going = done & (offset < 0.5), ~done & (offset < astray)
            found.append((quad[hit], line[hit], uv[hit], height[hit], upward[hit]))
            quad, line, uv = quad[going], line[going], uv[going]
        quad, line, uv, height, upward = (np.concatenate(parts) for parts in zip(*found))
        kept = _within_loops(patches, quads.patch[quad], uv)
        yield line[kept], height[kept], -np.sign(upward[kept])


class Winding:
    """Tells inside from outside on the vertical lines through the finest cells' Gauss points."""

    def __init__(self, patches: list[Patch], poles: Array, quads: Quads, cells: int) -> None:
        self.cells = cells
        self.lines = (np.arange(cells)[:, None] + NODES).ravel()
        line, height, sense = (np.concatenate(parts) for parts in zip(*_crossings(patches, poles, quads, self.lines)))
        keys = self._start(line) + height
        order = np.argsort(keys)
        self.keys, self.sums = keys[order], np.append(0, np.cumsum(sense[order]))
        starts = np.unique(self._start(line))
        self.doubtful_share = float(np.mean(self._between(starts, starts + cells) != 0))
        """Of the lines that meet the body, those that enter and leave it unequally often."""

    def _start(self, line: Indices) -> Array:
        return (line[:, 0] * len(self.lines) + line[:, 1]) * (self.cells + 1.0)

    def _between(self, low: Array, high: Array) -> Array:
        return self.sums[np.searchsorted(self.keys, high)] - self.sums[np.searchsorted(self.keys, low)]

    def contains(self, points: Array) -> NDArray[np.bool_]:
        """A point on no line takes the nearest."""
        start = self._start((2 * points[:, :2]).astype(np.int64))
        return self._between(start, start + points[:, 2]) > 0


def _cut_cells(quads: Quads, cells: int) -> NDArray[np.bool_]:
    cut = np.zeros((cells,) * 3, dtype=bool)
    for octant in OCTANTS:
        cut[tuple(np.where(octant, quads.high, quads.low).astype(int).T)] = True
    return cut


def octree_rule(patches: list[Patch], depth: int) -> tuple[Array, Array, float]:
    """The points inside the body, their weights, and Winding.doubtful_share."""
    cells = 1 << depth
    poles = np.array([homogeneous(patch, 3) for patch in patches])
    hull = (poles[..., :3] / poles[..., 3:]).reshape(-1, 3)
    # Uneven margins keep the lines off the model's planes of symmetry.
    corner = hull.min(axis=0) - np.array([0.0113, 0.0071, 0.0093]) * np.ptp(hull, axis=0)
    size = 1.02 * np.ptp(hull, axis=0) / cells
    poles[..., :3] = (poles[..., :3] - corner * poles[..., 3:]) / size
    quads = Quads(*(np.concatenate(parts) for parts in zip(*(vars(group).values() for group in _quads(poles)))))
    winding = Winding(patches, poles, quads, cells)
    cut, points, weights = _cut_cells(quads, cells), [], []
    for level in range(depth):
        half = len(cut) // 2
        parents = cut.reshape(half, 2, half, 2, half, 2).any(axis=(1, 3, 5))
        leaves = (2 * np.argwhere(parents)[:, None] + OCTANTS).reshape(-1, 3)
        leaves = leaves[~cut[tuple(leaves.T)]] if level > 0 else leaves
        nodes = (leaves[:, None] + NODES[OCTANTS]) * (1 << level)
        inside = winding.contains(nodes.reshape(-1, 3)).reshape(-1, 8)
        is_whole = ~cut[tuple(leaves.T)]
        inside[is_whole] = (inside[is_whole].sum(axis=1) > 4)[:, None]
        points.append(corner + size * nodes[inside])
        weights.append(np.full(len(points[-1]), size.prod() * 8.0 ** level / 8))
        cut = parents
    return np.concatenate(points), np.concatenate(weights), winding.doubtful_share
