// Boundaries built without OpenCASCADE.
#pragma once

#include "trimquad/boundary.hpp"

namespace trimquad::testing {

/// Six planes that their edges bound. Face 2 · axis is the low side and face 2 · axis + 1 the high side.
Boundary box(const Eigen::Vector3d& low, const Eigen::Vector3d& high);

/// About the z axis from z = 0. Face 0 is the side, with the trims bottom, seam up, top, seam down.
Boundary cylinder(double radius, double height);

Boundary sphere(const Eigen::Vector3d& centre, double radius);

/// Eight rational biquadratic patches that collapse at the poles, about the origin.
Boundary rational_ellipsoid(const Eigen::Vector3d& semi_axes);

/// A loop of straight trims through points in (u, v).
Loop polygon(const std::vector<Eigen::Vector2d>& corners);

}  // namespace trimquad::testing
