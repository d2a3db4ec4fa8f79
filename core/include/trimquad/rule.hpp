// Points and weights that integrate any smooth function over a boundary, or over the volume within it.
//
//     const Rule rule = volume_rule(boundary, {.order = 8});
//     const double heat = rule.integrate([](const Eigen::Vector3d& p) { return std::exp(-p.norm()); });
#pragma once

#include <vector>

#include "trimquad/boundary.hpp"

namespace trimquad {

/// Weights can be negative, and points can lie outside the region: the integrand must be smooth around it too.
struct Rule {
    std::vector<Eigen::Vector3d> points;
    std::vector<double> weights;

    /// Σ weight · f(point), summed with compensation.
    template <class Function>
    double integrate(Function&& f) const {
        double sum = 0, correction = 0;
        for (std::size_t i = 0; i < points.size(); ++i) {
            const double term = weights[i] * f(points[i]), next = sum + term, taken = next - sum;
            correction += (sum - (next - taken)) + (term - taken);
            sum = next;
        }
        return sum + correction;
    }
};

struct SurfaceRule : Rule {
    /// For each point, the outward unit normal and the index of its face.
    std::vector<Eigen::Vector3d> normals;
    std::vector<int> faces;
};

struct RuleOptions {
    /// Gauss points in each direction of each smooth piece. The error falls exponentially with it.
    int order = 8;
    /// As in IntegrationOptions.
    bool seal = true;
};

/// Green's theorem on trimmed faces, and the tensor-product rule on whole patches.
SurfaceRule surface_rule(const Boundary& boundary, const RuleOptions& options = {});

/// Stokes' theorem: a column of points from each point of the surface rule down to the height of the lowest.
Rule volume_rule(const Boundary& boundary, const RuleOptions& options = {});

}  // namespace trimquad
