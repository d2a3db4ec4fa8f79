// Shapes for the adapter's tests.
#pragma once

#include <TopoDS_Shape.hxx>
#include <random>

#include "trimquad/properties.hpp"

class gp_Trsf;

namespace trimquad::testing {

Properties measure(const TopoDS_Shape& shape, double tolerance = 1e-13);

gp_Trsf random_motion(std::mt19937& random);

/// A box, cylinder, cone, sphere or torus, by `kind` modulo 5, of a random size and place about the origin.
TopoDS_Shape random_primitive(int kind, std::mt19937& random);

TopoDS_Shape cut(const TopoDS_Shape& a, const TopoDS_Shape& b);
TopoDS_Shape common(const TopoDS_Shape& a, const TopoDS_Shape& b);

/// A copy with every surface and curve as a B-spline.
TopoDS_Shape as_nurbs(const TopoDS_Shape& shape);

}  // namespace trimquad::testing
