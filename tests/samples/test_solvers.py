"""Runs samples/solvers."""
import os
import subprocess
import sys
from math import pi

import pytest
import trimquad
from manual import ROOT
from program import PROGRAM


def rows_of(*command):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300)
    assert done.returncode == 0, done.stdout + done.stderr
    return [line.split() for line in done.stdout.splitlines()]


def test_the_materials_fractions_add_up_to_their_parts(tmp_path):
    rows = rows_of(sys.executable, ROOT / "samples/solvers/volume_fractions.py", tmp_path / "picture.png")
    volumes = {row[0]: float(row[1]) for row in rows}
    bracket = trimquad.props(ROOT / "samples/models/bracket.step").total.volume
    assert volumes == pytest.approx({"aluminium": bracket, "brass": pi * (15 ** 2 - 10 ** 2) * 22,
                                     "steel": 2 * pi * (5 ** 2 * 22 + 8 ** 2 * 7)}, rel=1e-10)
    assert (tmp_path / "picture.png").read_bytes().startswith(b"\x89PNG")


def test_the_immersed_problem_converges_at_the_expected_orders():
    finest = rows_of(sys.executable, ROOT / "samples/solvers/immersed_poisson.py")[-1]
    assert (float(finest[2]), float(finest[4])) == pytest.approx((2, 1), abs=0.1)


def test_the_transfer_loses_nothing():
    rows = rows_of(os.path.join(os.path.dirname(PROGRAM), "mesh_transfer"))
    before, after, lost, distortion = (float(row[-1]) for row in rows)
    assert after == pytest.approx(before, rel=1e-9) and max(lost, distortion) <= 1e-9
