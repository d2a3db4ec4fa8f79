// Trimming curves that lie on both of their surfaces, fitted through points that Newton's method puts there.
#pragma once

#include "trimquad/boundary.hpp"

namespace trimquad {

struct FitOptions {
    /// Of the polynomial segments: 3, 5 or 7.
    int degree = 7;
    /// Segments are halved until they miss the surfaces by less than this share of the curve's length, or by rounding.
    double tolerance = 1e-12;
    /// If it is set, each curve has this many segments of about one length, whatever the tolerance.
    std::optional<int> segments;
};

/// Where two surfaces meet: in space, and in the parameters of each. The three have the same breaks, by chord length.
struct TrimmingCurve {
    BezierChain curve, on_first, on_second;
    /// The largest distance that was found from `curve` to the image of either of the others.
    double gap = 0;
};

struct RefinedBoundary {
    Boundary boundary;
    /// Of the edges that missed their faces: how many were fitted again, and how many were not.
    int refined = 0, left_alone = 0;
};

/// Fits each edge that misses its two faces again, on their intersection. An edge is left alone where the faces are
/// tangent or do not meet. `threads` is as in IntegrationOptions. Throws Error on malformed geometry or options.
RefinedBoundary refine_edges(Boundary boundary, const FitOptions& options = {}, int threads = 0);

}  // namespace trimquad
