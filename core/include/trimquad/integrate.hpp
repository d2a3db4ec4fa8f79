// Integrals of any smooth function, and moments of any degree, to a tolerance and with estimates of the error.
//
//     const Integrand heat = integrand_of([](const Eigen::Vector3d& p) { return std::exp(-p.norm()); });
//     const Integral result = integrate(boundary, heat, {.tolerance = 1e-12}).values[0];
//     if (result.converged) use(result.value, result.error());
#pragma once

#include <array>
#include <span>

#include "trimquad/properties.hpp"
#include "trimquad/rule.hpp"

namespace trimquad {

/// Functions of a point that are integrated together. As for a Rule, they must be smooth around the region too.
struct Integrand {
    int count = 1;
    /// A row for each point and a column for each function. Several threads may call it at once.
    std::function<Eigen::MatrixXd(std::span<const Eigen::Vector3d> points)> values;
};

/// The integrand of one function from a point to a number.
template <class Function>
Integrand integrand_of(Function f) {
    return {1, [f](std::span<const Eigen::Vector3d> points) {
                Eigen::MatrixXd values(points.size(), 1);
                for (Eigen::Index i = 0; i < values.rows(); ++i) values(i, 0) = f(points[i]);
                return values;
            }};
}

struct IntegralOptions {
    Region over = Region::volume;
    /// Relative to the integral of |f|.
    double tolerance = 1e-10;
    /// Whether to take the orders of `rule` as they are, whatever the tolerance. Otherwise they are not used.
    bool fixed_order = false;
    RuleOptions rule;
    /// Refinement stops after about this many evaluations, or after twenty times its first pass if that is more.
    std::size_t max_evaluations = 50'000'000;
};

struct Integral {
    /// Not a number if `not_finite_at` is set.
    double value = 0;
    /// Absolute, and otherwise as in ErrorEstimate.
    double quadrature_error = 0, geometry_error = 0;
    /// About the integral of |f|.
    double magnitude = 0;
    /// False if refinement stopped short of both the tolerance and rounding.
    bool converged = true;
    /// A point of the rule where the function is infinite or not a number.
    std::optional<Eigen::Vector3d> not_finite_at;

    double error() const { return quadrature_error + geometry_error; }
};

struct Integrals {
    std::vector<Integral> values;
    /// The size of the rule that gave the values. Estimating their errors took a few times as many evaluations.
    std::size_t points = 0;
    /// As in Properties.
    std::vector<Defect> defects;
};

/// Integrates over the boundary where `placement` puts it. The result is the same to the bit for any number of
/// threads. Throws Error on malformed geometry or options.
Integrals integrate(const Boundary& boundary, const Integrand& integrand, const IntegralOptions& options = {},
                    const Placement& placement = {});

inline constexpr int max_moment_degree = 40;

struct Monomials {
    /// The highest total degree.
    int degree = 2;
    Eigen::Vector3d origin = Eigen::Vector3d::Zero();
    /// One function, by which each monomial is multiplied.
    std::optional<Integrand> density;
};

/// The exponents of x, y and z up to a total degree, in the order 1, x, y, z, x², xy, xz, y², yz, z², x³ and so on.
std::vector<std::array<int, 3>> monomial_exponents(int degree);

/// `values` are in the order of monomial_exponents.
struct MonomialMoments : Integrals {
    /// The volume, area or mass, with its centre and inertia.
    Moments moments;
    /// The least density at any point of the rule.
    double least_density = 1;
};

/// The integrals of all monomials in x − origin, in one pass. Without a density, the rule lies on the boundary alone.
MonomialMoments monomial_moments(const Boundary& boundary, const Monomials& monomials,
                                 const IntegralOptions& options = {}, const Placement& placement = {});

}  // namespace trimquad
