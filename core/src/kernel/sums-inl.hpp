// Sums the moments over a batch of samples, and measures how well the batch resolves them.
#if defined(TRIMQUAD_SUMS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRIMQUAD_SUMS_INL
#undef TRIMQUAD_SUMS_INL
#else
#define TRIMQUAD_SUMS_INL
#endif

#include "kernel/numbers-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trimquad::kernel::HWY_NAMESPACE {

/// Collects one probe's Legendre tails from its weighted values.
class ProbeSums {
public:
    HWY_INLINE ProbeSums() : magnitude_(0.0) {
        for (Pack& sum : along_) sum = Pack(0.0);
        for (Pack& sum : across_) sum = Pack(0.0);
    }

    /// Takes the rows of the columns from `column` on.
    HWY_INLINE void add(const Pack* values, int column, const SumRequest& request) {
        Pack total(0.0);
        for (int row = 0; row < request.across.order; ++row) {
            total = total + values[row];
            magnitude_ = magnitude_ + absolute(values[row]);
        }
        if (request.tail_along) {
            for (int k = 0; k < tail_length; ++k) along_[k] = along_[k] + total * load(&request.along.tail[k][column]);
        }
        if (request.tail_across) add_across(values, request.across);
    }

    HWY_INLINE Probe finish(const SumRequest& request) const {
        Probe probe{sum_of(magnitude_)};
        for (int k = 0; k < tail_length / 2; ++k) {
            if (request.tail_along)
                probe.along[k] = std::abs(sum_of(along_[2 * k])) + std::abs(sum_of(along_[2 * k + 1]));
            if (request.tail_across) probe.across[k] = sum_of(across_[k]);
        }
        return probe;
    }

private:
    /// The order is even, and the polynomials are odd and even in turn, so mirrored rows are taken together.
    HWY_INLINE void add_across(const Pack* values, const GaussRule& rule) {
        Pack coefficient[tail_length];
        for (Pack& sum : coefficient) sum = Pack(0.0);
        for (int row = 0; row < rule.order / 2; ++row) {
            const Pack mirrored = values[rule.order - 1 - row];
            const Pack folded[2] = {values[row] - mirrored, values[row] + mirrored};
            for (int k = 0; k < tail_length; ++k)
                coefficient[k] = coefficient[k] + folded[k % 2] * Pack(rule.tail[k][row]);
        }
        for (int k = 0; k < tail_length; ++k) across_[k / 2] = across_[k / 2] + absolute(coefficient[k]);
    }

    Pack magnitude_, along_[tail_length], across_[tail_length / 2];
};

/// The flux probe is (x + b) · n (1 + a · x)². Both vectors point in no special direction, so that no symmetry of a
/// part makes the probe simpler than the moments; a is short enough to keep the second factor near 1.
struct FluxProbe {
    Vec3<Pack> a, b;

    HWY_INLINE explicit FluxProbe(double scale)
        : a(Pack(1 / scale) * Vec3<Pack>{Pack(0.23), Pack(-0.31), Pack(0.17)}),
          b(Pack(scale) * Vec3<Pack>{Pack(0.19), Pack(0.11), Pack(-0.29)}) {}
};

template <bool OfSurface>
HWY_INLINE BatchSums sum_moments_of(const Samples& samples, const SumRequest& request) {
    Pack sums[sum_count];
    for (Pack& sum : sums) sum = Pack(0.0);
    ProbeSums area_probe, flux_probe;
    const FluxProbe probe(request.scale);
    for (int column = 0; column < request.along.order; column += lanes) {
        Pack areas[max_rows], fluxes[max_rows];
        for (int row = 0; row < request.across.order; ++row) {
            const int entry = row * max_columns + column;
            const Pack weight = load(&request.along.weights[column]) * Pack(request.across.weights[row]);
            const Vec3<Pack> x = load(samples.point, entry), n = weight * load(samples.normal, entry);
            const Pack surface = weight * load(&samples.area[entry]);
            const Pack density = OfSurface ? surface : dot(x, n);
            const Vec3<Pack> first = density * x;
            const Pack terms[sum_count] = {density,       first.x,       first.y,       first.z,
                                           first.x * x.x, first.y * x.y, first.z * x.z, first.x * x.y,
                                           first.x * x.z, first.y * x.z, n.x,           n.y,
                                           n.z,           x.x * n.x,     x.y * n.y,     surface};
#pragma GCC unroll 16
            for (int k = 0; k < sum_count; ++k) sums[k] = sums[k] + terms[k];
            const Pack shape = Pack(1.0) + dot(probe.a, x);
            areas[row] = surface;
            fluxes[row] = shape * shape * (OfSurface ? surface * Pack(request.scale) : density + dot(probe.b, n));
        }
        area_probe.add(areas, column, request);
        flux_probe.add(fluxes, column, request);
    }
    BatchSums result;
#pragma GCC unroll 16
    for (int k = 0; k < sum_count; ++k) result.sums[k] = sum_of(sums[k]);
    result.area = area_probe.finish(request);
    result.flux = flux_probe.finish(request);
    return result;
}

inline BatchSums sum_moments(const Samples& samples, const SumRequest& request) {
    return request.of_surface ? sum_moments_of<true>(samples, request) : sum_moments_of<false>(samples, request);
}

}  // namespace trimquad::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
