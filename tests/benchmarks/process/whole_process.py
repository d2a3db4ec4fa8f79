#!/usr/bin/env python3
"""Times `trimquad props` from start to exit beside xde_peer: file by file, and on a folder. Prints Markdown."""
import argparse
import itertools
import shutil
import statistics
import tempfile
from pathlib import Path

from measuring import best_of, print_header, print_row, run

ROOT = Path(__file__).resolve().parents[3]
SPEED_SET = ["nist/*.stp", "occt/*.step", "other/boxed_sphere.step", "cax-if/as1-oc-214.stp", "cax-if/dm1-id-214.stp",
             "cax-if/io1-tu-203.stp", "cax-if/headback.stp"]


def compare_files(trimquad, peer, files, repeats):
    print_header("file", "peer ms", "trimquad ms", "faster by", "in CPU time", "peer MiB", "trimquad MiB", "memory",
                 "peer's volume differs by")
    ratios = []
    for file in files:
        theirs, ours = best_of(repeats, [peer, file], [trimquad, "props", file, "--json"])
        ratios.append((theirs.wall / ours.wall, theirs.cpu / ours.cpu, ours.memory / theirs.memory))
        wall, cpu, memory = ratios[-1]
        difference = abs(float(theirs.output.split()[-2]) / ours.volume() - 1)
        print_row(file.name, f"{1e3 * theirs.wall:.0f}", f"{1e3 * ours.wall:.0f}", f"{wall:.2f}×", f"{cpu:.2f}×",
                  f"{theirs.memory:.0f}", f"{ours.memory:.0f}", f"{memory:.2f}×", f"{difference:.0e}")
    wall, cpu, memory = map(statistics.geometric_mean, zip(*ratios))
    print_row("geometric mean", "", "", f"{wall:.2f}×", f"{cpu:.2f}×", "", "", f"{memory:.2f}×", "")


def compare_folder(trimquad, peer, files, count):
    with tempfile.TemporaryDirectory() as folder:
        copies = [shutil.copy(file, Path(folder, f"{number}-{file.name}"))
                  for number, file in zip(range(count), itertools.cycle(files))]
        loop = [run([peer, copy]) for copy in copies]
        ours = run([trimquad, "props", folder, "--json", "-j", 2])
    if len(ours.output.splitlines()) != count:
        raise SystemExit("trimquad did not report every file")
    wall, cpu = sum(r.wall for r in loop), sum(r.cpu for r in loop)
    print_header("files", "peer in a loop s", "trimquad, two workers s", "faster by", "in CPU time")
    print_row(str(count), f"{wall:.1f}", f"{ours.wall:.1f}", f"{wall / ours.wall:.2f}×", f"{cpu / ours.cpu:.2f}×")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="STEP files (default: the speed set in ../shared/models)")
    parser.add_argument("--programs", type=Path, default=ROOT / "build/bin")
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--folder", type=int, default=200, metavar="N", help="files in the folder; 0 leaves it out")
    args = parser.parse_args()
    models = ROOT.parent / "shared/models"
    files = args.files or [file for pattern in SPEED_SET for file in sorted(models.glob(pattern))]
    if not files:
        parser.error("the speed set is absent; name some STEP files")
    trimquad, peer = args.programs / "trimquad", args.programs / "xde_peer"
    compare_files(trimquad, peer, files, args.repeats)
    if args.folder > 0:
        compare_folder(trimquad, peer, files, args.folder)


if __name__ == "__main__":
    main()
