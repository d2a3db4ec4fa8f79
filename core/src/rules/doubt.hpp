// What limits an integral besides its rule: rounding, and the gaps in the model.
#pragma once

#include <limits>

#include "rules/body_pieces.hpp"
#include "trimquad/integrate.hpp"

namespace trimquad {

struct Doubt {
    /// The volume or the area that the gaps leave undecided. Times the largest |f|, it bounds their effect.
    double measure = 0;
    std::vector<Defect> defects;
};

Doubt doubt_of(const Boundary& boundary, const IntegralOptions& options, const Placement& placement);

/// The relative rounding error of a cell's sum; the second is for points in the model's coordinates, which may be
/// large.
inline constexpr double least_noise = 8 * std::numeric_limits<double>::epsilon();
double noise_of(const BodyPieces& body);

}  // namespace trimquad
