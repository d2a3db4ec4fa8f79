#include "compress/candidates.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

#include "cut/cell_surface.hpp"
#include "cut/chords.hpp"
#include "cut/legendre.hpp"
#include "gauss.hpp"

namespace trimquad::cut {
namespace {

using Eigen::Vector3d;

/// The n-th point of an evenly spread sequence in the unit cube. Its steps are the powers of the root of x⁴ + x³ = 1.
Vector3d spread_point(int n) {
    constexpr double root = 0.8191725133961645;
    const Vector3d point = (n + 1.0) * Vector3d(root, root * root, root * root * root);
    return point - Vector3d(point.array().floor());
}

/// From [0, 1] to [−1, 1], crowding towards the ends as the points of positive rules do, but never on them.
double crowded(double share) {
    constexpr double reach = 0.999;
    return -reach * std::cos(std::numbers::pi * share);
}

int steepest_axis(const Vector3d& normal) {
    int axis = 0;
    normal.cwiseAbs().maxCoeff(&axis);
    return axis;
}

/// Points that lines go through, by the lines' axis.
using Seeds = std::array<std::vector<Vector3d>, 3>;

void add_box_seeds(const Box& box, int first, int count, Seeds& seeds) {
    for (int n = first; n < first + count; ++n) {
        seeds[n % 3].push_back(box.centre() + spread_point(n).unaryExpr(&crowded).cwiseProduct(box.size()) / 2);
    }
}

bool is_face(const Piece& piece) {
    return piece.source->kind != Source::Kind::sealing;
}

/// Pieces are drawn by the root of their area, which favours small features without spending all on slivers.
/// A narrow face is often all that is left, along one side, of two wide pieces; so some points keep close to the sides.
SurfaceRule scattered_points(std::span<const Piece> pieces, int first, int count) {
    std::vector<double> reach;
    double sum = 0;
    for (const Piece& piece : pieces) {
        reach.push_back(sum += is_face(piece) ? std::sqrt(flux_at(piece, 0, 0).vector_area.norm()) : 0);
    }
    const auto very_crowded = [](double share) { return -std::cos(std::numbers::pi * (crowded(share) + 1) / 2); };
    SurfaceRule rule;
    for (int n = first; n < first + count && sum > 0; ++n) {
        const Vector3d share = spread_point(n);
        const Piece& piece = pieces[std::ranges::lower_bound(reach, share.z() * sum) - reach.begin()];
        const FluxPoint at = flux_at(piece, n % 4 == 1 ? very_crowded(share.x()) : crowded(share.x()),
                                     n % 4 == 3 ? very_crowded(share.y()) : crowded(share.y()));
        add_point(rule, *piece.source, at);
    }
    return rule;
}

void add_piece_seeds(std::span<const Piece> pieces, int first, int count, Seeds& seeds) {
    constexpr double least_slope = 0.2;
    const SurfaceRule rule = scattered_points(pieces, first, count);
    for (std::size_t n = 0; n < rule.points.size(); ++n) {
        const int axis = static_cast<int>(n % 3);
        const bool crosses = std::abs(rule.normals[n][axis]) > least_slope;
        seeds[crosses ? axis : steepest_axis(rule.normals[n])].push_back(rule.points[n]);
    }
}

/// Drops the points that are not on the body's boundary. Only a face with negative weights can have any.
SurfaceRule without_cancelled(const Shell& shell, const SurfaceRule& rule, const std::set<int>& doubtful_faces) {
    constexpr double same_point = 1e3;
    SurfaceRule kept;
    Seeds seeds;
    std::array<std::vector<std::size_t>, 3> seeded;
    for (std::size_t i = 0; i < rule.points.size(); ++i) {
        if (!doubtful_faces.contains(rule.faces[i])) {
            add_point(kept, rule, i, rule.weights[i]);
        } else if (rule.weights[i] > 0) {
            seeds[steepest_axis(rule.normals[i])].push_back(rule.points[i]);
            seeded[steepest_axis(rule.normals[i])].push_back(i);
        }
    }
    for (int axis = 0; axis < 3; ++axis) {
        const auto chords = chords_through(shell, axis, seeds[axis]);
        for (std::size_t line = 0; line < chords.size(); ++line) {
            const std::size_t i = seeded[axis][line];
            const auto ends_here = [&](const Range& chord) {
                const double end = rule.normals[i][axis] > 0 ? chord.high : chord.low;
                return std::abs(end - rule.points[i][axis]) <= same_point * shell.precision.slack;
            };
            if (std::ranges::any_of(chords[line], ends_here)) add_point(kept, rule, i, rule.weights[i]);
        }
    }
    return kept;
}

}  // namespace

std::vector<Vector3d> inner_points(const Patchwork& region, int degree, int round) {
    constexpr int least_lines = 6;
    const int count = (least_lines + product_count(degree) / 2) << round;
    Seeds seeds;
    add_box_seeds(region.box, count, count, seeds);
    add_piece_seeds(region.pieces, count, count, seeds);

    std::vector<Vector3d> points;
    for (int axis = 0; axis < 3; ++axis) {
        const auto chords = chords_through(region.shell, axis, seeds[axis]);
        for (std::size_t line = 0; line < chords.size(); ++line) {
            for (const Range& chord : chords[line]) {
                const double low = std::max(chord.low, region.box.low[axis]);
                const double high = std::min(chord.high, region.box.high[axis]);
                const GaussRule& gauss = gauss_rule(degree / 2 + 2 + static_cast<int>(line % 2) + round);
                for (int k = 0; k < gauss.order && high - low > region.shell.precision.slack; ++k) {
                    points.push_back(seeds[axis][line]);
                    points.back()[axis] = std::lerp(low, high, gauss.nodes[k]);
                }
            }
        }
    }
    return points;
}

SurfaceRule face_points_of(const Patchwork& region, int degree, int round) {
    std::vector<Piece> faces;
    std::ranges::copy_if(region.pieces, std::back_inserter(faces), is_face);
    const SurfaceRule own = surface_rule_of(faces, region.box, degree);
    std::set<int> doubtful_faces;
    for (std::size_t i = 0; i < own.points.size(); ++i) {
        if (own.weights[i] < 0) doubtful_faces.insert(own.faces[i]);
    }
    constexpr int per_product = 6;
    const int count = per_product * product_count(degree + 1) << round;
    if (round > 0) return without_cancelled(region.shell, scattered_points(faces, count, count), doubtful_faces);

    // A face's own rule, if it is positive, is sure to hold a solution.
    std::erase_if(faces, [&](const Piece& piece) { return !doubtful_faces.contains(piece.source->face); });
    SurfaceRule points = without_cancelled(region.shell, scattered_points(faces, count, count), doubtful_faces);
    for (std::size_t i = 0; i < own.points.size(); ++i) {
        if (!doubtful_faces.contains(own.faces[i])) add_point(points, own, i, own.weights[i]);
    }
    return points;
}

void add_point(SurfaceRule& to, const SurfaceRule& from, std::size_t i, double weight) {
    to.points.push_back(from.points[i]);
    to.weights.push_back(weight);
    to.normals.push_back(from.normals[i]);
    to.faces.push_back(from.faces[i]);
}

}  // namespace trimquad::cut
