// Fills traces and samples from curves and surfaces.
#if defined(TRIMQUAD_SAMPLING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRIMQUAD_SAMPLING_INL
#undef TRIMQUAD_SAMPLING_INL
#else
#define TRIMQUAD_SAMPLING_INL
#endif

#include "kernel/surfaces-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trimquad::kernel::HWY_NAMESPACE {

inline void trace_segment(const Eigen::Vector3d& from, const Eigen::Vector3d& step, Nodes nodes, Trace& trace) {
    for (int i = 0; i < nodes.count; i += lanes) {
        store(constant<Pack>(from) + load(nodes.at + i) * constant<Pack>(step), trace.point, i);
        store(constant<Pack>(step), trace.tangent, i);
    }
}

inline void trace_curve(const CurvePiece& piece, const Eigen::Vector3d& origin, Nodes nodes, Trace& trace) {
    const Pack step(piece.t1 - piece.t0);
    for (int i = 0; i < nodes.count; i += lanes) {
        const Pack t = Pack(piece.t0) + load(nodes.at + i) * step;
        const CurveJet<Pack> at = curve_jet(*piece.curve, {piece.span, origin}, t);
        store(at.point, trace.point, i);
        store(step * at.tangent, trace.tangent, i);
    }
}

struct TraceImage {
    const Patch& patch;
    const Trace& uv;
    int columns;
    RuledTrace& ruled;

    template <class Shape>
    HWY_NOINLINE void operator()(const Shape& shape) const {
        for (int i = 0; i < columns; i += lanes) {
            const auto at = Column<Shape, Pack>(shape, patch, load(&uv.point.x[i])).at(load(&uv.point.y[i]));
            store(at.point, ruled.inner.point, i);
            store(load(&uv.tangent.x[i]) * at.du + load(&uv.tangent.y[i]) * at.dv, ruled.inner.tangent, i);
            store(unit(cross(at.du, at.dv)), ruled.normal, i);
        }
    }
};

inline void trace_image(const Patch& patch, const Trace& uv, int columns, RuledTrace& ruled) {
    std::visit(WithShape<TraceImage, true>{patch, {patch, uv, columns, ruled}}, *patch.surface);
}

inline void trace_projection(const Eigen::Vector3d& point, const Eigen::Vector3d& normal, int columns,
                             RuledTrace& ruled) {
    const Vec3<Pack> n = constant<Pack>(normal);
    for (int i = 0; i < columns; i += lanes) {
        const Vec3<Pack> p = load(ruled.outer.point, i), tangent = load(ruled.outer.tangent, i);
        store(p - dot(p - constant<Pack>(point), n) * n, ruled.inner.point, i);
        store(tangent - dot(tangent, n) * n, ruled.inner.tangent, i);
        store(n, ruled.normal, i);
    }
}

inline void trace_sector(const Eigen::Vector3d& apex, const Eigen::Vector3d& normal, int columns, RuledTrace& ruled) {
    trace_projection(apex, normal, columns, ruled);
    for (int i = 0; i < columns; i += lanes) {
        store(load(ruled.inner.point, i), ruled.outer.point, i);
        store(load(ruled.inner.tangent, i), ruled.outer.tangent, i);
        store(constant<Pack>(apex), ruled.inner.point, i);
        store(Vec3<Pack>{Pack(0.0), Pack(0.0), Pack(0.0)}, ruled.inner.tangent, i);
    }
}

inline Gap measure_gap(const RuledTrace& ruled, const GaussRule& rule) {
    Pack length(0.0), apart(0.0), across(0.0), off_surface(0.0);
    for (int i = 0; i < rule.order; i += lanes) {
        const Vec3<Pack> gap = load(ruled.outer.point, i) - load(ruled.inner.point, i);
        const Vec3<Pack> inner = load(ruled.inner.tangent, i), outer = load(ruled.outer.tangent, i);
        const Pack inner_speed = dot(inner, inner), square = dot(gap, gap), along = dot(gap, inner);
        length = length + load(&rule.weights[i]) * root(larger(inner_speed, dot(outer, outer)));
        apart = larger(apart, square);
        across = larger(across, square - along * along / (inner_speed + Pack(tiny_square)));
        off_surface = larger(off_surface, absolute(dot(gap, load(ruled.normal, i))));
    }
    return {sum_of(length), std::sqrt(largest_of(apart)), std::sqrt(largest_of(across)), largest_of(off_surface)};
}

/// Green's theorem: for a counter-clockwise loop, ∫∫ g du dv = −∮ (∫ g dv) du.
struct SampleColumns {
    const Patch& patch;
    const Trace& uv;
    int columns;
    const Columns& region;
    Nodes rows;
    Samples& samples;

    template <class Shape>
    HWY_NOINLINE void operator()(const Shape& shape) const {
        for (int i = 0; i < columns; i += lanes) {
            const Column<Shape, Pack> column(shape, patch, load(&uv.point.x[i]));
            const Pack height = load(&uv.point.y[i]) - Pack(region.base);
            const Pack start = Pack(region.base) + Pack(region.s0) * height,
                       step = Pack(region.s1 - region.s0) * height;
            const Pack jacobian = -load(&uv.tangent.x[i]) * step;
            const Pack area_weight = jacobian * Pack(region.area_weight);
            const Pack normal_weight = jacobian * Pack(region.normal_weight);
            for (int row = 0; row < rows.count; ++row) {
                const SurfaceJet<Pack> at = column.at(start + Pack(rows.at[row]) * step);
                const Vec3<Pack> normal = cross(at.du, at.dv);
                const int entry = row * max_columns + i;
                store(at.point, samples.point, entry);
                store(normal_weight * normal, samples.normal, entry);
                store(area_weight * root(dot(normal, normal)), &samples.area[entry]);
            }
        }
    }
};

inline void sample_columns(const Patch& patch, const Trace& uv, int columns, const Columns& region, Nodes rows,
                           Samples& samples) {
    std::visit(WithShape<SampleColumns, true>{patch, {patch, uv, columns, region, rows, samples}}, *patch.surface);
}

/// Only the part of the area along the face's normal counts, with its sign.
inline void sample_ruled(const RuledTrace& ruled, int columns, double normal_weight, Nodes rows, Samples& samples) {
    for (int i = 0; i < columns; i += lanes) {
        const Vec3<Pack> start = load(ruled.inner.point, i), step = load(ruled.outer.point, i) - start;
        const Vec3<Pack> inner = cross(step, load(ruled.inner.tangent, i));
        const Vec3<Pack> change = cross(step, load(ruled.outer.tangent, i)) - inner;
        for (int row = 0; row < rows.count; ++row) {
            const Pack s(rows.at[row]);
            const Vec3<Pack> normal = inner + s * change;
            const int entry = row * max_columns + i;
            store(start + s * step, samples.point, entry);
            store(Pack(normal_weight) * normal, samples.normal, entry);
            store(dot(normal, load(ruled.normal, i)), &samples.area[entry]);
        }
    }
}

}  // namespace trimquad::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
