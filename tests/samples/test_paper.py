"""Runs samples/paper in its quick mode, with the paper's own models if they are at hand."""
import json
import subprocess
import sys

import pytest
from manual import ROOT

DATA = ROOT.parent / "shared/paper"
needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="the paper's models are absent")


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    pytest.importorskip("trimquad")
    folder = tmp_path_factory.mktemp("study")
    command = [sys.executable, ROOT / "samples/paper/study.py", "--quick", "-o", folder]
    done = subprocess.run(command + (["--data", DATA] if DATA.is_dir() else []), capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return folder


def select(study, **labels):
    rows = [row for row in json.loads((study / "results.json").read_text())["rows"] if labels.items() <= row.items()]
    assert rows and not any("failure" in row for row in rows), rows
    return rows


def errors(study, **labels):
    return [max(row["errors"]) for row in select(study, **labels)]


@pytest.mark.parametrize("domain, over", [
    ("propeller", "surface"), ("propeller", "volume"), ("sphere piece", "surface")])
def test_exact_geometry_converges_to_an_independent_integral(study, domain, over):
    assert errors(study, domain=domain, over=over, method="trimquad")[-1] < 1e-13


def test_the_adaptive_rule_meets_its_tolerance_and_its_estimates_everywhere(study):
    for row in select(study, method="trimquad, adaptive"):
        for value, error, estimate in zip(row["values"], row["errors"], row["estimates"]):
            assert error < 1e-12 and error * abs(value) <= estimate


def test_the_other_methods_converge_to_the_same_integrals(study):
    coarse, fine = errors(study, domain="sphere piece", method="linear mesh")
    assert fine < coarse / 3 and errors(study, domain="sphere piece", method="quadratic mesh")[-1] < fine / 100
    assert errors(study, domain="propeller", method="octree")[-1] < 0.01
    assert errors(study, domain="propeller", over="volume", method="quadratic mesh")[-1] < 0.05
    assert select(study, domain="propeller", method="BRepGProp")[0]["error"] < 1e-6
    assert all(row["error"] < 1e-8 for row in select(study, job="antiderivatives"))


@needs_data
def test_cubic_curves_give_the_teapot_order_four_and_sealing_gives_more(study):
    coarse, fine = errors(study, method="refinement", sealed=False)
    assert 2 ** 3.5 < coarse / fine < 2 ** 4.5
    assert errors(study, method="refinement", sealed=True)[-1] < 1e-11


def test_the_pictures_and_tables_are_written(study):
    for name in ("error-points", "error-time", "rule-points"):
        assert (study / f"{name}.png").read_bytes().startswith(b"\x89PNG")
    assert "| propeller, volume |" in (study / "results.md").read_text()
