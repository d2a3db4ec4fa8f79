// Each function throws Error unless the sizes and indices of its argument fit together.
#pragma once

#include "trimquad/boundary.hpp"

namespace trimquad {

void validate(const BezierChain& chain);
void validate(const BezierGrid& grid);
void validate(const Curve& curve);
void validate(const Surface& surface);
void validate(const Boundary& boundary);

}  // namespace trimquad
