// Trimming curves for surfaces that come without them.
#pragma once

#include <Geom_Surface.hxx>

#include "trimquad/trimming.hpp"

namespace trimquad::occt {

/// The curves on which two bounded surfaces cross, in the parameters of each. A curve may come in several parts.
///
/// Each runs along n₁ × n₂, where n = S_u × S_v. So on its left, the first surface lies behind the second, and the
/// second in front of the first. Throws Error where the surfaces only touch along a curve, or it cannot be followed.
std::vector<TrimmingCurve> trimming_curves(const Handle(Geom_Surface) & first, const Handle(Geom_Surface) & second,
                                           const FitOptions& options = {});

/// The patches of each grid must join up.
std::vector<TrimmingCurve> trimming_curves(const BezierGrid& first, const BezierGrid& second,
                                           const FitOptions& options = {});

}  // namespace trimquad::occt
