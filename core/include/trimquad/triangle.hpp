#pragma once

#include "trimquad/boundary.hpp"

namespace trimquad {

/// The face of a rational Bézier triangle over u, v ≥ 0 and u + v ≤ 1, with the normal S_u × S_v.
///
/// The pole of uⁱ vʲ (1 − u − v)^(degree − i − j) is listed by i, with j running fastest, from 0 to degree − i.
/// The pcurves of `loops` are lines, or Bézier chains of degree 12 at most, within the triangle.
/// The face's own surface is the same one, exactly, in the parameters (u, v / (1 − u)). Throws Error on other input.
Face triangular_face(int degree, const std::vector<Pole>& poles, std::vector<Loop> loops = {});

}  // namespace trimquad
