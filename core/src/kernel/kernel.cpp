// Compiles the loops once for each instruction set, and picks among them.
#include "kernel/kernel.hpp"

#include "kernel/targets.hpp"

#define HWY_TARGET_INCLUDE "kernel/kernel.cpp"
#include <hwy/foreach_target.h>

#include "kernel/sampling-inl.hpp"
#include "kernel/sums-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trimquad::kernel::HWY_NAMESPACE {

const Kernels* kernels() {
    static constexpr Kernels table{trace_segment, trace_curve,    trace_image,  trace_projection, trace_sector,
                                   measure_gap,   sample_columns, sample_ruled, sum_moments};
    return &table;
}

inline Eigen::Vector3d to_eigen(const Vec3<double>& a) {
    return {a.x, a.y, a.z};
}

inline CurvePoint curve_point(const Curve& curve, int span, const Eigen::Vector3d& origin, double t) {
    const CurveJet<double> at = curve_jet(curve, {span, origin}, t);
    return {to_eigen(at.point), to_eigen(at.tangent)};
}

struct EvaluatePoint {
    const Patch& patch;
    double u, v;
    SurfaceJet<double>& result;

    template <class Shape>
    void operator()(const Shape& shape) const {
        result = Column<Shape, double>(shape, patch, u).at(v);
    }
};

inline SurfacePoint surface_point(const Patch& patch, double u, double v) {
    SurfaceJet<double> at{};
    std::visit(WithShape<EvaluatePoint, false>{patch, {patch, u, v, at}}, *patch.surface);
    return {to_eigen(at.point), to_eigen(at.du), to_eigen(at.dv)};
}

}  // namespace trimquad::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trimquad::kernel {

HWY_EXPORT(kernels);

const Kernels& best_kernels() {
    return *HWY_DYNAMIC_DISPATCH(kernels)();
}

CurvePoint evaluate_span(const Curve& curve, int span, const Eigen::Vector3d& origin, double t) {
    return HWY_STATIC_DISPATCH(curve_point)(curve, span, origin, t);
}

SurfacePoint evaluate_patch(const Patch& patch, double u, double v) {
    return HWY_STATIC_DISPATCH(surface_point)(patch, u, v);
}

}  // namespace trimquad::kernel
#endif
