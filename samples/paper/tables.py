"""The study's figures as Markdown tables."""
from typing import Any, Iterable, Optional

import numpy as np
from jobs import Row

PEERS = ("octree", "linear mesh", "quadratic mesh")
TARGET = 1e-12
ABOVE_ROUNDING = 3e-14


def select(rows: Iterable[Row], **labels: Any) -> list[Row]:
    return [row for row in rows if "failure" not in row and all(row.get(key) == value for key, value in labels.items())]


def distinct(rows: Iterable[Row], key: str) -> list[Any]:
    return list(dict.fromkeys(row[key] for row in rows if key in row))


def worst(row: Row) -> float:
    return max(row["errors"])


def fitted_order(rows: list[Row]) -> Optional[float]:
    """The slope of the error against the segments, by least squares over the rows above rounding."""
    usable = np.log([[row["segments"], worst(row)] for row in rows if worst(row) > ABOVE_ROUNDING])
    return -np.polyfit(usable[:, 0], usable[:, 1], 1)[0] if len(usable) > 1 else None


def _table(title: str, header: list[str], lines: Iterable[list[str]]) -> str:
    cells = [header, ["---"] * len(header), *lines]
    return f"## {title}\n\n" + "".join(f"| {' | '.join(line)} |\n" for line in cells) if len(cells) > 2 else ""


def _cases(rows: list[Row]) -> Iterable[tuple[str, list[Row]]]:
    for domain in distinct(rows, "domain"):
        for over in distinct(select(rows, domain=domain, method="trimquad"), "over"):
            yield f"{domain}, {over}", select(rows, domain=domain, over=over)


def _first_at_target(rows: list[Row], method: str) -> Optional[Row]:
    return next((row for row in select(rows, method=method) if worst(row) <= TARGET), None)


def _own_line(name: str, rows: list[Row]) -> list[str]:
    line = [name, f"{min(map(worst, select(rows, method='trimquad'))):.0e}"]
    fixed, refined = _first_at_target(rows, "trimquad"), select(rows, method="trimquad, adaptive", tolerance=TARGET)
    line += [str(fixed["order"]), f"{fixed['points']:,}", f"{fixed['seconds']:.2g}"] if fixed else ["-"] * 3
    return line + ([f"{refined[0]['points']:,}", f"{worst(refined[0]):.0e}"] if refined else ["-"] * 2)


def _peer_cell(rows: list[Row], points: int) -> str:
    """The error at that many points, interpolated on log axes; beyond the measured range, the nearest one."""
    if not rows:
        return "-"
    counts, errors = np.array(sorted((row["points"], worst(row)) for row in rows)).T
    error = np.exp(np.interp(np.log(points), np.log(counts), np.log(errors)))
    nearest = int(np.clip(points, counts[0], counts[-1]))
    return f"{error:.0e} ({np.log10(error / TARGET):.1f})" + ("" if nearest == points else f" at {nearest:,}")


def _peer_lines(rows: list[Row]) -> Iterable[list[str]]:
    for name, case in _cases(rows):
        ours = (_first_at_target(case, method) for method in ("trimquad", "trimquad, adaptive"))
        if points := min((row["points"] for row in ours if row), default=0):
            yield [name, f"{points:,}", *(_peer_cell(select(case, method=peer), points) for peer in PEERS)]


def _refinement_lines(rows: list[Row]) -> Iterable[list[str]]:
    for degree in distinct(rows, "degree"):
        line = [str(degree)]
        for sealed in (False, True):
            series = select(rows, degree=degree, sealed=sealed)
            order = fitted_order(series)
            line += [f"{order:.1f}" if order else "-", f"{worst(series[-1]):.0e} at {series[-1]['segments']}"]
        yield line


def summary(rows: list[Row]) -> str:
    sections = [
        _table("trimquad: the worst relative error of the seven integrals",
               ["Domain", "Least error", "Order for 1e-12", "Points", "CPU s", "Adaptive to 1e-12: points", "Error"],
               (_own_line(name, case) for name, case in _cases(rows))),
        _table("The other methods with the fewest points at which trimquad has 1e-12 (orders of magnitude worse)",
               ["Domain", "Points", *PEERS], _peer_lines(rows)),
        _table("BRepGProp's volume", ["Domain", "Error", "CPU s"],
               ([row["domain"], f"{row['error']:.0e}", f"{row['seconds']:.2g}"]
                for row in select(rows, method="BRepGProp") if "error" in row)),
        _table("Geometric refinement of the teapot",
               ["Degree", "Order, unsealed", "Last error, at segments", "Order, sealed", "Last error, at segments"],
               _refinement_lines(select(rows, method="refinement"))),
        _table("Antidifferentiation", ["Method", "Polynomials", "Preparing, s", "Evaluating, s", "Largest error"],
               ([row["method"], f"{row['polynomials']:,}",
                 *(f"{row[key]:.1e}" for key in ("prepare_seconds", "evaluate_seconds", "error"))]
                for row in select(rows, job="antiderivatives"))),
        _table("What failed", ["Measurement", "Why"],
               ([row["job"], row["failure"]] for row in rows if "failure" in row))]
    return "\n".join(filter(None, sections))
