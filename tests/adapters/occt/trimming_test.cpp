#include <gtest/gtest.h>

#include <BRepPrimAPI_MakeCylinder.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <cmath>
#include <numbers>

#include "solids.hpp"
#include "trimquad/error.hpp"
#include "trimquad/intersect.hpp"
#include "trimquad/occt.hpp"

namespace trimquad::testing {
namespace {

using std::numbers::pi;

constexpr double wide = 5, narrow = 3;
const gp_Ax2 wide_axis({0, 0, -10}, {0, 0, 1}, {0, 1, 0}), narrow_axis({-10, 0, 0}, {1, 0, 0});

Handle(Geom_Surface) tube(const gp_Ax2& axis, double radius) {
    return new Geom_RectangularTrimmedSurface(new Geom_CylindricalSurface(axis, radius), 0.0, 2 * pi, 0.0, 20.0);
}

/// The furthest that the curves stray from either cylinder.
double largest_miss(const std::vector<TrimmingCurve>& curves) {
    double miss = 0;
    for (const TrimmingCurve& found : curves) {
        for (int i = 0; i <= 997; ++i) {
            const Eigen::Vector3d p = evaluate(found.curve, found.curve.breaks.back() * i / 997).point;
            miss = std::max(
                {miss, std::abs(std::hypot(p.x(), p.y()) - wide), std::abs(std::hypot(p.y(), p.z()) - narrow)});
        }
    }
    return miss;
}

std::vector<TrimmingCurve> crossing(const FitOptions& options) {
    return occt::trimming_curves(tube(wide_axis, wide), tube(narrow_axis, narrow), options);
}

/// The trapezoidal rule, which converges exponentially on a period.
template <class Function>
double over_a_turn(Function f) {
    constexpr int count = 200;
    double sum = 0;
    for (int i = 0; i < count; ++i) sum += f(2 * pi * i / count);
    return sum * 2 * pi / count;
}

TEST(TrimmingCurves, LieOnBothSurfacesAndRunAlongTheCrossOfTheirNormals) {
    const std::vector<TrimmingCurve> curves = crossing({.tolerance = 1e-13});
    EXPECT_LT(largest_miss(curves), 1e-11);
    double turns = 0;
    for (const TrimmingCurve& found : curves) {
        turns += std::abs(found.on_second.poles.back().x() - found.on_second.poles.front().x()) / (2 * pi);
        const auto [p, tangent] = evaluate(found.curve, found.curve.breaks.back() / 3);
        EXPECT_GT(tangent.dot(Eigen::Vector3d(p.y() * p.z(), -p.x() * p.z(), p.x() * p.y())), 0);
    }
    EXPECT_NEAR(turns, 2, 1e-12);
}

TEST(TrimmingCurves, ConvergeAtOneOrderAboveTheirDegree) {
    // Each pair of counts is about the finest that stays clear of rounding.
    for (const auto& [degree, segments] : {std::pair{3, 48}, {5, 48}, {7, 12}}) {
        const double coarse = largest_miss(crossing({.degree = degree, .segments = segments}));
        const double fine = largest_miss(crossing({.degree = degree, .segments = 2 * segments}));
        EXPECT_GT(std::log2(coarse / fine), degree + 0.5);
    }
    EXPECT_THROW(crossing({.degree = 4}), Error);
}

TEST(RefineEdges, BringTheAreaOfCrossedCylindersToRounding) {
    const Boundary rough = occt::extract_boundary(
        common(BRepPrimAPI_MakeCylinder(wide_axis, wide, 20), BRepPrimAPI_MakeCylinder(narrow_axis, narrow, 20)));
    const double exact = over_a_turn([](double angle) {
        const double y = narrow * std::sin(angle), z = narrow * std::cos(angle), x = std::sqrt(wide * wide - y * y);
        return 2 * narrow * x + 2 * z * z * wide / x;
    });
    const RefinedBoundary fine = refine_edges(rough, {.tolerance = 1e-13});
    EXPECT_GT(fine.refined, 0);
    EXPECT_EQ(fine.left_alone, 0);
    const Properties before = volume_properties(rough), after = volume_properties(fine.boundary, {.tolerance = 1e-13});
    EXPECT_NEAR(after.area, exact, 1e-13 * exact);
    EXPECT_LT(after.area_error.geometry, 1e-3 * before.area_error.geometry);
    EXPECT_TRUE(after.defects.empty());
}

TEST(RefineEdges, LeaveAnEdgeAloneWhereItsFacesAreTangentOrDoNotMeet) {
    const Line line{{0, 0, 0}, {1, 0, 0}};
    // Two planes that a wide angle would join, a narrow one would join far away, and none would never join.
    for (const auto& [angle, refined] : {std::pair{1.0, 1}, {1e-3, 0}, {0.0, 0}}) {
        const Frame tilted{
            {0, 0, 1e-5}, {1, 0, 0}, {0, std::cos(angle), std::sin(angle)}, {0, -std::sin(angle), std::cos(angle)}};
        const Boundary pair{{{Plane{}, {{{line, 0, 1, false, 0}}}}, {Plane{tilted}, {{{line, 0, 1, true, 0}}}}},
                            {{line}}};
        const RefinedBoundary result = refine_edges(pair);
        EXPECT_EQ(result.refined, refined);
        EXPECT_EQ(result.left_alone, 1 - refined);
        EXPECT_NEAR(evaluate(*result.boundary.edges[0].curve, 0.5).point.y(), refined ? -1e-5 / std::tan(angle) : 0,
                    1e-15);
    }
}

}  // namespace
}  // namespace trimquad::testing
