#include <cmath>

#include "elements/faces.hpp"

namespace trimquad {
namespace {

/// How many steps along v it takes to find a crossing; none where there can be no crossing.
int steps_for(const Surface& surface) {
    constexpr int along_a_curve = 16;
    if (std::holds_alternative<Cone>(surface)) return 1;
    if (const auto* torus = std::get_if<Torus>(&surface))
        return torus->minor_radius > torus->major_radius ? along_a_curve : 0;
    return std::holds_alternative<Revolution>(surface) ? along_a_curve : 0;
}

}  // namespace

bool crosses_its_axis(const FaceElements& elements, double v_low, double v_high) {
    // Loops overshoot a pole by their gaps, which is no crossing.
    constexpr double deep = 1e-2, parallel = 1e-6;
    const int steps = steps_for(elements.face->surface);
    if (steps == 0) return false;
    // S_u is as long as the distance from the axis, and turns round beyond it.
    Eigen::Vector3d widest = Eigen::Vector3d::Zero();
    for (int step = 0; step <= steps; ++step) {
        const double v = std::lerp(v_low, v_high, static_cast<double>(step) / steps);
        const Eigen::Vector3d around =
            kernel::evaluate_patch(elements.patch(0, span_at(elements.directions.v.breaks, v)), 0, v).du;
        const double square = std::max(around.squaredNorm(), widest.squaredNorm());
        if (around.dot(widest) < -deep * square && cross(around, widest).norm() < parallel * square) return true;
        if (around.squaredNorm() == square) widest = around;
    }
    return false;
}

}  // namespace trimquad
