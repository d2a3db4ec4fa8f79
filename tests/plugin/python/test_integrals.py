"""integrate, moments and rule, on patches and triangles whose integrals have closed forms."""
import math

import numpy as np
import pytest
import trimquad
from manual import ROOT, examples

BRACKET = ROOT / "samples/models/bracket.step"
CORNERS = np.vstack([np.zeros(3), np.eye(3)])
SIDES = [(0, 1, 2), (0, 3, 1), (0, 2, 3), (1, 3, 2)]
TETRAHEDRON = trimquad.Boundary(trimquad.Triangle(CORNERS[list(side)]) for side in SIDES)


def test_expressions_and_functions_agree_with_the_closed_form():
    for f in ("exp(x+y+z)", lambda x, y, z: np.exp(x + y + z)):
        integral = trimquad.integrate(TETRAHEDRON, f, tolerance=1e-13)[0]
        assert abs(integral.value - (math.e / 2 - 1)) <= integral.error < 1e-13
    area, doubled = trimquad.integrate(TETRAHEDRON, [lambda x, y, z: 1, lambda x, y, z: 2], over="surface", order=2)
    assert (area.value, doubled.value) == pytest.approx(((3 + 3 ** 0.5) / 2, 3 + 3 ** 0.5), rel=1e-14)


def test_moments_of_a_simplex_keep_their_digits_to_degree_twenty():
    result = trimquad.moments(TETRAHEDRON, 20)
    for moment in result.moments:
        exact = math.prod(map(math.factorial, moment.exponents)) / math.factorial(sum(moment.exponents) + 3)
        assert abs(moment.value - exact) <= min(moment.error, 1e-12 * exact)
    assert result[1, 0, 0].value == pytest.approx(1 / 24)


def test_a_density_function():
    result = trimquad.moments(TETRAHEDRON, 1, about="centroid", density=lambda x, y, z: x)
    assert result.mass.mass == pytest.approx(1 / 24, rel=1e-14)
    assert result.origin == pytest.approx([0.4, 0.2, 0.2], rel=1e-14)
    assert abs(result[1, 0, 0].value) < 1e-16


def test_the_rules_of_a_file_give_its_properties(tmp_path):
    model = trimquad.read_model(BRACKET)
    total = trimquad.props(model).total
    volume = trimquad.rule(model, order=9, direction=(1, 1, 0), constant=0)
    assert volume.integrate(lambda x, y, z: z) == pytest.approx(total.volume * total.centroid[2], rel=1e-9)
    surface = trimquad.rule(model, over="surface")
    assert surface.weights @ (surface.points * surface.normals) == pytest.approx([total.volume] * 3, rel=1e-9)
    assert trimquad.write_rule(model, tmp_path / "rule.npy", over="surface") == len(surface.faces)
    assert np.array_equal(np.load(tmp_path / "rule.npy")[:, 7], surface.faces)


def test_doubts_reach_the_caller():
    with pytest.raises(trimquad.PartialResultError, match=r"not finite at \("):
        trimquad.integrate(TETRAHEDRON, "log(x-0.1)")
    with pytest.raises(trimquad.PartialResultError):
        trimquad.rule(trimquad.Boundary([trimquad.Triangle(CORNERS[list(side)]) for side in SIDES[1:]]))
    with pytest.warns(trimquad.ModelWarning, match="point inward"):
        inverted = trimquad.Boundary(trimquad.Triangle(CORNERS[list(side)], reversed=True) for side in SIDES)
        assert trimquad.rule(inverted).weights.sum() == pytest.approx(1 / 6)


@pytest.mark.parametrize("call, error", [
    (lambda: trimquad.integrate(TETRAHEDRON, lambda x, y, z: 1 / 0), ZeroDivisionError),
    (lambda: trimquad.integrate(TETRAHEDRON, lambda x, y, z: x[:2]), TypeError),
    (lambda: trimquad.integrate(TETRAHEDRON, "x", degree=2), TypeError),
    (lambda: trimquad.integrate(TETRAHEDRON, []), trimquad.Error),
    (lambda: trimquad.rule(TETRAHEDRON, order=0), trimquad.Error),
    (lambda: trimquad.Patch(np.zeros((2, 2, 3)), weights=[1, 1, 1, 0]), trimquad.Error),
    (lambda: trimquad.Boundary([trimquad.Triangle(np.zeros((4, 3)))]), trimquad.Error)])
def test_wrong_use(call, error):
    with pytest.raises(error):
        call()


def test_the_manuals_examples_run(monkeypatch):
    monkeypatch.chdir(ROOT)
    exec("\n".join(examples("integrals.md", "python")), {})
