"""Small rules with positive weights."""
from dataclasses import dataclass
from typing import Any, Optional

import numpy
from numpy.typing import NDArray

from . import _native
from ._errors import Diagnostic, announce
from ._integrals import Rule, prepare
from ._model import READING_OPTIONS, Source
from ._records import from_json


@dataclass(frozen=True, eq=False)
class CompressedRule(Rule):
    """Its weights are positive, and its points lie inside the solids."""
    bodies: NDArray[numpy.int64]
    """For each point, the index of its solid among the bodies of props."""
    residual: float
    """The largest error of a solid's fitted moments, over its volume."""


def compressed_rule(source: Source, degree: int = 4, *, threads: Optional[int] = None, refine_edges: bool = False,
                    allow_open: bool = False, allow_partial: bool = False, **reading: Any) -> CompressedRule:
    """At most (p + 1)(p + 2)(p + 3) / 6 points in each solid, exact for polynomials of the total degree p.

    Raises PartialResultError if a solid is broken or cannot be fitted to 1e-12, unless `allow_partial` is set.
    """
    if unknown := set(reading) - set(READING_OPTIONS):
        raise TypeError(f"there is no option '{min(unknown)}'")
    domain, options = prepare(source, "volume", None,
                              {**reading, "threads": threads, "refine_edges": refine_edges, "allow_open": allow_open})
    rows, residual, diagnostics = _native.compressed_rule(domain, {**options, "degree": degree})
    result = CompressedRule(rows[:, :3], rows[:, 3], None, None, domain.geometry_error,
                            from_json(list[Diagnostic], diagnostics), rows[:, 4].astype(numpy.int64), residual)
    announce(result.diagnostics, result, allow_partial)
    return result
