// A small rule with positive weights and all its points inside the body.
//
//     const CompressedRule rule = compressed_rule(boundary, {.degree = 8});
//     if (rule.is_fitted) use(rule.points, rule.weights);
#pragma once

#include "trimquad/rule.hpp"

namespace trimquad {

/// The highest degree of a compressed rule, or of the rules of a grid's cells.
inline constexpr int max_rule_degree = 14;

struct CompressOptions {
    /// Polynomials up to this total degree p are integrated exactly, by at most (p + 1)(p + 2)(p + 3) / 6 points.
    int degree = 4;
    /// As in IntegrationOptions.
    int threads = 0;
};

struct CompressedRule : Rule {
    /// The 2-norm of the errors in the integrals of the Legendre products on a box around the body, over its volume.
    double residual = 0;
    /// Whether the residual is at most 1e-12. If it is not, this is the best rule found.
    bool is_fitted = false;
};

/// The rule of the body where `placement` puts it. Throws Error on malformed geometry, on a boundary that encloses
/// no volume, and on a degree out of range.
CompressedRule compressed_rule(const Boundary& boundary, const CompressOptions& options = {},
                               const Placement& placement = {});

}  // namespace trimquad
