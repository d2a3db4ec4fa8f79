"""Exact volume, area, mass and inertia of STEP, IGES and BREP models, without a mesh.

    >>> import trimquad
    >>> trimquad.props("bracket.step", material="steel").total.mass.mass
"""
from . import _native
from ._cluster import Row, map_props
from ._compress import CompressedRule, compressed_rule
from ._errors import Diagnostic, Error, ModelWarning, PartialResultError
from ._grid import CellArrays, CellRules, CellState, Grid, GridBody, grid
from ._integrals import Integrals, MonomialMoments, Rule, integrate, moments, rule, write_rule
from ._model import Model, read_model
from ._patches import Boundary, Curve, Patch, Triangle, Trim, TrimmingCurve, trimming_curves
from ._props import props, report
from ._results import Body, Properties, Quantities, Subtotal

__version__: str = _native.version

__all__ = [
    "Row", "map_props",
    "CompressedRule", "compressed_rule",
    "Diagnostic", "Error", "ModelWarning", "PartialResultError",
    "CellArrays", "CellRules", "CellState", "Grid", "GridBody", "grid",
    "Integrals", "MonomialMoments", "Rule", "integrate", "moments", "rule", "write_rule",
    "Boundary", "Curve", "Patch", "Triangle", "Trim", "TrimmingCurve", "trimming_curves",
    "Model", "read_model",
    "props", "report",
    "Body", "Properties", "Quantities", "Subtotal",
]
