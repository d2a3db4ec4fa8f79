// Chooses the cells of a body, and their orders, for given functions.
#pragma once

#include "rules/body_pieces.hpp"
#include "trimquad/integrate.hpp"

namespace trimquad {

/// What to integrate, and how a cell becomes a rule.
struct Problem {
    const BodyPieces& body;
    /// How many of a cell's axes the rule uses.
    int dimension;
    std::function<Rule(const Cell&)> rule;
    Integrand integrand;
    /// The relative error that rounding leaves in a cell's sum.
    double noise;
};

struct Refinement {
    std::vector<Cell> cells;
    /// With no geometry error yet.
    std::vector<Integral> integrals;
    /// The largest absolute value of each function.
    Eigen::ArrayXd largest;
    std::size_t points = 0;
};

/// Raises the orders of the cells with the largest errors, and then halves them, until the tolerance is met.
Refinement refine(const Problem& problem, const IntegralOptions& options);

/// The same cell at other orders. The difference between the two, times rival_margin, estimates the cell's error.
Cell rival_of(Cell cell, const IntegralOptions& options);
inline constexpr double rival_margin = 3;

/// The values of `integrand`. Throws Error if they have the wrong shape.
Eigen::MatrixXd values_at(const Integrand& integrand, std::span<const Eigen::Vector3d> points);

}  // namespace trimquad
