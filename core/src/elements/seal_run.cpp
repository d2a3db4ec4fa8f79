#include <cmath>

#include "elements/faces.hpp"

namespace trimquad {
namespace {

using Eigen::Vector2d;
using Eigen::Vector3d;

/// A gap at a vertex below this share of the body leaves a hole of its square, which is below rounding.
constexpr double harmless_gap = 1e-9;

/// An edge's knot this close to an end of an arc, as a share of the arc, changes no digit of the strip that counts.
constexpr double strip_slack = 1e-7;

Arc narrowed(const Arc& arc, double from, double to) {
    Arc part = arc;
    part.piece.t0 = arc.piece.t0 + from * (arc.piece.t1 - arc.piece.t0);
    part.piece.t1 = arc.piece.t0 + to * (arc.piece.t1 - arc.piece.t0);
    part.from = arc.from + from * (arc.to - arc.from);
    part.to = arc.from + to * (arc.to - arc.from);
    return part;
}

void add_strips_to_curve(const Trim& trim, const Edge& edge, std::span<const Arc> arcs, FaceElements& elements) {
    if (trim.first == trim.last) return;
    const double rate = (edge.last - edge.first) / (trim.last - trim.first);
    const Breaks breaks = breaks_of(*edge.curve);
    for (const Arc& arc : arcs) {
        const double t0 = edge.first + (arc.piece.t0 - trim.first) * rate;
        const double t1 = edge.first + (arc.piece.t1 - trim.first) * rate;
        for_each_span(breaks, t0, t1, strip_slack * std::abs(t1 - t0), [&](int span, double from, double to) {
            const bool whole = from == t0 && to == t1;
            elements.strips.push_back({whole ? arc : narrowed(arc, (from - t0) / (t1 - t0), (to - t0) / (t1 - t0)),
                                       {&*edge.curve, span, from, to},
                                       Vector3d::Zero(),
                                       trim.edge});
        });
    }
}

void add_strips_to_point(const Vector3d& point, int edge, std::span<const Arc> arcs, FaceElements& elements) {
    for (const Arc& arc : arcs) {
        if (((arc.high - arc.low).array() > harmless_gap * elements.extent.array()).any()) {
            elements.strips.push_back({arc, {}, point, edge});
        }
    }
}

enum class End { start, finish };

/// Fills the triangle between the face's corner, the end of the edge's curve, and the vertex.
void add_corner(const Boundary& boundary, const Run& run, const Arc& arc, End end, FaceElements& elements) {
    const int vertex_index = end == End::start ? run.start : run.finish;
    if (vertex_index == no_index) return;
    const Edge& edge = boundary.edges[run.trim->edge];
    const Breaks breaks = breaks_of(*edge.curve);
    const double t = (end == End::start) != run.trim->reversed ? edge.first : edge.last;
    const Vector3d vertex = boundary.vertices[vertex_index] - elements.frame.origin;
    const Vector3d on_edge = point_at(*edge.curve, span_at(breaks, t), t, elements.frame.origin);
    const double gap = (vertex - on_edge).norm();
    if (gap <= harmless_gap * elements.frame.scale) return;
    elements.log_gap({gap, gap, gap, 0}, run.trim->edge, nullptr);
    if (!elements.sealing.enabled) return;

    // A step into the arc keeps an offset surface clear of a collapsed corner.
    const bool is_offset = std::holds_alternative<OffsetSurface>(elements.face->surface);
    const Vector2d inward = (is_offset ? harmless_gap : 0) * (arc.to - arc.from);
    const Vector2d uv = end == End::start ? Vector2d(arc.from + inward) : Vector2d(arc.to - inward);
    const SurfacePoint corner = kernel::evaluate_patch(elements.patch(arc.i, arc.j), uv.x(), uv.y());
    const Vector3d normal = cross(corner.du, corner.dv).normalized();
    elements.triangles.push_back(end == End::start ? Triangle{corner.point, vertex, on_edge, normal}
                                                   : Triangle{corner.point, on_edge, vertex, normal});
}

}  // namespace

void seal_run(const Boundary& boundary, const Run& run, std::span<const Arc> arcs, FaceElements& elements) {
    arcs = arcs.subspan(run.begin, run.end - run.begin);
    const int edge_index = run.trim != nullptr ? run.trim->edge : no_index;
    if (edge_index != no_index && boundary.edges[edge_index].curve) {
        add_strips_to_curve(*run.trim, boundary.edges[edge_index], arcs, elements);
        add_corner(boundary, run, arcs.front(), End::start, elements);
        add_corner(boundary, run, arcs.back(), End::finish, elements);
    } else if (run.start != no_index) {
        add_strips_to_point(boundary.vertices[run.start] - elements.frame.origin, edge_index, arcs, elements);
    }
}

}  // namespace trimquad
