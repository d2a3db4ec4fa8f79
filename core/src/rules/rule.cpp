#include "trimquad/rule.hpp"

#include <limits>

#include "geometry/validate.hpp"
#include "rules/face_points.hpp"

namespace trimquad {
namespace {

/// Calls `visit(face, point)` for each point of the surface rule.
template <class Visit>
void for_each_point(const Boundary& boundary, const RuleOptions& options, Visit visit) {
    validate(boundary);
    const BodyFrame frame = frame_of(boundary);
    for (int face = 0; face < std::ssize(boundary.faces); ++face) {
        for (const FacePoint& point :
             face_points(boundary, face, frame, {options.order, options.order}, options.seal)) {
            visit(face, point);
        }
    }
}

}  // namespace

SurfaceRule surface_rule(const Boundary& boundary, const RuleOptions& options) {
    SurfaceRule rule;
    for_each_point(boundary, options, [&](int face, const FacePoint& point) {
        if (point.area == 0) return;
        rule.points.push_back(point.point);
        rule.weights.push_back(point.area);
        rule.normals.push_back(point.normal);
        rule.faces.push_back(face);
    });
    return rule;
}

Rule volume_rule(const Boundary& boundary, const RuleOptions& options) {
    Rule tops;
    double lowest = std::numeric_limits<double>::infinity();
    for_each_point(boundary, options, [&](int, const FacePoint& point) {
        lowest = std::min(lowest, point.point.z());
        tops.points.push_back(point.point);
        tops.weights.push_back(point.vector_area.z());
    });
    const GaussRule& column = gauss_rule(options.order);
    Rule rule;
    for (std::size_t i = 0; i < tops.points.size(); ++i) {
        const Eigen::Vector3d& top = tops.points[i];
        const double height = top.z() - lowest, weight = tops.weights[i] * height;
        for (int k = 0; k < column.order && weight != 0; ++k) {
            rule.points.emplace_back(top.x(), top.y(), lowest + column.nodes[k] * height);
            rule.weights.push_back(weight * column.weights[k]);
        }
    }
    return rule;
}

}  // namespace trimquad
