"""The study's pictures."""
import io
from pathlib import Path
from typing import Any

import numpy as np
import trimquad
from bezier import Array, basis, homogeneous, on_grid
from domains import REGIONS, Domain
from integrands import EXPRESSIONS
from jobs import Row
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from PIL import Image
from tables import distinct, fitted_order, select, worst

STYLES = {"trimquad": "C0o-", "trimquad, adaptive": "C9D", "cubics, unsealed": "C4.--", "octree": "C2s-",
          "linear mesh": "C1^-", "quadratic mesh": "C3v-"}
FLOOR = 1e-16


def _save(figure: Figure, file: Path) -> None:
    """With a palette, which makes the file a third of the size."""
    picture = io.BytesIO()
    figure.savefig(picture, dpi=80)
    Image.open(picture).convert("RGB").quantize(64, method=Image.Quantize.FASTOCTREE).save(file, optimize=True)


def _draw_case(axes: Any, rows: list[Row], key: str, integrand: int | None) -> None:
    for method, style in STYLES.items():
        if series := sorted(select(rows, method=method), key=lambda row: row["points"]):
            errors = [worst(row) if integrand is None else row["errors"][integrand] for row in series]
            axes.loglog([row[key] for row in series], np.maximum(errors, FLOOR), style, label=method, markersize=4)
    for row in select(rows, method="BRepGProp") if key == "seconds" else []:
        axes.loglog(row["seconds"], max(row["error"], FLOOR), "k*", label="BRepGProp, volume alone")
    axes.set(ylim=(FLOOR / 2, 3), xlabel="CPU seconds" if key == "seconds" else key)
    axes.minorticks_off()
    axes.grid(alpha=0.3)


def convergence(rows: list[Row], bodies: list[Domain], key: str, integrand: int | None = None) -> Figure:
    """The error of one integrand, or the worst of all, against "points" or "seconds"."""
    figure = Figure(figsize=(12, 6), layout="constrained")
    grid = figure.subplots(2, len(bodies), sharey=True)
    legend: dict[str, Any] = {}
    for column, domain in enumerate(bodies):
        for axes, over in zip(grid[:, column], REGIONS):
            if over not in domain.truth:
                axes.axis("off")
                spare = axes
                continue
            _draw_case(axes, select(rows, domain=domain.name, over=over), key, integrand)
            axes.set(title=f"{domain.name}, {over}", ylabel="relative error" if column == 0 else "")
            legend.update(zip(*reversed(axes.get_legend_handles_labels())))
    spare.legend(legend.values(), legend.keys(), loc="center", frameon=False)
    return figure


def refinement(rows: list[Row]) -> Figure:
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for colour, degree in enumerate(distinct(rows, "degree")):
        for sealed in (False, True):
            series = select(rows, degree=degree, sealed=sealed)
            order = fitted_order(series)
            label = f"degree {degree}{', sealed' if sealed else ''}" + (f": order {order:.1f}" if order else "")
            axes.loglog([row["segments"] for row in series], [max(worst(row), FLOOR) for row in series],
                        f"C{colour}o{'-' if sealed else '--'}", label=label, markersize=4)
    axes.set_xscale("log", base=2)
    axes.set(xlabel="segments of each trimming curve", ylabel="relative error", title="teapot, volume")
    axes.grid(alpha=0.3)
    figure.legend(loc="upper right", bbox_to_anchor=(0.99, 0.93), fontsize="small")
    return figure


def _projected(points: Array) -> tuple[Array, Array]:
    """Seen from the front, a little above and to the right."""
    x, y, z = np.moveaxis(points, -1, 0)
    return 0.94 * x + 0.34 * y, 0.94 * z + 0.34 * (0.94 * y - 0.34 * x)


def rule_points(patches: list[trimquad.Patch]) -> Figure:
    """The rules, with the points of negative weight in red, on a net of the patches that are not planes."""
    poles = np.array([homogeneous(patch, 3) for patch in patches if len(patch.points) > 2])
    few, many = (basis(3, np.linspace(0, 1, count)) for count in (4, 16))
    net = np.concatenate([on_grid(poles, few, many), on_grid(poles, many, few).swapaxes(1, 2)]).reshape(-1, 16, 4)
    figure = Figure(figsize=(12, 4.4), layout="constrained")
    for axes, over, order in zip(figure.subplots(1, 2, sharex=True, sharey=True), REGIONS, (7, 4)):
        axes.add_collection(LineCollection(np.dstack(_projected(net[..., :3] / net[..., 3:])), color="0.8", lw=0.6))
        rule = trimquad.rule(trimquad.Boundary(patches), over=over, order=order, seal=False, threads=1)
        for chosen, colour in ((rule.weights > 0, "C0"), (rule.weights < 0, "C3")):
            axes.plot(*_projected(rule.points[chosen]), colour + ".", markersize=1.8)
        axes.set(title=f"{over} rule of order {order}: {len(rule.weights):,} points", aspect="equal")
        axes.axis("off")
    return figure


def draw_all(rows: list[Row], bodies: list[Domain], shown: list[trimquad.Patch], folder: Path,
             each_integrand: bool) -> None:
    _save(convergence(rows, bodies, "points"), folder / "error-points.png")
    _save(convergence(rows, bodies, "seconds"), folder / "error-time.png")
    for index, name in enumerate(EXPRESSIONS if each_integrand else ()):
        _save(convergence(rows, bodies, "points", index), folder / f"error-points-{name}.png")
    if steps := select(rows, method="refinement"):
        _save(refinement(steps), folder / "teapot-refinement.png")
    _save(rule_points(shown), folder / "rule-points.png")
