#include "shapes.hpp"

#include <cmath>
#include <map>
#include <numbers>

namespace trimquad::testing {

using Eigen::Vector3d;

Boundary box(const Vector3d& low, const Vector3d& high) {
    Boundary boundary;
    for (int corner = 0; corner < 8; ++corner) {
        Vector3d& vertex = boundary.vertices.emplace_back(low);
        for (int axis = 0; axis < 3; ++axis) {
            if ((corner >> axis & 1) != 0) vertex[axis] = high[axis];
        }
    }
    std::map<std::pair<int, int>, int> edges;
    const auto trim = [&](int from, int to) {
        const int start = std::min(from, to), end = std::max(from, to);
        const auto [entry, is_new] = edges.try_emplace({start, end}, boundary.edges.size());
        const auto& points = boundary.vertices;
        if (is_new) boundary.edges.push_back({Line{points[start], points[end] - points[start]}, 0, 1, start, end});
        return Trim{.reversed = from > to, .edge = entry->second};
    };
    for (int face = 0; face < 6; ++face) {
        const int axis = face / 2, u = (axis + 1) % 3, v = (axis + 2) % 3;
        const int a = face % 2 << axis, b = a | 1 << u, c = b | 1 << v, d = a | 1 << v;
        const Frame frame{boundary.vertices[a], Vector3d::Unit(u), Vector3d::Unit(v), Vector3d::Unit(axis)};
        boundary.faces.push_back({Plane{frame}, {{trim(a, b), trim(b, c), trim(c, d), trim(d, a)}}, face % 2 == 0});
    }
    return boundary;
}

Boundary cylinder(double radius, double height) {
    constexpr double turn = 2 * std::numbers::pi;
    const Vector3d x(1, 0, 0), y(0, 1, 0), z(0, 0, 1), zero(0, 0, 0);
    Boundary boundary;
    boundary.vertices = {radius * x, radius * x + height * z};
    boundary.edges = {{Ellipse{zero, radius * x, radius * y}, 0, turn, 0, 0},
                      {Ellipse{height * z, radius * x, radius * y}, 0, turn, 1, 1},
                      {Line{radius * x, z}, 0, height, 0, 1}};
    const Loop side{{Line{zero, x}, 0, turn, false, 0},
                    {Line{turn * x, y}, 0, height, false, 2},
                    {Line{height * y, x}, 0, turn, true, 1},
                    {Line{zero, y}, 0, height, true, 2}};
    boundary.faces = {{Cylinder{{}, radius}, {side}},
                      {Plane{}, {{Trim{.edge = 0}}}, true},
                      {Plane{{height * z}}, {{Trim{.edge = 1}}}}};
    return boundary;
}

Boundary sphere(const Vector3d& centre, double radius) {
    return {{{Sphere{{centre}, radius}}}};
}

Boundary rational_ellipsoid(const Vector3d& semi_axes) {
    const double arc[3][3] = {{1, 0, 1}, {1, 1, std::sqrt(0.5)}, {0, 1, 1}};
    Boundary boundary;
    for (int octant = 0; octant < 8; ++octant) {
        const Vector3d signs((octant & 1) != 0 ? -1 : 1, (octant & 2) != 0 ? -1 : 1, (octant & 4) != 0 ? -1 : 1);
        const Vector3d size = signs.cwiseProduct(semi_axes);
        std::vector<Pole> poles;
        for (const auto& u : arc) {
            for (const auto& v : arc)
                poles.emplace_back(size.x() * u[0] * v[0], size.y() * u[1] * v[0], size.z() * v[1], u[2] * v[2]);
        }
        boundary.faces.push_back({bezier_patch(2, 2, poles), {}, signs.prod() < 0});
    }
    return boundary;
}

Loop polygon(const std::vector<Eigen::Vector2d>& corners) {
    Loop loop;
    for (std::size_t i = 0; i < corners.size(); ++i) {
        const Eigen::Vector2d &from = corners[i], step = corners[(i + 1) % corners.size()] - from;
        loop.push_back({Line{{from.x(), from.y(), 0}, {step.x(), step.y(), 0}}});
    }
    return loop;
}

}  // namespace trimquad::testing
