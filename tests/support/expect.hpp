// Comparisons that the test programs share.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "trimquad/properties.hpp"

namespace trimquad::testing {

inline constexpr double pi = std::numbers::pi;

inline double relative_error(double value, double exact) {
    return std::abs(value / exact - 1);
}

/// The centroid is compared against the body's radius of gyration.
inline void expect_same_moments(const Moments& got, const Moments& exact, double tolerance) {
    EXPECT_LE(relative_error(got.measure, exact.measure), tolerance);
    EXPECT_LE((got.centroid - exact.centroid).norm(), tolerance * std::sqrt(exact.second.trace() / exact.measure));
    EXPECT_LE((got.second - exact.second).norm(), tolerance * exact.second.norm());
}

/// The moments of a body whose principal axes are x, y and z, from the mean squares of its coordinates.
inline Moments aligned_moments(double measure, const Eigen::Vector3d& centroid, const Eigen::Vector3d& mean_squares) {
    return {measure, centroid, (measure * mean_squares).asDiagonal()};
}

/// The result's defect of that kind, or null.
inline const Defect* find_defect(const Properties& properties, Defect::Kind kind) {
    const auto found = std::ranges::find(properties.defects, kind, &Defect::kind);
    return found == properties.defects.end() ? nullptr : &*found;
}

}  // namespace trimquad::testing
