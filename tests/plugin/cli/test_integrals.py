"""The commands integrate, moments and rule, on blocks whose integrals are products of one-dimensional ones."""
import io
import math
import re

import numpy as np
import pytest
from blocks import write_block, write_pair
from program import SHARED_MODELS, output, refusal, report, run

SIZE = (1, 2, 3)
EXP_VOLUME = math.prod(math.expm1(side) for side in SIZE)
EXP_SURFACE = sum(EXP_VOLUME / math.expm1(side) * (1 + math.exp(side)) for side in SIZE)


@pytest.fixture
def block(tmp_path):
    return write_block(tmp_path / "block.step", SIZE)


def codes(result):
    return [diagnostic["code"] for diagnostic in result["diagnostics"]]


def assert_honest(integral, exact, tolerance):
    assert abs(integral["value"] - exact) <= integral["error"] <= tolerance * abs(exact)


def test_several_expressions_reach_the_tolerance(block):
    result = report("integrate", block, "--f", "exp(x+y+z)", "--f", "-pi", "--f", "sin(20*z)+2", "--tolerance", 1e-12)
    assert [integral["expression"] for integral in result["integrals"]] == ["exp(x+y+z)", "-pi", "sin(20*z)+2"]
    for integral, exact in zip(result["integrals"], [EXP_VOLUME, -6 * math.pi, 12 + (1 - math.cos(60)) / 10]):
        assert_honest(integral, exact, 1e-12)
    assert result["points"] > 0 and codes(result) == []


def test_surface_integral(block):
    result = report("integrate", block, "--f", "exp(x+y+z)", "--over", "surface")
    assert_honest(result["integrals"][0], EXP_SURFACE, 1e-10)


@pytest.mark.parametrize("order, tolerance", [(1, 2), (3, 1e-2), (9, 1e-11)])
def test_a_fixed_order_is_the_rule_of_that_order_with_an_honest_error(block, order, tolerance):
    result = report("integrate", block, "--f", "exp(x+y+z)", "--order", order)
    assert_honest(result["integrals"][0], EXP_VOLUME, tolerance)
    rule = np.loadtxt(io.StringIO(output("rule", block, "--order", order)), delimiter=",", skiprows=1, ndmin=2)
    assert len(rule) == result["points"]
    assert rule[:, 3] @ np.exp(rule[:, :3].sum(axis=1)) == pytest.approx(result["integrals"][0]["value"], rel=1e-14)


def test_text_and_csv(block, tmp_path):
    assert re.search(r"^x\*y +3 +\de-1\d$", output("integrate", block, "--f", "x*y"), re.MULTILINE)
    output("integrate", block, "--f", "pow(x,2)", "-o", tmp_path / "out.csv")
    header, row = (tmp_path / "out.csv").read_text().splitlines()
    assert header.startswith("expression,value,error") and row.startswith('"pow(x,2)",')


@pytest.mark.parametrize("text, position, fault", [
    ("x+*y", 3, "'*'"), ("x + foo", 5, "'foo'"), ("exp(x", 6, "')'"), ("x+", 3, "too soon"), ("2 x", 3, "'x'"),
    ("x=1", 2, "'='"), ("1,5", 2, "','"), ("x**2", 2, "^"), ("x)", 2, "')'"), ("1+sin(x,y)", 3, "sin"),
    (" ", 2, "soon")])
def test_a_malformed_expression_has_its_position_named(block, text, position, fault):
    message = refusal("integrate", block, "--f", text)
    assert f"position {position}:" in message and fault in message.split("position")[1]


def test_a_function_that_is_not_finite_is_located_and_costs_no_other(block):
    result = report("integrate", block, "--f", "sqrt(x-0.5)", "--f", "1", status=1)
    bad, good = result["integrals"]
    assert bad["value"] is None and 0 <= bad["not_finite_at"][0] < 0.5
    assert codes(result) == ["not_finite"]
    assert f"at ({bad['not_finite_at'][0]:.9g}, " in result["diagnostics"][0]["message"]
    assert_honest(good, 6, 1e-13)


def test_a_jump_is_warned_of(block):
    result = report("integrate", block, "--f", "x+y+z<1", "--tolerance", 0.1)
    assert codes(result) == ["not_smooth"]
    assert_honest(result["integrals"][0], 1 / 6, 0.1)


def test_an_open_block_has_no_volume_integral_and_no_rule(tmp_path):
    path = write_block(tmp_path / "open.step", SIZE, without_face=0)
    assert report("integrate", path, "--f", "1", status=1)["integrals"][0]["value"] is None
    assert report("moments", path, status=1)["moments"][0]["value"] is None
    assert run("rule", path, "-o", tmp_path / "rule.npy").returncode == 1
    assert not (tmp_path / "rule.npy").exists()


def test_moments_of_degree_twenty(block):
    moments = report("moments", block, "--degree", 20)["moments"]
    assert len({tuple(moment["exponents"]) for moment in moments}) == 21 * 22 * 23 // 6
    for moment in moments:
        exact = math.prod(side ** (power + 1) / (power + 1) for side, power in zip(SIZE, moment["exponents"]))
        assert_honest(moment, exact, 1e-9)
        assert moment["value"] == pytest.approx(exact, rel=1e-13)


def test_moments_of_an_assembly_about_its_centroid(tmp_path):
    result = report("moments", write_pair(tmp_path / "pair.step"), "--about", "centroid")
    values = {tuple(moment["exponents"]): moment["value"] for moment in result["moments"]}
    assert result["origin"] == pytest.approx([15, 25, 35])
    assert (values[0, 0, 0], values[1, 1, 0], values[1, 0, 1]) == pytest.approx((2000, 4e5, 6e5), rel=1e-13)


def test_a_density_field_gives_mass_centre_and_inertia(block):
    mass = report("moments", block, "--degree", 0, "--density", "z", "--density-unit", "g/cm3")["mass"]
    assert mass["mass"] == pytest.approx(9e-6, rel=1e-13)
    assert mass["centroid"] == pytest.approx([0.5, 1, 2], rel=1e-13)
    variances = np.array([1 / 12, 4 / 12, 9 / 18])
    assert np.array(mass["inertia"]) == pytest.approx(9e-6 * np.diag(variances.sum() - variances), abs=1e-17)
    assert "Centre of mass" in output("moments", block, "--density", "z")
    assert codes(report("moments", block, "--density", "z-1")) == ["negative_density"]
    assert codes(report("moments", block, "--density", "7850")) == ["unlikely_density"]


def read_vtk(path):
    """The arrays of a binary legacy file of vertices, by name."""
    stream = io.BytesIO(path.read_bytes())
    header = [stream.readline() for _ in range(4)]
    assert header[0].startswith(b"# vtk DataFile") and header[2:] == [b"BINARY\n", b"DATASET POLYDATA\n"]
    arrays = {}
    for line in stream:
        kind, name, *rest = line.decode().split()
        if kind == "POINT_DATA":
            continue
        if kind == "POINTS":
            count = int(name)
        if kind == "SCALARS":
            assert stream.readline() == b"LOOKUP_TABLE default\n"
        width = {"POINTS": 3, "VERTICES": 2, "SCALARS": 1, "VECTORS": 3}[kind]
        dtype = np.dtype(">f8" if rest[0] == "double" else ">i4")
        values = np.frombuffer(stream.read(count * width * dtype.itemsize), dtype).reshape(count, width)
        arrays[kind if name.isdigit() else name] = values
        assert stream.read(1) == b"\n"
    return arrays


def test_all_formats_hold_the_same_surface_rule(tmp_path):
    pair = write_pair(tmp_path / "pair.step")
    for extension in ("csv", "npy", "vtk"):
        summary = report("rule", pair, "--over", "surface", "--order", 3, "-o", tmp_path / f"rule.{extension}")
        assert summary["weight_sum"] == pytest.approx(1200, rel=1e-14)
    rule = np.load(tmp_path / "rule.npy")
    assert (tmp_path / "rule.csv").read_text().startswith("x,y,z,w,nx,ny,nz,face\n")
    assert np.array_equal(np.loadtxt(tmp_path / "rule.csv", delimiter=",", skiprows=1), rule)
    assert np.array_equal(report("rule", pair, "--over", "surface", "--order", 3)["rows"], rule)
    vtk = read_vtk(tmp_path / "rule.vtk")
    assert np.array_equal(np.hstack([vtk[name] for name in ("POINTS", "w", "normal", "face")]), rule)
    assert vtk["VERTICES"].tolist() == [[1, i] for i in range(summary["points"])]
    assert set(rule[:, 7]) == set(range(1, 13))
    assert rule[:, 3] @ (rule[:, :3] * rule[:, 4:7]) == pytest.approx([2000] * 3, rel=1e-13)


def test_orders_direction_and_constant(block, tmp_path):
    output("rule", block, "--curve-order", 2, "--surface-order", 3, "--column-order", 1, "--direction", "y",
           "--constant", -4, "-o", tmp_path / "rule.npy")
    rule = np.load(tmp_path / "rule.npy")
    assert len(rule) == 2 * 2 * 2 * 3  # two faces across y, of two triangles each
    assert set(rule[:, 1].round(12)) == {-2, -1}
    assert rule[:, 3].sum() == pytest.approx(6, rel=1e-14)


@pytest.mark.parametrize("arguments, remedy", [
    (["integrate"], "--f"), (["integrate", "--f", "1", "--over", "edge"], "volume or surface"),
    (["rule", "--order", "0"], "--order"), (["rule", "--order", "101"], "at most 100"),
    (["rule", "--direction", "0,0,0"], "no direction"), (["rule", "-o", "rule.stl"], ".npy"),
    (["moments", "--degree", "41"], "0 to 40"), (["moments", "--density-unit", "g/cm3"], "with a density")])
def test_refusals(block, arguments, remedy):
    assert remedy in refusal(arguments[0], block, *arguments[1:])


def crossed_cylinders_area(wide, narrow):
    """By the trapezoidal rule around the narrow one, which converges exponentially."""
    angle = np.arange(200) * 2 * np.pi / 200
    x = np.sqrt(wide ** 2 - (narrow * np.sin(angle)) ** 2)
    return 4 * np.pi * np.mean(narrow * x + (narrow * np.cos(angle)) ** 2 * wide / x)


@pytest.mark.skipif(not SHARED_MODELS.is_dir(), reason="the reference models are absent")
@pytest.mark.parametrize("name, area, tolerance", [
    ("viviani.step", 200 * math.pi, 1e-11), ("crossed_cylinders.step", crossed_cylinders_area(10, 6), 1e-12)])
def test_refined_edges_give_the_exact_area(name, area, tolerance):
    path = SHARED_MODELS / "closed-form" / name
    assert report("props", path, "--refine-edges")["total"]["area"] == pytest.approx(area, rel=tolerance)
    refined = report("integrate", path, "--f", "1", "--over", "surface", "--refine-edges")
    assert_honest(refined["integrals"][0], area, 1e-9)
    assert_honest(report("integrate", path, "--f", "1", "--over", "surface")["integrals"][0], area, 1e-4)
