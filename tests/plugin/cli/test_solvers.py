"""The command grid, and rule --compress: on blocks, and on the reference models where they are at hand."""
import io
import json
import math

import numpy as np
import pytest
from blocks import Step, write_block, write_pair
from program import ROOT, SHARED_MODELS, output, refusal, report, run

CLOSED_FORM = ["block_with_cavity", "cone_with_apex", "crossed_cylinders", "drilled_sphere", "far_from_origin",
               "revolved_ellipse", "sphere_nurbs", "thin_tube", "torus", "torus_nurbs", "viviani", "wavy_extrusion",
               "wavy_extrusion_nurbs"]
REFERENCE_MODELS = [f"closed-form/{name}.step" for name in CLOSED_FORM] + [
    "occt/screw.step", "occt/linkrods.step", "nist/nist_ctc_01_asme1_ap242.stp"]


@pytest.fixture
def block(tmp_path):
    return write_block(tmp_path / "block.step", (1, 2, 3))


def codes(result):
    return [diagnostic["code"] for diagnostic in result["diagnostics"]]


def reference(name):
    if not SHARED_MODELS.exists():
        pytest.skip("the reference models are not here")
    return next(case for case in json.loads((SHARED_MODELS / "reference.json").read_text()) if case["file"] == name)


def read_vtk_grid(path):
    """The header's entries and the cells' arrays of a binary legacy file, by name. Arrays are indexed [i, j, k]."""
    stream = io.BytesIO(path.read_bytes())
    assert [stream.readline() for _ in range(4)][2:] == [b"BINARY\n", b"DATASET STRUCTURED_POINTS\n"]
    entries = {}
    for line in stream:
        kind, *words = line.decode().split()
        if kind not in ("SCALARS", "VECTORS"):
            entries[kind] = [float(word) for word in words]
            continue
        if kind == "SCALARS":
            assert stream.readline() == b"LOOKUP_TABLE default\n"
        shape = [int(nodes) - 1 for nodes in reversed(entries["DIMENSIONS"])] + [3] * (kind == "VECTORS")
        dtype = np.dtype(">f8" if words[1] == "double" else ">i4")
        values = np.frombuffer(stream.read(math.prod(shape) * dtype.itemsize), dtype)
        entries[words[0]] = values.reshape(shape).swapaxes(0, 2)
        assert stream.read(1) == b"\n"
    return entries


def test_every_format_holds_a_blocks_fractions(block, tmp_path):
    for extension in ("npy", "vtk", "csv"):
        summary = report("grid", block, "--cells", "2,3,5", "--box", "-0.5,0,0,1.1,3,4",
                         "-o", tmp_path / f"g.{extension}")
    assert summary["volume"] == pytest.approx(6, rel=1e-14) and summary["centroid"] == pytest.approx([0.5, 1, 1.5])
    assert [summary["bodies"][0][key] for key in ("inside", "cut", "failed")] == [0, 16, []]

    cells = np.load(tmp_path / "g.npy")[0]
    exact = np.einsum("i,j,k", [0.3 / 0.8, 0.7 / 0.8], [1, 1, 0], [1, 1, 1, 0.75, 0])
    np.testing.assert_allclose(cells[..., 3], exact, atol=1e-14)
    assert np.array_equal(cells[..., 4], 2 * (exact > 0))
    np.testing.assert_allclose(cells[1, 0, 3, :3], [0.65, 0.5, 2.7])

    vtk = read_vtk_grid(tmp_path / "g.vtk")
    assert (vtk["ORIGIN"], vtk["SPACING"], vtk["CELL_DATA"]) == ([-0.5, 0, 0], [0.8, 1, 0.8], [30])
    for name, columns in {"centroid": slice(3), "fraction": 3, "state": 4}.items():
        assert np.array_equal(vtk[name], cells[..., columns])

    rows = np.loadtxt(tmp_path / "g.csv", delimiter=",", skiprows=1)
    assert (tmp_path / "g.csv").read_text().startswith("x,y,z,fraction,state,body,i,j,k\n")
    assert np.array_equal(rows[:, 6:], np.argwhere(exact > 0)) and np.array_equal(rows[:, :5], cells[exact > 0])


def test_a_block_fills_its_own_box(block):
    result = report("grid", block, "--cells", 3)
    assert result["box"] == {"min": [0, 0, 0], "max": [1, 2, 3]} and codes(result) == []
    assert (result["bodies"][0]["inside"], result["bodies"][0]["cut"]) == (27, 0)
    assert "3 × 3 × 3 cells from (0, 0, 0) to (1, 2, 3) mm" in output("grid", block, "--cells", 3)


def test_each_body_has_its_own_fractions_and_material(tmp_path):
    (tmp_path / "materials.csv").write_text("part,material\nCube,steel\n")
    result = report("grid", write_pair(tmp_path / "pair.step"), "--cells", "1,1,2", "--materials",
                    tmp_path / "materials.csv", "-o", tmp_path / "g.vtk")
    assert [(body["body"], body["material"]) for body in result["bodies"]] == [(0, "steel"), (1, "steel")]
    vtk = read_vtk_grid(tmp_path / "g.vtk")
    share = 1000 / (30 * 50 * 35)
    for name, exact in {"fraction": [share, share], "fraction_0": [share, 0], "fraction_1": [0, share]}.items():
        assert vtk[name].ravel() == pytest.approx(exact)
    assert vtk["centroid_1"][0, 0, 1] == pytest.approx([25, 45, 65])


def test_overlaps_and_what_the_box_leaves_out_get_warnings(block, tmp_path):
    half = report("grid", block, "--cells", 2, "--box", "0,0,0,1,1,3")
    assert codes(half) == ["outside_grid"] and (half["volume"], half["volume_outside"]) == pytest.approx((3, 3))
    for shift, expected in ((10, []), (6, ["bodies_overlap"])):
        step = Step()
        cube = step.block("Cube", (10, 10, 10))
        step.assembly("Pair", [(cube, (0, 0, 0)), (cube, (shift, 0, 0))])
        assert codes(report("grid", step.write(tmp_path / "pair.step"), "--cells", 3)) == expected


def test_cells_of_an_open_body_are_named_and_get_no_fraction(tmp_path):
    opened = write_block(tmp_path / "open.step", (30, 30, 1), without_face=1)
    nothing = report("grid", opened, "--cells", 2, "-o", tmp_path / "g.npy", status=1)
    assert nothing["volume"] is None and not (tmp_path / "g.npy").exists()

    result = report("grid", opened, "--cells", "3,1,1", "--allow-open", "-o", tmp_path / "g.npy", status=1)
    failed = result["bodies"][0]["failed"]
    assert [0, 0, 0] in failed and "(0, 0, 0)" in result["diagnostics"][codes(result).index("cell_failed")]["message"]
    assert np.argwhere(np.isnan(np.load(tmp_path / "g.npy")[0, ..., 3])).tolist() == failed


@pytest.mark.parametrize("kind", ["--degree", "--compress"])
def test_cell_rules_add_up_to_the_blocks_integrals(block, tmp_path, kind):
    output("grid", block, "--cells", 2, "--box=-1,-1,0,1.5,2,4", kind, 3, "--volume-rule", tmp_path / "v.npy",
           "--surface-rule", tmp_path / "s.csv")
    x, y, z, w, _, _, _, k = np.load(tmp_path / "v.npy").T
    assert w @ (x * y * z) == pytest.approx(0.5 * 2 * 4.5, rel=1e-12) and np.array_equal(k, z > 2)
    surface = np.genfromtxt(tmp_path / "s.csv", delimiter=",", names=True)
    assert surface.dtype.names == ("x", "y", "z", "w", "nx", "ny", "nz", "face", "body", "i", "j", "k")
    assert np.bincount(surface["face"].astype(int), surface["w"]) == pytest.approx([0, 6, 6, 3, 3, 2, 2], rel=1e-10)
    assert surface["w"] @ (surface["z"] ** 3 * surface["nz"]) == pytest.approx(2 * 27, rel=1e-10)
    if kind == "--compress":
        assert min(w.min(), surface["w"].min(), x.min(), y.min(), (1 - x).min(), (3 - z).min()) > 0


@pytest.mark.parametrize("arguments, words", [
    ([], "--cells"), (["--cells", "2,2"], "NX,NY,NZ"), (["--cells", "2,0,2"], "whole number"),
    (["--cells", 2, "--box", "0,0,0,1,1"], "two corners"),
    (["--cells", 2, "--box", "0,0,0,1,0,1"], "below its maximum"),
    (["--cells", 2, "--degree", 2], "--volume-rule"), (["--cells", 2, "--no-seal"], "sealing"),
    (["--cells", 2, "-o", "g.stl"], ".vtk"), (["--cells", 2, "-o", "g.npy", "--volume-rule", "./g.npy"], "twice"),
    (["--cells", 2, "--compress", 99, "--volume-rule", "v.npy"], "degree must"),
    (["--cells", 2, "--compress", 2, "--degree", 2], "one of them"),
    (["--cells", 100000], "memory"), (["--cells", 100000, "-o", "g.vtk"], "memory"),
])
def test_a_grid_is_refused_with_the_reason(block, monkeypatch, arguments, words):
    monkeypatch.chdir(block.parent)
    assert words in refusal("grid", block, *arguments)
    assert list(block.parent.iterdir()) == [block]


def test_a_compressed_rule_has_its_own_points_for_each_body(tmp_path):
    done = run("rule", write_pair(tmp_path / "pair.step"), "--compress", 3)
    assert done.returncode == 0 and done.stdout.startswith("x,y,z,w,body\n") and "[residual]" in done.stderr
    rows = np.loadtxt(io.StringIO(done.stdout), delimiter=",", skiprows=1)
    for body, corner in enumerate([(0, 0, 0), (20, 40, 60)]):
        own = rows[rows[:, 4] == body]
        points, weights = own[:, :3] - corner, own[:, 3]
        assert len(own) <= 20 and weights.min() > 0 and 0 < points.min() and points.max() < 10
        assert weights @ (points[:, 0] ** 2 * points[:, 2]) == pytest.approx(1000 / 3 * 10 * 50, rel=1e-12)


def test_compression_is_refused_where_it_means_nothing(block):
    assert "order" in refusal("rule", block, "--compress", 2, "--order", 3)
    assert "volume" in refusal("rule", block, "--compress", 2, "--over", "surface")
    assert "degree must" in refusal("rule", block, "--compress", 99)


@pytest.mark.parametrize("name", ["bracket", "duct", "bearing"])
def test_the_sample_models_are_conserved(name):
    model = ROOT / f"samples/models/{name}.step"
    whole, cells = report("props", model)["total"], report("grid", model, "--cells", "12,8,9")
    assert cells["volume"] == pytest.approx(whole["volume"], rel=1e-10)
    assert cells["centroid"] == pytest.approx(whole["centroid"], abs=1e-8)


@pytest.mark.parametrize("name", REFERENCE_MODELS)
def test_a_reference_models_cells_add_up_to_it(name, tmp_path):
    known = reference(name)
    result = report("grid", SHARED_MODELS / name, "--cells", 12, "-o", tmp_path / "g.npy")
    size = np.subtract(result["box"]["max"], result["box"]["min"])
    cells = np.load(tmp_path / "g.npy").reshape(-1, 5)
    volumes = cells[:, 3] * np.prod(size / 12)
    tolerance = 1e-10 if name.startswith("closed-form") else 1e-9
    if not name.startswith("closed-form"):
        known = report("props", SHARED_MODELS / name, "--tolerance", 1e-12)["total"]
    assert volumes.sum() == pytest.approx(known["volume"], rel=tolerance)
    assert np.linalg.norm(volumes @ (cells[:, :3] - known["centroid"])) <= tolerance * volumes.sum() * size.max()
    assert 0 <= cells[:, 3].min() and cells[:, 3].max() <= 1 and "outside_grid" not in codes(result)


@pytest.mark.parametrize("name", REFERENCE_MODELS)
def test_a_reference_model_is_compressed_at_degree_eight(name, tmp_path):
    reference(name)
    result = report("rule", SHARED_MODELS / name, "--compress", 8, "-o", tmp_path / "r.npy")
    rule = np.load(tmp_path / "r.npy")
    assert result["residual"] <= 1e-12 and len(rule) <= 165 and rule[:, 3].min() > 0

    # The command moments takes another way to the same integrals.
    known = report("moments", SHARED_MODELS / name, "--degree", 8, "--about", "centroid", "--tolerance", 1e-12)
    points = rule[:, :3] - known["origin"]
    for moment in known["moments"]:
        size = result["weight_sum"] * np.prod(np.abs(points).max(axis=0) ** moment["exponents"])
        assert abs(rule[:, 3] @ np.prod(points ** moment["exponents"], axis=1) - moment["value"]) <= 2e-12 * size
