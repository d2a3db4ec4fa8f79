#include "rules/body_pieces.hpp"

#include <cmath>
#include <limits>
#include <string>

#include "geometry/validate.hpp"
#include "parallel.hpp"
#include "trimquad/error.hpp"

namespace trimquad {
namespace {

using Eigen::Vector3d;

/// A column whose height or cross-section is below this share of the body's or of its top's is rounding alone.
constexpr double rounding = 2 * std::numeric_limits<double>::epsilon();

AxisPart whole_axis(int order) {
    if (order < 1 || order > max_order) {
        throw Error("a quadrature order must be from 1 to " + std::to_string(max_order) + ", not " +
                    std::to_string(order));
    }
    return {0, 1, order};
}

Vector3d unit_direction(const Vector3d& direction) {
    const double largest = direction.cwiseAbs().maxCoeff();
    if (!direction.allFinite() || largest == 0) throw Error("the direction must be a finite vector other than zero");
    return (direction / largest).normalized();
}

}  // namespace

std::array<AxisPart, 3> whole_axes(const RuleOptions& options) {
    return {whole_axis(options.curve_order.value_or(options.order)),
            whole_axis(options.surface_order.value_or(options.order)),
            whole_axis(options.column_order.value_or(options.order))};
}

BodyPieces::BodyPieces(const Boundary& boundary, const RuleOptions& options, const Placement& placement)
    : faces_(boundary.faces.size()), linear_(placement.linear), direction_(unit_direction(options.direction)) {
    if (!std::isfinite(options.constant.value_or(0))) throw Error("the antiderivative's constant must be finite");
    validate(boundary);
    const BodyFrame frame = frame_of(boundary);
    centre_ = placement * frame.origin;
    for_each_index(faces_.size(), options.threads, [&](std::size_t face) {
        faces_[face] = FacePieces(boundary, static_cast<int>(face), frame, options.seal);
    });
    for (int face = 0; face < std::ssize(faces_); ++face) {
        for (int index = 0; index < faces_[face].size(); ++index) pieces_.push_back({face, index});
    }
    find_extent(options);
}

void BodyPieces::find_extent(const RuleOptions& options) {
    constexpr AxisPart few{0, 1, 3};
    base_ = pieces_.empty() ? 0 : std::numeric_limits<double>::infinity();
    low_ = Vector3d::Constant(base_);
    high_ = -low_;
    for (int piece = 0; piece < size(); ++piece) {
        for (const FacePoint& top : face_points({piece, {few, few}})) {
            if (!top.point.allFinite() || !top.vector_area.allFinite()) {
                throw Error("face " + std::to_string(face_of(piece) + 1) +
                            " cannot be integrated: its geometry is not finite");
            }
            low_ = low_.cwiseMin(top.point);
            high_ = high_.cwiseMax(top.point);
            base_ = std::min(base_, top.point.dot(direction_));
        }
    }
    if (options.constant) base_ = *options.constant - centre_.dot(direction_);
}

std::vector<FacePoint> BodyPieces::face_points(const Cell& cell) const {
    const AxisPart &along = cell.axes[0], &across = cell.axes[1];
    const auto [face, index] = pieces_[cell.piece];
    std::vector<FacePoint> points =
        faces_[face].points(index, {along.from, along.to, across.from, across.to}, {along.order, across.order});
    if (linear_ == Eigen::Matrix3d::Identity()) return points;
    const double scale = linear_.col(0).norm();
    for (FacePoint& at : points) {
        at = {linear_ * at.point, linear_ * at.vector_area * scale, at.area * scale * scale,
              linear_ * at.normal / scale};
    }
    return points;
}

Rule BodyPieces::rule(const Cell& cell, Region region, const Vector3d& shift) const {
    const std::vector<FacePoint> tops = face_points(cell);
    Rule rule;
    if (region == Region::volume) {
        rule = columns_under(tops, cell.axes[2]);
    } else {
        for (const FacePoint& top : tops) {
            if (top.area == 0) continue;
            rule.points.push_back(top.point);
            rule.weights.push_back(top.area);
        }
    }
    for (Vector3d& point : rule.points) point += shift;
    return rule;
}

double BodyPieces::leverage() const {
    const double size = (high_ - low_).norm();
    return size > 0 ? std::max(1.0, 0.5 + std::abs(direction_.dot(low_ + high_) / 2 - base_) / size) : 1;
}

Rule BodyPieces::columns_under(std::span<const FacePoint> tops, const AxisPart& column) const {
    const GaussRule& gauss = gauss_rule(column.order);
    const double length = column.to - column.from, least_height = rounding * (high_ - low_).norm();
    Rule rule;
    rule.points.reserve(tops.size() * column.order);
    rule.weights.reserve(tops.size() * column.order);
    for (const FacePoint& top : tops) {
        const double height = top.point.dot(direction_) - base_, section = top.vector_area.dot(direction_);
        if (std::abs(height) <= least_height || std::abs(section) <= rounding * top.vector_area.norm()) continue;
        for (int k = 0; k < column.order; ++k) {
            const double depth = (1 - column.from - length * gauss.nodes[k]) * height;
            rule.points.emplace_back(top.point - depth * direction_);
            rule.weights.push_back(section * height * length * gauss.weights[k]);
        }
    }
    return rule;
}

}  // namespace trimquad
