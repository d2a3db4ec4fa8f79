#!/usr/bin/python3
"""Repeats the study of Gunderman, Weiss and Evans, and writes its plots, results.md and results.json."""
import argparse
import json
import os
import sys
import warnings
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Optional

import domains
import measurements
import meshes
import plots
import tables
import trimquad
from antiderivatives import time_methods
from jobs import Job, Row, Runner


@dataclass
class Plan:
    propeller: tuple[int, int]
    most_points: float
    most_octree_points: float
    tolerances: list[float]
    mesh_sizes: dict[str, list[float]]
    segments: dict[int, list[int]]
    polynomials: tuple[int, int]
    """For the two numerical methods, and for the symbolic one."""


FULL = Plan(propeller=(156, 32), most_points=4e6, most_octree_points=1e6, tolerances=[1e-4, 1e-7, 1e-10, 1e-12],
            mesh_sizes={"propeller": [0.03, 0.007], "bike frame": [0.03, 0.006],
                        "sphere piece": [0.2, 0.1, 0.05, 0.025], "teapot": [0.1, 0.05, 0.025, 0.0125]},
            segments={3: [2, 4, 8, 16, 32, 64], 5: [2, 3, 4, 6, 8, 16, 32], 7: [2, 3, 4, 6, 8, 12, 16]},
            polynomials=(10_000, 200))
QUICK = Plan(propeller=(18, 4), most_points=1e5, most_octree_points=5e3, tolerances=[1e-12],
             mesh_sizes={"propeller": [0.2], "bike frame": [], "sphere piece": [0.1, 0.05], "teapot": []},
             segments={3: [4, 8]}, polynomials=(100, 3))

# The paper's own treatment of the teapot: cubics, unsealed.
PAPER_DEGREE, PAPER_SEGMENTS = 3, 16


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, help="the folder of teapot.txt and bike_frame.json; without it, they are "
                                                  "left out")
    parser.add_argument("-o", "--output", type=Path, default=Path("study"), help="the folder to write (default: study)")
    parser.add_argument("--quick", action="store_true", help="small models and few steps, to check that all works")
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1, help="processes (default: one a processor)")
    parser.add_argument("--limit", type=int, default=240, help="CPU seconds for one measurement (default: 240)")
    parser.add_argument("--resume", action="store_true", help="keep the measurements that the folder holds")
    arguments = parser.parse_args()
    for name in ("teapot.txt", "bike_frame.json"):
        if arguments.data and not (arguments.data / name).is_file():
            parser.error(f"{arguments.data} holds no {name}")
    if arguments.jobs < 1 or arguments.limit < 1:
        parser.error("--jobs and --limit must be 1 or more")
    return arguments


def load_domains(plan: Plan, data: Optional[Path]) -> list[domains.Domain]:
    generated = [domains.propeller(*plan.propeller), domains.sphere_piece()]
    if data is None:
        print("With no --data, the bike frame and the teapot are left out.", file=sys.stderr)
        return generated
    return [domains.bike_frame(data / "bike_frame.json"), domains.teapot(data / "teapot.txt"), *generated]


def job(domain: domains.Domain, over: str, method: str, work: partial) -> Job:
    return Job(f"{domain.name} {over} {method}", work, {"domain": domain.name, "over": over, "method": method})


def solid_file(domain: domains.Domain, folder: Path) -> str:
    return str(folder / f"{domain.name.replace(' ', '-')}.brep")


def domain_jobs(domain: domains.Domain, plan: Plan, folder: Path) -> list[Job]:
    jobs = []
    for over, truth in domain.truth.items():
        jobs += [job(domain, over, "trimquad",
                     partial(measurements.fixed_orders, domain.patches, over, truth, plan.most_points)),
                 job(domain, over, "trimquad, adaptive", partial(measurements.adaptive, domain, over, plan.tolerances))]
    if "volume" in domain.truth:
        jobs.append(job(domain, "volume", "octree", partial(measurements.octrees, domain, plan.most_octree_points)))
    if plan.mesh_sizes[domain.name]:
        jobs.append(job(domain, "volume", "BRepGProp", partial(meshes.sew, domain.patches, solid_file(domain, folder))))
    return jobs


def teapot_jobs(teapot: domains.Domain, plan: Plan, file: Path) -> list[Job]:
    cubic = domains.teapot_patches(file, PAPER_DEGREE, PAPER_SEGMENTS)[0]
    return [*(job(teapot, over, "cubics, unsealed",
                  partial(measurements.fixed_orders, cubic, over, truth, plan.most_points / 4, seal=False))
              for over, truth in teapot.truth.items()),
            *(Job(f"teapot curves of degree {degree}", partial(measurements.geometric_refinement, file, degree, counts),
                  {"domain": teapot.name, "over": "volume", "method": "refinement"})
              for degree, counts in plan.segments.items())]


def measure(bodies: list[domains.Domain], plan: Plan, data: Optional[Path], runner: Runner) -> list[Row]:
    first = [Job("antiderivatives", partial(time_methods, *plan.polynomials))]
    for domain in bodies:
        first += domain_jobs(domain, plan, runner.folder)
        if data and domain.name == "teapot":
            first += teapot_jobs(domain, plan, data / "teapot.txt")
    # These need the solids that the first jobs sew.
    second = [Job(f"{domain.name} mesh of size {size}",
                  partial(meshes.mesh, solid_file(domain, runner.folder), size, list(domain.truth)),
                  {"domain": domain.name, "size": size}) for domain in bodies for size in plan.mesh_sizes[domain.name]]
    rows = runner.run(first) + runner.run(second)
    truths = {domain.name: domain.truth for domain in bodies}
    for row in rows:
        if "values" in row:
            row["errors"] = measurements.error_of(row["values"], truths[row["domain"]][row["over"]]).tolist()
        if "volume" in row and "volume" in truths[row["domain"]]:
            row["error"] = abs(row["volume"] / truths[row["domain"]]["volume"][0] - 1)
    return rows


def main() -> int:
    arguments = parse_arguments()
    plan, folder = QUICK if arguments.quick else FULL, arguments.output
    # Coarse trimming curves leave wide gaps on purpose.
    warnings.simplefilter("ignore", trimquad.ModelWarning)
    bodies = load_domains(plan, arguments.data)
    steps = folder / ("quick" if arguments.quick else "full")
    runner = Runner(steps, arguments.jobs, arguments.limit, arguments.resume)
    rows = measure(bodies, plan, arguments.data, runner)
    (folder / "results.json").write_text(json.dumps({"format_version": 1, "rows": rows}, indent=1))
    (folder / "results.md").write_text(tables.summary(rows))
    # With few segments, the points along the trimming curves can be told apart.
    shown = domains.teapot_patches(arguments.data / "teapot.txt", 5, 2)[0] if arguments.data else bodies[0].patches
    plots.draw_all(rows, bodies, shown, folder, each_integrand=not arguments.quick)
    print((folder / "results.md").read_text())
    return int(any("failure" in row and row.get("method", "").startswith("trimquad") for row in rows))


if __name__ == "__main__":
    sys.exit(main())
