#include "elements/sampler.hpp"

namespace trimquad {
namespace {

using Eigen::Vector2d;
using Eigen::Vector3d;

CurvePiece narrowed(const CurvePiece& piece, const Window& window) {
    const double length = piece.t1 - piece.t0;
    return {piece.curve, piece.span, piece.t0 + window.t0 * length, piece.t0 + window.t1 * length};
}

Vector3d in_space(const Vector2d& uv) {
    return {uv.x(), uv.y(), 0};
}

}  // namespace

void Sampler::trace_arc(const Arc& arc, const Window& window, kernel::Nodes along) {
    if (arc.piece.curve != nullptr)
        return kernels_.trace_curve(narrowed(arc.piece, window), in_space(-arc.shift), along, uv_);
    const Vector2d step = arc.to - arc.from;
    kernels_.trace_segment(in_space(arc.from + window.t0 * step), in_space((window.t1 - window.t0) * step), along, uv_);
}

void Sampler::trace_edge(const CurvePiece& piece, const Window& window, kernel::Nodes along) {
    kernels_.trace_curve(narrowed(piece, window), elements_.frame.origin, along, ruled_.outer);
}

const kernel::Samples& Sampler::sample(const Tile& tile, const Window& window, kernel::Nodes along,
                                       kernel::Nodes across) {
    trace_arc(tile.top, window, along);
    const kernel::Columns region{tile.base, window.s0, window.s1, tile.weight, tile.weight * elements_.normal_sign()};
    kernels_.sample_columns(elements_.patch(tile.top.i, tile.top.j), uv_, along.count, region, across, samples_);
    return samples_;
}

void Sampler::trace(const Strip& strip, const Window& window, kernel::Nodes along) {
    if (strip.edge.curve != nullptr) {
        trace_edge(strip.edge, window, along);
    } else {
        kernels_.trace_segment(strip.point, Vector3d::Zero(), along, ruled_.outer);
    }
    if (elements_.is_swept) return kernels_.trace_projection(elements_.apex, elements_.normal, along.count, ruled_);
    trace_arc(strip.side, window, along);
    kernels_.trace_image(elements_.patch(strip.side.i, strip.side.j), uv_, along.count, ruled_);
}

void Sampler::trace(const CurvePiece& sector, const Window& window, kernel::Nodes along) {
    trace_edge(sector, window, along);
    kernels_.trace_sector(elements_.apex, elements_.normal, along.count, ruled_);
}

const kernel::Samples& Sampler::sample_traced(int columns, kernel::Nodes across) {
    kernels_.sample_ruled(ruled_, columns, elements_.normal_sign(), across, samples_);
    return samples_;
}

}  // namespace trimquad
