"""A model cut by a Cartesian grid. Lengths are in millimetres."""
import enum
import json
import operator
import os
from dataclasses import dataclass, field, replace
from typing import Any, Callable, Iterable, Optional, Union

import numpy
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._errors import Diagnostic, Error, announce
from ._integrals import Over
from ._model import Source, read_model
from ._records import Array, from_json
from ._results import BoundingBox, Timing

Integers = NDArray[numpy.int64]
Path = Union[str, "os.PathLike[str]"]


class CellState(enum.IntEnum):
    OUTSIDE = 0
    INSIDE = 1
    CUT = 2
    FAILED = 3


@dataclass(frozen=True, eq=False)
class CellArrays:
    """Each is indexed [i, j, k]. An empty cell's centroid is its centre; a failed cell's figures are NaN."""
    fraction: Array
    centroid: Array
    state: NDArray[numpy.uint8]


@dataclass(frozen=True, eq=False)
class CellRules:
    """The rules of all cells that hold some boundary, a row for each point, by body and then by cell."""
    points: Array
    weights: Array
    normals: Optional[Array]
    faces: Optional[Integers]
    """With `normals`, for a surface."""
    bodies: Integers
    cells: Integers
    """i, j, k"""


@dataclass(frozen=True, eq=False)
class _Sums:
    volume: float
    centroid: Optional[Array]
    volume_outside: float
    cell_error: float
    conservation_error: float


@dataclass(frozen=True, eq=False)
class GridBody(_Sums):
    body: int
    """Its index among the bodies of props."""
    name: str
    path: str
    material: Optional[str]
    inside: int
    cut: int
    failed: list[list[int]]


@dataclass(frozen=True, eq=False)
class Grid(_Sums):
    """The result of `grid`."""
    file: str
    cells: list[int]
    box: BoundingBox
    degree: Optional[int]
    bodies: list[GridBody]
    diagnostics: list[Diagnostic]
    timing: Timing
    _cut: _native.Grid = field(repr=False)

    @property
    def cell_size(self) -> Array:
        return (self.box.max - self.box.min) / self.cells

    def arrays(self, body: Optional[int] = None, *, material: Optional[str] = None) -> CellArrays:
        """All cells, as they are filled by one body, by the bodies of one material, or by all together."""
        chosen = [position for position, entry in enumerate(self.bodies)
                  if body in (None, entry.body) and material in (None, entry.material)]
        if not chosen and (body, material) != (None, None):
            known = ", ".join(f"{entry.body} ({entry.material or 'no material'})" for entry in self.bodies[:10])
            raise Error(f"no body of the grid matches; they begin with {known}")
        values = self._cut.dense_cells(chosen)
        return CellArrays(values[..., 3], values[..., :3], values[..., 4].astype(numpy.uint8))

    def rule(self, over: Over = "volume") -> CellRules:
        rows = self._cut.rule(over)
        normals, faces = (rows[:, 4:7], rows[:, 7].astype(numpy.int64)) if over == "surface" else (None, None)
        return CellRules(rows[:, :3], rows[:, 3], normals, faces, rows[:, -4].astype(numpy.int64),
                         rows[:, -3:].astype(numpy.int64))

    def write(self, file: Path) -> None:
        """The cells, as .vtk, .npy or .csv; whole or not at all."""
        self._cut.write(os.fsencode(file))

    def write_rule(self, file: Path, over: Over = "volume") -> None:
        self._cut.write_rule(os.fsencode(file), over)


def grid(source: Source, cells: Union[int, Iterable[int]], *, box: Optional[ArrayLike] = None,
         degree: Optional[int] = None, compress: Optional[int] = None, materials: Optional[Path] = None,
         progress: Optional[Callable[[float], object]] = None, threads: Optional[int] = None,
         refine_edges: bool = False, allow_open: bool = False, allow_partial: bool = False, **reading: Any) -> Grid:
    """Cuts the solids of a file, Model or shape by `cells` cells along x, y and z.

    `box` is two corners; by default the solids' bounding box. `degree` asks for rules in the cut cells, and `compress`
    in its place for positive ones of that degree. `progress` is called with the share that is done, on any thread.

    Raises PartialResultError if a solid is broken or a cell fails, unless `allow_partial` is set.
    """
    counts = tuple(map(operator.index, cells if isinstance(cells, Iterable) else [cells] * 3))
    if len(counts) != 3 or not all(0 < count < 2 ** 31 for count in counts):
        raise Error(f"cells must be one positive number or three, not {cells}")
    if box is not None and numpy.size(box) != 6:
        raise Error("box must be two corners of three numbers each")
    if degree is not None and compress is not None:
        raise Error("compress takes the place of degree; give one of them")
    options = {"degree": degree, "compress": compress, "threads": threads, "refine_edges": refine_edges,
               "allow_open": allow_open, "materials": None if materials is None else os.fsencode(materials)}
    cut = _native.Grid(read_model(source, threads=threads, **reading), counts,
                       None if box is None else numpy.asarray(box, dtype=float).reshape(2, 3), progress, options)
    result = replace(from_json(Grid, json.loads(cut.summary())), _cut=cut)
    announce(result.diagnostics, result, allow_partial)
    return result
