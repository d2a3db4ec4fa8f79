// Each kind of curve with its derivative, over any number type.
#if defined(TRIMQUAD_CURVES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRIMQUAD_CURVES_INL
#undef TRIMQUAD_CURVES_INL
#else
#define TRIMQUAD_CURVES_INL
#endif

#include "kernel/numbers-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trimquad::kernel::HWY_NAMESPACE {

struct PascalTriangle {
    double at[max_degree][max_degree]{};

    constexpr PascalTriangle() {
        for (int n = 0; n < max_degree; ++n) {
            at[n][0] = 1;
            for (int k = 1; k <= n; ++k) at[n][k] = at[n - 1][k - 1] + at[n - 1][k];
        }
    }
};
inline constexpr PascalTriangle binomial;

/// As a template argument, a degree that is known only at run time. Loops over a known one are unrolled.
inline constexpr int any_degree = 0;

/// The Bernstein polynomials and their derivatives at t, in linear time and without cancellation on [0, 1].
template <class T, int Degree>
struct Bernstein {
    static constexpr int capacity = (Degree == any_degree ? max_degree : Degree) + 1;
    T value[capacity], slope[capacity];

    HWY_INLINE Bernstein(int run_time_degree, const T& t) {
        const int degree = Degree == any_degree ? run_time_degree : Degree;
        const T s = T(1.0) - t, factor(static_cast<double>(degree));
        T power(1.0);
        for (int i = 0; i < degree; ++i) {
            value[i] = power * T(binomial.at[degree - 1][i]);
            power = power * t;
        }
        // `lower` and `above` are the polynomials i and i + 1 of one degree less.
        T above(0.0);
        power = T(1.0);
        for (int i = degree - 1; i >= 0; --i) {
            const T lower = value[i] * power;
            value[i + 1] = s * above + t * lower;
            slope[i + 1] = factor * (lower - above);
            above = lower;
            power = power * s;
        }
        value[0] = s * above;
        slope[0] = -factor * above;
    }
};

template <class T>
struct CurveJet {
    Vec3<T> point, tangent;
};

/// Which span to evaluate, and the origin of the result.
struct CurveSite {
    int span;
    const Eigen::Vector3d& origin;
};

template <class T>
HWY_INLINE CurveJet<T> jet(const Line& line, CurveSite site, const T& t) {
    const Vec3<T> direction = constant<T>(line.direction);
    return {relative<T>(line.origin, site.origin) + t * direction, direction};
}

template <class T, class Conic>
HWY_INLINE CurveJet<T> conic_jet(const Conic& conic, CurveSite site, const T& x, const T& y, const T& dx, const T& dy) {
    const Vec3<T> a = constant<T>(conic.x), b = constant<T>(conic.y);
    return {relative<T>(conic.origin, site.origin) + x * a + y * b, dx * a + dy * b};
}

template <class T>
HWY_INLINE CurveJet<T> jet(const Ellipse& ellipse, CurveSite site, const T& t) {
    const Turn<T> angle = turn(t);
    return conic_jet(ellipse, site, angle.cos, angle.sin, -angle.sin, angle.cos);
}

template <class T>
CurveJet<T> jet(const Hyperbola& hyperbola, CurveSite site, const T& t) {
    const T rising = T(0.5) * exponential(t), falling = T(0.25) / rising;
    return conic_jet(hyperbola, site, rising + falling, rising - falling, rising - falling, rising + falling);
}

template <class T>
CurveJet<T> jet(const Parabola& parabola, CurveSite site, const T& t) {
    return conic_jet(parabola, site, t * t, t, t + t, T(1.0));
}

/// Works relative to the span's first pole, so that the derivative of a short span keeps its digits.
template <int Degree, class T>
HWY_INLINE CurveJet<T> bezier_jet(const BezierChain& chain, CurveSite site, const T& t) {
    const int degree = Degree == any_degree ? chain.degree : Degree;
    const double start = chain.breaks[site.span], rate = 1 / (chain.breaks[site.span + 1] - start);
    const Pole* poles = &chain.poles[static_cast<std::size_t>(site.span) * (degree + 1)];
    const Bernstein<T, Degree> basis(degree, (t - T(start)) * T(rate));
    Vec3<T> point{T(0.0), T(0.0), T(0.0)}, tangent = point;
    T weight = basis.value[0] * T(poles[0][3]), weight_slope = basis.slope[0] * T(poles[0][3]);
    for (int i = 1; i <= degree; ++i) {
        const double w = poles[i][3];
        const Vec3<T> pole{T(w * (poles[i][0] - poles[0][0])), T(w * (poles[i][1] - poles[0][1])),
                           T(w * (poles[i][2] - poles[0][2]))};
        point = point + basis.value[i] * pole;
        tangent = tangent + basis.slope[i] * pole;
        weight = weight + basis.value[i] * T(w);
        weight_slope = weight_slope + basis.slope[i] * T(w);
    }
    const T inverse = T(1.0) / weight;
    point = inverse * point;
    const Vec3<T> first{T(poles[0][0] - site.origin[0]), T(poles[0][1] - site.origin[1]),
                        T(poles[0][2] - site.origin[2])};
    return {first + point, (inverse * T(rate)) * (tangent - weight_slope * point)};
}

template <class T>
HWY_INLINE CurveJet<T> jet(const BezierChain& chain, CurveSite site, const T& t) {
    return chain.degree == 3 ? bezier_jet<3>(chain, site, t) : bezier_jet<any_degree>(chain, site, t);
}

/// For a Curve that is no offset, or a BasisCurve.
template <class T, class Variant>
HWY_NOINLINE CurveJet<T> basis_jet(const Variant& curve, CurveSite site, const T& t) {
    if (const auto* chain = std::get_if<BezierChain>(&curve)) return jet(*chain, site, t);
    if (const auto* line = std::get_if<Line>(&curve)) return jet(*line, site, t);
    if (const auto* ellipse = std::get_if<Ellipse>(&curve)) return jet(*ellipse, site, t);
    if (const auto* hyperbola = std::get_if<Hyperbola>(&curve)) return jet(*hyperbola, site, t);
    return jet(*std::get_if<Parabola>(&curve), site, t);
}

template <class T>
HWY_NOINLINE CurveJet<T> jet(const OffsetCurve& offset, CurveSite site, const T& t) {
    using D = Dual<T>;
    const CurveJet<D> basis = basis_jet(offset.basis, site, D(t, T(1.0)));
    const Vec3<D> point = basis.point + D(offset.distance) * unit(cross(basis.tangent, constant<D>(offset.direction)));
    return {values(point), slopes(point)};
}

template <class T>
HWY_INLINE CurveJet<T> curve_jet(const Curve& curve, CurveSite site, const T& t) {
    if (const auto* offset = std::get_if<OffsetCurve>(&curve)) return jet(*offset, site, t);
    return basis_jet(curve, site, t);
}

}  // namespace trimquad::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
