#include "rules/face_points.hpp"

#include <cmath>
#include <limits>

#include "elements/sampler.hpp"
#include "integrals/orders.hpp"

namespace trimquad {
namespace {

using Eigen::Vector3d;
using kernel::Nodes;

int quarter_turns(double angle) {
    constexpr double rounding = 1e-6;
    return std::max(1, static_cast<int>(std::ceil(std::abs(angle) / (full_turn / 4) - rounding)));
}

int parts_of(const CurvePiece& piece) {
    return piece.curve != nullptr && is_analytic(*piece.curve) && !std::holds_alternative<Line>(*piece.curve)
               ? quarter_turns(piece.t1 - piece.t0)
               : 1;
}

/// The nodes of a rule from `first` on, as many as fit in a batch.
Nodes batch_of(const GaussRule& rule, int first, int most) {
    return {&rule.nodes[first], std::min(most, rule.order - first)};
}

class PointCollector {
public:
    PointCollector(FaceElements& elements, const FaceOrders& orders)
        : elements_(elements),
          sampler_(elements),
          along_(gauss_rule(orders.along)),
          across_(gauss_rule(orders.across)) {}

    std::vector<FacePoint> collect() {
        for (const Tile& tile : elements_.tiles) add_tile(tile);
        for (const CurvePiece& sector : elements_.sectors) add_ruled(sector, parts_of(sector), across_);
        for (const Strip& strip : elements_.strips) add_strip(strip);
        for (const Triangle& triangle : elements_.triangles) add_triangle(triangle);
        return std::move(points_);
    }

private:
    int parts_along(const Arc& arc) const {
        const Eigen::Vector2d size = arc.high - arc.low;
        return std::max({parts_of(arc.piece), elements_.directions.u.periodic ? quarter_turns(size.x()) : 1,
                         elements_.directions.v.periodic ? quarter_turns(size.y()) : 1});
    }

    /// Calls `sample(window, columns, rows)` for each batch of each part, and keeps the points.
    template <class Sample, class NormalOf>
    void add_batches(int parts_along, int parts_across, const GaussRule& across, Sample sample, NormalOf normal_of) {
        const double width = 1.0 / parts_along, height = 1.0 / parts_across;
        for (int part = 0; part < parts_along * parts_across; ++part) {
            const int i = part / parts_across, j = part % parts_across;
            const Window window{i * width, (i + 1) * width, j * height, (j + 1) * height};
            for (int column = 0; column < along_.order; column += kernel::max_columns) {
                for (int row = 0; row < across.order; row += kernel::max_rows) {
                    const Nodes columns = batch_of(along_, column, kernel::max_columns);
                    const Nodes rows = batch_of(across, row, kernel::max_rows);
                    keep(sample(window, columns, rows), std::span(along_.weights).subspan(column, columns.count),
                         std::span(across.weights).subspan(row, rows.count), normal_of);
                }
            }
        }
    }

    template <class NormalOf>
    void keep(const kernel::Samples& samples, std::span<const double> along, std::span<const double> across,
              NormalOf normal_of) {
        for (int column = 0; column < std::ssize(along); ++column) {
            for (int row = 0; row < std::ssize(across); ++row) {
                const int entry = row * kernel::max_columns + column;
                const double weight = along[column] * across[row];
                if (samples.normal[entry].isZero(0)) continue;
                points_.push_back({samples.point[entry] + elements_.frame.origin, weight * samples.normal[entry],
                                   weight * samples.area[entry], normal_of(samples, entry, column)});
            }
        }
    }

    void add_tile(const Tile& tile) {
        const double height = std::max(tile.top.high.y() - tile.base, tile.base - tile.top.low.y());
        add_batches(
            parts_along(tile.top), elements_.directions.v.periodic ? quarter_turns(height) : 1, across_,
            [&](const Window& window, Nodes columns, Nodes rows) -> auto& {
                return sampler_.sample(tile, window, columns, rows);
            },
            [](const kernel::Samples& samples, int entry, int) -> Vector3d {
                return samples.normal[entry] / samples.area[entry];
            });
    }

    template <class Ruled>
    void add_ruled(const Ruled& element, int parts, const GaussRule& across) {
        add_batches(
            parts, 1, across,
            [&](const Window& window, Nodes columns, Nodes rows) -> auto& {
                sampler_.trace(element, window, columns);
                return sampler_.sample_traced(columns.count, rows);
            },
            [&](const kernel::Samples&, int, int column) -> Vector3d {
                return elements_.normal_sign() * sampler_.traced_normal(column);
            });
    }

    /// A strip is narrow, so a few points across it are enough for any smooth integrand.
    void add_strip(const Strip& strip) {
        const GaussRule& probe = gauss_rule(strip_points);
        sampler_.trace(strip, {}, nodes_of(probe));
        const kernel::Gap gap = sampler_.traced_gap(probe);
        if (!elements_.log_gap(gap, strip.edge_index, strip.edge.curve)) return;
        add_ruled(strip, std::max(parts_of(strip.edge), parts_along(strip.side)),
                  gauss_rule(rule_for(gap, elements_.frame.scale).across.points));
    }

    /// Sweeps the side bc from a. A sliver takes few points across its width.
    void add_triangle(const Triangle& triangle) {
        constexpr double sliver = 1e-6;
        const auto& [a, b, c, face_normal] = triangle;
        const Vector3d twice_area = cross(b - a, c - a);
        const double scale = elements_.frame.scale;
        if (twice_area.norm() <= std::numeric_limits<double>::epsilon() * (b - a).norm() * (c - a).norm()) return;
        const auto rule_over = [&](double length, const GaussRule& full) -> const GaussRule& {
            return length < sliver * scale ? gauss_rule(std::min(2, full.order)) : full;
        };
        const GaussRule& along = rule_over((c - b).norm(), along_);
        const GaussRule& across = rule_over(std::max((b - a).norm(), (c - a).norm()), across_);
        for (int i = 0; i < along.order; ++i) {
            const Vector3d ray = b - a + along.nodes[i] * (c - b);
            for (int j = 0; j < across.order; ++j) {
                const Vector3d weighted = along.weights[i] * across.weights[j] * across.nodes[j] * twice_area;
                points_.push_back({a + across.nodes[j] * ray + elements_.frame.origin,
                                   elements_.normal_sign() * weighted, weighted.dot(face_normal),
                                   elements_.normal_sign() * face_normal});
            }
        }
    }

    FaceElements& elements_;
    Sampler sampler_;
    const GaussRule &along_, &across_;
    std::vector<FacePoint> points_;
};

}  // namespace

std::vector<FacePoint> face_points(const Boundary& boundary, int face, const BodyFrame& frame, const FaceOrders& orders,
                                   bool seal) {
    constexpr double negligible_share = 1e-14;  // strips of rounding alone would add points and no digit
    thread_local FaceElements elements;
    const double face_area = frame.area / static_cast<double>(boundary.faces.size());
    decompose(boundary, face, frame, {seal, negligible_share * face_area}, elements);
    return PointCollector(elements, orders).collect();
}

}  // namespace trimquad
