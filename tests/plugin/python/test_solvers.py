import math

import numpy
import pytest
import trimquad
from blocks import write_block, write_pair
from manual import ROOT, examples
from numpy.testing import assert_allclose
from program import output

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def block(tmp_path):
    return write_block(tmp_path / "block.step", (1, 2, 3))


def test_arrays_by_body_and_together(tmp_path):
    grid = trimquad.grid(write_pair(tmp_path / "pair.step"), (2, 1, 1), box=[(0, 0, 0), (50, 50, 70)])
    share = 1000 / grid.cell_size.prod()
    assert_allclose(grid.arrays(1).fraction.ravel(), [share / 2, share / 2])
    together = grid.arrays()
    assert_allclose(together.fraction.ravel(), [1.5 * share, share / 2])
    assert_allclose(together.centroid[0, 0, 0], (2 * numpy.array([5, 5, 5]) + [22.5, 45, 65]) / 3)
    assert grid.arrays(0).state.ravel().tolist() == [trimquad.CellState.CUT, trimquad.CellState.OUTSIDE]
    with pytest.raises(trimquad.Error, match="no body"):
        grid.arrays(material="steel")
    with pytest.raises(trimquad.Error, match="degree"):
        grid.rule()


def test_files_are_the_programs(block, tmp_path):
    grid = trimquad.grid(block, 3, box=(-1, -1, -1, 2, 3, 4), compress=2)
    grid.write(tmp_path / "a.vtk")
    grid.write_rule(tmp_path / "a.npy", "surface")
    output("grid", block, "--cells", 3, "--box=-1,-1,-1,2,3,4", "--compress", 2, "-o", tmp_path / "b.vtk",
           "--surface-rule", tmp_path / "b.npy")
    for extension in ("vtk", "npy"):
        assert (tmp_path / f"a.{extension}").read_bytes() == (tmp_path / f"b.{extension}").read_bytes()
    rule = grid.rule("surface")
    assert numpy.array_equal(numpy.load(tmp_path / "a.npy"), numpy.column_stack(
        [rule.points, rule.weights, rule.normals, rule.faces, rule.bodies, rule.cells]))


def test_progress_is_reported_and_can_stop_the_work(block):
    shares = []
    trimquad.grid(block, 8, progress=shares.append)
    assert shares == sorted(shares) and shares[-1] == pytest.approx(1)
    with pytest.raises(ZeroDivisionError):
        trimquad.grid(block, 8, progress=lambda share: share / 0)


@pytest.mark.parametrize("cells, options", [
    (0, {}), ((2, 2), {}), (10 ** 5, {}), (10 ** 12, {}), (2, {"box": (0, 1)}), (2, {"box": [0] * 6}),
    (2, {"box": [0, 0, 0, 1, math.nan, 1]}), (2, {"degree": -1}), (2, {"degree": 1, "compress": 1}),
])
def test_refusals(block, cells, options):
    with pytest.raises(trimquad.Error):
        trimquad.grid(block, cells, **options)


def test_a_broken_solid_raises(tmp_path):
    with pytest.raises(trimquad.PartialResultError) as raised:
        trimquad.grid(write_block(tmp_path / "open.step", without_face=0), 2)
    assert raised.value.result.bodies == []


def test_a_compressed_rule(block):
    rule = trimquad.compressed_rule(block, 5)
    assert len(rule.weights) <= 56 and rule.weights.min() > 0 and rule.residual <= 1e-12 and not rule.bodies.any()
    assert rule.integrate(lambda x, y, z: x * y * z ** 3) == pytest.approx(81 / 4, rel=1e-12)
    with pytest.raises(trimquad.Error, match="degree"):
        trimquad.compressed_rule(block, -1)
    with pytest.raises(TypeError, match="direction"):
        trimquad.compressed_rule(block, direction="x")


def test_the_manuals_examples(monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {}
    for example in examples("solvers.md", "python"):
        exec(example, names)
    assert names["flux"] == pytest.approx(names["small"].weights.sum(), rel=1e-9)
