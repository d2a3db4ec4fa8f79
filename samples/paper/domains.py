"""The four domains, each of about unit size around (1.5, 1.5, 1.5), well clear of the pole of f1 and f3."""
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import numpy as np
import trimquad
from bezier import Array, basis, from_homogeneous, gauss, homogeneous, on_grid, point_and_tangents, slopes
from integrands import EXPRESSIONS, integrals
from loops import close_loops, trimmed_union
from trimquad import Curve, Patch, Trim

Over = Literal["surface", "volume"]
REGIONS: tuple[Over, Over] = ("surface", "volume")
CENTRE = 1.5


@dataclass
class Domain:
    name: str
    patches: list[Patch]
    truth: dict[Over, Array]
    """The seven integrals over the "surface" and, if it is closed, over the "volume"."""


def bike_frame(file: Path) -> Domain:
    patches = [Patch(np.reshape(patch["points"], (*np.add(patch["degree"], 1), 3)) / 32 + CENTRE, patch["weights"],
                     patch.get("loops", ())) for patch in json.loads(file.read_text())["patches"]]
    # From a separate implementation, whose 24- and 36-point rules agree in every digit.
    return Domain("bike frame", patches, {
        "surface": np.array([4.40320060230617e-01, -1.76435676831321e+00, 6.06847268016023e-01, 1.05390764121019e+01,
                             1.18417709953975e+00, 4.84684459535765e+01, 2.07919628262378e-01]),
        "volume": np.array([4.87856000183926e-03, -2.00435553365654e-02, 1.00263788376318e-02, 1.15026753766332e-01,
                            1.33240970861781e-02, 5.72972261196180e-01, 2.38652620917377e-03])})


def _propeller_net(around: int, across: int) -> Array:
    """The premultiplied poles of a ring with a bore, whose rim swells into three pitched and swept blades."""
    bore, hub = 0.04, 0.14
    turn, section = np.meshgrid(*(np.arange(count) * 2 * np.pi / count for count in (around, across)), indexing="ij")
    rim = hub + (0.5 - hub) * np.exp(1.8 * (np.cos(3 * turn) - 1))
    radius = bore + (rim - bore) * (1 + np.cos(section)) / 2
    thickness = 0.025 + 0.06 * np.exp(-(radius / hub) ** 2)
    height = thickness * np.sin(section) + 0.45 * (radius - bore) * np.sin(3 * turn)
    angle, weight = turn + 0.8 * radius, 1 + 0.2 * np.cos(2 * section) * np.cos(3 * turn)
    points = np.dstack([radius * np.cos(angle), radius * np.sin(angle), height]) + CENTRE
    return np.dstack([points * weight[..., None], weight])


def _untrimmed_truth(poles: Array, order: int) -> dict[Over, Array]:
    """Without trimquad: tensor-product rules on the patches, and cones from them to the centre."""
    nodes, weights = gauss(order)
    values, derivatives = basis(3, nodes), slopes(3, nodes)
    points, du, dv = point_and_tangents(on_grid(poles, values, values), on_grid(poles, derivatives, values),
                                        on_grid(poles, values, derivatives))
    normals = np.cross(du, dv) * np.outer(weights, weights)[..., None]
    flux = ((points - CENTRE) * normals).sum(axis=-1)
    layers = [integrals(CENTRE + t * (points - CENTRE), weight * t * t * flux) for t, weight in zip(*gauss(12))]
    return {"surface": integrals(points, np.linalg.norm(normals, axis=-1)), "volume": np.sum(layers, axis=0)}


def propeller(around: int, across: int) -> Domain:
    """A periodic bicubic NURBS, as `around` × `across` rational Bézier patches."""
    extraction = np.array([[1, 4, 1, 0], [0, 4, 2, 0], [0, 2, 4, 0], [0, 1, 4, 1]]) / 6
    net = np.pad(_propeller_net(around, across), ((0, 3), (0, 3), (0, 0)), mode="wrap")
    spans = np.array([net[i:i + 4, j:j + 4] for i in range(around) for j in range(across)])
    poles = on_grid(spans, extraction, extraction)
    return Domain("propeller", [from_homogeneous(patch) for patch in poles],
                  _untrimmed_truth(poles, 16 if len(poles) > 1000 else 40))


SPHERE_RADIUS, LONGITUDES, LATITUDES = 0.5, np.radians([-90, -30, 30, 90]), np.radians([-45, 45])


def _arc(first: float, last: float) -> Array:
    """Premultiplied poles of an arc of the unit circle."""
    middle = (first + last) / 2
    return np.array([[np.cos(first), np.sin(first), 1], [np.cos(middle), np.sin(middle), np.cos(middle - first)],
                     [np.cos(last), np.sin(last), 1]])


def _cutter_sides() -> Array:
    """Four hollow cubics in (y, z), counter-clockwise around a star. One tip reaches over into a second patch."""
    side = np.array([1, 0.45 + 0.15j, 0.15 + 0.45j, 1j])
    star = np.array([0.11 + 0.02j + 0.23 * np.exp(0.15j) * side * 1j ** quarter for quarter in range(4)])
    return np.dstack([star.real, star.imag])


def _sphere_truth() -> Array:
    """Without trimquad: the whole piece in spherical coordinates, less the hole as a graph over its shadow."""
    nodes, weights = gauss(48)
    s, t, area = nodes[:, None], nodes[None, :], np.outer(weights, weights)
    width, height = np.ptp(LONGITUDES), np.ptp(LATITUDES)
    longitude, latitude = np.broadcast_arrays(LONGITUDES[0] + width * s, LATITUDES[0] + height * t)
    unit = np.dstack([np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)])
    total = integrals(CENTRE + SPHERE_RADIUS * unit, area * width * height * SPHERE_RADIUS ** 2 * np.cos(latitude))
    for side in _cutter_sides():
        (y, z), (dy, dz) = (basis(3, nodes) @ side).T, (slopes(3, nodes) @ side).T
        x = np.sqrt(SPHERE_RADIUS ** 2 - s * s * (y * y + z * z))
        total -= integrals(CENTRE + np.dstack([x, s * y, s * z]), area * s * (y * dz - z * dy) * SPHERE_RADIUS / x)
    return total


def sphere_piece() -> Domain:
    """Three rational biquintic patches, with a hole that four extruded cubics cut."""
    cutters = [Patch([[np.add([x, *point], CENTRE) for x in (0.1, 0.6)] for point in side]) for side in _cutter_sides()]
    patches = []
    for first, last in zip(LONGITUDES, LONGITUDES[1:]):
        poles = np.array([[[c * r, s * r, w * z, w * weight] for r, z, weight in _arc(*LATITUDES)]
                          for c, s, w in _arc(first, last)])
        quadratic = Patch(CENTRE + SPHERE_RADIUS * poles[..., :3] / poles[..., 3:], poles[..., 3])
        whole = from_homogeneous(homogeneous(quadratic, 5))
        trims = [Trim(found.on_first, reversed=True) for cutter in cutters
                 for found in trimquad.trimming_curves(whole, cutter, tolerance=1e-14)]
        patches.append(Patch(whole.points, whole.weights, close_loops(trims)))
    return Domain("sphere piece", patches, {"surface": _sphere_truth()})


# Newell's patches by number: the handle and the spout against the parts of the body that they pierce.
TEAPOT_PAIRS = [(12, 5), (13, 6), (14, 9), (15, 10), (16, 4), (16, 8), (17, 7), (17, 11)]
TEAPOT_SCALE = 1 / 6


def _teapot_cap(rings: list[Array]) -> Patch:
    """A level plane with the given loops, each of cubics in space. The first is the outer one."""
    low, high = rings[0].min(axis=(0, 1)), rings[0].max(axis=(0, 1))
    loops = []
    for index, ring in enumerate(rings):
        flat = (ring[..., :2] - low[:2]) / (high - low)[:2]
        corners = np.concatenate(flat)
        is_counter_clockwise = np.cross(corners, np.roll(corners, -1, axis=0)).sum() > 0
        loops.append([Curve(side) for side in (flat if is_counter_clockwise == (index == 0) else flat[::-1, ::-1])])
    return Patch([[[x, y, low[2]] for y in (low[1], high[1])] for x in (low[0], high[0])], loops=loops)


def teapot_patches(file: Path, degree: int = 7, segments: int | None = None) -> tuple[list[Patch], float]:
    """The teapot as one closed body, and the widest gap along its trimming curves."""
    words = file.read_text().replace(",", " ").split()
    count = int(words[0])
    indices = np.array(words[1:1 + 16 * count], dtype=int).reshape(count, 4, 4) - 1
    nets = (np.array(words[2 + 16 * count:], dtype=float).reshape(-1, 3)[indices] - [0, 0, 1.5]) * TEAPOT_SCALE + CENTRE
    # The file's normals point inward.
    patches, gap = trimmed_union([Patch(net.swapaxes(0, 1)) for net in nets], TEAPOT_PAIRS, degree, segments)
    around_lid, spout_tip = _teapot_cap([nets[0:4, 0], nets[24:28, 3]]), _teapot_cap([nets[18:20, 3]])
    return [*patches, around_lid, spout_tip], gap


def converged(patches: list[Patch], over: Over, **options: Any) -> Array:
    """The seven integrals, with the rule refined to rounding."""
    result = trimquad.integrate(trimquad.Boundary(patches), list(EXPRESSIONS.values()), over=over, tolerance=1e-14,
                                threads=1, **options)
    return np.array([integral.value for integral in result.integrals])


def teapot(file: Path) -> Domain:
    """No closed form exists. The truth differs from the measured rules in its curves' degree and its direction."""
    other = teapot_patches(file, degree=5)[0]
    return Domain("teapot", teapot_patches(file)[0],
                  {over: converged(other, over, direction="x") for over in REGIONS})
