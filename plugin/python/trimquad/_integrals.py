"""Integrals of any function, moments of any degree, and quadrature rules. Lengths are in millimetres."""
import json
import os
from dataclasses import dataclass
from typing import Any, Callable, Literal, Optional, Sequence, Union

import numpy
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._errors import Diagnostic, announce
from ._model import READING_OPTIONS, Source, read_model
from ._props import _points_text
from ._records import Array, from_json
from ._results import Timing

Over = Literal["volume", "surface"]
Function = Callable[[Array, Array, Array], ArrayLike]
"""Takes arrays of x, y and z, and gives an array of the same length, or one number."""

_OPTIONS = ("curve_order", "surface_order", "column_order", "direction", "constant", "tolerance", "threads", "seal",
            "refine_edges", "allow_open", *READING_OPTIONS)


@dataclass(frozen=True, eq=False)
class Estimate:
    """The errors are absolute. All four are None where there is no body, or the function is not finite."""
    value: float
    error: float
    quadrature_error: float
    geometry_error: float


@dataclass(frozen=True, eq=False)
class Integral(Estimate):
    expression: str
    not_finite_at: Optional[Array]


@dataclass(frozen=True, eq=False)
class _Result:
    file: str
    over: Over
    points: int
    diagnostics: list[Diagnostic]
    timing: Timing


@dataclass(frozen=True, eq=False)
class Integrals(_Result):
    """The result of `integrate`. `result[i]` is `result.integrals[i]`."""
    integrals: list[Integral]

    def __getitem__(self, index: int) -> Integral:
        return self.integrals[index]


@dataclass(frozen=True, eq=False)
class Moment(Estimate):
    exponents: list[int]


@dataclass(frozen=True, eq=False)
class FieldMass:
    mass: float
    centroid: Array
    inertia: Array
    """About the centroid."""


@dataclass(frozen=True, eq=False)
class MonomialMoments(_Result):
    """The result of `moments`. `result[i, j, k]` is the moment of xⁱ yʲ zᵏ."""
    degree: int
    origin: Array
    density: Optional[str]
    mass: Optional[FieldMass]
    moments: list[Moment]

    def __getitem__(self, exponents: tuple[int, int, int]) -> Moment:
        for moment in self.moments:
            if moment.exponents == list(exponents):
                return moment
        raise KeyError(exponents)


@dataclass(frozen=True, eq=False)
class Rule:
    """Weights can be negative, and points can lie outside the body."""
    points: Array
    weights: Array
    normals: Optional[Array]
    faces: Optional[NDArray[numpy.int64]]
    """With `normals`, for a surface. They are numbered from 1, as the option `faces` of props takes them."""
    geometry_error: float
    """The relative error of the volume or the area that the model's gaps leave."""
    diagnostics: list[Diagnostic]

    def integrate(self, f: Function) -> float:
        return float((self.weights * _column(f, self.points)).sum())


def integrate(source: Source, f: Union[str, Function, Sequence[str], Sequence[Function]], *, over: Over = "volume",
              order: Optional[int] = None, allow_partial: bool = False, **options: Any) -> Integrals:
    """Integrates expressions such as "exp(x+y+z)", or functions of arrays, over a file, Model, shape or Boundary.

    The rule is refined to `tolerance`, unless an order is given. `options` are those of `trimquad integrate`, with
    `seal=False` for --no-seal. A function must be smooth throughout the bounding box.

    Raises PartialResultError if a solid is broken or a function is not finite, unless `allow_partial` is set.
    """
    names, function = _integrand([f] if isinstance(f, str) or callable(f) else list(f))
    domain, options = prepare(source, over, order, options)
    result = from_json(Integrals, json.loads(_native.integrate(domain, names, function, options)))
    announce(result.diagnostics, result, allow_partial)
    return result


def moments(source: Source, degree: int = 2, *, about: Union[str, Sequence[float]] = "origin",
            density: Union[str, Function, None] = None, density_unit: Optional[str] = None, over: Over = "volume",
            order: Optional[int] = None, allow_partial: bool = False, **options: Any) -> MonomialMoments:
    """The integrals of all monomials up to `degree`, about "origin", "centroid" or a point; otherwise as integrate.

    A `density`, in kg/mm³ or in `density_unit`, weights each of them and gives the result's `mass`.
    """
    names, function = _integrand([] if density is None else [density])
    domain, options = prepare(source, over, order, options)
    options.update(degree=degree, about=_points_text(about), density_unit=density_unit)
    result = from_json(MonomialMoments, json.loads(_native.moments(domain, names, function, options)))
    announce(result.diagnostics, result, allow_partial)
    return result


def rule(source: Source, *, over: Over = "volume", order: Optional[int] = None, allow_partial: bool = False,
         **options: Any) -> Rule:
    """Points and weights, with `order` Gauss points (default 8) in each direction; otherwise as integrate."""
    domain, options = prepare(source, over, order, options)
    rows = _native.rule(domain, options)
    normals, faces = (rows[:, 4:7], rows[:, 7].astype(numpy.int64)) if over == "surface" else (None, None)
    result = Rule(rows[:, :3], rows[:, 3], normals, faces, domain.geometry_error,
                  from_json(list[Diagnostic], domain.diagnostics))
    announce(result.diagnostics, result, allow_partial)
    return result


def write_rule(source: Source, file: Union[str, "os.PathLike[str]"], *, over: Over = "volume",
               order: Optional[int] = None, allow_partial: bool = False, **options: Any) -> int:
    """Streams what `rule` gives to a .csv, .npy or .vtk file, whole or not at all. Returns the number of points."""
    domain, options = prepare(source, over, order, options)
    announce(from_json(list[Diagnostic], domain.diagnostics), None, allow_partial)
    return _native.write_rule(domain, os.fsencode(file), options)


def prepare(source: Source, over: Over, order: Optional[int],
            options: dict[str, Any]) -> tuple[_native.Domain, dict[str, Any]]:
    """The bodies to integrate over, and the options as the bindings take them."""
    for name in options:
        if name not in _OPTIONS:
            raise TypeError(f"there is no option '{name}'")
    options = {**options, "over": over, "order": order}
    if options.get("direction") is not None:
        options["direction"] = _points_text(options["direction"])
    if not isinstance(source, _native.Boundary):
        reading = {name: options[name] for name in (*READING_OPTIONS, "threads") if name in options}
        source = read_model(source, **reading)
    return _native.Domain(source, options), options


def _column(f: Function, points: Array) -> Array:
    values = numpy.asarray(f(*points.T))
    if values.shape not in ((), (len(points),)) or values.dtype.kind not in "biuf":
        raise TypeError(f"an integrand must give one real number for each point, not {values.dtype} {values.shape}")
    return numpy.broadcast_to(values, len(points))


def _integrand(functions: list[Any]) -> tuple[list[str], Optional[Callable[[Array], Array]]]:
    if all(isinstance(f, str) for f in functions):
        return functions, None
    if not all(callable(f) for f in functions):
        raise TypeError("give either expressions as text, or functions of x, y and z")
    return ([getattr(f, "__name__", "function") for f in functions],
            lambda points: numpy.column_stack([_column(f, points) for f in functions]))
