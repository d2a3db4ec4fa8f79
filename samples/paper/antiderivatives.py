"""The paper's second appendix: three ways to a definite integral of a random polynomial, one call at a time."""
import time
from typing import Any, Callable, Iterator

import numpy as np
import sympy
from bezier import gauss
from jobs import Row

X = sympy.Symbol("x")
NODES, WEIGHTS = gauss(10)

# How each method prepares a polynomial, with its highest coefficient first, and then evaluates it between bounds.
METHODS: dict[str, tuple[Callable[..., Any], Callable[..., float]]] = {
    "symbolic (SymPy)": (lambda c: sympy.integrate(sympy.Poly(c, X).as_expr(), X),
                         lambda prepared, a, b: float(prepared.subs(X, b) - prepared.subs(X, a))),
    "power rule": (lambda c: np.append(c / np.arange(len(c), 0, -1), 0),
                   lambda prepared, a, b: np.diff(np.polyval(prepared, [a, b]))[0]),
    "10-point Gauss": (lambda c: c,
                       lambda prepared, a, b: (b - a) * np.polyval(prepared, a + (b - a) * NODES) @ WEIGHTS),
}


def time_methods(count: int, symbolic_count: int) -> Iterator[Row]:
    """The error is the largest, relative to the integral of |p|, against 16-point Gauss, which is exact here."""
    random = np.random.default_rng(1)
    cases = [(random.standard_normal(random.integers(1, 21) + 1), *random.standard_normal(2)) for _ in range(count)]
    nodes, weights = gauss(16)
    terms = np.array([(b - a) * weights * np.polyval(c, a + (b - a) * nodes) for c, a, b in cases])
    for method, (prepare, evaluate) in METHODS.items():
        n = symbolic_count if method.startswith("symbolic") else count
        start = time.thread_time()
        prepared = [prepare(c) for c, _, _ in cases[:n]]
        middle = time.thread_time()
        values = [evaluate(item, a, b) for item, (_, a, b) in zip(prepared, cases)]
        yield {"method": method, "polynomials": n, "prepare_seconds": (middle - start) / n,
               "evaluate_seconds": (time.thread_time() - middle) / n,
               "error": (abs(values - terms[:n].sum(axis=1)) / abs(terms[:n]).sum(axis=1)).max()}
